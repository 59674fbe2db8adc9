#include "samplers/methods/linear_noise.h"

#include "common/linalg.h"
#include "samplers/methods/slice.h"
#include "samplers/search/gauss_newton.h"

#include <string.h>

bool ih_is_linear(const ih_forward *forward)
{
    bool linear = forward->inputs > 0;
    for (size_t j = 0; j < forward->inputs; j++)
        linear &= forward->effects[j].linear;
    return linear;
}

bool ih_linear_noise_make(ih_linear_noise *self, const ih_target *target,
                          const ih_settings *settings, ih_pool *pool)
{
    /* The sampler draws all the inputs at once, so none counts as local to a sensor. */
    ih_forward *forward = IH_NEW(pool, ih_forward, 1);
    ih_effect *effects = IH_NEW(pool, ih_effect, target->forward->inputs);
    ih_target *dense = IH_NEW(pool, ih_target, 1);
    *forward = *target->forward;
    for (size_t j = 0; j < forward->inputs; j++)
        effects[j].linear = true;
    forward->effects = effects;
    *dense = *target;
    dense->forward = forward;
    ih_structure *structure = IH_NEW(pool, ih_structure, 1);
    *structure = ih_structure_make(dense, settings, pool);
    const ih_peaks peaks = ih_find_peaks(structure, settings->start, false, pool);
    if (peaks.count == 0)
        return false;
    self->columns = ih_columns_make(structure, peaks.items->x, forward->inputs, pool);
    if (!ih_columns_fill(&self->columns, 0))
        return false;
    self->grams = ih_grams_make(&self->columns, true, pool);
    return true;
}

typedef struct {
    const ih_linear_noise *noise;
    size_t index;
    double *x, *steps, *product, *work;
} coordinate;

static bool depends_on(const ih_group *group, size_t index)
{
    return group->scale.index == index || group->slow.sd.index == index ||
           group->slow.shape.index == index;
}

static double log_density(const void *context, double log_value)
{
    const coordinate *self = context;
    const ih_structure *structure = self->noise->columns.structure;
    const size_t m = 1 + structure->forward->inputs;
    self->x[self->index] = exp(log_value);
    double sum = log_value + ih_prior_marginal_log_density(structure->forward->prior, self->index,
                                                           self->x[self->index]);
    for (size_t g = 0; g < structure->group_count && sum > -INFINITY; g++) {
        ih_gram gram;
        if (!depends_on(&structure->groups[g], self->index))
            continue;
        if (!ih_grams_at(self->noise->grams, g, self->x, self->work, &gram))
            return -INFINITY;
        ih_apply(m, m, gram.products, self->steps, self->product);
        sum += gram.log_constant - gram.weight * ih_dot(m, self->steps, self->product) / 2;
    }
    return sum;
}

void ih_linear_noise_draw(const ih_linear_noise *self, double *x, ih_random *random,
                          ih_quadratic *data)
{
    IH_SCRATCH(scratch);
    const ih_structure *structure = self->columns.structure;
    const size_t n = data->n, m = 1 + n;
    double *steps = ih_doubles(&scratch, 2 * m + ih_grams_work_size(self->grams));
    coordinate each = {self, n, x, steps, steps + m, steps + 2 * m};
    steps[0] = 1;
    for (size_t j = 0; j < n; j++)
        steps[1 + j] = x[j] - self->columns.origin[j];
    for (; each.index < structure->forward->prior->dimension; each.index++) {
        double readings = 0;
        for (size_t g = 0; g < structure->group_count; g++)
            readings += depends_on(&structure->groups[g], each.index)
                            ? 1 + structure->groups[g].readings
                            : 0;
        if (readings > 0)
            x[each.index] =
                exp(ih_slice(log_density, &each, log(x[each.index]), 8 / sqrt(readings), random));
    }
    memset(data->precision, 0, n * n * sizeof(double));
    memset(data->shift, 0, n * sizeof(double));
    for (size_t g = 0; g < structure->group_count; g++) {
        ih_gram gram;
        ih_grams_at(self->grams, g, x, each.work, &gram);
        for (size_t j = 0; j < n; j++) {
            const double *row = gram.products + (1 + j) * m;
            ih_add_scaled(n, gram.weight, row + 1, data->precision + j * n);
            data->shift[j] += gram.weight * (ih_dot(n, row + 1, self->columns.origin) - row[0]);
        }
    }
}
