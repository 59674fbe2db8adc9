/* [unknowns]: which values are unknown, and their coordinates in the posterior. */
#include "study/problem/sections.h"

#include "common/statistics.h"
#include "common/text.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { NODE_LIMIT = 2000 };

static double nominal_value(const ih_problem *self, const ih_unknown *unknown, size_t node)
{
    if (unknown->role == IH_MODEL_FUNCTION)
        return ih_profile_at(&self->inputs.of[unknown->key].profile, unknown->nodes[node]);
    return unknown->role == IH_MODEL_NUMBER ? self->inputs.of[unknown->key].number : NAN;
}

/* In a Stan CSV file a dot starts an index, so the rest of a name keeps to letters and digits. */
static const char *column_name(const ih_unknown *unknown, size_t node, ih_pool *pool)
{
    char *name = ih_format(pool, "%s", unknown->name);
    for (char *letter = name; *letter; letter++)
        if (!isalnum((unsigned char)*letter))
            *letter = '_';
    return unknown->nodes ? ih_format(pool, "%s.%zu", name, node + 1) : name;
}

void ih_add_unknown(ih_problem *self, ih_unknown unknown, ih_pool *pool)
{
    unknown.first = self->dimension;
    for (size_t node = 0; node < unknown.count; node++, self->dimension++) {
        IH_GROW(pool, self->names, self->dimension);
        IH_GROW(pool, self->nominal, self->dimension);
        self->names[self->dimension] = column_name(&unknown, node, pool);
        self->nominal[self->dimension] = nominal_value(self, &unknown, node);
    }
    IH_GROW(pool, self->unknowns, self->unknown_count);
    self->unknowns[self->unknown_count++] = unknown;
}

static int place_nodes(const ih_problem *self, ih_unknown *unknown, ih_pool *pool, ih_error *error)
{
    const ih_entry *entry =
        ih_case_find(self->source, "unknowns", ih_format(pool, "%s.nodes", unknown->name));
    if (!entry)
        return ih_refuse(error, unknown->where,
                         "%s is a function; add '%s.nodes = N' to say how many values describe it",
                         unknown->name, unknown->name);
    IH_TRY(ih_word_count(entry->value, entry->where, 1, NODE_LIMIT, &unknown->count, error));
    const ih_interval domain = self->model->extent(&self->inversion).function;
    double *nodes = ih_doubles(pool, unknown->count);
    for (size_t i = 0; i < unknown->count; i++)
        nodes[i] = ih_spaced(domain.low, domain.high, unknown->count, i);
    unknown->nodes = nodes;
    return IH_OK;
}

static int add_model_unknown(ih_problem *self, const ih_entry *entry, ih_pool *pool,
                             ih_error *error)
{
    const ih_key_table *table = &self->model->table;
    const size_t index = ih_keys_find(table, entry->key);
    if (index == table->count)
        return ih_refuse(error, entry->where,
                         "unknown key '%s' in [unknowns]: it is neither sigma nor a key of the %s "
                         "model",
                         entry->key, self->model->name);
    const ih_key *key = &table->keys[index];
    if (key->fixed || (key->kind != IH_NUMBER && key->kind != IH_FUNCTION))
        return ih_refuse(error, entry->where, "%s cannot be an unknown", key->name);
    ih_unknown unknown = {key->name, key->unit, entry->where, IH_MODEL_NUMBER, index, .count = 1};
    if (key->kind == IH_FUNCTION) {
        unknown.role = IH_MODEL_FUNCTION;
        IH_TRY(place_nodes(self, &unknown, pool, error));
    }
    ih_add_unknown(self, unknown, pool);
    return IH_OK;
}

static bool is_noise(const char *key)
{
    return ih_same(key, "sigma") || strncmp(key, "sigma.", 6) == 0;
}

/* A sensor's own sigma, known or not, overrides the shared one. */
static bool shares_noise(const ih_problem *self, size_t s, ih_pool *pool)
{
    const char *own = ih_format(pool, "sigma.%s", self->sensors[s].name);
    return !ih_case_find(self->source, "unknowns", own) &&
           !ih_case_find(self->source, "noise", own);
}

static int add_noise_unknown(ih_problem *self, const ih_entry *entry, ih_pool *pool,
                             ih_error *error)
{
    const char *dot = strchr(entry->key, '.');
    const ih_sensor *last = NULL;
    for (size_t s = 0; s < self->layout.sensors; s++) {
        if (dot ? ih_same(dot + 1, self->sensors[s].name) : shares_noise(self, s, pool)) {
            self->sensors[s].sd_index = self->dimension;
            last = &self->sensors[s];
        }
    }
    if (!last)
        return ih_refuse(error, entry->where, "%s applies to no sensor", entry->key);
    ih_add_unknown(self, (ih_unknown){entry->key, "", entry->where, IH_NOISE_SD, .count = 1}, pool);
    self->nominal[self->dimension - 1] = last->relative ? NAN : last->sd;
    return IH_OK;
}

static bool is_option(const ih_problem *self, const char *key, ih_pool *pool)
{
    const char *dot = strrchr(key, '.');
    if (!dot || !ih_same(dot, ".nodes"))
        return false;
    const char *owner = ih_format(pool, "%.*s", (int)(dot - key), key);
    const size_t index = ih_keys_find(&self->model->table, owner);
    return index < self->model->table.count && self->model->table.keys[index].kind == IH_FUNCTION &&
           ih_case_find(self->source, "unknowns", owner);
}

int ih_read_unknowns(ih_problem *self, ih_pool *pool, ih_error *error)
{
    const ih_case *source = self->source;
    for (const ih_entry *entry = NULL; (entry = ih_case_next(source, "unknowns", entry));)
        if (!is_noise(entry->key) && !is_option(self, entry->key, pool))
            IH_TRY(add_model_unknown(self, entry, pool, error));
    self->model_dimension = self->dimension;
    for (const ih_entry *entry = NULL; (entry = ih_case_next(source, "unknowns", entry));)
        if (is_noise(entry->key))
            IH_TRY(add_noise_unknown(self, entry, pool, error));
    const size_t listed = self->unknown_count;
    for (size_t u = 0; u < listed; u++)
        IH_TRY(ih_read_prior(self, u, ih_case_find(source, "unknowns", self->unknowns[u].name),
                             pool, error));
    return IH_OK;
}
