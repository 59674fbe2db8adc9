#include "study/problem/sections.h"

#include "common/linalg.h"
#include "common/output.h"
#include "common/text.h"
#include "study/case/function.h"

#include <math.h>

static int read_model(ih_problem *self, ih_pool *pool, ih_error *error)
{
    const ih_entry *name = ih_case_find(self->source, "model", "name");
    const ih_entry *renamed = ih_case_find(self->source, "inversion", "name");
    if (!name)
        return ih_refuse(error, self->source->path, "[model] lacks the key 'name'");
    if (renamed)
        return ih_refuse(error, renamed->where, "[inversion] cannot change the model's name");
    IH_TRY(ih_model_named(name->value, name->where, &self->model, error));
    const ih_key_table *table = &self->model->table;
    IH_TRY(ih_keys_read(table, self->source, NULL, self->inputs.of, pool, error));
    return ih_keys_read(table, self->source, "inversion", self->inversion.of, pool, error);
}

static int check_places(const ih_problem *self, const ih_extent *extent, ih_error *error)
{
    for (size_t s = 0; s < self->layout.sensors; s++) {
        for (size_t c = 0; self->model->coordinates[c]; c++) {
            const double place = self->layout.places[s][c];
            if (!ih_interval_holds(extent->place[c], place))
                return ih_refuse(error, self->sensors[s].where,
                                 "sensor '%s' is outside the body: %c = %g is not from %g to %g",
                                 self->sensors[s].name, self->model->coordinates[c], place,
                                 extent->place[c].low, extent->place[c].high);
        }
    }
    return IH_OK;
}

static int finish_inputs(const ih_problem *self, ih_inputs *inputs, ih_pool *pool, ih_error *error)
{
    const ih_model *model = self->model;
    const ih_extent extent = model->extent(inputs);
    IH_TRY(check_places(self, &extent, error));
    for (size_t i = 0; i < model->table.count; i++)
        if (model->table.keys[i].kind == IH_FUNCTION)
            IH_TRY(ih_function_parse(&inputs->of[i], extent.function.low, extent.function.high,
                                     pool, error));
    return model->check ? model->check(inputs, &self->layout, error) : IH_OK;
}

static int require_noise(const ih_problem *self, ih_purpose purpose, ih_error *error)
{
    const bool simulating =
        purpose == IH_FOR_SIMULATING || (purpose == IH_FOR_FITTING && self->simulated);
    for (const ih_sensor *sensor = self->sensors; sensor < self->sensors + self->layout.sensors;
         sensor++) {
        const bool fitted = purpose == IH_FOR_FITTING && sensor->sd_index == IH_NONE;
        if ((simulating || fitted) && isnan(sensor->sd))
            return ih_refuse(error, sensor->where,
                             "sensor '%s' has no noise sd; give sigma under [noise]%s",
                             sensor->name, simulating ? "" : " or [unknowns]");
        if (fitted && sensor->sd == 0)
            return ih_refuse(error, sensor->where,
                             "sensor '%s' has sigma = 0; a fit needs a positive noise sd",
                             sensor->name);
    }
    return IH_OK;
}

int ih_problem_open(ih_problem *self, const ih_case *source, ih_purpose purpose, ih_pool *pool,
                    ih_error *error)
{
    *self = (ih_problem){.source = source};
    IH_TRY(read_model(self, pool, error));
    IH_TRY(ih_read_sensors(self, pool, error));
    IH_TRY(ih_read_data(self, purpose, pool, error));
    IH_TRY(finish_inputs(self, &self->inputs, pool, error));
    IH_TRY(finish_inputs(self, &self->inversion, pool, error));
    IH_TRY(ih_read_noise(self, error));
    IH_TRY(ih_read_unknowns(self, pool, error));
    IH_TRY(require_noise(self, purpose, error));
    if (purpose == IH_FOR_FITTING)
        IH_TRY(ih_prepare_fit(self, pool, error));
    ih_prior_finish(&self->prior, self->dimension, pool);
    return ih_read_sampler(self, pool, error);
}

