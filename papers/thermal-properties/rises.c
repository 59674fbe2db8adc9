/* The model's rises in steel, against what sections 5.5, 6.1 and 6.3.1 say of them; and a test of
 * the tabulated misfits. Input: the steel case. */
#include "papers/thermal-properties/sample.h"

#include <math.h>

/* The largest relative error of the tabulated misfits, against solving the model afresh. */
static double table_error(const run *logged, const model_table *table, ih_pool *pool)
{
    const misfit fit = misfit_of(logged, table, pool);
    const double *measured = logged->rises, k = logged->block.k;
    double worst = 0;
    for (int step = 0; step < 30; step++) {
        const double alpha = most.alpha * pow(0.9, step);
        const double *theta = run_model(logged, (properties){alpha, k}, pool);
        double of_ratio = 0, of_rises = 0;
        for (size_t i = 0; i < table->pairs; i++) {
            const size_t near = table->near[i], far = table->far[i];
            of_ratio += pow(theta[near] / theta[far] - measured[near] / measured[far], 2);
        }
        for (size_t i = 0; i < table->count; i++)
            of_rises += pow(theta[table->used[i]] - measured[table->used[i]], 2);
        const rise_sums sums = rise_sums_at(&fit, alpha);
        worst = fmax(worst, fabs(ratio_misfit(&fit, alpha) / of_ratio - 1));
        worst = fmax(worst,
                     fabs(((sums.model / k - 2 * sums.cross) / k + sums.measured) / of_rises - 1));
    }
    return worst;
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const ih_problem *problem = ih_study_case(study, 0);
    const run exact = exact_run(problem, &study->pool);
    const model_table *table = model_tabulate(&exact, method_of(study).lag, &study->pool);
    /* Table 6.1's least k. */
    const double *other = run_model(&exact, (properties){exact.block.alpha, 0.1}, &study->pool);
    const double *rises = exact.rises;
    double moved = 0, peak = 0;
    for (size_t i = 0; i < table->pairs; i++) {
        const size_t near = table->near[i], far = table->far[i];
        moved = fmax(moved, fabs(other[near] / other[far] / (rises[near] / rises[far]) - 1));
    }
    for (size_t row = 0; row < exact.layout.rows; row++)
        peak = fmax(peak, rises[row * SENSORS]);
    ih_study_number(study, "ratio-free-of-k", moved < 1e-6);
    ih_study_number(study, "peak", peak);
    ih_study_number(study, "first-denominator", rises[table->far[0]]);
    ih_random random = ih_study_stream(study, 0);
    const run logged = noisy_run(problem, &exact, 0.03, &random, &study->pool);
    const double error = table_error(&logged, table, &study->pool);
    ih_study_number(study, "table-error", error);
    ih_study_check(study, "table-agrees", error < 1e-4);
    return ih_study_end(study);
}
