/* [unknowns]: which values are unknown, and their coordinates in the posterior. */
#include "tool/problem/sections.h"

#include "common/statistics.h"
#include "common/text.h"

#include <math.h>
#include <string.h>

enum { NODE_LIMIT = 2000, DEFAULT_NODES = 40, DIMENSION_LIMIT = 5000 };

static double nominal_value(const ih_problem *self, const ih_unknown *unknown, size_t node)
{
    const ih_value *value = ih_input(&self->inputs, unknown->key);
    switch (unknown->role) {
    case IH_MODEL_FUNCTION:
        return ih_profile_at(&value->profile, unknown->nodes[node]);
    case IH_MODEL_NUMBER:
        return value->number;
    case IH_SENSOR_PLACE:
        return self->layout.places[unknown->sensor][unknown->key];
    default:
        return unknown->role == IH_SENSOR_OFFSET ? 0 : NAN;
    }
}

void ih_add_unknown(ih_problem *self, ih_unknown unknown, ih_pool *pool)
{
    unknown.first = self->dimension;
    for (size_t node = 0; node < unknown.count; node++, self->dimension++) {
        IH_GROW(pool, self->names, self->dimension);
        IH_GROW(pool, self->nominal, self->dimension);
        self->names[self->dimension] = ih_column_name(&unknown, node, pool);
        self->nominal[self->dimension] = nominal_value(self, &unknown, node);
    }
    IH_GROW(pool, self->unknowns, self->unknown_count);
    self->unknowns[self->unknown_count++] = unknown;
}

const ih_entry *ih_unknown_option(const ih_problem *self, const ih_entry *entry, const char *name)
{
    IH_SCRATCH(scratch);
    return ih_case_find(self->source, "unknowns", ih_format(&scratch, "%s.%s", entry->key, name));
}

/* Once, or once for each run. */
static int add_for_runs(ih_problem *self, ih_unknown unknown, ih_pool *pool, ih_error *error)
{
    const ih_entry *runs = ih_unknown_option(self, unknown.entry, "runs");
    const bool separate = runs && ih_same(runs->value, "separate");
    if (runs && !separate && !ih_same(runs->value, "shared"))
        return ih_refuse(error, runs->where, "%s cannot be '%s'; choose from: shared separate",
                         runs->key, runs->value);
    for (size_t run = 0; run < (separate ? self->run_count : 1); run++) {
        unknown.run = separate && self->run_count > 1 ? run : IH_NONE;
        if (self->dimension + unknown.count > DIMENSION_LIMIT)
            return ih_refuse(error, unknown.where, "more than %d unknown values", DIMENSION_LIMIT);
        ih_add_unknown(self, unknown, pool);
    }
    return IH_OK;
}

/* A function that the case gives as one number stays one number, unless its prior is about shape.
 */
static int place_nodes(const ih_problem *self, ih_unknown *unknown, ih_pool *pool, ih_error *error)
{
    const ih_entry *entry = ih_unknown_option(self, unknown->entry, "nodes");
    const char *prior = unknown->entry->value;
    double level = 0;
    if (entry)
        IH_TRY(ih_word_count(entry->value, entry->where, 1, NODE_LIMIT, &unknown->count, error));
    else if (!ih_number_parse(ih_input(&self->inversion, unknown->key)->text, &level) ||
             strstr(prior, "tv") || strstr(prior, "smooth"))
        unknown->count = DEFAULT_NODES;
    const ih_interval domain = ih_function_domain(self, &self->inversion);
    double *nodes = ih_doubles(pool, unknown->count);
    for (size_t i = 0; i < unknown->count; i++)
        nodes[i] = ih_spaced(domain.low, domain.high, unknown->count, i);
    unknown->nodes = nodes;
    unknown->node_label = self->model->function_label;
    return IH_OK;
}

