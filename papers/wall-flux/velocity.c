/* How example 1 moves with the unpublished mean velocity, and how well its two solvers agree.
 * Inputs: the sine cases with 17 and 161 sensors. */
#include "common/statistics.h"
#include "models/wall_flux/wall_flux.h"
#include "study/paper/trial.h"

#include <math.h>

static void sweep(ih_study *study, size_t input, const char *name)
{
    FILE *table = ih_study_table(study, name, "velocity,mean,sd,rms_error");
    for (int millimetres = 30; millimetres <= 100; millimetres += 10) {
        const double velocity = millimetres / 1000.0;
        const ih_problem *problem = ih_study_open(study, input, "model.velocity=%g", velocity);
        const ih_gaussian exact =
            ih_gaussian_given(problem, ih_study_solve(study, problem), &study->pool);
        const size_t node = (size_t)round(0.5 / problem->unknowns[0].nodes[1]);
        IH_CSV_ROW(table, velocity, exact.mean[node], exact.sd[node],
                   ih_rms_difference(exact.n, exact.mean, problem->nominal));
        ih_study_number(study, IH_NAME(study, "%s-sd-%d", name, millimetres), exact.sd[node]);
        ih_study_number(study, IH_NAME(study, "%s-mean-%d", name, millimetres), exact.mean[node]);
    }
}

static void check_solvers(ih_study *study)
{
    const ih_problem *march = ih_study_case(study, 0);
    const ih_problem *fine = ih_study_open(study, 0, "model.intervals=332;model.dx=");
    const double *modal = ih_study_solve(study, ih_study_open(study, 0, "model.solver=modal"));
    const double gap = ih_largest_difference(march->readings, ih_study_solve(study, march), modal);
    const double fine_gap =
        ih_largest_difference(fine->readings, ih_study_solve(study, fine), modal);
    ih_study_number(study, "solver-gap", gap);
    ih_study_number(study, "fine-gap", fine_gap);
    ih_study_check(study, "solvers-converge", fine_gap < gap / 12);
}

static void check_stability(ih_study *study)
{
    const ih_problem *march = ih_study_case(study, 0);
    const ih_wall_flux channel = {
        ih_problem_number(march, "gap"), ih_problem_number(march, "velocity"),
        ih_problem_number(march, "k"), ih_problem_number(march, "rho_cp")};
    const double margin =
        ih_wall_flux_stable_dx(&channel, (size_t)ih_problem_number(march, "intervals")) /
        ih_problem_number(march, "dx");
    ih_study_number(study, "slowest-stable", channel.velocity / margin);
    ih_study_number(study, "stable", margin >= 1);
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    check_stability(study);
    if (ih_study_is_main(study)) {
        sweep(study, 0, "17");
        sweep(study, 1, "161");
        check_solvers(study);
    }
    return ih_study_end(study);
}
