/* Temperatures are held as excesses over the ambient; the ends mirror their neighbours. */
#include "models/thin_plate/thin_plate.h"

#include "common/linalg.h"
#include "models/grid.h"
#include "models/march.h"

#include <math.h>

typedef struct {
    size_t n;
    double phi, loss;
    double *source, *work;
} weights;

double ih_thin_plate_stable_dt(const ih_thin_plate *self, size_t nodes)
{
    const double dx = self->length / (double)(nodes - 1);
    return self->rho_cp / (2 * self->k / (dx * dx) + self->h / self->thickness);
}

/* Eq. 13 */
IH_VECTORISED static void step_explicitly(const weights *w, const double *t, double *next)
{
    const size_t last = w->n - 1;
    const double phi = w->phi, own = 1 - 2 * phi - w->loss, *source = w->source;
#pragma omp simd
    /* [excerpt thin-plate] */
    for (size_t i = 1; i < last; i++)
        next[i] = phi * (t[i - 1] + t[i + 1]) + own * t[i] + source[i];
    /* [end] */
    next[0] = 2 * phi * t[1] + own * t[0] + source[0];
    next[last] = 2 * phi * t[last - 1] + own * t[last] + source[last];
}

/* Eq. 14, whose matrix is diagonally dominant and so never singular. */
static void step_implicitly(const weights *w, const double *t, double *next)
{
    double *below = w->work, *diagonal = below + w->n, *above = diagonal + w->n;
    for (size_t i = 0; i < w->n; i++) {
        below[i] = above[i] = -w->phi;
        diagonal[i] = 1 + 2 * w->phi + w->loss;
        next[i] = t[i] + w->source[i];
    }
    above[0] = below[w->n - 2] = -2 * w->phi;
    ih_solve_tridiagonal(w->n, below, diagonal, above, next);
}

int ih_thin_plate_march(const ih_thin_plate *self, ih_marching scheme, size_t nodes, double dt,
                        const ih_layout *layout, double *readings, ih_error *error)
{
    const double limit = ih_thin_plate_stable_dt(self, nodes);
    if (scheme == IH_EXPLICIT && dt > limit)
        return ih_refuse(error, NULL, "dt = %g s is unstable; the limit is %.4g s", dt, limit);
    IH_SCRATCH(scratch);
    const double dx = self->length / (double)(nodes - 1),
                 per_flux = dt / (self->rho_cp * self->thickness);
    const weights w = {nodes, self->k * dt / (self->rho_cp * dx * dx), self->h * per_flux,
                       ih_doubles(&scratch, nodes), ih_doubles(&scratch, 3 * nodes)};
    /* A narrow mean, so that a jump at a node counts half however the node's place was rounded. */
    for (size_t i = 0; i < nodes; i++)
        w.source[i] = per_flux * ih_profile_mean(&self->flux, fmax(0, ((double)i - 1e-6) * dx),
                                                 fmin(self->length, ((double)i + 1e-6) * dx));
    ih_march m = {dt, ih_doubles(&scratch, nodes), ih_doubles(&scratch, nodes)};
    for (size_t row = 0; row < layout->rows; row++) {
        const double time = layout->axis[row];
        while (ih_march_on(&m, time))
            (scheme == IH_EXPLICIT ? step_explicitly : step_implicitly)(&w, m.earlier, m.later);
        for (size_t s = 0; s < layout->sensors; s++) {
            const ih_stencil at = ih_stencil_at(layout->places[s][0] / self->length, nodes);
            *readings++ = self->ambient + ih_march_blend(&m, time, ih_stencil_read(&at, m.earlier),
                                                         ih_stencil_read(&at, m.later));
        }
    }
    return IH_OK;
}
