#include "models/channel_modes.h"

#include "common/linalg.h"

#include <gsl/gsl_sf_legendre.h>
#include <math.h>

double ih_channel_velocity(double slip, double y)
{
    return 6 * (slip + y * (1 - y)) / (1 + 6 * slip);
}

/* The integral over Y of P_i P_j s^2 with s = 2 Y - 1, i <= j, from the three-term recurrence. */
static double second_moment(size_t i, size_t j)
{
    const double n = (double)i, below = 2 * n - 1, level = 2 * n + 1, above = 2 * n + 3;
    if (i == j)
        return (2 * n * n + 2 * n - 1) / (below * level * above);
    return j == i + 2 ? (n + 1) * (n + 2) / (level * above * (above + 2)) : 0;
}

int ih_channel_modes_init(ih_channel_modes *self, size_t count, double slip, double biot,
                          ih_pool *pool, ih_error *error)
{
    IH_SCRATCH(scratch);
    double *stiffness = ih_doubles(pool, count * count);
    double *mass = ih_doubles(&scratch, count * count);
    /* U = centre - curvature s^2. Polynomials of unlike parity do not couple. */
    const double centre = ih_channel_velocity(slip, 0.5);
    const double curvature = centre - ih_channel_velocity(slip, 0);
    for (size_t i = 0; i < count; i++) {
        for (size_t j = i; j < count; j += 2) {
            const double norm = i == j ? 1 / (2 * (double)i + 1) : 0;
            mass[i * count + j] = mass[j * count + i] =
                centre * norm - curvature * second_moment(i, j);
            stiffness[i * count + j] = stiffness[j * count + i] =
                2 * (double)(i * (i + 1)) + 2 * biot;
        }
    }
    /* Solved for 1 / (rate + 1): rounding then falls on the fast modes, not the slow ones. */
    ih_add_scaled(count * count, 1, mass, stiffness);
    double *inverse_rates = ih_doubles(&scratch, count);
    if (!ih_eigen(count, mass, stiffness, inverse_rates) || !(inverse_rates[0] > 0))
        return ih_fail(error, "the channel's modes could not be found; try fewer modes");
    *self = (ih_channel_modes){count, ih_doubles(pool, count), stiffness};
    for (size_t k = 0; k < count; k++) {
        const size_t found = count - 1 - k;
        self->rates[k] = fmax(0, 1 / inverse_rates[found] - 1);
        for (size_t i = 0; i < count; i++)
            self->coefficients[k * count + i] =
                mass[found * count + i] / sqrt(inverse_rates[found]);
    }
    return IH_OK;
}

void ih_channel_modes_at(const ih_channel_modes *self, double y, double *values)
{
    double legendre[IH_CHANNEL_MODE_LIMIT];
    gsl_sf_legendre_Pl_array((int)self->count - 1, fmin(1, fmax(-1, 2 * y - 1)), legendre);
    ih_apply(self->count, self->count, self->coefficients, legendre, values);
}
