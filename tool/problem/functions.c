/* The model's functions: what each depends on, and where an unknown one has its nodes. */
#include "tool/problem/sections.h"

#include "common/statistics.h"
#include "common/text.h"
#include "tool/case/function.h"

#include <math.h>
#include <string.h>

/* A history has more detail than a property or a start. */
enum { NODE_LIMIT = 2000, HISTORY_NODES = 40, PROPERTY_NODES = 10 };

/* In C: from absolute zero to above the melting of any solid. */
static const ih_interval TEMPERATURES = {-273.15, 4000};

static ih_interval ending_at(ih_interval domain, double last)
{
    if (domain.high == INFINITY)
        domain.high = last > domain.low ? last : domain.low + 1;
    return domain;
}

ih_interval ih_function_domain(const ih_problem *self, const ih_inputs *inputs)
{
    return ending_at(self->model->extent(inputs).function,
                     ih_maximum(self->layout.rows, self->layout.axis));
}

ih_interval ih_key_domain(const ih_problem *self, const ih_inputs *inputs, const ih_key *key,
                          double last)
{
    if (key->argument == IH_OF_TEMPERATURE)
        return TEMPERATURES;
    const ih_extent extent = self->model->extent(inputs);
    return key->argument == IH_OF_PLACE ? extent.place[0] : ending_at(extent.function, last);
}

static ih_interval domain_of(const ih_problem *self, const ih_inputs *inputs, const ih_key *key)
{
    return ih_key_domain(self, inputs, key, ih_maximum(self->layout.rows, self->layout.axis));
}

int ih_check_signs(const ih_key *key, const ih_value *value, size_t count, const double *numbers,
                   ih_error *error)
{
    for (size_t i = 0; i < count; i++)
        if (!ih_sign_allows(key->sign, numbers[i]))
            return ih_refuse(error, value->where, "%s must be %s, not %g", key->name,
                             key->sign == IH_POSITIVE ? "positive" : "zero or positive",
                             numbers[i]);
    return IH_OK;
}

static int parse(const ih_key *key, ih_value *value, ih_interval domain, ih_pool *pool,
                 ih_error *error)
{
    if (key->argument == IH_OF_TEMPERATURE && strncmp(value->text, "values ", 7) == 0)
        return ih_refuse(error, value->where,
                         "say at which temperatures %s has those values: 'points T Y, T Y, ...'",
                         key->name);
    if (ih_function_parse(value, domain.low, fmax(domain.low, domain.high), pool, error) != IH_OK)
        return key->choices
                   ? ih_refuse(error, NULL, "%s; or one of: %s", error->message, key->choices)
                   : IH_BAD_INPUT;
    const bool number = ih_number_parse(value->text, &value->number);
    if (number && key->argument != IH_OF_EXTENT)
        value->profile.count = 1;
    /* A polynomial may go astray at temperatures that the body never has. */
    const bool listed = number || strncmp(value->text, "points ", 7) == 0;
    return ih_check_signs(key, value, listed ? value->profile.count : 0, value->profile.y, error);
}

int ih_parse_functions(const ih_problem *self, ih_inputs *inputs, ih_pool *pool, ih_error *error)
{
    const ih_key_table *table = &self->model->table;
    for (size_t i = 0; i < table->count; i++)
        ih_input(inputs, i)->from_column =
            ih_names_column(&table->keys[i], ih_input(inputs, i)->text);
    ih_apply_drives(self, 0, inputs);
    for (size_t i = 0; i < table->count; i++) {
        const ih_key *key = &table->keys[i];
        ih_value *value = ih_input(inputs, i);
        if (key->kind == IH_FUNCTION && value->text && !value->from_column &&
            !ih_is_choice(key, value->text))
            IH_TRY(parse(key, value, domain_of(self, inputs, key), pool, error));
    }
    return IH_OK;
}

