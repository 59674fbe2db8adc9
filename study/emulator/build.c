#include "study/emulator/emulator.h"

#include "common/linalg.h"
#include "common/statistics.h"

#include <math.h>
#include <omp.h>
#include <string.h>

enum { ROUGH_TERMS = 130, ROUGH_DEGREE = 6, FINE_DEGREE = 3, REFINEMENT_LIMIT = 8, PILOT = 300 };

/* Solves at the last `count` of the points, and drops those where the model has no answer. */
static void solve_new_points(ih_emulator *self, size_t count)
{
    IH_SCRATCH(scratch);
    const ih_forward *forward = &self->forward;
    const size_t n = forward->inputs, m = forward->readings, first = self->solves;
    bool *solved = IH_NEW(&scratch, bool, count);
#pragma omp parallel for schedule(dynamic) num_threads(ih_settings_threads(&self->settings, count))
    for (size_t i = first; i < first + count; i++) {
        double z[IH_POLYNOMIAL_INPUTS + 1] = {0}, x[IH_POLYNOMIAL_INPUTS + 1];
        memcpy(z, self->points + i * n, n * sizeof *z);
        ih_from_free(forward->prior, z, x);
        if (omp_get_thread_num() == 0)
            ih_meter_show(self->settings.meter, "building the emulator",
                          (double)(i - first) / (double)count);
        solved[i - first] = forward->predict(forward->context, x, self->values + i * m);
    }
    for (size_t i = first; i < first + count; i++) {
        if (!solved[i - first])
            continue;
        memmove(self->points + self->solves * n, self->points + i * n, n * sizeof(double));
        memmove(self->values + self->solves++ * m, self->values + i * m, m * sizeof(double));
    }
}

/* Returns where the new points go. */
static double *make_room(ih_emulator *self, size_t count, ih_pool *pool)
{
    const size_t n = self->forward.inputs, m = self->forward.readings;
    double *points = ih_doubles(pool, (self->solves + count) * n);
    double *values = ih_doubles(pool, (self->solves + count) * m);
    if (self->solves > 0) {
        memcpy(points, self->points, self->solves * n * sizeof *points);
        memcpy(values, self->values, self->solves * m * sizeof *values);
    }
    self->points = points;
    self->values = values;
    return points + self->solves * n;
}

/* Weighted so that its error is a small part of the distance from `target`: it then neither
 * distorts the early stages nor offers a false mode beside the ball. */
static bool fit_rough(ih_emulator *self, const double *target)
{
    IH_SCRATCH(scratch);
    const ih_forward *forward = &self->forward;
    double *weights = ih_doubles(&scratch, self->solves);
    for (size_t i = 0; i < self->solves; i++) {
        const double *value = self->values + i * forward->readings;
        for (size_t r = 0; r < forward->readings; r++)
            if (!isnan(forward->observed[r]))
                weights[i] += pow((value[r] - target[r]) / forward->sds[r], 2);
    }
    const double floor = ih_minimum(self->solves, weights);
    for (size_t i = 0; i < self->solves; i++)
        weights[i] = 1 / sqrt(weights[i] + floor);
    return ih_polynomial_fit(&self->rough, self->solves, self->points, self->values, weights);
}

static ih_shape input_frame(const ih_emulator *self, ih_pool *pool)
{
    ih_prior inputs_only = *self->forward.prior;
    inputs_only.dimension = self->forward.inputs;
    return ih_shape_of_prior(&inputs_only, pool);
}

static bool run_pilot(const ih_emulator *self, ih_draws *draws, ih_pool *pool)
{
    ih_error unused;
    ih_target target;
    ih_settings settings = ih_settings_default();
    settings.seed = ~self->settings.seed;
    settings.threads = settings.chains = 1;
    settings.draws = PILOT;

    return ih_emulator_target(self, self->forward.observed, &target, pool, &unused) == IH_OK &&
           ih_sample(&ih_smc, &target, &settings, draws, pool, &unused) == IH_OK;
}

