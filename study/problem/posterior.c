#include "study/problem/posterior.h"

#include "common/denoise.h"
#include "common/linalg.h"

#include <math.h>

static double sensor_scale(const ih_sensor *sensor, const double *x)
{
    return sensor->sd_index == IH_NONE ? 1 : x[sensor->sd_index];
}

double ih_posterior_sd(const ih_posterior *self, size_t reading, const double *x)
{
    const ih_problem *problem = self->problem;
    return self->sds[reading] *
           sensor_scale(&problem->sensors[reading % problem->layout.sensors], x);
}

static double log_likelihood(const void *context, const double *x, double *predicted)
{
    const ih_posterior *self = context;
    const ih_problem *problem = self->problem;
    const size_t sensors = problem->layout.sensors;
    ih_error unused;
    const int status = ih_problem_predict(problem, x, predicted, &unused);
    if (status != IH_OK)
        return status == IH_BAD_INPUT ? -INFINITY : NAN;
    double sum = -self->log_sds;
    for (size_t s = 0; s < sensors; s++) {
        double squares = 0;
        for (size_t i = s; i < problem->readings; i += sensors)
            if (!isnan(self->observed[i]))
                squares += pow((self->observed[i] - predicted[i]) / self->sds[i], 2);
        const double scale = sensor_scale(&problem->sensors[s], x);
        if (!(scale > 0))
            return -INFINITY;
        sum += ih_gaussian_log_density(self->counts[s], squares, scale);
    }
    return sum;
}

static int weigh_readings(ih_posterior *self, ih_error *error)
{
    const ih_problem *problem = self->problem;
    const size_t sensors = problem->layout.sensors;
    size_t total = 0;
    for (size_t i = 0; i < problem->readings; i++) {
        const ih_sensor *sensor = &problem->sensors[i % sensors];
        self->sds[i] = 1;
        if (isnan(self->observed[i]))
            continue;
        if (sensor->sd_index == IH_NONE)
            self->sds[i] = sensor->sd * (sensor->relative ? fabs(self->observed[i]) : 1);
        if (!(self->sds[i] > 0))
            return ih_refuse(error, sensor->where,
                             "sensor '%s' reads 0, so a sigma in percent gives it no noise",
                             sensor->name);
        self->log_sds += log(self->sds[i]);
        self->counts[i % sensors]++;
        total++;
    }
    return total ? IH_OK : ih_refuse(error, problem->data_path, "every reading is missing");
}

static bool shares_one_scale(const ih_problem *problem)
{
    for (size_t s = 1; s < problem->layout.sensors; s++)
        if (problem->sensors[s].sd_index != problem->sensors[0].sd_index)
            return false;
    return true;
}

static int reduce(ih_posterior *self, ih_pool *pool, ih_error *error)
{
    IH_SCRATCH(scratch);
    const ih_problem *problem = self->problem;
    double *rise = ih_doubles_copy(&scratch, self->observed, problem->readings);
    ih_add_scaled(problem->readings, -1, problem->offset, rise);
    IH_TRY(ih_linear_likelihood_init(&self->linear, problem->readings, problem->model_dimension,
                                     problem->matrix, rise, self->sds, pool, error));
    self->linear.scaled = problem->sensors[0].sd_index != IH_NONE;
    self->target = ih_target_linear(&problem->prior, &self->linear);
    return IH_OK;
}

/* Each stretch of a row between missing readings is filtered on its own. */
static const double *denoise_rows(const ih_problem *problem, const double *observed, ih_pool *pool)
{
    double *filtered = ih_doubles_copy(pool, observed, problem->readings);
    for (size_t first = 0, end = 0; first < problem->readings; first = end + (end == first)) {
        const size_t row_end = (first / problem->layout.sensors + 1) * problem->layout.sensors;
        for (end = first; end < row_end && !isnan(observed[end]);)
            end++;
        ih_denoise(end - first, observed + first, problem->denoise, filtered + first);
    }
    return filtered;
}

int ih_posterior_make(ih_posterior **result, const ih_problem *problem, const double *observed,
                      ih_pool *pool, ih_error *error)
{
    if (problem->denoise > 0)
        observed = denoise_rows(problem, observed, pool);
    ih_posterior *self = *result = IH_NEW(pool, ih_posterior, 1);
    *self = (ih_posterior){problem, observed, ih_doubles(pool, problem->readings),
                           IH_NEW(pool, size_t, problem->layout.sensors),
                           .target = {&problem->prior, log_likelihood, self, problem->readings}};
    IH_TRY(weigh_readings(self, error));
    return problem->matrix && shares_one_scale(problem) ? reduce(self, pool, error) : IH_OK;
}

static bool predict(const void *context, const double *x, double *readings)
{
    ih_error unused;
    return ih_problem_predict(context, x, readings, &unused) == IH_OK;
}

bool ih_posterior_forward(const ih_posterior *self, ih_forward *forward)
{
    const ih_problem *problem = self->problem;
    *forward = (ih_forward){&problem->prior,   problem->model_dimension,
                            problem->readings, predict,
                            problem,           self->observed,
                            self->sds,         problem->sensors[0].sd_index != IH_NONE};
    return shares_one_scale(problem);
}
