/* The solves that a fit makes once, before any chain starts. */
#include "tool/problem/fact_plan.h"

#include "common/linalg.h"
#include "common/statistics.h"

#include <math.h>
#include <string.h>

/* 2 GB of matrix. */
static const double matrix_limit = 2.5e8;

void ih_mark_linear(ih_problem *self)
{
    IH_SCRATCH(scratch);
    const ih_model *model = self->model;
    ih_unknown *const end = self->unknowns + self->unknown_count;
    size_t *values = IH_NEW(&scratch, size_t, model->table.count);
    for (const ih_unknown *u = self->unknowns; u < end; u++)
        if (ih_frees_key(u))
            values[u->key] = u->count;
    bool any_of_model = false;
    for (ih_unknown *u = self->unknowns; u < end; u++) {
        u->linear = ih_frees_key(u) && model->table.keys[u->key].linear && !ih_varies(self, u) &&
                    (!model->stays_linear || model->stays_linear(&self->inversion, values, u->key));
        any_of_model |= u->linear;
    }
    /* A gain multiplies the model's own. */
    for (ih_unknown *u = self->unknowns; u < end; u++)
        if (u->role == IH_SENSOR_OFFSET || u->role == IH_SENSOR_DRIFT ||
            (u->role == IH_SENSOR_GAIN && !any_of_model))
            u->linear = !ih_varies(self, u);
}

static bool is_linear(const ih_problem *self)
{
    for (const ih_unknown *u = self->unknowns; u < self->unknowns + self->unknown_count; u++)
        if (u->first < self->model_dimension && !u->linear)
            return false;
    return self->model_dimension > 0 && !ih_reads_facts(self);
}

/* A probe this large keeps the response from being lost in the rounding of the offset. */
static const double probe = 0x1p20;

int ih_reduce_to_matrix(ih_problem *self, ih_pool *pool, ih_error *error)
{
    IH_SCRATCH(scratch);
    if (!is_linear(self))
        return IH_OK;
    const size_t n = self->model_dimension;
    if ((double)n * (double)self->readings > matrix_limit)
        return ih_refuse(error, self->unknowns[0].where,
                         "%zu unknowns by %zu readings is too large; use fewer of either", n,
                         self->readings);
    double *offset = ih_doubles(pool, self->readings),
           *matrix = ih_doubles(pool, self->readings * n);
    double *x = ih_doubles(&scratch, self->dimension);
    double *column = ih_doubles(&scratch, self->readings);
    IH_TRY(ih_problem_predict(self, x, offset, error));
    for (size_t j = 0; j < n; j++) {
        x[j] = probe;
        IH_TRY(ih_problem_predict(self, x, column, error));
        x[j] = 0;
        for (size_t i = 0; i < self->readings; i++)
            matrix[i * n + j] = (column[i] - offset[i]) / probe;
    }
    self->matrix = matrix;
    self->offset = offset;
    return IH_OK;
}

static double typical_noise(const ih_problem *self, const double *readings)
{
    const ih_sensor *sensor = &self->sensors[0];
    if (sensor->sd_index == IH_NONE)
        return sensor->sd * (sensor->relative ? fabs(ih_mean(self->readings, readings)) : 1);
    IH_SCRATCH(scratch);
    ih_prior prior = self->prior;
    ih_prior_finish(&prior, self->dimension, &scratch);
    const ih_coordinate *sd = &prior.coordinates[sensor->sd_index];
    return sd->logarithmic ? exp(sd->centre) : fmax(sd->centre, sd->spread);
}

/* The level of a uniform function whose effect on the readings equals the noise. It depends on the
 * experiment but not on its outcome, so a prior scaled by it does not use the data twice. */
static int find_faintest_level(const ih_problem *self, const ih_roughness *factor, double *level,
                               ih_error *error)
{
    IH_SCRATCH(scratch);
    double *x = ih_doubles(&scratch, 2 * self->dimension);
    double *before = ih_doubles(&scratch, 2 * self->readings), *after = before + self->readings;
    for (size_t i = 0; i < 2 * self->dimension; i++)
        x[i] = self->nominal[i % self->dimension];
    for (size_t i = 0; i < factor->count; i++)
        x[self->dimension + factor->first + i] += 1;
    IH_TRY(ih_problem_predict_near(self, 2, x, before, error));
    *level = typical_noise(self, before) / ih_rms_difference(self->readings, before, after);
    if (!(*level > 0 && isfinite(*level)))
        return ih_refuse(error, self->unknowns[0].where,
                         "the readings do not depend on the unknown function, or have no noise");
    return IH_OK;
}

static int scale_roughness(ih_problem *self, ih_roughness *factor, ih_error *error)
{
    if (!factor->logarithmic)
        IH_TRY(find_faintest_level(self, factor, &factor->magnitude, error));
    /* The differences between nodes that `auto` allows. A logarithm has its own scale. */
    const double widest = factor->logarithmic ? 3 : 1e5 * factor->magnitude;
    const double power = factor->penalty == IH_SMOOTHNESS ? -2 : -1;
    for (size_t m = 0; m < self->prior.marginal_count; m++) {
        ih_marginal *range = &self->prior.marginals[m];
        if (factor->weight == 0 && range->index == factor->weight_index && isnan(range->a)) {
            range->a = pow(widest, power);
            range->b = pow(1e-3 * factor->magnitude, power);
        }
    }
    return IH_OK;
}

bool ih_makes_sense(const void *context, const double *x)
{
    ih_inputs inputs;
    ih_error unused;
    return ih_problem_inputs(context, x, &inputs, &unused) == IH_OK;
}

int ih_prepare_fit(ih_problem *self, ih_pool *pool, ih_error *error)
{
    if (self->dimension == 0)
        return ih_refuse(error, self->source->path, "nothing to fit; add an [unknowns] section");
    IH_TRY(ih_reduce_to_matrix(self, pool, error));
    self->prior.allows = self->matrix ? NULL : ih_makes_sense;
    self->prior.context = self;
    for (size_t r = 0; r < self->prior.roughness_count; r++)
        IH_TRY(scale_roughness(self, &self->prior.roughness[r], error));
    return IH_OK;
}
