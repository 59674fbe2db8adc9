/* An unknown that the readings determine goes as a power of the facts, and so moves in its
 * logarithm. One that they only bound, such as a small contact resistance, has draws over decades.
 * A fact moves that bound, and the draws far below it must not be multiplied as if they lay on it.
 * Nor must an unknown that the facts move by more than its own size grow exponentially with them.
 * Both move instead in the power of itself in which the readings are linear. */
#include "tool/fit/fit.h"

#include "common/statistics.h"
#include "tool/faults/weighing.h"

#include <math.h>

/* In the sd of an unknown's logarithm, moves included: it is determined below the first, and only
 * bounded above the second. The power rises steadily between them, so that no seed can tip it. */
static const double determined = 0.1, bounded = 1;

/* Of the logarithm. It is long, so that a solver's own error does not count. */
static const double step = 0.5;

static double sd_of_logarithm(const ih_draws *draws, size_t j)
{
    IH_SCRATCH(scratch);
    const size_t count = ih_draws_count(draws);
    double *values = ih_draws_column(draws, 1 + j, &scratch);
    for (size_t k = 0; k < count; k++)
        values[k] = log(values[k]);
    return ih_sd(count, values);
}

/* Readings that are linear in x^p change e^(p step) times as much over one step as over the one
 * before. The steps end at the mean, since the model may have no answer above it. NaN if it has
 * none below, or if nothing changes. */
static double linear_power(const ih_fit *fit, size_t j)
{
    IH_SCRATCH(scratch);
    const ih_problem *problem = fit->problem;
    const size_t m = problem->readings;
    double *x = ih_doubles_copy(&scratch, fit->mean, problem->dimension),
           *readings = ih_doubles(&scratch, 3 * m), changes[2] = {0};
    for (size_t k = 0; k < 3; k++) {
        ih_error unused;
        x[j] = fit->mean[j] * exp(-step * (double)k);
        if (ih_problem_predict(problem, x, readings + k * m, &unused) != IH_OK)
            return NAN;
    }
    for (size_t i = 0; i < 2 * m; i++)
        if (!isnan(fit->observed[i % m]))
            changes[i / m] += pow(readings[i] - readings[m + i], 2);
    return log(changes[0] / changes[1]) / (2 * step);
}

double *ih_fit_linear_powers(const ih_fit *self, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const ih_weighing *weighing = self->weighing;
    const ih_reduction *reduction = &weighing->reductions[weighing->smoothing];
    ih_explanation likeliest = ih_explanation_make(&weighing->catalogue, &scratch);
    ih_explain(&likeliest, reduction, weighing->levels);
    double *powers = ih_doubles(pool, self->problem->model_dimension);
    for (size_t j = 0; j < self->problem->model_dimension; j++) {
        if (!weighing->logarithmic[j])
            continue;
        const double sd = hypot(sd_of_logarithm(&self->draws, j),
                                sqrt(ih_variance_of_move(&likeliest, reduction, j))),
                     share = (sd - determined) / (bounded - determined);
        if (share > 0)
            powers[j] = fmin(1, share) * fmin(1, fmax(0, linear_power(self, j)));
    }
    return powers;
}
