/* [sensors] and [noise] */
#include "tool/problem/sections.h"

#include "common/statistics.h"
#include "common/text.h"

#include <math.h>
#include <string.h>

enum { SENSOR_LIMIT = 10000 };

static const ih_key noise_keys[] = {
    {"sigma", IH_TEXT, "", "", "noise sd, or '1%' of the reading; sigma.NAME for one sensor",
     .dotted = true},
};
const ih_key_table ih_noise_keys = {"noise", noise_keys, IH_LENGTH(noise_keys)};

typedef struct {
    double first[3], last[3];
    size_t count;
} sensor_line;

size_t ih_find_sensor(const ih_problem *self, const char *name)
{
    for (size_t s = 0; s < self->layout.sensors; s++)
        if (ih_same(self->sensors[s].name, name))
            return s;
    return IH_NONE;
}

static int parse_line(sensor_line *line, const ih_entry *entry, const char *coordinates,
                      ih_error *error)
{
    IH_SCRATCH(scratch);
    const size_t n = strlen(coordinates);
    const ih_words words = ih_words_split(entry->value, &scratch);
    const bool many = words.count == 2 * n + 3 && ih_same(words.word[n], "to") &&
                      ih_same(words.word[2 * n + 1], "count");
    if (!many && words.count != n)
        return ih_refuse(error, entry->where,
                         "sensor '%s' needs %zu coordinate%s (%s), or 'PLACE to PLACE count N'",
                         entry->key, n, n > 1 ? "s" : "", coordinates);
    *line = (sensor_line){.count = 1};
    for (size_t c = 0; c < n; c++) {
        IH_TRY(ih_word_number(words.word[c], entry->where, &line->first[c], error));
        if (many)
            IH_TRY(ih_word_number(words.word[n + 1 + c], entry->where, &line->last[c], error));
    }
    return many ? ih_word_count(words.word[2 * n + 2], entry->where, 2, SENSOR_LIMIT, &line->count,
                                error)
                : IH_OK;
}

int ih_read_sensors(ih_problem *self, ih_pool *pool, ih_error *error)
{
    double(*places)[3] = NULL;
    size_t *count = &self->layout.sensors;
    for (const ih_entry *entry = NULL; (entry = ih_case_next(self->source, "sensors", entry));) {
        sensor_line line;
        IH_TRY(parse_line(&line, entry, self->model->coordinates, error));
        for (size_t i = 0; i < line.count; i++, ++*count) {
            const char *name =
                line.count > 1 ? ih_format(pool, "%s%zu", entry->key, i + 1) : entry->key;
            if (ih_find_sensor(self, name) != IH_NONE)
                return ih_refuse(error, entry->where, "a second sensor named '%s'", name);
            if (*count == SENSOR_LIMIT)
                return ih_refuse(error, entry->where, "more than %d sensors", SENSOR_LIMIT);
            IH_GROW(pool, self->sensors, *count);
            IH_GROW(pool, places, *count);
            self->sensors[*count] = (ih_sensor){name, entry->where, NAN, false, IH_NONE};
            for (size_t c = 0; c < 3; c++)
                places[*count][c] = ih_spaced(line.first[c], line.last[c], line.count, i);
        }
    }
    self->layout.places = (const double(*)[3])places;
    if (*count == 0)
        return ih_refuse(error, self->source->path, "no sensors; add a [sensors] section");
    return IH_OK;
}

static int parse_sd(const ih_entry *entry, ih_sensor *sensor, ih_error *error)
{
    IH_TRY(ih_word_amount(entry->value, entry->where, &sensor->sd, &sensor->relative, error));
    if (sensor->sd < 0)
        return ih_refuse(error, entry->where, "sigma cannot be negative");
    return IH_OK;
}

int ih_read_noise(ih_problem *self, ih_error *error)
{
    IH_SCRATCH(scratch);
    ih_value checked;
    IH_TRY(ih_keys_read(&ih_noise_keys, self->source, NULL, &checked, &scratch, error));
    const ih_entry *shared = ih_case_find(self->source, "noise", "sigma");
    for (size_t s = 0; shared && s < self->layout.sensors; s++)
        IH_TRY(parse_sd(shared, &self->sensors[s], error));
    for (const ih_entry *entry = NULL; (entry = ih_case_next(self->source, "noise", entry));) {
        if (entry == shared)
            continue;
        const char *name = strchr(entry->key, '.') + 1;
        const size_t s = ih_find_sensor(self, name);
        if (s == IH_NONE)
            return ih_refuse(error, entry->where, "no sensor named '%s'", name);
        IH_TRY(parse_sd(entry, &self->sensors[s], error));
    }
    return IH_OK;
}
