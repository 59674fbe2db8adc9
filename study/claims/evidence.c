#include "study/claims/evidence.h"

#include <glob.h>
#include <string.h>

void ih_evidence_begin(ih_evidence *self, const ih_readings *readings, ih_pool *pool)
{
    static const ih_reading only = {"main", "", "The case files as they stand", ""};
    *self = (ih_evidence){IH_NEW(pool, ih_outcome, readings->count + 1)};
    for (size_t i = 0; i < readings->count; i++) {
        const ih_reading *reading = &readings->items[i];
        if (ih_same(reading->name, IH_WITHOUT_DATA))
            self->without_data.reading = reading;
        else if (ih_same(reading->name, IH_WRONG_MODEL))
            self->wrong_model.reading = reading;
        else
            self->readings[self->count++].reading = reading;
    }
    if (self->count == 0)
        self->readings[self->count++].reading = &only;
}

/* Counting on through the controls. */
static const ih_outcome *outcome_at(const ih_evidence *self, size_t index)
{
    if (index < self->count)
        return &self->readings[index];
    return index == self->count ? &self->without_data : &self->wrong_model;
}

int ih_evidence_read(ih_evidence *self, const char *path, ih_pool *pool, ih_error *error)
{
    const char *name = ih_results_reading_of(path, pool), *file = basename(path);
    for (size_t i = 0; i < self->count + 2; i++) {
        ih_outcome *outcome = (ih_outcome *)outcome_at(self, i);
        if (name && !(outcome->reading && ih_same(outcome->reading->name, name)))
            continue;
        const char *suffix = strrchr(file, '.');
        IH_GROW(pool, outcome->studies.word, outcome->studies.count);
        outcome->studies.word[outcome->studies.count++] =
            ih_format(pool, "%.*s", (int)(suffix ? (size_t)(suffix - file) : strlen(file)), file);
        return ih_results_read_csv(&outcome->results, path, pool, error);
    }
    return ih_refuse(error, path, "the paper declares no reading named '%s'", name);
}

static bool matches_a_study(const ih_words *studies, const char *pattern)
{
    bool found = false;
    for (size_t i = 0; i < studies->count; i++)
        found |= ih_glob_matches(pattern, studies->word[i]);
    return found;
}

static bool matches_a_case(const char *folder, const char *pattern)
{
    IH_SCRATCH(scratch);
    glob_t paths;
    const bool found =
        glob(ih_format(&scratch, "%s/%s.ini", folder, pattern), 0, NULL, &paths) == 0;
    globfree(&paths);
    return found;
}

static int check_override(const ih_evidence *self, const ih_override *override, const char *cases,
                          ih_error *error)
{
    const bool choice = ih_override_is_choice(override);
    for (size_t i = 0; i < override->reach.count; i++) {
        const char *pattern = override->reach.word[i];
        if (choice ? !matches_a_study(&self->readings->studies, pattern)
                   : !matches_a_case(cases, pattern))
            return ih_refuse(error, override->entry.where, "'%s' matches no %s", pattern,
                             choice ? "study" : "case");
    }
    return IH_OK;
}

int ih_evidence_check_reach(const ih_evidence *self, const char *cases, ih_error *error)
{
    for (size_t i = 0; i < self->count + 2; i++) {
        const ih_reading *reading = outcome_at(self, i)->reading;
        for (size_t k = 0; reading && k < reading->override_count; k++)
            IH_TRY(check_override(self, &reading->overrides[k], cases, error));
    }
    return IH_OK;
}

static bool same_study(const char *a, const char *b)
{
    const size_t length = strcspn(a, "/");
    return length == strcspn(b, "/") && strncmp(a, b, length) == 0;
}

const ih_result *ih_evidence_find(const ih_evidence *self, size_t reading, const char *name)
{
    const ih_results *own = &self->readings[reading].results;
    bool reached = false;
    for (size_t i = 0; i < own->count && !reached; i++)
        reached = same_study(own->items[i].name, name);
    return ih_results_find(reached ? own : &self->readings->results, name);
}

bool ih_evidence_survivals(const ih_evidence *self, const char *check, size_t *count)
{
    *count = 0;
    for (size_t r = 0; r < self->count; r++) {
        const ih_words *studies = &self->readings[r].studies;
        bool run = false;
        for (size_t i = 0; i < studies->count; i++)
            run |= same_study(studies->word[i], check);
        const ih_result *result = ih_evidence_find(self, r, check);
        if (!run || !result)
            return false;
        *count += result->values[0] == 1;
    }
    return true;
}
