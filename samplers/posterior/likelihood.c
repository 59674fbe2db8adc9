#include "samplers/posterior/likelihood.h"

#include "common/linalg.h"

#include <math.h>
#include <string.h>

static const double half_log_two_pi = 0.91893853320467274178;

double ih_gaussian_log_density(size_t count, double sum_of_squares, double sd)
{
    return -0.5 * sum_of_squares / (sd * sd) - (double)count * (log(sd) + half_log_two_pi);
}

int ih_linear_likelihood_init(ih_linear_likelihood *self, size_t readings, size_t unknowns,
                              const double *matrix, const double *y, const double *sds,
                              ih_pool *pool, ih_error *error)
{
    IH_SCRATCH(scratch);
    const size_t width = unknowns + 1;
    double *system = ih_doubles(&scratch, readings * width);
    *self = (ih_linear_likelihood){.unknowns = unknowns};
    for (size_t i = 0; i < readings; i++) {
        if (isnan(y[i]))
            continue;
        double *row = system + self->readings++ * width;
        ih_add_scaled(unknowns, 1 / sds[i], matrix + i * unknowns, row);
        row[unknowns] = y[i] / sds[i];
        self->log_sds += log(sds[i]);
    }
    if (self->readings == 0 || !ih_triangularise(self->readings, width, system))
        return ih_fail(error, "the linear model has no readings, or readings that are not finite");
    self->rank = self->readings < unknowns ? self->readings : unknowns;
    self->factor = ih_doubles(pool, self->rank * unknowns);
    self->projected = ih_doubles(pool, self->rank);
    for (size_t i = 0; i < self->rank; i++) {
        memcpy(self->factor + i * unknowns, system + i * width, unknowns * sizeof *system);
        self->projected[i] = system[i * width + unknowns];
    }
    double *negated = ih_doubles(&scratch, self->rank * unknowns);
    ih_add_scaled(self->rank * unknowns, -1, self->factor, negated);
    self->negated = ih_packed_make(self->rank, unknowns, negated, pool);
    if (self->readings > unknowns)
        self->remainder = pow(system[unknowns * width + unknowns], 2);
    return IH_OK;
}

double ih_linear_misfit(const ih_linear_likelihood *self, const double *x, double *work)
{
    ih_packed_apply(&self->negated, self->projected, x, work);
    return ih_dot(self->rank, work, work) + self->remainder;
}

double ih_linear_log_likelihood(const void *context, const double *x, double *work)
{
    const ih_linear_likelihood *self = context;
    const double scale = self->scaled ? x[self->unknowns] : 1;
    if (!(scale > 0))
        return -INFINITY;
    return ih_gaussian_log_density(self->readings, ih_linear_misfit(self, x, work), scale) -
           self->log_sds;
}
