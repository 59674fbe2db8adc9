/* Tells a wrong model from drifting noise, by how much of the signal the residuals' slow part is.
 */
#include "tool/fit/screen.h"

#include <gsl/gsl_cdf.h>

/* Shares of the signal; a smooth misfit, far above the white noise, is allowed less. They part the
 * measured fits of docs/validation.md, and have no deeper ground. */
static const double tolerated = 0.12, tolerated_if_smooth = 0.06, smooth = 4;

/* Sums of squares, in units of the noise. That of the slow part is the sum of neighbours' products.
 */
typedef struct {
    double count, residual, slow, signal;
} squares;

/* A temperature's signal is its change within the run, and a flux's is all of it. */
static void add_run(const ih_fit *fit, const double *residuals, const double *x, size_t sensor,
                    const ih_run *run, squares *to)
{
    const ih_problem *problem = fit->problem;
    double weights = 0, mean = 0, previous = 0;
    for (size_t row = run->first_row; row < run->first_row + run->rows; row++) {
        const size_t i = row * problem->layout.sensors + sensor;
        if (isnan(residuals[i]))
            continue;
        const double sd = ih_forward_sd(&fit->posterior->forward, i, x), weight = 1 / (sd * sd),
                     value = fit->posterior->observed[i], step = value - mean;
        weights += weight;
        mean += problem->sensors[sensor].flux ? 0 : step * weight / weights;
        to->signal += weight * step * (value - mean);
        to->residual += weight * residuals[i] * residuals[i];
        to->slow += previous * residuals[i] / sd;
        to->count++;
        previous = residuals[i] / sd;
    }
}

void ih_judge_model(ih_fit *fit, const double *residuals, const double *x, ih_pool *pool)
{
    const ih_problem *problem = fit->problem;
    squares all = {0};
    double worst = 0;
    const char *name = NULL;
    /* A case that gives the slow part's size has said that it is noise. */
    for (size_t s = 0; s < problem->layout.sensors; s++) {
        const double before = all.slow;
        for (size_t r = 0; r < problem->run_count && !problem->noise->stated[s]; r++)
            add_run(fit, residuals, x, s, &problem->runs[r], &all);
        name = all.slow - before > worst ? problem->sensors[s].name : name;
        worst = fmax(worst, all.slow - before);
    }
    const double share = sqrt(all.slow / all.signal), white = all.residual - all.slow;
    const bool sure = gsl_cdf_ugaussian_Q(all.slow / all.residual * sqrt(all.count)) < 1e-6;
    if (sure && share > (all.slow > smooth * smooth * white ? tolerated_if_smooth : tolerated))
        fit->misfit =
            ih_format(pool,
                      "the model does not describe the data: it misses them by %.0f %% of "
                      "their signal, and most at %s. No error bar covers that; look at the "
                      "residuals, then check the boundaries, the start, the timing and the "
                      "sensors' places",
                      100 * share, name);
}
