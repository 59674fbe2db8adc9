#include "samplers/posterior/prior.h"

#include <math.h>

void ih_prior_add_marginal(ih_prior *self, ih_marginal factor, ih_pool *pool)
{
    IH_GROW(pool, self->marginals, self->marginal_count);
    self->marginals[self->marginal_count++] = factor;
}

void ih_prior_add_roughness(ih_prior *self, ih_roughness factor, ih_pool *pool)
{
    IH_GROW(pool, self->roughness, self->roughness_count);
    self->roughness[self->roughness_count++] = factor;
}

void ih_prior_add_scatter(ih_prior *self, ih_scatter factor, ih_pool *pool)
{
    IH_GROW(pool, self->scatters, self->scatter_count);
    self->scatters[self->scatter_count++] = factor;
}

static ih_coordinate describe(const ih_marginal *factor)
{
    const double a = factor->a, b = factor->b;
    switch (factor->family) {
    case IH_UNIFORM:
        return (ih_coordinate){a, b, false, (a + b) / 2, (b - a) / sqrt(12), factor};
    case IH_LOGUNIFORM:
        return (ih_coordinate){a, b, true, (log(a) + log(b)) / 2, log(b / a) / sqrt(12), factor};
    case IH_NORMAL:
        return (ih_coordinate){-INFINITY, INFINITY, false, a, b, factor};
    default:
        return (ih_coordinate){0, INFINITY, true, a, b, factor};
    }
}

static double width(const ih_coordinate *self)
{
    return self->logarithmic ? exp(self->centre) * sinh(self->spread) : self->spread;
}

/* A run's value lies where the common one does, give or take the usual scatter. */
static ih_coordinate describe_run(const ih_prior *self, const ih_scatter *factor)
{
    const ih_coordinate *common = &self->coordinates[factor->common],
                        *sd = &self->coordinates[factor->sd];
    double centre = common->centre, spread = common->spread;
    if (factor->logarithmic && !common->logarithmic) {
        const double level = fmax(centre, spread);
        centre = log(level);
        spread /= level;
    }
    spread = hypot(spread, sd->logarithmic ? exp(sd->centre) : fmax(sd->centre, sd->spread));
    return (ih_coordinate){factor->logarithmic ? 0 : -INFINITY, INFINITY, factor->logarithmic,
                           centre, spread};
}

void ih_prior_finish(ih_prior *self, size_t dimension, ih_pool *pool)
{
    self->dimension = dimension;
    self->coordinates = IH_NEW(pool, ih_coordinate, dimension);
    for (size_t i = 0; i < dimension; i++)
        self->coordinates[i] = (ih_coordinate){.low = -INFINITY, .high = INFINITY, .spread = 1};
    for (size_t r = 0; r < self->roughness_count; r++)
        for (size_t i = 0; i < self->roughness[r].count; i++)
            self->coordinates[self->roughness[r].first + i].spread = self->roughness[r].magnitude;
    for (size_t m = 0; m < self->marginal_count; m++) {
        ih_coordinate *known = &self->coordinates[self->marginals[m].index];
        const ih_coordinate factor = describe(&self->marginals[m]);
        const double low = fmax(known->low, factor.low), high = fmin(known->high, factor.high);
        if (isfinite(factor.spread) && (!known->narrowest || width(&factor) < width(known)))
            *known = factor;
        known->low = low;
        known->high = high;
    }
    for (size_t s = 0; s < self->scatter_count; s++)
        for (size_t i = 0; i < self->scatters[s].count; i++)
            self->coordinates[self->scatters[s].first + i] = describe_run(self, &self->scatters[s]);
}

/* Scaled so that its largest value is 0, which rejection sampling relies on. */
static inline double marginal_log_density(const ih_marginal *factor, double x)
{
    const double a = factor->a, b = factor->b;
    if (factor->family == IH_NORMAL)
        return -0.5 * (x - a) * (x - a) / (b * b);
    if (factor->family == IH_LOGNORMAL) {
        const double z = (log(x) - a) / b + b;
        return x > 0 ? -0.5 * z * z : -INFINITY;
    }
    if (!(x >= a && x <= b))
        return -INFINITY;
    return factor->family == IH_UNIFORM ? 0 : log(a / x);
}

double ih_prior_marginal_log_density(const ih_prior *self, size_t index, double value)
{
    double sum = 0;
    for (size_t m = 0; m < self->marginal_count; m++)
        if (self->marginals[m].index == index)
            sum += marginal_log_density(&self->marginals[m], value);
    return sum;
}

