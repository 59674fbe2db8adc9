#include "samplers/diagnostics/draws.h"

#include <math.h>
#include <string.h>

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
    double *values = ih_doubles(pool, ih_draws_count(self));
    for (size_t chain = 0; chain < self->chains; chain++) {
        const double *first = ih_draws_row(self, chain, self->burn) + column;
        for (size_t i = 0; i < self->length; i++)
            values[chain * self->length + i] = first[i * self->width];
    }
    return values;
}

double ih_draws_acceptance(const ih_draws *self)
{
    return self->tally.proposed ? (double)self->tally.accepted / (double)self->tally.proposed : NAN;
}
