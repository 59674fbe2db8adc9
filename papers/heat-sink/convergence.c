/* The two solvers' errors and orders, and the lumped plate's energy balance. Input: case 3A. */
#include "common/statistics.h"
#include "models/heat_sink/keys.h"
#include "study/paper/study.h"

#include <math.h>

static double *solve(ih_study *study, const char *overrides)
{
    return ih_study_solve(study, ih_study_open(study, 0, "%s", overrides));
}

/* From three solutions whose step halves each time. */
static double order(size_t count, double *const levels[3])
{
    return log2(ih_rms_difference(count, levels[0], levels[1]) /
                ih_rms_difference(count, levels[1], levels[2]));
}

static void refine_lumped(ih_study *study, const ih_problem *paper)
{
    double *in_time[3], *in_x[3], *in_y[3];
    for (int level = 0; level < 3; level++) {
        in_time[level] = solve(study, IH_NAME(study, "model.dt=%g", 0.2 / (1 << level)));
        in_x[level] =
            solve(study, IH_NAME(study, "model.dt=0.02;model.nodes_x=%d", 1 + (80 << level)));
        in_y[level] =
            solve(study, IH_NAME(study, "model.dt=0.02;model.nodes_y=%d", 1 + (40 << level)));
    }
    ih_study_number(study, "order-t", order(paper->readings, in_time));
    ih_study_number(study, "order-x", order(paper->readings, in_x));
    ih_study_number(study, "order-y", order(paper->readings, in_y));
    ih_study_number(study, "lumped-error",
                    ih_largest_difference(paper->readings, ih_study_solve(study, paper),
                                          solve(study, "model.nodes_x=161;model.nodes_y=161")));
}

/* Heating less storage, loss to the air and gain of the fluid, over the heating, at t = 60 s. */
static double imbalance(ih_study *study, const ih_heat_sink *sink, size_t n)
{
    const ih_heat_sink_grid grid = {n, n, ih_heat_sink_default_dt(sink, n, n)};
    double(*places)[3] = ih_pool_take(&study->pool, n * n, sizeof *places);
    for (size_t i = 0; i < n * n; i++) {
        places[i][0] = ih_spaced(0, sink->length, n, i % n);
        places[i][1] = ih_spaced(0, sink->half_width, n, i / n);
    }
    const ih_layout layout = {3, (double[]){59.5, 60, 60.5}, n * n, (const double(*)[3])places};
    double *field = ih_doubles(&study->pool, 3 * n * n), outlet[3];
    IH_MUST(ih_heat_sink_explicit(sink, grid, &layout, field, outlet, error));
    const double heating = sink->flux * sink->length * sink->half_width;
    double left = heating - sink->capacity_rate / 2 * (outlet[1] - sink->inlet);
    for (size_t i = 0; i < n * n; i++) {
        const bool end = i % n == 0 || i % n == n - 1, outer = i / n == n - 1;
        const double dx = sink->length / (double)(n - 1) / (end ? 2 : 1);
        const double dy = sink->half_width / (double)(n - 1) / (outer || i < n ? 2 : 1);
        const double cooled = dx * dy + sink->thickness * (end * dy + outer * dx);
        left -= sink->h_e * cooled * (field[n * n + i] - sink->ambient);
        left -= sink->rho_cp * sink->thickness * dx * dy * (field[2 * n * n + i] - field[i]);
    }
    return left / heating;
}

static void refine_solid(ih_study *study, size_t count)
{
    enum { LEVELS = 5, CHOSEN = 6 };
    static const int refinements[LEVELS] = {2, 3, 4, CHOSEN, 8};
    double *levels[LEVELS], *limit = ih_doubles(&study->pool, count);
    for (size_t i = 0; i < LEVELS; i++)
        levels[i] =
            solve(study, IH_NAME(study, "model.solver=3d;model.refinement=%d", refinements[i]));
    for (size_t r = 0; r < count; r++)
        limit[r] = levels[4][r] + (levels[4][r] - levels[2][r]) / 3;
    for (size_t i = 0; i < LEVELS; i++)
        ih_study_number(study, IH_NAME(study, "solid-error-%d", refinements[i]),
                        ih_largest_difference(count, levels[i], limit));
    ih_study_number(study, "order-solid",
                    order(count, (double *[]){levels[0], levels[2], levels[4]}));
    ih_study_check(study, "solid-converged", ih_study_mean(study, "solid-error-6") < 0.05);
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const ih_problem *paper = ih_study_case(study, 0);
    const ih_heat_sink sink = ih_heat_sink_of(&paper->inputs);
    refine_lumped(study, paper);
    refine_solid(study, paper->readings);
    ih_study_number(study, "dt", ih_heat_sink_default_dt(&sink, 41, 41));
    const double coarse = imbalance(study, &sink, 41), fine = imbalance(study, &sink, 161);
    ih_study_number(study, "imbalance-41", 100 * fabs(coarse));
    ih_study_number(study, "imbalance-161", 100 * fabs(fine));
    ih_study_check(study, "balances", fabs(coarse) < 0.01 && fabs(fine) < fabs(coarse) / 2);
    return ih_study_end(study);
}
