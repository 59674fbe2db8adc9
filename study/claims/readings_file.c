/* Reads and checks readings.ini. */
#include "study/claims/readings.h"

#include "common/encoding.h"
#include "tool/case/ini.h"

#include <string.h>

enum { SIZE_LIMIT = 1 << 20, NAME_LIMIT = 40 };

typedef struct {
    ih_readings *target;
    const char *rest, *folder;
    size_t line;    /* where the current entry starts */
    size_t *starts; /* the same for every entry and heading so far, as inih counts only those */
    size_t fed, lines_read;
    ih_words cases; /* of the current section */
    const char **keys;
    size_t key_count;
    int status;
    ih_pool *pool;
    ih_error *error;
} reader;

static const char *here(const reader *self)
{
    return ih_format(self->pool, "%s:%zu", self->target->path, self->line);
}

static ih_reading *current(const reader *self)
{
    return self->target->count ? &self->target->items[self->target->count - 1] : NULL;
}

static void end_section(reader *self)
{
    const ih_reading *reading = current(self);
    for (size_t i = 0; reading && i < reading->override_count; i++)
        if (reading->overrides[i].reach.count == 0)
            reading->overrides[i].reach = self->cases;
    self->cases = (ih_words){0};
    self->keys = NULL;
    self->key_count = 0;
}

/* A name becomes a folder and a word in Make and LaTeX, so it is kept plain. */
static int begin_section(reader *self, const char *heading)
{
    const size_t length = strspn(heading + 1, "abcdefghijklmnopqrstuvwxyz0123456789-.");
    const char *end = heading + 1 + length;
    if (*end != ']' || length == 0 || length > NAME_LIMIT || strchr("-.", heading[1]))
        return ih_refuse(self->error, here(self),
                         "a reading's name is up to %d of a-z, 0-9, '-' and '.', and starts with "
                         "a letter or digit",
                         NAME_LIMIT);
    if (end[1])
        return ih_refuse(self->error, here(self), "text after the reading's name; give it a line");
    const char *name = ih_format(self->pool, "%.*s", (int)length, heading + 1);
    const ih_reading *earlier = ih_readings_find(self->target, name);
    if (earlier)
        return ih_refuse(self->error, here(self), "[%s] was already declared at %s", name,
                         earlier->where);
    end_section(self);
    IH_GROW(self->pool, self->target->items, self->target->count);
    self->target->items[self->target->count++] = (ih_reading){name, here(self), "", ""};
    return IH_OK;
}

static char *take_line(reader *self)
{
    const size_t length = strcspn(self->rest, "\r\n");
    char *line = ih_format(self->pool, "%.*s", (int)length, self->rest);
    self->rest += length;
    self->rest += *self->rest == '\r';
    self->rest += *self->rest == '\n';
    self->lines_read++;
    char *comment = strpbrk(line, ";#");
    while (comment && comment > line && !strchr(" \t", comment[-1]))
        comment = strpbrk(comment + 1, ";#");
    if (comment)
        *comment = '\0';
    return ih_trim(line);
}

/* Hands inih one entry at a time, joined with the indented lines that continue it. */
static char *next_entry(char *buffer, int capacity, void *state)
{
    reader *self = state;
    if (!*self->rest || self->status != IH_OK)
        return NULL;
    IH_GROW(self->pool, self->starts, self->fed);
    self->line = self->starts[self->fed++] = self->lines_read + 1;
    char *entry = take_line(self);
    while (*entry && *entry != '[' && (*self->rest == ' ' || *self->rest == '\t'))
        entry = ih_trim(ih_format(self->pool, "%s %s", entry, take_line(self)));
    if (snprintf(buffer, (size_t)capacity, "%s", entry) + 3 > capacity)
        self->status = ih_refuse(self->error, here(self), "longer than %d bytes", capacity - 3);
    else if (*entry == '[')
        self->status = begin_section(self, entry);
    return self->status == IH_OK ? buffer : NULL;
}

static int add_override(reader *self, char *key, const char *value)
{
    ih_reading *reading = current(self);
    ih_override added = {.entry = {.value = value, .where = here(self), .folder = self->folder}};
    char *slash = strchr(key, '/'), *section = slash ? slash + 1 : key, *dot = strchr(section, '.');
    if (!dot)
        return ih_refuse(
            self->error, here(self),
            "unknown key '%s'; a reading has title, grounds, searched, assumed, cases, "
            "and overrides such as model.k or choice.NAME",
            key);
    *dot = '\0';
    added.entry.section = section;
    added.entry.key = dot + 1;
    if (slash) {
        *slash = '\0';
        added.reach = ih_words_split(key, self->pool);
    }
    if (!ih_override_is_choice(&added))
        IH_TRY(ih_case_check_section(section, here(self), self->error));
    IH_GROW(self->pool, reading->overrides, reading->override_count);
    reading->overrides[reading->override_count++] = added;
    return IH_OK;
}

