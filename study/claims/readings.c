#include "study/claims/readings.h"

#include <fnmatch.h>
#include <string.h>

const ih_reading *ih_readings_find(const ih_readings *self, const char *name)
{
    for (size_t i = 0; i < self->count; i++)
        if (ih_same(self->items[i].name, name))
            return &self->items[i];
    return NULL;
}

bool ih_reading_is_control(const ih_reading *self)
{
    return ih_same(self->name, IH_WITHOUT_DATA) || ih_same(self->name, IH_WRONG_MODEL);
}

bool ih_glob_matches(const char *glob, const char *name)
{
    return fnmatch(glob, name, 0) == 0;
}

static bool amend_assumed(const ih_words *globs, const char *item, bool assumed)
{
    for (size_t i = 0; i < globs->count; i++) {
        const bool removes = globs->word[i][0] == '!';
        if (ih_glob_matches(globs->word[i] + removes, item))
            assumed = !removes;
    }
    return assumed;
}

bool ih_reading_assumes(const ih_reading *self, const char *item)
{
    const bool inherited = self->main && amend_assumed(&self->main->assumed, item, false);
    return amend_assumed(&self->assumed, item, inherited);
}

bool ih_override_is_choice(const ih_override *self)
{
    return ih_same(self->entry.section, "choice");
}

static bool reaches(const ih_override *self, const char *name)
{
    bool found = self->reach.count == 0;
    for (size_t i = 0; i < self->reach.count; i++)
        found |= ih_glob_matches(self->reach.word[i], name);
    return found;
}

static bool reaches_case(const ih_override *self, const char *path)
{
    IH_SCRATCH(scratch);
    const char *file = basename(path), *suffix = strrchr(file, '.');
    return !ih_override_is_choice(self) && suffix && ih_same(suffix, ".ini") &&
           reaches(self, ih_format(&scratch, "%.*s", (int)(suffix - file), file));
}

bool ih_reading_reaches_case(const ih_reading *self, const char *path)
{
    bool found = false;
    for (size_t i = 0; i < self->override_count; i++)
        found |= reaches_case(&self->overrides[i], path);
    return found;
}

bool ih_reading_reaches_study(const ih_reading *self, const char *study)
{
    bool found = false;
    for (size_t i = 0; i < self->override_count; i++)
        found |= ih_override_is_choice(&self->overrides[i]) && reaches(&self->overrides[i], study);
    return found;
}

int ih_reading_apply(const ih_reading *self, ih_case *source, ih_pool *pool, ih_error *error)
{
    for (size_t i = 0; i < self->override_count; i++)
        if (reaches_case(&self->overrides[i], source->path))
            IH_TRY(ih_case_put(source, self->overrides[i].entry, pool, error));
    return IH_OK;
}

const ih_entry *ih_reading_choice(const ih_reading *self, const char *study, const char *key)
{
    for (; self; self = self->main) {
        for (size_t i = self->override_count; i-- > 0;) {
            const ih_override *each = &self->overrides[i];
            if (ih_override_is_choice(each) && ih_same(each->entry.key, key) &&
                reaches(each, study))
                return &each->entry;
        }
    }
    return NULL;
}
