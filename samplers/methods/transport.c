#include "samplers/methods/transport.h"

#include "common/linalg.h"
#include "common/statistics.h"
#include "samplers/methods/pursuit.h"

#include <string.h>

enum { EXPONENTIALS = 2 * IH_TRANSPORT_WIDE, FACTORS = IH_TRANSPORT_DIMENSIONS + EXPONENTIALS };

/* exp(rate (z - centre)), less its mean and over its sd. Where z is a logarithm, these are an
 * unknown itself and its inverse: in them a ridge such as that of two resistances in series is
 * straight. */
typedef struct {
    double rate, centre, mean, sd;
} exponential;

struct ih_transport_row {
    size_t coordinate;
    ih_sparse_polynomial mean, log_sd;
    double middle_log_sd, log_sd_reach; /* it stays in the range that the states have shown */
    size_t exponential_count;
    exponential exponentials[2];
};

ih_transport ih_transport_make(size_t dimension, ih_pool *pool)
{
    const size_t rows = dimension <= IH_TRANSPORT_DIMENSIONS ? dimension : 0;
    return (ih_transport){dimension, false, IH_NEW(pool, struct ih_transport_row, rows)};
}

/* The factors are held level far beyond the states, so that the map is linear there. */
static double bounded(double value, double reach)
{
    return value < -reach ? -reach : value < reach ? value : reach;
}

static double exponential_at(const exponential *self, double z)
{
    return bounded((exp(self->rate * (z - self->centre)) - self->mean) / self->sd,
                   ih_exponential_reach);
}

/* From y to z, or from z to y. */
static double convert(const ih_transport *self, bool forward, const double *from, double *to)
{
    if (!self->curved) {
        memcpy(to, from, self->dimension * sizeof *to);
        return 0;
    }
    const double *y = forward ? from : to, *z = forward ? to : from;
    double t[FACTORS] = {0}, *next = t, log_volume = 0;
    for (size_t i = 0; i < self->dimension; i++) {
        const struct ih_transport_row *row = &self->rows[i];
        const double mean = ih_sparse_polynomial_at(&row->mean, y, t),
                     log_sd =
                         row->middle_log_sd +
                         bounded(ih_sparse_polynomial_at(&row->log_sd, y, t) - row->middle_log_sd,
                                 row->log_sd_reach);
        if (forward)
            to[row->coordinate] = mean + exp(log_sd) * y[i];
        else
            to[i] = (z[row->coordinate] - mean) * exp(-log_sd);
        *next++ = bounded(y[i], ih_transport_reach);
        for (size_t e = 0; e < row->exponential_count; e++)
            *next++ = exponential_at(&row->exponentials[e], z[row->coordinate]);
        log_volume += log_sd;
    }
    return log_volume;
}

double ih_transport_apply(const ih_transport *self, const double *y, double *z)
{
    return convert(self, true, y, z);
}

double ih_transport_invert(const ih_transport *self, const double *z, double *y)
{
    return convert(self, false, z, y);
}

/* The mean, then the logarithm of the residuals' size, then the mean again with those weights. */
static bool learn_row(ih_pursuit *fit, size_t i, const double *z, struct ih_transport_row *row)
{
    const size_t count = fit->count;
    double *y = fit->y + i * count, *t = fit->t + fit->factors * count;
    for (size_t k = 0; k < count; k++)
        fit->weights[k] = 1;
    if (!ih_pursuit_fit(fit, i, z, &row->mean))
        return false;
    const double least = 1e-6 * ih_dot(count, fit->residuals, fit->residuals) / (double)count;
    for (size_t k = 0; k < count; k++) {
        y[k] = fit->residuals[k];
        t[k] = log(y[k] * y[k] + least) / 2;
    }
    if (!ih_pursuit_fit(fit, 0, t, &row->log_sd))
        return false;

    for (size_t k = 0; k < count; k++)
        t[k] -= fit->residuals[k];
    const double lowest = ih_minimum(count, t), highest = ih_maximum(count, t);
    for (size_t k = 0; k < count; k++)
        fit->weights[k] = exp(-t[k]);
    if (row->log_sd.count > 0) {
        if (!ih_pursuit_fit(fit, i, z, &row->mean))
            return false;
        memcpy(y, fit->residuals, count * sizeof *y);
    }
    for (size_t k = 0; k < count; k++)
        y[k] *= fit->weights[k];
    const double sd = ih_sd(count, y);
    row->log_sd.coefficients[0] += log(sd);
    row->middle_log_sd = (lowest + highest) / 2 + log(sd);
    row->log_sd_reach = (highest - lowest) / 2;
    for (size_t k = 0; k < count; k++)
        t[k] = bounded(y[k] /= sd, ih_transport_reach);
    ih_pursuit_add_factor(fit);
    return true;
}

static exponential learn_exponential(ih_pursuit *fit, const double *z, double rate)
{
    const size_t count = fit->count;
    double *t = fit->t + fit->factors * count;
    exponential self = {rate, ih_mean(count, z)};
    for (size_t k = 0; k < count; k++)
        t[k] = exp(rate * (z[k] - self.centre));
    self.mean = ih_mean(count, t);
    self.sd = ih_sd(count, t);
    for (size_t k = 0; k < count; k++)
        t[k] = bounded((t[k] - self.mean) / self.sd, ih_exponential_reach);
    ih_pursuit_add_factor(fit);
    return self;
}

void ih_transport_learn(ih_transport *self, size_t count, const double *states, const double *units)
{
    IH_SCRATCH(scratch);
    const size_t n = self->dimension;
    self->curved = false;
    if (n < 2 || n > IH_TRANSPORT_DIMENSIONS)
        return;
    double *columns = ih_doubles(&scratch, n * count), narrowness[IH_TRANSPORT_DIMENSIONS];
    size_t order[IH_TRANSPORT_DIMENSIONS];
    for (size_t j = 0; j < n; j++) {
        for (size_t k = 0; k < count; k++)
            columns[j * count + k] = states[k * n + j];
        narrowness[j] = units[j] / ih_sd(count, columns + j * count);
    }
    ih_order(n, narrowness, order);
    ih_pursuit fit = ih_pursuit_make(count, n, n + EXPONENTIALS, &scratch);
    bool curved = false;
    for (size_t i = 0; i < n; i++) {
        struct ih_transport_row *row = &self->rows[i];
        const size_t j = row->coordinate = order[i];
        if (!learn_row(&fit, i, columns + j * count, row))
            return;
        const bool wide =
            i < IH_TRANSPORT_WIDE && i + 1 < n && narrowness[j] * ih_least_wide_sd < 1;
        row->exponential_count = wide ? IH_LENGTH(row->exponentials) : 0;
        for (size_t e = 0; e < row->exponential_count; e++)
            row->exponentials[e] =
                learn_exponential(&fit, columns + j * count, (e ? -1 : 1) / units[j]);
        curved |= row->mean.count + row->log_sd.count > 0;
    }
    self->curved = curved;
}
