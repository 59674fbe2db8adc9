#include "samplers/collapsed/rung.h"

#include "common/statistics.h"

static size_t furthest_draw(const ih_rung *self, const ih_draws *draws, double *distance)
{
    IH_SCRATCH(scratch);
    const ih_columns *columns = ih_rung_columns(self);
    double *work = ih_doubles(&scratch, 2 * columns->sampled_count + columns->terms);
    size_t furthest = 0;
    *distance = 0;
    for (size_t k = 0; k < ih_draws_count(draws); k++) {
        const double *x = ih_draws_point(draws, k), *lowest = ih_draws_point(draws, furthest);
        const double own = ih_columns_terms(columns, x, work, work + 2 * columns->sampled_count);
        if (columns->sampled_count > 0 ? own > *distance : x[-1] < lowest[-1])
            furthest = k;
        *distance = fmax(*distance, own);
    }
    return furthest;
}

/* The furthest draw stands for few, so it may err twenty times as much as the others. */
void ih_rung_check(ih_rung *self, const ih_draws *draws, size_t count)
{
    const ih_structure *structure = self->columns.structure;
    IH_SCRATCH(pool);
    double *errors = ih_doubles(&pool, count + 1), distance = 0;
    const size_t furthest = furthest_draw(self, draws, &distance);
    self->cramped = distance > 0.93;
#pragma omp parallel for num_threads(ih_settings_threads(structure->settings, count))
    for (size_t i = 0; i <= count; i++) {
        IH_SCRATCH(scratch);
        const double *x =
            ih_draws_point(draws, i < count ? i * ih_draws_count(draws) / count : furthest);
        errors[i] = ih_structure_log_likelihood(
                        structure, x, ih_doubles(&scratch, structure->forward->readings)) +
                    ih_prior_log_density(structure->forward->prior, x) - x[-1];
    }
    self->error = fmax(ih_sd(count, errors), fabs(errors[count] - ih_mean(count, errors)) / 20);
    self->error = isnan(self->error + errors[count]) ? INFINITY : self->error;
}

void ih_rung_free(ih_rung *self)
{
    if (!self)
        return;
    if (self->surrogate.grams)
        ih_grams_free(self->surrogate.grams);
    ih_pool pool = self->pool;
    ih_pool_free(&pool);
}
