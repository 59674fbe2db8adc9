#include "tool/problem/sections.h"

#include "common/address_space.h"
#include "common/output.h"
#include "common/statistics.h"
#include "common/text.h"
#include "tool/case/function.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static int read_inputs(const ih_problem *self, const char *overriding, ih_inputs *inputs,
                       ih_pool *pool, ih_error *error)
{
    const size_t count = self->model->table.count;
    ih_value *values = IH_NEW(pool, ih_value, count);
    IH_TRY(ih_keys_read(&self->model->table, self->source, overriding, values, pool, error));
    *inputs = (ih_inputs){.context = self->model->context,
                          .further = count > IH_KEY_LIMIT ? values + IH_KEY_LIMIT : NULL};
    for (size_t i = 0; i < count && i < IH_KEY_LIMIT; i++)
        inputs->of[i] = values[i];
    return IH_OK;
}

static int read_model(ih_problem *self, ih_pool *pool, ih_error *error)
{
    const ih_model *model = self->model;
    if (model->table.count > IH_KEY_LIMIT && !model->many_keys)
        return ih_fail(error,
                       "the %s model has %zu keys, and inputs->of holds %d; it must read them "
                       "with ih_input and set many_keys",
                       model->name, model->table.count, IH_KEY_LIMIT);
    IH_TRY(read_inputs(self, NULL, &self->inputs, pool, error));
    return read_inputs(self, "inversion", &self->inversion, pool, error);
}

ih_interval ih_function_domain(const ih_problem *self, const ih_inputs *inputs)
{
    ih_interval domain = self->model->extent(inputs).function;
    const double last = ih_maximum(self->layout.rows, self->layout.axis);
    if (domain.high == INFINITY)
        domain.high = last > domain.low ? last : domain.low + 1;
    return domain;
}

static int finish_inputs(const ih_problem *self, ih_inputs *inputs, ih_pool *pool, ih_error *error)
{
    const ih_model *model = self->model;
    const ih_extent extent = model->extent(inputs);
    IH_TRY(ih_check_places(self, &extent, self->layout.places, error));
    for (size_t i = 0; i < model->table.count; i++) {
        ih_value *value = ih_input(inputs, i);
        value->from_column =
            i == self->drive && ih_same(value->text, ih_input(&self->inputs, i)->text);
        if (value->from_column) {
            value->profile = self->runs->drive;
        } else if (model->table.keys[i].kind == IH_FUNCTION) {
            const ih_interval domain = ih_function_domain(self, inputs);
            IH_TRY(
                ih_function_parse(value, domain.low, fmax(domain.low, domain.high), pool, error));
        }
    }
    for (size_t run = 0; run < self->run_count && model->check; run++) {
        const ih_layout layout = ih_run_layout(self, run);
        IH_TRY(model->check(inputs, &layout, error));
    }
    return IH_OK;
}

static int require_noise(const ih_problem *self, ih_purpose purpose, ih_error *error)
{
    const bool simulating =
        purpose == IH_FOR_SIMULATING || (purpose == IH_FOR_FITTING && self->simulated);
    for (const ih_sensor *sensor = self->sensors; sensor < self->sensors + self->layout.sensors;
         sensor++) {
        const bool fitted = purpose >= IH_FOR_DESIGNING && sensor->sd_index == IH_NONE;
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
    const ih_entry *name = ih_case_find(source, "model", "name");
    const ih_entry *renamed = ih_case_find(source, "inversion", "name");
    const ih_model *model = NULL;
    if (!name)
        return ih_refuse(error, source->path, "[model] lacks the key 'name', in lower case");
    if (renamed)
        return ih_refuse(error, renamed->where, "[inversion] cannot change the model's name");
    IH_TRY(ih_model_named(name->value, name->where, &model, error));
    return ih_problem_open_with(self, model, source, purpose, pool, error);
}

int ih_problem_open_with(ih_problem *self, const ih_model *model, const ih_case *source,
                         ih_purpose purpose, ih_pool *pool, ih_error *error)
{
    *self = (ih_problem){.source = source, .model = model};
    IH_TRY(ih_address_space_check(error));
    IH_TRY(read_model(self, pool, error));
    IH_TRY(ih_read_sensors(self, pool, error));
    IH_TRY(ih_read_data(self, purpose, pool, error));
    IH_TRY(finish_inputs(self, &self->inputs, pool, error));
    IH_TRY(finish_inputs(self, &self->inversion, pool, error));
    IH_TRY(ih_read_noise(self, error));
    IH_TRY(ih_read_unknowns(self, pool, error));
    IH_TRY(require_noise(self, purpose, error));
    if (purpose >= IH_FOR_DESIGNING)
        IH_TRY(ih_prepare_fit(self, pool, error));
    ih_prior_finish(&self->prior, self->dimension, pool);
    return ih_read_sampler(self, pool, error);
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

double ih_problem_number(const ih_problem *self, const char *key)
{
    const ih_key_table *table = &self->model->table;
    const size_t index = ih_keys_find(table, key);
    if (index == table->count)
        return NAN;
    const ih_value *value = ih_input(&self->inputs, index);
    return table->keys[index].kind == IH_COUNT ? (double)value->count : value->number;
}

const ih_unknown *ih_problem_unknown(const ih_problem *self, const char *name)
{
    for (size_t u = 0; u < self->unknown_count; u++)
        if (ih_same(self->unknowns[u].name, name))
            return &self->unknowns[u];
    return NULL;
}

void ih_problem_write_header(const ih_problem *self, FILE *file)
{
    fputs(self->model->axis_column, file);
    for (size_t s = 0; s < self->layout.sensors; s++) {
        fputc(',', file);
        ih_csv_write_text(file, self->sensors[s].name);
    }
}

bool ih_has_own_header(const ih_problem *self, const char *path)
{
    IH_SCRATCH(scratch);
    char *header = NULL;
    size_t size = 0;
    FILE *memory = open_memstream(&header, &size),
         *file = ih_is_regular_file(path) ? fopen(path, "rb") : NULL;
    ih_problem_write_header(self, memory);
    fclose(memory);
    char *found = IH_NEW(&scratch, char, size + 2);
    const bool same = file && fread(found, 1, size + 1, file) > size &&
                      strncmp(found, header, size) == 0 && strchr(",\n", found[size]);
    if (file)
        fclose(file);
    free(header);
    return same;
}

void ih_problem_write_readings(const ih_problem *self, const double *readings, bool drive,
                               FILE *file)
{
    drive &= self->drive != IH_NONE;
    ih_problem_write_header(self, file);
    if (drive) {
        fputc(',', file);
        ih_csv_write_text(file, ih_input(&self->inputs, self->drive)->text);
    }
    fputc('\n', file);
    for (const ih_run *run = self->runs; run < self->runs + self->run_count; run++) {
        for (size_t row = 0; row < run->rows; row++) {
            fprintf(file, "%.15g", self->layout.axis[run->first_row + row]);
            for (size_t s = 0; s < self->layout.sensors + drive; s++) {
                fputc(',', file);
                ih_csv_write_number(file, s < self->layout.sensors ? *readings++
                                                                   : run->drive.y[2 * row + 1]);
            }
            fputc('\n', file);
        }
    }
}
