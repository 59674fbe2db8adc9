/* Simulates the 36 logs of one sample. The true flux is the same in every run; its gauge is off by
 * a factor of each run's own, whose sd is half the stated repeatability.
 * Inputs: the case; the published numbers. */
#include "papers/thermal-properties/method.h"
#include "study/models/block.h"

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const ih_problem *problem = ih_study_case(study, 0);
    const ih_block block = ih_block_of(&problem->inputs);
    const double *exact = ih_study_solve(study, problem), *times = problem->layout.axis;
    const double repeatability =
        ih_study_published(study, IH_NAME(study, "%s/repeatability", study->name), NULL);
    ih_study_number(study, "repeatability", repeatability)->assumed = true;
    ih_random random = ih_study_stream(study, 0);
    for (size_t index = 1; index <= RUNS; index++) {
        FILE *log =
            ih_study_table(study, IH_NAME(study, "%02zu", index), "# simulated\ntime_s,T1,T2,q");
        double *readings = ih_doubles_copy(&study->pool, exact, problem->readings);
        ih_problem_add_noise(problem, ih_random_bits(&random), 0, readings);
        const double gauge = 1 + repeatability / 200 * ih_random_normal(&random);
        for (size_t row = 0; row < problem->layout.rows; row++) {
            const bool heating = times[row] >= block.from && times[row] < block.until &&
                                 row + 1 < problem->layout.rows;
            IH_CSV_ROW(log, times[row], readings[SENSORS * row], readings[SENSORS * row + 1],
                       heating ? gauge * ih_profile_mean(&block.flux, times[row], times[row + 1])
                               : 0);
        }
    }
    return ih_study_end(study);
}
