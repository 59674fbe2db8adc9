/* Bands from the model's secants along the axes of the posterior's covariance. */
#include "tool/fit/bands.h"

#include "common/linalg.h"
#include "common/statistics.h"

#include <math.h>

/* With more unknowns, the axes would save less than half of the solves. */
enum { CHECKS = 6, FEW_UNKNOWNS = IH_BAND_CURVES / 2 - CHECKS };

/* A draw costs no solve here, so a short log's quantiles are averaged over batches of
 * IH_BAND_CURVES draws. The extra batches cost about as much as one of this many values. */
enum { BATCHED_VALUES = 2000 };

/* In sds. The quantiles of IH_BAND_CURVES draws err by 0.19. */
static const double shape_tolerance = 0.25, linearity_tolerance = 0.1;
static const double rounding = 1e-8; /* of a value that no unknown moves */

/* The coordinates that the values depend on, and the Cholesky factor of their covariance. */
typedef struct {
    size_t n, coordinates[FEW_UNKNOWNS];
    bool logarithmic[FEW_UNKNOWNS], gaussian;
    double mean[FEW_UNKNOWNS], *factor;
    size_t count, batches; /* of the draws that stand for all */
    double *scores;        /* of each of those, along each axis */
} ellipsoid;

static bool looks_gaussian(const ih_summary *s)
{
    const ih_credible_band band = ih_gaussian_band(s->mean, s->sd * s->sd);
    return fmax(fabs(s->low - band.low), fabs(s->high - band.high)) < shape_tolerance * s->sd;
}

/* False unless they are few. */
static bool list_coordinates(const ih_band_job *self, ellipsoid *shape)
{
    const ih_fit *fit = self->fit;
    const ih_problem *problem = fit->problem;
    for (const ih_unknown *u = problem->unknowns; u < problem->unknowns + problem->unknown_count;
         u++) {
        if (!ih_is_input_or_fact(problem, u->first) ||
            (self->histories && !ih_is_of_model(u) && u->role != IH_FACT))
            continue;
        for (size_t i = u->first; i < u->first + u->count; i++) {
            if (shape->n == FEW_UNKNOWNS)
                return false;
            const ih_summary *summary = &fit->summaries[i + 1];
            shape->gaussian &= looks_gaussian(summary);
            /* The readings mostly fix products of powers, which are planes in the logarithms. */
            shape->logarithmic[shape->n] = !u->linear && problem->prior.coordinates[i].logarithmic;
            shape->coordinates[shape->n++] = i;
        }
    }
    return shape->n > 0;
}

static bool find_ellipsoid(const ih_band_job *self, ellipsoid *shape, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const ih_draws *draws = &self->fit->draws;
    *shape = (ellipsoid){.gaussian = true};
    if (!list_coordinates(self, shape))
        return false;
    const size_t n = shape->n, count = ih_draws_count(draws);
    double *centred = ih_doubles(&scratch, n * count);
    for (size_t i = 0; i < n; i++) {
        double *values = centred + i * count;
        for (size_t k = 0; k < count; k++) {
            const double value = ih_draws_point(draws, k)[shape->coordinates[i]];
            values[k] = shape->logarithmic[i] ? log(value) : value;
        }
        shape->mean[i] = ih_mean(count, values);
        for (size_t k = 0; k < count; k++)
            values[k] -= shape->mean[i];
    }
    shape->factor = ih_doubles(pool, n * n);
    ih_multiply(n, n, count, centred, IH_AS_IS, centred, IH_TRANSPOSED, shape->factor);
    for (size_t i = 0; i < n * n; i++)
        shape->factor[i] /= (double)count - 1;
    if (!ih_cholesky(n, shape->factor))
        return false;
    const size_t filled = count / IH_BAND_CURVES,
                 affordable = BATCHED_VALUES / (self->length + IH_BAND_CURVES) + 1;
    shape->batches = filled == 0 ? 1 : filled < affordable ? filled : affordable;
    shape->count = filled == 0 ? count : shape->batches * IH_BAND_CURVES;
    shape->scores = ih_doubles(pool, shape->count * n);
    for (size_t k = 0; k < shape->count; k++) {
        for (size_t i = 0; i < n; i++)
            shape->scores[k * n + i] = centred[i * count + k * count / shape->count];
        ih_solve_lower(n, shape->factor, IH_AS_IS, shape->scores + k * n);
    }
    return true;
}

/* One sd along that axis; at the centre, if it is IH_NONE. */
static bool solve_along(const ih_band_job *self, const ellipsoid *shape, size_t axis,
                        double *values)
{
    IH_SCRATCH(scratch);
    double *x = ih_doubles_copy(&scratch, self->fit->mean, self->fit->problem->dimension);
    for (size_t i = 0; i < shape->n; i++) {
        const double value = shape->mean[i] + (i >= axis ? shape->factor[i * shape->n + axis] : 0);
        x[shape->coordinates[i]] = shape->logarithmic[i] ? exp(value) : value;
    }
    return ih_band_solve(self, x, values);
}