static int add_entry(reader *self, const char *key, const char *value)
{
    ih_reading *reading = current(self);
    if (!reading)
        return ih_refuse(self->error, here(self), "'%s' stands before any [reading]", key);
    for (size_t i = 0; i < self->key_count; i++)
        if (ih_same(self->keys[i], key))
            return ih_refuse(self->error, here(self), "[%s] already has '%s'", reading->name, key);
    IH_GROW(self->pool, self->keys, self->key_count);
    self->keys[self->key_count++] = key;
    if (ih_same(key, "title"))
        reading->title = value;
    else if (ih_same(key, "grounds"))
        reading->grounds = value;
    else if (ih_same(key, "assumed"))
        reading->assumed = ih_words_split(value, self->pool);
    else if (ih_same(key, "cases"))
        self->cases = ih_words_split(value, self->pool);
    else if (!ih_same(key, "searched"))
        return add_override(self, ih_format(self->pool, "%s", key), value);
    else if (ih_same(value, "yes") || ih_same(value, "no"))
        reading->searched = ih_same(value, "yes");
    else
        return ih_refuse(self->error, here(self), "searched is yes or no, not '%s'", value);
    return IH_OK;
}

static int take_entry(void *state, const char *section, const char *key, const char *value)
{
    (void)section;
    reader *self = state;
    self->status =
        add_entry(self, ih_format(self->pool, "%s", key), ih_format(self->pool, "%s", value));
    return self->status == IH_OK;
}

static bool declares(const ih_reading *reading, const char *choice)
{
    bool found = false;
    for (const ih_override *each = reading->overrides;
         each != reading->overrides + reading->override_count; each++)
        found |= ih_override_is_choice(each) && ih_same(each->entry.key, choice);
    return found;
}

static int check_reading(const ih_reading *self, ih_error *error)
{
    if (!*self->title || (!*self->grounds && !ih_reading_is_control(self)))
        return ih_refuse(error, self->where, "[%s] needs a title, and its grounds in the text",
                         self->name);
    if (!self->main && ih_reading_is_control(self))
        return ih_refuse(error, self->where, "the main reading must come first, before a control");
    if (self->main && self->override_count == 0 && !ih_same(self->name, IH_WITHOUT_DATA))
        return ih_refuse(error, self->where, "[%s] overrides nothing", self->name);
    for (size_t i = 0; i < self->override_count; i++) {
        const ih_entry *entry = &self->overrides[i].entry;
        const bool choice = ih_override_is_choice(&self->overrides[i]);
        if (!self->main && !choice)
            return ih_refuse(error, entry->where,
                             "the main reading is the case files as they stand; put %s.%s in them",
                             entry->section, entry->key);
        if (self->main && choice && !declares(self->main, entry->key))
            return ih_refuse(error, entry->where, "the main reading declares no choice.%s",
                             entry->key);
    }
    return IH_OK;
}

int ih_readings_read(ih_readings *self, const char *path, ih_pool *pool, ih_error *error)
{
    IH_SCRATCH(scratch);
    ih_text text;
    bool guessed = false;
    IH_TRY(ih_text_load(&text, path, SIZE_LIMIT, NULL, &guessed, &scratch, error));
    *self = (ih_readings){path};
    reader state = {self, text.bytes, ih_path_beside(path, "", pool), .pool = pool, .error = error};
    const int bad_entry = ih_ini_parse(next_entry, take_entry, &state);
    IH_TRY(state.status);
    if (bad_entry > 0 && state.starts)
        return ih_refuse(error, NULL,
                         "%s:%zu: expected [reading] or key = value; indent a line that continues "
                         "the one before",
                         path, state.starts[bad_entry - 1]);
    if (self->count == 0)
        return ih_refuse(error, path, "declares no reading");
    end_section(&state);
    for (size_t i = 0; i < self->count; i++) {
        self->items[i].main = i ? self->items : NULL;
        IH_TRY(check_reading(&self->items[i], error));
    }
    return IH_OK;
}
