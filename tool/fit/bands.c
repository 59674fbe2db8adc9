/* The posterior mean and 95 % band of each reading or history, from as few solves as will do. */
#include "tool/fit/fit.h"

#include "common/address_space.h"
#include "common/linalg.h"
#include "common/statistics.h"

#include <math.h>

enum { CURVES = 200, FEWEST_CURVES = 40, KEPT_READINGS = 100000, CHECKS = 4, FEW_UNKNOWNS = 60 };

static const double reach = 1.959963984540054; /* of a Gaussian's central 95 %, in sds */
/* In sds. The quantiles of CURVES draws err by 0.19. */
static const double shape_tolerance = 0.25, linearity_tolerance = 0.1;
static const double rounding = 1e-8; /* of a value that no unknown moves */

/* Values that depend on the draws: `series` of them in each row. */
typedef struct {
    const ih_fit *fit;
    bool histories; /* rather than readings */
    const char *task;
    size_t series, length;
    ih_credible_band *bands;
} job;

static bool solve(const job *self, const double *x, double *values)
{
    ih_error unused;
    if (self->histories)
        return ih_problem_histories(self->fit->problem, x, values, &unused) == IH_OK;
    if (!self->fit->emulator)
        return ih_problem_predict(self->fit->problem, x, values, &unused) == IH_OK;
    ih_emulator_predict(self->fit->emulator, x, values);
    return true;
}

static const double *spaced_draw(const ih_fit *fit, size_t index, size_t count)
{
    return ih_draws_point(&fit->draws, index * ih_draws_count(&fit->draws) / count);
}

static ih_credible_band gaussian_band(double mean, double variance)
{
    const double sd = sqrt(fmax(0, variance));
    return (ih_credible_band){mean, mean - reach * sd, mean + reach * sd};
}

static void from_curves(ih_fit *fit)
{
    const size_t readings = fit->problem->readings;
    for (size_t r = 0; r < readings; r++) {
        double variance = 0;
        for (size_t i = 0; i < fit->curves.count; i++)
            variance += pow(fit->curves.spread[i * readings + r], 2);
        fit->predicted[r] = gaussian_band(fit->curves.mean[r], variance);
    }
}

/* The coordinates that the values depend on, and the Cholesky factor of their covariance. */
typedef struct {
    size_t n, coordinates[FEW_UNKNOWNS];
    double *factor;
} ellipsoid;

static bool looks_gaussian(const ih_summary *s)
{
    const ih_credible_band band = gaussian_band(s->mean, s->sd * s->sd);
    return fmax(fabs(s->low - band.low), fabs(s->high - band.high)) < shape_tolerance * s->sd;
}