/* Evenly through the draws in the order of their distance, so that one lies well out. */
static void choose_checks(const ellipsoid *shape, size_t *chosen)
{
    IH_SCRATCH(scratch);
    double *distances = ih_doubles(&scratch, shape->count);
    size_t *order = IH_NEW(&scratch, size_t, shape->count);
    for (size_t k = 0; k < shape->count; k++)
        distances[k] = ih_dot(shape->n, shape->scores + k * shape->n, shape->scores + k * shape->n);
    ih_order(shape->count, distances, order);
    for (size_t c = 0; c < CHECKS; c++)
        chosen[c] = order[(2 * c + 1) * shape->count / (2 * (size_t)CHECKS)];
}

/* From the curves that the `slopes` of each value give at the draws. */
static void take_quantiles(const ih_band_job *self, const ellipsoid *shape, const double *slopes)
{
    enum { CHUNK = 64 };
    IH_SCRATCH(scratch);
    double *curves = ih_doubles(&scratch, shape->count * CHUNK);
    const size_t batch = shape->count / shape->batches;
    ih_credible_band changes[CHUNK];
    for (size_t first = 0; first < self->length; first += CHUNK) {
        const size_t width = self->length - first < CHUNK ? self->length - first : CHUNK;
        ih_multiply(shape->count, width, shape->n, shape->scores, IH_AS_IS,
                    slopes + first * shape->n, IH_TRANSPOSED, curves);
        ih_credible_band *bands = self->bands + first;
        for (size_t r = 0; r < width; r++)
            bands[r].low = bands[r].high = bands[r].mean;
        for (size_t b = 0; b < shape->batches; b++) {
            ih_bands_of_curves(batch, width, width, curves + b * batch * width, changes);
            for (size_t r = 0; r < width; r++) {
                bands[r].low += changes[r].low / (double)shape->batches;
                bands[r].high += changes[r].high / (double)shape->batches;
            }
        }
    }
}

/* Against the bands' widths, since rare draws may decide the sds. */
static bool misses_are_small(const ih_band_job *self, const double *misses)
{
    const double tolerance = linearity_tolerance / (2 * ih_gaussian_band(0, 1).high);
    for (size_t s = 0; s < self->series; s++) {
        double missed = 0, allowed = 0;
        for (size_t r = s; r < self->length; r += self->series) {
            const ih_credible_band band = self->bands[r];
            for (size_t c = 0; c < CHECKS; c++)
                missed += pow(misses[c * self->length + r], 2) / CHECKS;
            allowed += pow(tolerance * (band.high - band.low), 2) + pow(rounding * band.mean, 2);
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
    if (fit->distrust || fit->mode_count > 1 || !find_ellipsoid(self, &shape, &scratch))
        return false;
    const size_t n = shape.n, length = self->length;
    double *centre = ih_doubles(&scratch, length), *change = ih_doubles(&scratch, length),
           *variance = ih_doubles(&scratch, length),
           *misses = ih_doubles(&scratch, CHECKS * length),
           *slopes =
               shape.gaussian || length > IH_KEPT_VALUES ? NULL : ih_doubles(&scratch, length * n);
    size_t checked[CHECKS];
    choose_checks(&shape, checked);
    bool solved = solve_along(self, &shape, IH_NONE, centre);
    for (size_t c = 0; c < CHECKS && solved; c++) {
        ih_meter_show(fit->meter, self->task, (double)c / (double)(CHECKS + n));
        solved =
            ih_band_solve(self, ih_spaced_draw(fit, checked[c], shape.count), misses + c * length);
        ih_add_scaled(length, -1, centre, misses + c * length);
    }
    for (size_t axis = 0; axis < n && solved; axis++) {
        ih_meter_show(fit->meter, self->task, (double)(CHECKS + axis) / (double)(CHECKS + n));
        solved = solve_along(self, &shape, axis, change);
        for (size_t r = 0; r < length; r++) {
            change[r] -= centre[r];
            variance[r] += change[r] * change[r];
        }
        for (size_t r = 0; slopes && r < length; r++)
            slopes[r * n + axis] = change[r];
        for (size_t c = 0; c < CHECKS; c++)
            ih_add_scaled(length, -shape.scores[checked[c] * n + axis], change,
                          misses + c * length);
    }
    if (!solved)
        return false;
    for (size_t r = 0; r < length; r++)
        self->bands[r] = ih_gaussian_band(centre[r], variance[r]);
    if (slopes)
        take_quantiles(self, &shape, slopes);
    return misses_are_small(self, misses);
}
