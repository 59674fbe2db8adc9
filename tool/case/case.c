#include "tool/case/case.h"

#include "common/encoding.h"
#include "tool/case/ini.h"
#include "tool/case/quotes.h"

#include <string.h>

enum { SIZE_LIMIT = 4 << 20, ENTRY_LIMIT = 20000 };

static const char *const sections[] = {"model",       "inversion", "sensors",  "data",
                                       "columns",     "unknowns",  "noise",    "sampler",
                                       "instruments", "given",     "simulated"};

typedef struct {
    ih_case *target;
    const char *rest, *folder;
    const char *whole; /* the line, before inih cuts its comment off */
    size_t line;
    int status;
    ih_pool *pool;
    ih_error *error;
} reader;

static const char *here(const reader *self)
{
    return ih_format(self->pool, "%s:%zu", self->target->path, self->line);
}

int ih_case_check_section(const char *name, const char *where, ih_error *error)
{
    for (size_t i = 0; i < IH_LENGTH(sections); i++)
        if (ih_same(name, sections[i]))
            return IH_OK;
    return ih_refuse(error, where,
                     "unknown section [%s]; the sections are model, sensors, data, columns, "
                     "unknowns, noise, instruments, given, sampler and inversion",
                     name);
}

static int check_heading(const reader *self, const char *line)
{
    line += strspn(line, " \t");
    const char *end = strchr(line, ']');
    if (*line != '[' || !end)
        return IH_OK;
    const char *after = end + 1 + strspn(end + 1, " \t");
    if (*after && !strchr(";#", *after))
        return ih_refuse(self->error, here(self), "text after the section's name; give it a line");
    return ih_case_check_section(ih_format(self->pool, "%.*s", (int)(end - line - 1), line + 1),
                                 here(self), self->error);
}

static char *next_line(char *line, int capacity, void *state)
{
    reader *self = state;
    if (!*self->rest || self->status != IH_OK)
        return NULL;
    self->line++;
    const size_t length = strcspn(self->rest, "\r\n");
    if (length + 3 > (size_t)capacity) {
        self->status =
            ih_refuse(self->error, here(self), "line longer than %d bytes", capacity - 3);
        return NULL;
    }
    memcpy(line, self->rest, length);
    line[length] = '\0';
    /* Text pasted from a document has spaces that do not break. */
    for (char *space = line; (space = strstr(space, "\xC2\xA0"));)
        space[0] = space[1] = ' ';
    self->rest += length;
    self->rest += *self->rest == '\r';
    self->rest += *self->rest == '\n';
    self->whole = ih_format(self->pool, "%s", line);
    self->status = check_heading(self, line);
    return line;
}

static int append(ih_case *self, ih_entry entry, ih_pool *pool, ih_error *error)
{
    const ih_entry *earlier = ih_case_find(self, entry.section, entry.key);
    if (!*entry.section)
        return ih_refuse(error, entry.where, "'%s' stands before any [section]", entry.key);
    if (earlier)
        return ih_refuse(error, entry.where, "'%s' was already given at %s", entry.key,
                         earlier->where);
    if (!*entry.key || !*entry.value) {
        ih_error_set(error, entry.where, "'%s =' needs both a key and a value", entry.key);
        ih_entry_explain(&entry, error);
        return IH_BAD_INPUT;
    }
    if (self->count == ENTRY_LIMIT)
        return ih_refuse(error, entry.where, "more than %d keys", ENTRY_LIMIT);
    IH_GROW(pool, self->entries, self->count);
    self->entries[self->count++] = entry;
    return IH_OK;
}

static int take_entry(void *state, const char *section, const char *key, const char *value)
{
    reader *self = state;
    const char *written = ih_trim(ih_format(self->pool, "%s", strpbrk(self->whole, "=:") + 1));
    const char *unquoted = ih_unquoted(written, self->pool);
    const ih_entry entry = {ih_format(self->pool, "%s", section),
                            ih_format(self->pool, "%s", key),
                            unquoted ? unquoted : ih_format(self->pool, "%s", value),
                            here(self),
                            self->folder,
                            unquoted || ih_same(written, value) ? NULL : written};
    self->status = append(self->target, entry, self->pool, self->error);
    return self->status == IH_OK;
}

int ih_case_read(ih_case *self, const char *path, ih_pool *pool, ih_error *error)
{
    IH_SCRATCH(scratch);
    ih_text text;
    bool guessed = false;
    IH_TRY(ih_text_load(&text, path, SIZE_LIMIT, NULL, &guessed, &scratch, error));
    *self = (ih_case){.path = path};
    reader state = {self, text.bytes, ih_path_beside(path, "", pool), .pool = pool, .error = error};
    const int bad_line = ih_ini_parse(next_line, take_entry, &state);
    IH_TRY(state.status);
    if (bad_line != 0)
        return ih_refuse(error, NULL, "%s:%d: expected [section] or key = value", path, bad_line);
    return IH_OK;
}