bool ih_emulator_start(ih_emulator *self, const ih_forward *forward, const ih_settings *settings,
                       double reach, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const size_t n = forward->inputs;
    *self = (ih_emulator){*forward, ih_forward_scale(forward, 0) != IH_NONE, *settings, reach};
    if (n == 0 || n > IH_POLYNOMIAL_INPUTS || forward->prior->dimension != n + self->scaled ||
        !ih_forward_scales_alike(forward))
        return false;

    size_t degree = ROUGH_DEGREE;
    while (ih_polynomial_terms(n, degree) > ROUGH_TERMS)
        degree--;
    self->rough = ih_polynomial_make(input_frame(self, pool), degree, forward->readings, pool);
    const size_t count = 2 * self->rough.terms + 8;
    double *points = make_room(self, count, pool);
    ih_random random = ih_random_stream(settings->seed, IH_STREAM_EMULATOR, 0, 0);
    for (size_t i = 0; i < count; i++) {
        double x[IH_POLYNOMIAL_INPUTS + 1], z[IH_POLYNOMIAL_INPUTS + 1];
        if (!ih_prior_draw(forward->prior, &random, x))
            return false;
        ih_to_free(forward->prior, x, z);
        memcpy(points + i * n, z, n * sizeof *z);
    }
    solve_new_points(self, count);
    ih_draws pilot;
    return self->solves > self->rough.terms && fit_rough(self, forward->observed) &&
           run_pilot(self, &pilot, &scratch) && ih_emulator_refine(self, &pilot, pool);
}

static size_t count_outside(const ih_emulator *self, const ih_draws *draws)
{
    double w[IH_POLYNOMIAL_INPUTS];
    size_t outside = 0;
    for (size_t i = 0; i < ih_draws_count(draws); i++)
        outside += ih_emulator_distance(self, ih_draws_point(draws, i), w) > 1;
    return outside;
}

/* Crowded towards the surface, as Chebyshev points crowd towards the ends of an interval. */
static void scatter_in_ball(const ih_shape *frame, ih_random *random, size_t count, double *points)
{
    const size_t n = frame->dimension;
    for (size_t i = 0; i < count; i++) {
        double w[IH_POLYNOMIAL_INPUTS];
        ih_random_normals(random, n, w);
        const double radius = sin(M_PI / 2 * sqrt(((double)i + 0.5) / (double)count));
        const double stretch = radius / sqrt(ih_dot(n, w, w));
        for (size_t j = 0; j < n; j++)
            w[j] *= stretch;
        ih_shape_colour(frame, w, points + i * n);
    }
}

bool ih_emulator_refine(ih_emulator *self, const ih_draws *draws, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const size_t n = self->forward.inputs, m = self->forward.readings, first = self->solves;
    const size_t outside = count_outside(self, draws);
    const size_t degree = self->fine.terms == 0 ? FINE_DEGREE : self->fine.degree + (outside == 0);
    if (self->refinements++ == REFINEMENT_LIMIT ||
        ih_polynomial_terms(n, degree) > IH_POLYNOMIAL_TERMS)
        return false;
    /* Draws that strayed outside a ball that was already centred on the posterior need a larger
     * one. */
    if (outside > 0 && 10 * outside < ih_draws_count(draws))
        self->reach *= 1.25;
    ih_shape frame = input_frame(self, pool);
    ih_shape_fit(&frame, self->forward.prior, draws, self->reach);
    self->fine = ih_polynomial_make(frame, degree, m, pool);
    const size_t count = 2 * self->fine.terms + 8;
    ih_random random =
        ih_random_stream(self->settings.seed, IH_STREAM_EMULATOR, self->refinements, 0);
    scatter_in_ball(&frame, &random, count, make_room(self, count, pool));
    solve_new_points(self, count);
    if (self->solves - first <= self->fine.terms ||
        !ih_polynomial_fit(&self->fine, self->solves - first, self->points + first * n,
                           self->values + first * m, NULL))
        return false;
    double *centre = ih_doubles(&scratch, m);
    for (size_t r = 0; r < m; r++)
        centre[r] = self->fine.coefficients[r * self->fine.terms];
    return fit_rough(self, centre);
}

bool ih_emulator_settle(ih_emulator *self, ih_pool *pool)
{
    for (;;) {
        IH_SCRATCH(scratch);
        ih_draws pilot;
        if (!run_pilot(self, &pilot, &scratch))
            return false;
        double w[IH_POLYNOMIAL_INPUTS], offset = 0;
        for (size_t i = 0; i < PILOT; i++)
            offset += ih_emulator_distance(self, ih_draws_point(&pilot, i), w) / PILOT;
        const bool centred = offset * self->reach < 1 + sqrt((double)self->forward.inputs);
        /* A margin saves the real run from being repeated, and is sought while it is cheap. */
        const double margin =
            self->fine.degree < FINE_DEGREE + 3 && self->fine.terms < ROUGH_TERMS ? 8 : 1;
        if (centred && ih_emulator_error(self, &pilot, 16, self->settings.threads) <
                           IH_EMULATOR_TOLERANCE / margin)
            return true;
        if (!ih_emulator_refine(self, &pilot, pool))
            return false;
    }
}
