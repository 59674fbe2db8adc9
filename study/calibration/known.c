#include "study/calibration/known.h"

#include "common/statistics.h"

#include <math.h>

enum { TERMS = 6 };

static ih_target make_target(size_t dimension, ih_marginal marginal, ih_log_likelihood *likelihood,
                             ih_pool *pool)
{
    ih_prior *prior = IH_NEW(pool, ih_prior, 1);
    for (marginal.index = 0; marginal.index < dimension; marginal.index++)
        ih_prior_add_marginal(prior, marginal, pool);
    ih_prior_finish(prior, dimension, pool);
    return (ih_target){prior, likelihood};
}

static double sum_likelihood(const void *context, const double *x, double *work)
{
    (void)context, (void)work;
    return ih_gaussian_log_density(1, pow(ih_mean(TERMS, x) * sqrt(TERMS) - 4, 2), 0.2);
}

known_problem known_sum(ih_pool *pool)
{
    return (known_problem){
        "sum", make_target(TERMS, (ih_marginal){0, IH_NORMAL, 0, 1}, sum_likelihood, pool),
        ih_gaussian_log_density(1, 4 * 4, hypot(1, 0.2))};
}

static double eggbox_likelihood(const void *context, const double *x, double *work)
{
    (void)context, (void)work;
    const double base = 2 + cos(x[0] / 2) * cos(x[1] / 2), square = base * base;
    return square * square * base;
}

known_problem known_eggbox(ih_pool *pool)
{
    /* By symmetry one cell, [0, 2 pi]^2, has the mean of the whole. */
    enum { CELLS = 200 };
    const double peak = 243;
    double mean = 0;
    for (int i = 0; i < CELLS; i++) {
        for (int j = 0; j < CELLS; j++) {
            const double x[] = {2 * M_PI * (i + 0.5) / CELLS, 2 * M_PI * (j + 0.5) / CELLS};
            mean += exp(eggbox_likelihood(NULL, x, NULL) - peak) / (CELLS * CELLS);
        }
    }
    return (known_problem){
        "eggbox",
        make_target(2, (ih_marginal){0, IH_UNIFORM, 0, 10 * M_PI}, eggbox_likelihood, pool),
        peak + log(mean)};
}
