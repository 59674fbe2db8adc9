#include "samplers/surrogate/structure.h"

#include "common/statistics.h"

static bool same(ih_parameter a, ih_parameter b)
{
    return a.index == b.index && (a.index != IH_NONE || a.value == b.value);
}

static ih_group *group_of(ih_structure *self, size_t sensor, ih_pool *pool)
{
    const ih_slow_noise *slow = self->forward->slow;
    const ih_group own = {.scale = {self->forward->scales[sensor], 1},
                          .slow = slow ? slow->parts[sensor]
                                       : (ih_slow_part){{IH_NONE, 0}, {IH_NONE, 1}}};
    for (size_t g = 0; g < self->group_count; g++) {
        ih_group *group = &self->groups[g];
        if (same(group->scale, own.scale) && same(group->slow.sd, own.slow.sd) &&
            same(group->slow.shape, own.slow.shape) && group->slow.power_law == own.slow.power_law)
            return group;
    }
    IH_GROW(pool, self->groups, self->group_count);
    self->groups[self->group_count] = own;
    return &self->groups[self->group_count++];
}

static bool are_twins(const ih_structure *self, size_t a, size_t b)
{
    const ih_forward *forward = self->forward;
    for (size_t i = 0; i < forward->readings; i += self->sensors)
        if (isnan(forward->observed[i + a]) != isnan(forward->observed[i + b]) ||
            forward->sds[i + a] != forward->sds[i + b])
            return false;
    return true;
}

static void find_groups(ih_structure *self, ih_pool *pool)
{
    const ih_forward *forward = self->forward;
    self->twins = IH_NEW(pool, size_t, self->sensors);
    for (size_t s = 0; s < self->sensors; s++) {
        ih_group *group = group_of(self, s, pool);
        IH_GROW(pool, group->sensors, group->count);
        group->sensors[group->count++] = s;
        self->twins[s] = are_twins(self, *group->sensors, s) ? *group->sensors : s;
        for (size_t i = s; i < forward->readings; i += self->sensors) {
            group->readings += !isnan(forward->observed[i]);
            group->typical_sd += isnan(forward->observed[i]) ? 0 : forward->sds[i];
        }
    }
    for (ih_group *group = self->groups; group != self->groups + self->group_count; group++)
        group->typical_sd = group->readings > 0 ? group->typical_sd / group->readings : 1;
}

static void find_locals(ih_structure *self, ih_pool *pool)
{
    const ih_effect *effects = self->forward->effects;
    self->locals = IH_NEW(pool, size_t, self->forward->inputs);
    self->first_local = IH_NEW(pool, size_t, self->sensors + 1);
    for (size_t s = 0; s < self->sensors; s++) {
        for (size_t j = 0; j < self->forward->inputs; j++)
            if (effects[j].column && effects[j].sensor == s)
                self->locals[self->local_count++] = j;
        self->first_local[s + 1] = self->local_count;
    }
}

/* Data pin products of powers, such as alpha / L^2, and logarithms make those ridges straight. */
static bool prefers_logarithm(const ih_structure *self, size_t j)
{
    const ih_coordinate *range = &self->forward->prior->coordinates[j];
    if (j >= self->forward->inputs)
        return range->logarithmic || range->low >= 0;
    const bool far_from_zero = range->narrowest && range->centre > 5 * range->spread;
    return !self->linear[j] && (range->logarithmic || range->low > 0 || far_from_zero);
}

/* A copy that takes the marked inputs as nonlinear, offsets and drifts apart. */
static ih_structure without(const ih_structure *self, const bool *marked, ih_pool *pool)
{
    const ih_forward *forward = self->forward;
    const ih_effect *effects = forward->effects;
    ih_structure copy = *self;
    copy.shared = IH_NEW(pool, size_t, forward->inputs);
    copy.linear = IH_NEW(pool, bool, forward->prior->dimension);
    copy.logarithmic = IH_NEW(pool, bool, forward->prior->dimension);
    copy.shared_count = 0;
    for (size_t j = 0; j < forward->inputs; j++) {
        copy.linear[j] = effects[j].column || (effects[j].linear && !(marked && marked[j]));
        if (copy.linear[j] && !effects[j].column)
            copy.shared[copy.shared_count++] = j;
    }
    copy.linear_count = copy.shared_count;
    for (size_t j = 0; j < forward->prior->dimension; j++) {
        if (j < forward->inputs && !copy.linear[j])
            copy.shared[copy.shared_count++] = j;
        copy.logarithmic[j] = prefers_logarithm(&copy, j);
    }
    return copy;
}

ih_structure ih_structure_make(const ih_target *target, const ih_settings *settings, ih_pool *pool)
{
    const ih_forward *forward = target->forward;
    ih_structure self = {target,          forward,
                         settings,        forward->readings / forward->period,
                         forward->period, .solves = IH_NEW(pool, size_t, 1)};
    find_groups(&self, pool);
    find_locals(&self, pool);
    return without(&self, NULL, pool);
}

static bool is_node(const ih_prior *prior, size_t j)
{
    for (size_t r = 0; r < prior->roughness_count; r++)
        if (j >= prior->roughness[r].first &&
            j < prior->roughness[r].first + prior->roughness[r].count)
            return true;
    return false;
}

const ih_structure *ih_structure_for(const ih_structure *given, const ih_draws *draws,
                                     ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const ih_prior *prior = given->forward->prior;
    bool *marked = IH_NEW(&scratch, bool, prior->dimension);
    for (size_t j = 0; j < prior->dimension; j++) {
        const ih_coordinate *range = &prior->coordinates[j];
        marked[j] = range->logarithmic;
        if (!draws || marked[j] || is_node(prior, j))
            continue;
        const double *values = ih_draws_column(draws, 1 + j, &scratch);
        const double mean = ih_mean(ih_draws_count(draws), values);
        marked[j] = fmin(mean - range->low, range->high - mean) <
                    ih_pressing_sds * ih_sd(ih_draws_count(draws), values);
    }
    ih_structure *structure = IH_NEW(pool, ih_structure, 1);
    *structure = without(given, marked, pool);
    return structure;
}

bool ih_structure_predict(const ih_structure *self, const double *x, double *readings)
{
#pragma omp atomic
    ++*self->solves;
    return self->forward->predict(self->forward->context, x, readings);
}

double ih_structure_log_likelihood(const ih_structure *self, const double *x, double *work)
{
#pragma omp atomic
    ++*self->solves;
    const double value = self->target->log_likelihood(self->target->context, x, work);
    return value < INFINITY ? value : -INFINITY;
}

double ih_stride(const ih_structure *self, size_t j, double value)
{
    const ih_coordinate *range = &self->forward->prior->coordinates[j];
    if (self->logarithmic[j])
        return fmin(1, range->logarithmic ? range->spread : range->spread / value);
    if (range->logarithmic)
        return value;
    return range->narrowest ? range->spread : fmax(range->spread, fabs(value) / 2);
}

double ih_clamped(const ih_structure *self, size_t j, double value)
{
    const ih_coordinate *range = &self->forward->prior->coordinates[j];
    double low = range->low;
    const bool signed_input = j < self->forward->inputs && self->forward->effects[j].not_negative;
    if ((self->logarithmic[j] || range->logarithmic || signed_input) && low <= 0)
        low = 1e-12 * (range->logarithmic ? exp(range->centre) : range->spread);
    return fmin(range->high, fmax(low, value));
}