static int parse_range(const ih_entry *entry, ih_interval *range, ih_error *error)
{
    IH_SCRATCH(scratch);
    const ih_words words = ih_words_split(entry->value, &scratch);
    if (words.count == 2) {
        IH_TRY(ih_word_number(words.word[0], entry->where, &range->low, error));
        IH_TRY(ih_word_number(words.word[1], entry->where, &range->high, error));
    }
    if (words.count != 2 || !(range->low < range->high && isfinite(range->high - range->low)))
        return ih_refuse(error, entry->where, "%s takes LOW HIGH, in that order", entry->key);
    return IH_OK;
}

/* Those that the sensors read in the window, or would under [model]. */
static int find_temperatures(const ih_problem *self, const ih_unknown *unknown, ih_interval *range,
                             ih_error *error)
{
    IH_SCRATCH(scratch);
    const size_t sensors = self->layout.sensors;
    double *readings = self->observed ? self->observed : ih_doubles(&scratch, self->readings);
    if (!self->observed)
        IH_TRY(ih_problem_solve(self, readings, error));
    *range = (ih_interval){INFINITY, -INFINITY};
    for (size_t i = 0; i < self->readings; i++)
        if (!self->sensors[i % sensors].flux && self->layout.axis[i / sensors] >= self->window.low)
            *range = (ih_interval){fmin(range->low, readings[i]), fmax(range->high, readings[i])};
    if (!(range->high - range->low > 1e-6))
        return ih_refuse(error, unknown->where,
                         "the readings span no temperatures to put nodes at; give %s.range",
                         unknown->name);
    return IH_OK;
}

/* A function is one number unless its prior is about shape, or it has a range. One of the model's
 * extent keeps its nodes too when the case gives it a shape. */
static size_t usual_nodes(ih_problem *self, const ih_unknown *unknown, bool ranged, ih_pool *pool)
{
    const ih_argument argument = self->model->table.keys[unknown->key].argument;
    const char *prior = unknown->entry->value;
    double level = 0;
    const bool shaped = !ih_number_parse(ih_input(&self->inversion, unknown->key)->text, &level);
    if (ranged || strstr(prior, "tv") || strstr(prior, "smooth") ||
        (shaped && argument == IH_OF_EXTENT))
        return argument == IH_OF_EXTENT || argument == IH_OF_TIME ? HISTORY_NODES : PROPERTY_NODES;
    if (shaped)
        ih_problem_note(self,
                        ih_format(pool,
                                  "%s is fitted as one number, in place of its function under "
                                  "[model]; give %s.nodes for a function",
                                  unknown->name, unknown->name),
                        pool);
    return 1;
}

int ih_place_nodes(ih_problem *self, ih_unknown *unknown, ih_pool *pool, ih_error *error)
{
    const ih_key *key = &self->model->table.keys[unknown->key];
    const ih_entry *count = ih_unknown_option(self, unknown->entry, "nodes"),
                   *range = ih_unknown_option(self, unknown->entry, "range");
    if (count)
        IH_TRY(ih_word_count(count->value, count->where, 1, NODE_LIMIT, &unknown->count, error));
    else
        unknown->count = usual_nodes(self, unknown, range != NULL, pool);
    ih_interval domain = domain_of(self, &self->inversion, key);
    if (range)
        IH_TRY(parse_range(range, &domain, error));
    else if (key->argument == IH_OF_TEMPERATURE && unknown->count > 1)
        IH_TRY(find_temperatures(self, unknown, &domain, error));
    else if (key->argument == IH_OF_TEMPERATURE)
        domain.low = domain.high = 20; /* where a function under [model] gives the first guess */
    double *nodes = ih_doubles(pool, unknown->count);
    for (size_t i = 0; i < unknown->count; i++)
        nodes[i] = ih_spaced(domain.low, domain.high, unknown->count, i);
    unknown->nodes = nodes;
    unknown->node_label = key->argument == IH_OF_TEMPERATURE ? "temperature (°C)"
                          : key->argument == IH_OF_PLACE     ? "place (m)"
                                                             : self->model->function_label;
    return IH_OK;
}