ih_case ih_case_copy(const ih_case *self, ih_pool *pool)
{
    ih_case copy = {self->path};
    for (; copy.count < self->count; copy.count++) {
        IH_GROW(pool, copy.entries, copy.count);
        copy.entries[copy.count] = self->entries[copy.count];
    }
    return copy;
}

int ih_case_put(ih_case *self, ih_entry entry, ih_pool *pool, ih_error *error)
{
    const ih_entry *earlier = ih_case_find(self, entry.section, entry.key);
    if (!earlier)
        return *entry.value ? append(self, entry, pool, error) : IH_OK;
    const size_t index = (size_t)(earlier - self->entries);
    self->entries[index] = entry;
    if (!*entry.value)
        memmove(self->entries + index, earlier + 1, (--self->count - index) * sizeof entry);
    return IH_OK;
}

int ih_case_set(ih_case *self, const char *assignment, ih_pool *pool, ih_error *error)
{
    const char *where =
        ih_format(pool, "--set %.200s%s", assignment, strlen(assignment) > 200 ? "..." : "");
    char *text = ih_format(pool, "%s", assignment);
    char *dot = strchr(text, '.'), *equals = strchr(text, '=');
    if (!dot || !equals || equals < dot || strpbrk(text, "\r\n"))
        return ih_refuse(error, where, "expected section.key=value, on one line");
    *dot = *equals = '\0';
    const char *value = ih_trim(equals + 1), *unquoted = ih_unquoted(value, pool);
    /* A setting has no comment, so quotes count only when they span all of it. */
    if (unquoted && ih_same(ih_quoted(unquoted, pool), value))
        value = unquoted;
    const ih_entry entry = {ih_trim(text), ih_trim(dot + 1), value, where, ""};
    IH_TRY(ih_case_check_section(entry.section, where, error));
    return ih_case_put(self, entry, pool, error);
}

int ih_case_replace_files(ih_case *self, size_t count, const char *const *paths, ih_pool *pool,
                          ih_error *error)
{
    for (size_t i = self->count; i > 0 && count > 0; i--) {
        const ih_entry entry = self->entries[i - 1];
        if (ih_same(entry.section, "data") &&
            (ih_same(entry.key, "file") || strncmp(entry.key, "file.", 5) == 0))
            IH_TRY(ih_case_put(self, (ih_entry){"data", entry.key, ""}, pool, error));
    }
    for (size_t i = 0; i < count; i++) {
        const char *key = i == 0 ? "file" : ih_format(pool, "file.%zu", i + 1);
        IH_TRY(ih_case_put(self, (ih_entry){"data", key, paths[i], "--data", ""}, pool, error));
    }
    return IH_OK;
}

const ih_entry *ih_case_find(const ih_case *self, const char *section, const char *key)
{
    for (size_t i = 0; i < self->count; i++)
        if (ih_same(self->entries[i].key, key) && ih_same(self->entries[i].section, section))
            return &self->entries[i];
    return NULL;
}

const ih_entry *ih_case_owner(const ih_case *self, const char *value)
{
    for (size_t i = 0; i < self->count; i++)
        if (self->entries[i].value == value)
            return &self->entries[i];
    return NULL;
}

const ih_entry *ih_case_next(const ih_case *self, const char *section, const ih_entry *previous)
{
    for (size_t i = previous ? (size_t)(previous - self->entries) + 1 : 0; i < self->count; i++)
        if (ih_same(self->entries[i].section, section))
            return &self->entries[i];
    return NULL;
}

const char *ih_entry_path(const ih_entry *self, ih_pool *pool)
{
    return ih_format(pool, "%s%s", *self->value == '/' ? "" : self->folder, self->value);
}

void ih_entry_explain(const ih_entry *self, ih_error *error)
{
    IH_SCRATCH(scratch);
    if (self && self->uncut)
        ih_error_set(error, NULL,
                     "%s; the value was cut at a comment, and to keep it whole write %s = %s",
                     error->message, self->key, ih_quoted(self->uncut, &scratch));
    else if (self && *self->value == '"')
        ih_error_set(error, NULL, "%s; quotes are part of a value that has no # or ;",
                     error->message);
}

void ih_case_write(const ih_case *self, FILE *file)
{
    IH_SCRATCH(scratch);
    for (size_t i = 0; i < IH_LENGTH(sections); i++) {
        const ih_entry *entry = ih_case_next(self, sections[i], NULL);
        if (entry)
            fprintf(file, "\n[%s]\n", sections[i]);
        for (; entry; entry = ih_case_next(self, sections[i], entry))
            fprintf(file, "%s = %s\n", entry->key,
                    ih_quoted(entry->formula ? entry->formula : entry->value, &scratch));
    }
}