/* False unless they are few, and look Gaussian. */
static bool find_ellipsoid(const job *self, ellipsoid *shape, ih_pool *pool)
{
    const ih_fit *fit = self->fit;
    const ih_problem *problem = fit->problem;
    size_t n = 0;
    for (const ih_unknown *u = problem->unknowns; u < problem->unknowns + problem->unknown_count;
         u++) {
        if (u->first >= problem->model_dimension ||
            (self->histories && !ih_is_of_model(problem, u)))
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

static bool misses_are_small(const job *self, const double *misses, const double *centre,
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

/* Where the posterior is Gaussian and the model linear across it, one solve along each of its axes
 * gives the bands. False unless solves at a few draws bear that out, for every series. */
static bool from_axes(const job *self)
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
    bool solved = solve(self, fit->mean, centre);
    for (size_t c = 0; c < CHECKS && solved; c++) {
        ih_meter_show(fit->meter, self->task, (double)c / (double)(CHECKS + n));
        const double *draw = spaced_draw(fit, c, CHECKS);
        solved = solve(self, draw, misses + c * length);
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
        solved = solve(self, x, change);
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
        self->bands[r] = gaussian_band(centre[r], variance[r]);
    return true;
}

/* Returns the number of solves that failed. */
static size_t solve_draws(const job *self, size_t first, size_t batch, size_t count, double *curves)
{
    // NOLINTNEXTLINE(clang-analyzer-deadcode.DeadStores): the analyser does not read the pragmas
    const size_t threads = ih_address_space_threads(self->fit->problem->settings.threads);
    size_t failures = 0;
    ih_meter_show(self->fit->meter, self->task, (double)first / (double)count);
#pragma omp parallel for reduction(+ : failures) num_threads(threads < batch ? threads : batch)
    for (size_t i = 0; i < batch; i++)
        failures +=
            !solve(self, spaced_draw(self->fit, first + i, count), curves + i * self->length);
    return failures;
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static size_t from_quantiles(const job *self, size_t count)
{
    enum { BATCH = 32 };
    IH_SCRATCH(scratch);
    const size_t length = self->length;
    double *curves = ih_doubles(&scratch, count * length);
    size_t failures = 0;
    for (size_t i = 0; i < count; i += BATCH)
        failures += solve_draws(self, i, smaller(BATCH, count - i), count, curves + i * length);
    if (failures > 0)
        return failures;
#pragma omp parallel for num_threads(ih_address_space_threads(self->fit->problem->settings.threads))
    for (size_t r = 0; r < length; r++) {
        static const double levels[] = {0.025, 0.975};
        double values[CURVES], ends[IH_LENGTH(levels)];
        for (size_t i = 0; i < count; i++)
            values[i] = curves[i * length + r];
        ih_quantiles(count, values, IH_LENGTH(levels), levels, ends);
        self->bands[r] = (ih_credible_band){ih_mean(count, values), ends[0], ends[1]};
    }
    return 0;
}

/* For a log whose curves would not fit in memory. The sums are of departures from the first. */
static size_t from_moments(const job *self, size_t count)
{
    enum { BATCH = 4 };
    IH_SCRATCH(scratch);
    const size_t length = self->length;
    double *curves = ih_doubles(&scratch, BATCH * length), *first = NULL;
    double *sums = ih_doubles(&scratch, length), *squares = ih_doubles(&scratch, length);
    size_t failures = 0;
    for (size_t i = 0; i < count; i += BATCH) {
        const size_t batch = smaller(BATCH, count - i);
        failures += solve_draws(self, i, batch, count, curves);
        first = first ? first : ih_doubles_copy(&scratch, curves, length);
        for (const double *curve = curves; curve < curves + batch * length; curve += length) {
            for (size_t r = 0; r < length; r++) {
                sums[r] += curve[r] - first[r];
                squares[r] += pow(curve[r] - first[r], 2);
            }
        }
    }
    for (size_t r = 0; first && r < length; r++) {
        const double shift = sums[r] / (double)count;
        self->bands[r] =
            gaussian_band(first[r] + shift, (squares[r] - sums[r] * shift) / (double)(count - 1));
    }
    return failures;
}

static int find_bands(const job *self, ih_error *error)
{
    if (from_axes(self))
        return IH_OK;
    const size_t affordable =
        FEWEST_CURVES + (size_t)(CURVES - FEWEST_CURVES) * KEPT_READINGS / self->length;
    const size_t count = smaller(ih_draws_count(&self->fit->draws), smaller(CURVES, affordable));
    const size_t failures =
        self->length > KEPT_READINGS ? from_moments(self, count) : from_quantiles(self, count);
    return failures ? ih_fail(error, "the model failed at %zu of the posterior's draws", failures)
                    : IH_OK;
}

int ih_fit_predict(ih_fit *self, ih_pool *pool, ih_error *error)
{
    const ih_problem *problem = self->problem;
    self->predicted = IH_NEW(pool, ih_credible_band, problem->readings);
    if (self->curves.count == 0)
        return find_bands(&(job){self, false, "predicting the readings", problem->layout.sensors,
                                 problem->readings, self->predicted},
                          error);
    from_curves(self);
    return IH_OK;
}

int ih_fit_find_histories(ih_fit *self, size_t places, ih_pool *pool, ih_error *error)
{
    const size_t length = places * self->problem->layout.rows;
    self->findings.histories = IH_NEW(pool, ih_credible_band, length);
    return find_bands(
        &(job){self, true, "finding the histories", places, length, self->findings.histories},
        error);
}