static int solve_finite(const ih_problem *self, const ih_inputs *inputs, double *readings,
                        ih_error *error)
{
    IH_TRY(self->model->solve(inputs, &self->layout, readings, error));
    for (size_t i = 0; i < self->readings; i++)
        if (!isfinite(readings[i]))
            return ih_refuse(error, inputs->of[0].where,
                             "the model overflows with these values; check their units");
    return IH_OK;
}

int ih_problem_solve(const ih_problem *self, double *readings, ih_error *error)
{
    return solve_finite(self, &self->inputs, readings, error);
}

void ih_problem_add_noise(const ih_problem *self, uint64_t seed, size_t replicate, double *readings)
{
    ih_random random = ih_random_stream(seed, IH_STREAM_NOISE, 0, replicate);
    for (size_t i = 0; i < self->readings; i++) {
        const ih_sensor *sensor = &self->sensors[i % self->layout.sensors];
        readings[i] +=
            sensor->sd * (sensor->relative ? fabs(readings[i]) : 1) * ih_random_normal(&random);
    }
}

static int apply_unknown(const ih_problem *self, const ih_unknown *unknown, const double *x,
                         ih_inputs *inputs, ih_error *error)
{
    ih_value *value = &inputs->of[unknown->key];
    if (unknown->role == IH_MODEL_FUNCTION)
        value->profile = (ih_profile){unknown->count, unknown->nodes, x + unknown->first};
    if (unknown->role != IH_MODEL_NUMBER)
        return IH_OK;
    value->number = x[unknown->first];
    if (!ih_sign_allows(self->model->table.keys[unknown->key].sign, value->number))
        return ih_refuse(error, unknown->where, "%s cannot be %g", unknown->name, value->number);
    return IH_OK;
}

int ih_problem_inputs(const ih_problem *self, const double *x, ih_inputs *inputs, ih_error *error)
{
    *inputs = self->inversion;
    for (size_t u = 0; u < self->unknown_count; u++)
        IH_TRY(apply_unknown(self, &self->unknowns[u], x, inputs, error));
    const ih_extent extent = self->model->extent(inputs),
                    usual = self->model->extent(&self->inversion);
    for (size_t c = 0; c < IH_LENGTH(extent.place); c++)
        if (extent.place[c].low > usual.place[c].low || extent.place[c].high < usual.place[c].high)
            IH_TRY(check_places(self, &extent, error));
    return self->model->check ? self->model->check(inputs, &self->layout, error) : IH_OK;
}

int ih_problem_predict(const ih_problem *self, const double *x, double *readings, ih_error *error)
{
    if (self->matrix) {
        ih_apply(self->readings, self->model_dimension, self->matrix, x, readings);
        ih_add_scaled(self->readings, 1, self->offset, readings);
        return IH_OK;
    }
    ih_inputs inputs;
    IH_TRY(ih_problem_inputs(self, x, &inputs, error));
    return solve_finite(self, &inputs, readings, error);
}

double ih_problem_number(const ih_problem *self, const char *key)
{
    const ih_key_table *table = &self->model->table;
    const size_t index = ih_keys_find(table, key);
    if (index == table->count)
        return NAN;
    const ih_value *value = &self->inputs.of[index];
    return table->keys[index].kind == IH_COUNT ? (double)value->count : value->number;
}

const ih_unknown *ih_problem_unknown(const ih_problem *self, const char *name)
{
    for (size_t u = 0; u < self->unknown_count; u++)
        if (ih_same(self->unknowns[u].name, name))
            return &self->unknowns[u];
    return NULL;
}

void ih_problem_write_readings(const ih_problem *self, const double *readings, FILE *file)
{
    const ih_layout *layout = &self->layout;
    fputs(self->model->axis_column, file);
    for (size_t s = 0; s < layout->sensors; s++) {
        fputc(',', file);
        ih_csv_write_text(file, self->sensors[s].name);
    }
    fputc('\n', file);
    for (size_t row = 0; row < layout->rows; row++) {
        fprintf(file, "%.15g,", layout->axis[row]);
        ih_csv_write_row(file, layout->sensors, readings + row * layout->sensors);
    }
}