static int add_model_unknown(ih_problem *self, const ih_entry *entry, size_t index, ih_pool *pool,
                             ih_error *error)
{
    const ih_key *key = &self->model->table.keys[index];
    if (key->fixed || (key->kind != IH_NUMBER && key->kind != IH_FUNCTION))
        return ih_refuse(error, entry->where, "%s cannot be an unknown", key->name);
    ih_unknown unknown = {key->name,       key->unit, entry->where, entry,
                          IH_MODEL_NUMBER, index,     .count = 1};
    if (key->kind == IH_FUNCTION) {
        unknown.role = IH_MODEL_FUNCTION;
        IH_TRY(place_nodes(self, &unknown, pool, error));
    } else if (!ih_input(&self->inversion, index)->text) {
        return ih_refuse(error, entry->where, "give %s a value under [model] too", key->name);
    }
    return add_for_runs(self, unknown, pool, error);
}

static int add_sensor_unknowns(ih_problem *self, const ih_entry *entry, ih_pool *pool,
                               ih_error *error)
{
    const char *coordinates = self->model->coordinates;
    const char *letter = entry->key[1] == '.' ? strchr(coordinates, entry->key[0]) : NULL;
    if (!letter && !ih_is_sensor_key(entry->key, "offset"))
        return ih_refuse(error, entry->where,
                         "unknown key '%s' in [unknowns]; use a key of the %s model, sigma, "
                         "offset, or for one sensor sigma.NAME, offset.NAME or %c.NAME",
                         entry->key, self->model->name, coordinates[0]);
    const size_t before = self->unknown_count;
    for (size_t s = 0; s < self->layout.sensors; s++) {
        const char *name =
            letter ? entry->key : ih_format(pool, "offset.%s", self->sensors[s].name);
        const ih_unknown unknown = {name,
                                    letter && *letter >= 'a' ? "m" : "",
                                    entry->where,
                                    entry,
                                    letter ? IH_SENSOR_PLACE : IH_SENSOR_OFFSET,
                                    letter ? (size_t)(letter - coordinates) : 0,
                                    s,
                                    .count = 1};
        if (ih_sensor_entry(self, "unknowns", letter ? (char[]){*letter, 0} : "offset", s) == entry)
            IH_TRY(add_for_runs(self, unknown, pool, error));
    }
    return self->unknown_count > before
               ? IH_OK
               : ih_refuse(error, entry->where, "%s applies to no sensor", entry->key);
}

static bool is_option(const ih_problem *self, const char *key)
{
    IH_SCRATCH(scratch);
    const char *dot = strrchr(key, '.');
    const char *owner = ih_format(&scratch, "%.*s", dot ? (int)(dot - key) : 0, key);
    if (!dot || !ih_case_find(self->source, "unknowns", owner))
        return false;
    const size_t index = ih_keys_find(&self->model->table, owner);
    const bool function =
        index < self->model->table.count && self->model->table.keys[index].kind == IH_FUNCTION;
    return ih_same(dot, ".runs") || (function && ih_same(dot, ".nodes"));
}

int ih_read_unknowns(ih_problem *self, ih_pool *pool, ih_error *error)
{
    const ih_case *source = self->source;
    /* Never NULL, so that a case with no unknowns can be walked like any other. */
    IH_GROW(pool, self->unknowns, 0);
    for (const ih_entry *entry = NULL; (entry = ih_case_next(source, "unknowns", entry));) {
        const size_t index = ih_keys_find(&self->model->table, entry->key);
        if (index < self->model->table.count)
            IH_TRY(add_model_unknown(self, entry, index, pool, error));
        else if (!ih_is_noise_key(entry->key) && !is_option(self, entry->key))
            IH_TRY(add_sensor_unknowns(self, entry, pool, error));
    }
    self->model_dimension = self->dimension;
    for (const ih_entry *entry = NULL; (entry = ih_case_next(source, "unknowns", entry));)
        if (ih_is_noise_key(entry->key) && !is_option(self, entry->key))
            IH_TRY(ih_add_noise_unknown(self, entry, pool, error));
    const size_t listed = self->unknown_count;
    for (size_t u = 0; u < listed; u++)
        IH_TRY(ih_read_prior(self, u, pool, error));
    ih_mark_linear(self);
    return ih_tell_columns_apart(self, pool, error);
}
