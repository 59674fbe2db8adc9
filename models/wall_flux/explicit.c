#include "models/wall_flux/wall_flux.h"

#include "common/pool.h"
#include "models/channel_modes.h"
#include "models/grid.h"
#include "models/march.h"

/* Eq. 12 at the slowest node, the one beside a wall. */
double ih_wall_flux_stable_dx(const ih_wall_flux *self, size_t intervals)
{
    const double dy = self->gap / (double)intervals;
    const double slowest = self->velocity * ih_channel_velocity(0, 1 / (double)intervals);
    return slowest * self->rho_cp * dy * dy / (2 * self->k);
}

/* [excerpt wall-flux-explicit] */
static void march(size_t n, const double *r, double wall_step, const double *t, double *next)
{
#pragma omp simd
    for (size_t j = 1; j < n; j++)
        next[j] = t[j] + r[j] * (t[j - 1] - 2 * t[j] + t[j + 1]); /* Eq. 8 */
    next[0] = next[1];                                            /* Eq. 9 */
    next[n] = next[n - 2] + wall_step;                            /* Eq. 10 */
}
/* [end] */

int ih_wall_flux_explicit(const ih_wall_flux *self, double dx, size_t intervals,
                          const ih_layout *layout, double *readings, ih_error *error)
{
    const double limit = ih_wall_flux_stable_dx(self, intervals);
    if (dx > limit)
        return ih_refuse(error, NULL, "dx = %g m is unstable; the limit is %.4g m", dx, limit);
    IH_SCRATCH(scratch);
    const double dy = self->gap / (double)intervals;
    double *r = ih_doubles(&scratch, intervals + 1);
    for (size_t j = 1; j < intervals; j++) {
        const double u = self->velocity * ih_channel_velocity(0, (double)j / (double)intervals);
        r[j] = self->k * dx / (u * self->rho_cp * dy * dy);
    }
    ih_march m = {dx, ih_doubles(&scratch, intervals + 1), ih_doubles(&scratch, intervals + 1)};
    for (size_t row = 0; row < layout->rows; row++) {
        const double x = layout->axis[row];
        while (ih_march_on(&m, x)) {
            const double flux = ih_profile_at(&self->flux, m.taken * dx);
            march(intervals, r, 2 * dy * flux / self->k, m.earlier, m.later);
        }
        for (size_t s = 0; s < layout->sensors; s++) {
            const ih_stencil at = ih_stencil_at(layout->places[s][0] / self->gap, intervals + 1);
            *readings++ = self->inlet + ih_march_blend(&m, x, ih_stencil_read(&at, m.earlier),
                                                       ih_stencil_read(&at, m.later));
        }
    }
    return IH_OK;
}
