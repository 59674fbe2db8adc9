#include "samplers/diagnostics/draws.h"

#include <math.h>
#include <string.h>

const char *ih_route_name(const ih_route *self)
{
    static const char *const names[][2] = {
        [IH_NO_SURROGATE] = {"full model", "full model"},
        [IH_LINEARISATION] = {"linearisation", "linearisation with delayed acceptance"},
        [IH_KRIGING] = {"kriging", "kriging with delayed acceptance"}};
    return names[self->surrogate][self->delayed_acceptance];
}

const char *ih_route_sentence(const ih_route *self, ih_pool *pool)
{
    if (self->surrogate == IH_NO_SURROGATE)
        return NULL;
    if (self->delayed_acceptance)
        return ih_format(pool, "%zu solves; the full model accepted every draw", self->solves);
    return ih_format(pool,
                     "Emulated from %zu solves; on checked draws the log likelihood errs by %.2g",
                     self->solves, self->error);
}

void ih_draws_allocate(ih_draws *self, size_t chains, size_t burn, size_t length, size_t dimension,
                       ih_pool *pool)
{
    *self = (ih_draws){
        .chains = chains, .burn = burn, .length = length, .width = dimension + 1, .thin = 1};
    self->values = ih_pool_take(pool, chains * (burn + length), self->width * sizeof(double));
}

double *ih_draws_row(const ih_draws *self, size_t chain, size_t row)
{
    return self->values + (chain * (self->burn + self->length) + row) * self->width;
}

void ih_draws_store(ih_draws *self, size_t chain, size_t row, double log_density, const double *x)
{
    double *stored = ih_draws_row(self, chain, row);
    stored[0] = log_density;
    memcpy(stored + 1, x, (self->width - 1) * sizeof *x);
}

size_t ih_draws_count(const ih_draws *self)
{
    return self->chains * self->length;
}

const double *ih_draws_point(const ih_draws *self, size_t draw)
{
    return ih_draws_row(self, draw / self->length, self->burn + draw % self->length) + 1;
}

double *ih_draws_column(const ih_draws *self, size_t column, ih_pool *pool)
{
    double *values = ih_pool_reserve(pool, ih_draws_count(self), sizeof *values);
    for (size_t chain = 0; chain < self->chains; chain++) {
        const double *first = ih_draws_row(self, chain, self->burn) + column;
        for (size_t i = 0; i < self->length; i++)
            values[chain * self->length + i] = first[i * self->width];
    }
    return values;
}

ih_draws ih_draws_spaced(const ih_draws *self, size_t most, ih_pool *pool)
{
    const size_t total = ih_draws_count(self), count = total < most ? total : most;
    ih_draws some;
    ih_draws_allocate(&some, 1, 0, count, self->width - 1, pool);
    for (size_t k = 0; k < count; k++) {
        const double *x = ih_draws_point(self, k * total / count);
        ih_draws_store(&some, 0, k, x[-1], x);
    }
    return some;
}

double ih_draws_acceptance(const ih_draws *self)
{
    return self->tally.proposed ? (double)self->tally.accepted / (double)self->tally.proposed : NAN;
}
