#include "models/inlet_profile/inlet_profile.h"

#include "common/linalg.h"
#include "common/pool.h"
#include "models/channel_modes.h"
#include "models/grid.h"

#include <math.h>
#include <string.h>

typedef struct {
    size_t nodes;
    double biot;
    double *capacity; /* the integral of U over each node's cell */
    double *work;
} section;

/* One backward Euler step of length dx. */
static bool step(const section *self, double dx, double *theta)
{
    const size_t n = self->nodes;
    const double conductance = (double)(n - 1);
    double *below = self->work, *diagonal = below + n, *above = diagonal + n;
    for (size_t j = 0; j < n; j++) {
        const bool wall = j == 0 || j == n - 1;
        below[j] = above[j] = -conductance;
        diagonal[j] = self->capacity[j] / dx + conductance + (wall ? self->biot : conductance);
        theta[j] *= self->capacity[j] / dx;
    }
    return ih_solve_tridiagonal(n, below, diagonal, above, theta);
}

/* Richardson's extrapolation of backward Euler: second order, and it damps a jump in the inlet
 * profile where Crank-Nicolson would ring. */
static bool march(const section *self, double x, size_t steps, double *theta)
{
    double *coarse = self->work + 3 * self->nodes;
    const double dx = x / (double)steps;
    for (size_t i = 0; i < steps; i++) {
        memcpy(coarse, theta, self->nodes * sizeof *theta);
        if (!step(self, dx, coarse) || !step(self, dx / 2, theta) || !step(self, dx / 2, theta))
            return false;
        for (size_t j = 0; j < self->nodes; j++)
            theta[j] = 2 * theta[j] - coarse[j];
    }
    return true;
}

int ih_inlet_profile_implicit(const ih_inlet_profile *self, size_t intervals, size_t steps,
                              const ih_layout *layout, double *readings, ih_error *error)
{
    IH_SCRATCH(scratch);
    const size_t nodes = intervals + 1;
    const section cells = {nodes, ih_inlet_profile_wall_biot(self), ih_doubles(&scratch, nodes),
                           ih_doubles(&scratch, 4 * nodes)};
    double *inlet = ih_doubles(&scratch, nodes), *theta = ih_doubles(&scratch, nodes);
    for (size_t j = 0; j < nodes; j++) {
        const double from = fmax(0, ((double)j - 0.5) / (double)intervals);
        const double to = fmin(1, ((double)j + 0.5) / (double)intervals);
        cells.capacity[j] =
            (to - from) * ih_channel_velocity(self->knudsen * self->beta_v, (from + to) / 2);
        inlet[j] = ih_profile_mean(&self->inlet, from, to);
    }
    for (size_t s = 0; s < layout->sensors; s++) {
        const double x = layout->places[s][0];
        memcpy(theta, inlet, nodes * sizeof *theta);
        if (x > 0 && !march(&cells, x, steps, theta))
            return ih_fail(error, "the implicit step met a singular system");
        for (size_t row = 0; row < layout->rows; row++) {
            const ih_stencil at = ih_stencil_at(layout->axis[row], nodes);
            readings[row * layout->sensors + s] =
                x > 0 ? ih_stencil_read(&at, theta)
                      : ih_profile_at(&self->inlet, layout->axis[row]);
        }
    }
    return IH_OK;
}
