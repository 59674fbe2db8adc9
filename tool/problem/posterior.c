#include "tool/problem/posterior.h"

#include "common/linalg.h"
#include "samplers/posterior/denoise.h"

#include <math.h>
#include <string.h>

static bool predict(const void *context, const double *x, double *readings)
{
    ih_error unused;
    return ih_problem_predict(context, x, readings, &unused) == IH_OK;
}

static double log_likelihood(const void *context, const double *x, double *predicted)
{
    const ih_posterior *self = context;
    ih_error unused;
    const int status = ih_problem_predict(self->problem, x, predicted, &unused);
    if (status != IH_OK)
        return status == IH_BAD_INPUT ? -INFINITY : NAN;
    return ih_forward_log_likelihood(&self->forward, x, predicted) - self->log_sds;
}

static int weigh_readings(ih_posterior *self, ih_pool *pool, ih_error *error)
{
    const ih_problem *problem = self->problem;
    const size_t sensors = problem->layout.sensors;
    double *sds = ih_doubles(pool, problem->readings);
    size_t *scales = IH_NEW(pool, size_t, sensors), total = 0;
    for (size_t s = 0; s < sensors; s++) {
        const ih_sensor *sensor = &problem->sensors[s];
        scales[s] = sensor->sd_index;
        for (size_t i = s; i < problem->readings; i += sensors) {
            const bool present = !isnan(self->observed[i]);
            sds[i] = present && sensor->sd_index == IH_NONE
                         ? sensor->sd * (sensor->relative ? fabs(self->observed[i]) : 1)
                         : 1;
            if (!(sds[i] > 0))
                return ih_refuse(error, sensor->where,
                                 "sensor '%s' reads 0, so a sigma in percent gives it no noise",
                                 sensor->name);
            self->log_sds += log(sds[i]);
            total += present;
        }
    }
    self->forward = (ih_forward){&problem->prior,
                                 problem->model_dimension,
                                 problem->readings,
                                 predict,
                                 problem,
                                 self->observed,
                                 sds,
                                 scales,
                                 sensors};
    return total ? IH_OK
                 : ih_refuse(error, problem->data_path,
                             "every reading is missing, or outside the window");
}

static int reduce(ih_posterior *self, ih_pool *pool, ih_error *error)
{
    IH_SCRATCH(scratch);
    const ih_problem *problem = self->problem;
    double *rise = ih_doubles_copy(&scratch, self->observed, problem->readings);
    ih_add_scaled(problem->readings, -1, problem->offset, rise);
    IH_TRY(ih_linear_likelihood_init(&self->linear, problem->readings, problem->model_dimension,
                                     problem->matrix, rise, self->forward.sds, pool, error));
    self->linear.scaled = problem->sensors[0].sd_index != IH_NONE;
    self->target = ih_target_linear(&problem->prior, &self->linear);
    return IH_OK;
}

static double no_likelihood(const void *context, const double *x, double *work)
{
    (void)context, (void)x, (void)work;
    return 0;
}

/* A linear target stays linear, with a matrix of zeros, so that the same samplers take it. */
static void delete_likelihood(ih_posterior *self, ih_pool *pool)
{
    const ih_linear_likelihood kept = self->linear;
    if (self->target.linear) {
        double *zeros = ih_doubles(pool, kept.unknowns);
        self->linear =
            (ih_linear_likelihood){.unknowns = kept.unknowns,
                                   .rank = 1,
                                   .factor = zeros,
                                   .negated = ih_packed_make(1, kept.unknowns, zeros, pool),
                                   .projected = zeros,
                                   .scaled = kept.scaled};
    }
    self->target.log_likelihood = no_likelihood;
}

/* Each stretch of a row between missing readings is filtered on its own, and only once. */
static const double *denoise_rows(const ih_problem *problem, const double *observed, ih_pool *pool)
{
    double *filtered = ih_doubles_copy(pool, observed, problem->readings);
    for (size_t first = 0, end = 0; first < problem->readings; first = end + (end == first)) {
        const size_t row_end = (first / problem->layout.sensors + 1) * problem->layout.sensors;
        for (end = first; end < row_end && !isnan(observed[end]);)
            end++;
        ih_denoise(end - first, observed + first, problem->denoise, filtered + first);
    }
    const size_t sensors = problem->layout.sensors;
    for (const ih_run *run = problem->runs; run < problem->runs + problem->run_count; run++)
        if (run->filtered)
            memcpy(filtered + run->first_row * sensors, observed + run->first_row * sensors,
                   run->rows * sensors * sizeof *filtered);
    return filtered;
}

static const double *inside_window(const ih_problem *problem, const double *observed, ih_pool *pool)
{
    double *kept = ih_doubles_copy(pool, observed, problem->readings);
    for (size_t row = 0; row < problem->layout.rows; row++) {
        const double place = problem->layout.axis[row];
        for (size_t s = 0; s < problem->layout.sensors &&
                           (place < problem->window.low || place > problem->window.high);
             s++)
            kept[row * problem->layout.sensors + s] = NAN;
    }
    return kept;
}

int ih_posterior_make(ih_posterior **result, const ih_problem *problem, const double *observed,
                      ih_pool *pool, ih_error *error)
{
    if (problem->window.high < INFINITY)
        observed = inside_window(problem, observed, pool);
    if (problem->denoise > 0)
        observed = denoise_rows(problem, observed, pool);
    ih_posterior *self = *result = IH_NEW(pool, ih_posterior, 1);
    *self = (ih_posterior){problem, observed,
                           .target = {&problem->prior, log_likelihood, self, problem->readings}};
    IH_TRY(weigh_readings(self, pool, error));
    if (problem->matrix && ih_forward_scales_alike(&self->forward))
        IH_TRY(reduce(self, pool, error));
    if (problem->prior_only)
        delete_likelihood(self, pool);
    return IH_OK;
}
