#include "tool/problem/sections.h"

#include "common/address_space.h"
#include "common/text.h"
#include "tool/problem/fact_plan.h"
#include "tool/problem/given.h"
#include "tool/problem/instruments.h"
#include "tool/problem/moments.h"

#include <math.h>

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

static int finish_inputs(const ih_problem *self, ih_inputs *inputs, ih_pool *pool, ih_error *error)
{
    const ih_model *model = self->model;
    const ih_extent extent = model->extent(inputs);
    IH_TRY(ih_check_places(self, &extent, self->layout.places, error));
    IH_TRY(ih_parse_functions(self, inputs, pool, error));
    for (size_t run = 0; run < self->run_count && model->check; run++) {
        const ih_layout layout = ih_run_layout(self, run);
        IH_TRY(model->check(inputs, &layout, error));
    }
    inputs->accepted = true;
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
    IH_TRY(ih_set_moments_aside(self, pool, error));
    IH_TRY(ih_work_out(self, pool, error));
    IH_TRY(read_model(self, pool, error));
    IH_TRY(ih_read_sensors(self, pool, error));
    ih_find_drives(self, pool);
    IH_TRY(ih_read_data(self, purpose, pool, error));
    IH_TRY(ih_take_starts(self, pool, error));
    IH_TRY(finish_inputs(self, &self->inputs, pool, error));
    IH_TRY(finish_inputs(self, &self->inversion, pool, error));
    IH_TRY(ih_read_noise(self, pool, error));
    IH_TRY(ih_read_instruments(self, pool, error));
    IH_TRY(ih_read_unknowns(self, pool, error));
    IH_TRY(ih_find_fact_uses(self, pool, error));
    IH_TRY(ih_plan_lags(self, NULL, pool, error));
    IH_TRY(ih_require_noise(self, purpose, error));
    if (purpose >= IH_FOR_DESIGNING)
        IH_TRY(ih_prepare_fit(self, pool, error));
    ih_prior_finish(&self->prior, self->dimension, pool);
    return ih_read_sampler(self, pool, error);
}

int ih_problem_refine(const ih_problem *self, const double *x, ih_problem **finer, ih_pool *pool,
                      ih_error *error)
{
    const ih_model *model = self->model;
    const size_t key = model->refinement ? ih_keys_find(&model->table, model->refinement) : IH_NONE;
    const bool meshed = key != IH_NONE && (double)ih_input(&self->inversion, key)->count <
                                              model->table.keys[key].most;
    *finer = NULL;
    if (!meshed && !self->fine_rows)
        return IH_OK;
    ih_problem *copy = *finer = IH_NEW(pool, ih_problem, 1);
    *copy = *self;
    copy->matrix = copy->offset = NULL;
    copy->prior.context = copy;
    /* Preparing the copy rescales these. */
    copy->prior.roughness = IH_NEW(pool, ih_roughness, self->prior.roughness_count);
    for (size_t r = 0; r < self->prior.roughness_count; r++)
        copy->prior.roughness[r] = self->prior.roughness[r];
    copy->refinements++;
    ih_copy_inputs(self, &self->inversion, &copy->inversion, pool);
    if (meshed)
        ih_input(&copy->inversion, key)->count++;
    return ih_plan_lags(copy, x, pool, error);
}

void ih_problem_note(ih_problem *self, const char *text, ih_pool *pool)
{
    IH_GROW(pool, self->notes, self->note_count);
    self->notes[self->note_count++] = ih_format(pool, "%s", text);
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
