/* [sampler] */
#include "tool/problem/sections.h"

#include "common/text.h"

#include <math.h>
#include <string.h>

enum { METHOD, SEED, CHAINS, DRAWS, WARMUP, THIN, START, PROPOSAL, STEP, DENOISE, EMULATOR };
enum { WHERE_COSTLY, NEVER, ALWAYS };

static const ih_key keys[] = {
    [METHOD] = {"method", IH_TEXT, "", "auto", "a sampler's name, or auto"},
    [SEED] = {"seed", IH_COUNT, "", "1", "of the noise and of the sampler", .most = 0x1p53 - 1},
    [CHAINS] = {"chains", IH_COUNT, "", "4", "how many", .least = 1, .most = 1000},
    [DRAWS] = {"draws", IH_COUNT, "", "1000", "kept in each chain", .least = 4, .most = 1e8},
    [WARMUP] = {"warmup", IH_COUNT, "", "", "states before the first draw", .most = 1e9},
    [THIN] = {"thin", IH_COUNT, "", "", "states, or particles, for each draw kept", .least = 1,
              .most = 1e6},
    [START] = {"start", IH_TEXT, "", "",
               "a number, or 'model'; start.NAME for one unknown; else drawn from the prior",
               .dotted = true},
    [PROPOSAL] = {"proposal", IH_CHOICE, "", "normal", "metropolis: the steps' distribution",
                  .choices = "normal uniform"},
    [STEP] = {"step", IH_TEXT, "", "",
              "metropolis: the steps' sd, or '5%' of the start; step.NAME for one unknown",
              .dotted = true},
    [DENOISE] = {"denoise", IH_NUMBER, "", "0",
                 "metropolis: filter each candidate with this lambda; not a valid sampler",
                 IH_NOT_NEGATIVE},
    [EMULATOR] = {"emulator", IH_CHOICE, "", "auto", "sample a checked surrogate for the model",
                  .choices = "auto no yes"},
};
const ih_key_table ih_sampler_keys = {"sampler", keys, IH_LENGTH(keys)};

typedef int value_reader(const ih_problem *self, const ih_entry *entry, size_t index, double *value,
                         ih_error *error);

static int read_start(const ih_problem *self, const ih_entry *entry, size_t index, double *value,
                      ih_error *error)
{
    *value = self->nominal[index];
    if (!ih_same(entry->value, "model"))
        IH_TRY(ih_word_number(entry->value, entry->where, value, error));
    const ih_coordinate *range = &self->prior.coordinates[index];
    if (!(*value >= range->low && *value <= range->high))
        return ih_refuse(error, entry->where, "the start of %s, %g, is outside its prior",
                         self->names[index], *value);
    return IH_OK;
}

static int read_step(const ih_problem *self, const ih_entry *entry, size_t index, double *value,
                     ih_error *error)
{
    bool relative = false;
    IH_TRY(ih_word_amount(entry->value, entry->where, value, &relative, error));
    if (relative)
        *value *= fabs(self->settings.start ? self->settings.start[index] : self->nominal[index]);
    if (!(*value > 0))
        return ih_refuse(error, entry->where, "the step of %s must be positive",
                         self->names[index]);
    return IH_OK;
}

/* Reads `key` and `key.NAME` into one value for each coordinate; NULL when neither is given. */
static int read_per_coordinate(const ih_problem *self, const char *key, value_reader *read,
                               const double **result, ih_pool *pool, ih_error *error)
{
    const ih_entry *shared = ih_case_find(self->source, "sampler", key), *any = shared;
    const size_t length = strlen(key);
    for (const ih_entry *entry = NULL; (entry = ih_case_next(self->source, "sampler", entry));) {
        if (strncmp(entry->key, key, length) != 0 || entry->key[length] != '.')
            continue;
        any = entry;
        if (!ih_problem_unknown(self, entry->key + length + 1))
            return ih_refuse(error, entry->where, "no unknown named '%s'", entry->key + length + 1);
    }
    if (!any)
        return IH_OK;
    double *values = ih_doubles(pool, self->dimension);
    for (const ih_unknown *u = self->unknowns; u != self->unknowns + self->unknown_count; u++) {
        const ih_entry *own =
            ih_case_find(self->source, "sampler", ih_format(pool, "%s.%s", key, u->name));
        if (!own && !shared)
            return ih_refuse(error, any->where, "%s.%s is missing", key, u->name);
        for (size_t i = u->first; i < u->first + u->count; i++)
            IH_TRY(read(self, own ? own : shared, i, &values[i], error));
    }
    *result = values;
    return IH_OK;
}

static int read_method(ih_problem *self, const ih_value *method, ih_pool *pool, ih_error *error)
{
    self->sampler = ih_sampler_named(method->text);
    if (self->sampler || ih_same(method->text, "auto"))
        return IH_OK;
    const char *known = "auto";
    for (const ih_sampler *const *sampler = ih_samplers; *sampler; sampler++)
        known = ih_format(pool, "%s %s", known, (*sampler)->name);
    return ih_refuse(error, method->where, "method cannot be '%s'; choose from: %s", method->text,
                     known);
}

int ih_read_sampler(ih_problem *self, ih_pool *pool, ih_error *error)
{
    ih_value of[IH_LENGTH(keys)];
    IH_TRY(ih_keys_read(&ih_sampler_keys, self->source, NULL, of, pool, error));
    IH_TRY(read_method(self, &of[METHOD], pool, error));
    ih_settings *settings = &self->settings;
    *settings = ih_settings_default();
    settings->seed = of[SEED].count;
    settings->chains = of[CHAINS].count;
    settings->draws = of[DRAWS].count;
    settings->warmup = of[WARMUP].text ? of[WARMUP].count : IH_AUTOMATIC;
    settings->thin = of[THIN].text ? of[THIN].count : IH_AUTOMATIC;
    self->emulate =
        of[EMULATOR].count == WHERE_COSTLY ? self->model->costly : of[EMULATOR].count == ALWAYS;
    self->may_emulate = of[EMULATOR].count != NEVER;
    settings->denoise = of[DENOISE].number;
    const bool one_function = self->unknown_count == 1 && self->unknowns[0].count > 1;
    if (settings->denoise > 0 && (self->sampler != &ih_metropolis || !one_function))
        return ih_refuse(error, of[DENOISE].where,
                         "denoise needs method = metropolis, and one function as the only unknown");
    settings->proposal = (ih_proposal)of[PROPOSAL].count;
    IH_TRY(read_per_coordinate(self, "start", read_start, &settings->start, pool, error));
    return read_per_coordinate(self, "step", read_step, &settings->steps, pool, error);
}
