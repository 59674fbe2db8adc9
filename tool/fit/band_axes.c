#include "tool/fit/bands.h"

#include "common/linalg.h"

#include <math.h>

enum { CHECKS = 4, FEW_UNKNOWNS = 60 };

/* In sds. The quantiles of CURVES draws err by 0.19. */
static const double shape_tolerance = 0.25, linearity_tolerance = 0.1;
static const double rounding = 1e-8; /* of a value that no unknown moves */

/* The coordinates that the values depend on, and the Cholesky factor of their covariance. */
typedef struct {
    size_t n, coordinates[FEW_UNKNOWNS];
    double *factor;
} ellipsoid;

static bool looks_gaussian(const ih_summary *s)
{
    const ih_credible_band band = ih_gaussian_band(s->mean, s->sd * s->sd);
    return fmax(fabs(s->low - band.low), fabs(s->high - band.high)) < shape_tolerance * s->sd;
}

/* False unless they are few, and look Gaussian. */
static bool find_ellipsoid(const ih_band_job *self, ellipsoid *shape, ih_pool *pool)
{
    const ih_fit *fit = self->fit;
    const ih_problem *problem = fit->problem;
    size_t n = 0;
    for (const ih_unknown *u = problem->unknowns; u < problem->unknowns + problem->unknown_count;
         u++) {
        if (u->first >= problem->model_dimension || (self->histories && !ih_is_of_model(u)))
            continue;
        for (size_t i = u->first; i < u->first + u->count; i++) {
            if (n == FEW_UNKNOWNS || !looks_gaussian(&fit->summaries[i + 1]))
                return false;
            shape->coordinates[n++] = i;
        }
    }
    const size_t count = ih_draws_count(&fit->draws);
    double *centred = ih_doubles(pool, count * n);
    for (size_t k = 0; k < count; k++) {
        const double *x = ih_draws_point(&fit->draws, k);
        for (size_t i = 0; i < n; i++)
            centred[k * n + i] = (x[shape->coordinates[i]] - fit->mean[shape->coordinates[i]]) /
                                 sqrt((double)count - 1);
    }
    shape->n = n;
    shape->factor = ih_doubles(pool, n * n);
    if (n > 0)
        ih_multiply(n, n, count, centred, IH_TRANSPOSED, centred, IH_AS_IS, shape->factor);
    return n > 0 && ih_cholesky(n, shape->factor);
}

static bool misses_are_small(const ih_band_job *self, const double *misses, const double *centre,
                             const double *variance)
{
    for (size_t s = 0; s < self->series; s++) {
        double missed = 0, allowed = 0;
        for (size_t r = s; r < self->length; r += self->series) {
            for (size_t c = 0; c < CHECKS; c++)
                missed += pow(misses[c * self->length + r], 2) / CHECKS;
            allowed += pow(linearity_tolerance, 2) * variance[r] + pow(rounding * centre[r], 2);
        }
        if (missed > allowed)
            return false;
    }
    return true;
}

bool ih_bands_from_axes(const ih_band_job *self)
{
    IH_SCRATCH(scratch);
    const ih_fit *fit = self->fit;
    ellipsoid shape;
    if (fit->distrust || !find_ellipsoid(self, &shape, &scratch))
        return false;
    const size_t n = shape.n, length = self->length, *at = shape.coordinates;
    double *centre = ih_doubles(&scratch, length), *change = ih_doubles(&scratch, length);
    double *variance = ih_doubles(&scratch, length);
    double *misses = ih_doubles(&scratch, CHECKS * length), scores[CHECKS][FEW_UNKNOWNS];
    bool solved = ih_band_solve(self, fit->mean, centre);
    for (size_t c = 0; c < CHECKS && solved; c++) {
        ih_meter_show(fit->meter, self->task, (double)c / (double)(CHECKS + n));
        const double *draw = ih_spaced_draw(fit, c, CHECKS);
        solved = ih_band_solve(self, draw, misses + c * length);
        ih_add_scaled(length, -1, centre, misses + c * length);
        for (size_t i = 0; i < n; i++)
            scores[c][i] = draw[at[i]] - fit->mean[at[i]];
        ih_solve_lower(n, shape.factor, IH_AS_IS, scores[c]);
    }
    double *x = ih_doubles_copy(&scratch, fit->mean, fit->problem->dimension);
    for (size_t axis = 0; axis < n && solved; axis++) {
        ih_meter_show(fit->meter, self->task, (double)(CHECKS + axis) / (double)(CHECKS + n));
        for (size_t i = 0; i < n; i++)
            x[at[i]] = fit->mean[at[i]] + (i >= axis ? shape.factor[i * n + axis] : 0);
        solved = ih_band_solve(self, x, change);
        for (size_t r = 0; r < length; r++) {
            change[r] -= centre[r];
            variance[r] += change[r] * change[r];
        }
        for (size_t c = 0; c < CHECKS; c++)
            ih_add_scaled(length, -scores[c][axis], change, misses + c * length);
    }
    if (!solved || !misses_are_small(self, misses, centre, variance))
        return false;
    for (size_t r = 0; r < length; r++)
        self->bands[r] = ih_gaussian_band(centre[r], variance[r]);
    return true;
}