double ih_roughness_weight(const ih_roughness *self, const double *x)
{
    return self->weight > 0 ? self->weight : x[self->weight_index];
}

double ih_roughness_sum(const ih_roughness *self, const double *x)
{
    IH_SCRATCH(scratch);
    const double *node = x + self->first;
    if (self->logarithmic) {
        double *logarithms = ih_doubles(&scratch, self->count);
        for (size_t i = 0; i < self->count; i++) {
            if (!(node[i] > 0))
                return INFINITY;
            logarithms[i] = log(node[i]);
        }
        node = logarithms;
    }
    double sum = 0;
    /* [excerpt roughness] */
    if (self->penalty == IH_TOTAL_VARIATION)
        for (size_t i = 1; i < self->count; i++)
            sum += fabs(node[i] - node[i - 1]);
    else
        for (size_t i = 2; i < self->count; i++)
            sum += 0.5 * pow(node[i] - 2 * node[i - 1] + node[i - 2], 2);
    /* [end] */
    return sum;
}

double ih_roughness_power(const ih_roughness *self)
{
    const double count = (double)self->count;
    return self->penalty == IH_TOTAL_VARIATION ? count - 1 : (count - 2) / 2;
}

static double scatter_log_density(const ih_scatter *self, const double *x)
{
    const double common = x[self->common], sd = x[self->sd];
    double sum = 0;
    for (const double *run = x + self->first; run < x + self->first + self->count; run++) {
        if (!(sd > 0) || (self->logarithmic && !(*run > 0 && common > 0)))
            return -INFINITY;
        const double z = (self->logarithmic ? log(*run / common) : *run - common) / sd;
        sum -= 0.5 * z * z + log(self->logarithmic ? sd * *run : sd);
    }
    return sum;
}

double ih_prior_log_density(const ih_prior *self, const double *x)
{
    double sum = 0;
    for (size_t m = 0; m < self->marginal_count; m++)
        sum += marginal_log_density(&self->marginals[m], x[self->marginals[m].index]);
    for (size_t s = 0; s < self->scatter_count; s++)
        sum += scatter_log_density(&self->scatters[s], x);
    for (size_t r = 0; r < self->roughness_count && sum > -INFINITY; r++) {
        const ih_roughness *factor = &self->roughness[r];
        const double weight = ih_roughness_weight(factor, x);
        sum -= weight * ih_roughness_sum(factor, x);
        if (factor->weight == 0)
            sum += ih_roughness_power(factor) * log(weight);
    }
    return sum > -INFINITY && self->allows && !self->allows(self->context, x) ? -INFINITY : sum;
}

static double draw_narrowest(const ih_coordinate *self, ih_random *random)
{
    const ih_marginal *factor = self->narrowest;
    if (factor && factor->family == IH_UNIFORM)
        return ih_random_between(random, self->low, self->high);
    if (factor && factor->family == IH_LOGUNIFORM)
        return exp(ih_random_between(random, log(self->low), log(self->high)));
    const double value = self->centre + self->spread * ih_random_normal(random);
    return self->logarithmic ? exp(value) : value;
}

static bool draw_coordinate(const ih_prior *self, size_t index, ih_random *random, double *value)
{
    const ih_coordinate *coordinate = &self->coordinates[index];
    for (int attempt = 0; attempt < 100000; attempt++) {
        *value = draw_narrowest(coordinate, random);
        double others = ih_prior_marginal_log_density(self, index, *value);
        if (coordinate->narrowest)
            others -= marginal_log_density(coordinate->narrowest, *value);
        if (others == 0 || log(ih_random_uniform(random)) < others)
            return true;
    }
    return false;
}

static bool draw_runs(const ih_prior *self, ih_random *random, double *x)
{
    for (size_t s = 0; s < self->scatter_count; s++) {
        const ih_scatter *factor = &self->scatters[s];
        for (size_t i = factor->first; i < factor->first + factor->count; i++) {
            const double step = x[factor->sd] * ih_random_normal(random);
            x[i] = factor->logarithmic ? x[factor->common] * exp(step) : x[factor->common] + step;
        }
        if (!isfinite(scatter_log_density(factor, x)))
            return false;
    }
    return true;
}

bool ih_prior_draw(const ih_prior *self, ih_random *random, double *x)
{
    for (int attempt = 0; attempt < 1000; attempt++) {
        for (size_t i = 0; i < self->dimension; i++)
            if (!draw_coordinate(self, i, random, &x[i]))
                return false;
        if (draw_runs(self, random, x) && (!self->allows || self->allows(self->context, x)))
            return true;
    }
    return false;
}
