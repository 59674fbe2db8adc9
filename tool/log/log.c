#include "tool/log/reader.h"

#include "common/c_locale.h"
#include "common/encoding.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void write_message(ih_error *message, const char *path, size_t line, const char *format,
                          va_list arguments) IH_PRINTF(4, 0);

static void write_message(ih_error *message, const char *path, size_t line, const char *format,
                          va_list arguments)
{
    IH_IN_C_LOCALE;
    IH_SCRATCH(scratch);
    char text[sizeof message->message];
    vsnprintf(text, sizeof text, format, arguments);
    ih_error_set(message, line ? ih_format(&scratch, "%s:%zu", path, line) : path, "%s", text);
}

void ih_log_note(const ih_reader *self, size_t line, const char *format, ...)
{
    ih_log *log = self->log;
    ih_error note;
    va_list arguments;
    va_start(arguments, format);
    write_message(&note, log->path, line, format, arguments);
    va_end(arguments);
    IH_GROW(self->pool, log->notes, log->note_count);
    log->notes[log->note_count++] = ih_format(self->pool, "%s", note.message);
}

void ih_log_error(const ih_reader *self, size_t line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    write_message(self->error, self->log->path, line, format, arguments);
    va_end(arguments);
}

const char *ih_quoted_label(const ih_reader *self, size_t column)
{
    const char *name = self->log->column[column].name;
    if (self->state[column].source)
        return self->state[column].source;
    return *name ? ih_format(self->scratch, "'%s'", name)
                 : ih_log_label(self->log, column, self->scratch);
}

static int load(ih_reader *self)
{
    const ih_log_options *options = self->options;
    const char *path = self->log->path;
    ih_text text;
    bool guessed = false;
    IH_TRY(ih_text_read(&text, path, IH_LOG_BYTES, self->scratch, self->error));
    const bool workbook = strncmp(text.bytes, "PK\3\4", 4) == 0;
    if (workbook) {
        IH_TRY(ih_unpack_workbook(self, &text));
    } else {
        IH_TRY(
            ih_text_decode(&text, path, options->encoding, &guessed, self->scratch, self->error));
        IH_TRY(ih_clear_nuls(self, &text));
    }
    if (guessed)
        ih_log_note(self, 0,
                    "is not Unicode, so its names were read as Windows-1252; encoding under [data] "
                    "overrides this");
    const char *last = text.bytes + text.size;
    while (last > text.bytes && !strchr("\r\n", last[-1]))
        last--;
    self->cut_line = *last ? last : NULL;
    self->top = (ih_cursor){text.bytes, 0, '\t'};
    while (self->top.line < options->skip && ih_cursor_next(&self->top, &self->record, 1))
        continue;
    self->ragged = workbook;
    if (!workbook)
        self->top.separator = options->separator;
    return IH_OK;
}

int ih_log_read(ih_log *self, const char *path, const ih_log_options *options, ih_pool *pool,
                ih_error *error)
{
    IH_SCRATCH(scratch);
    *self = (ih_log){.path = path};
    ih_reader reader = {self,  options,
                        pool,  &scratch,
                        error, .record.cells = IH_NEW(&scratch, ih_cell, IH_LOG_COLUMNS)};
    IH_TRY(load(&reader));
    IH_TRY(ih_find_layout(&reader));
    IH_TRY(ih_name_columns(&reader));
    IH_TRY(ih_read_rows(&reader));
    ih_read_neighbours(&reader);
    IH_TRY(ih_resolve_axis(&reader));
    return ih_merge_times(&reader);
}

int ih_log_check(const ih_log *self, size_t column, ih_error *error)
{
    IH_SCRATCH(scratch);
    const ih_log_column *checked = &self->column[column];
    if (checked->junk == 0)
        return IH_OK;
    return ih_refuse(error, NULL, "%s:%zu: '%s' under '%s' %s", self->path, checked->junk_line,
                     checked->junk_text, ih_log_label(self, column, &scratch), checked->junk_cause);
}

bool ih_log_holds_readings(const ih_log *self, size_t column)
{
    const ih_log_column *own = &self->column[column];
    if (own->bookkeeping)
        return false;
    /* A named column with every reading missing is a dead channel, and keeps its place. */
    return own->present > 0 ? 3 * own->present >= own->junk : own->junk == 0 && *own->name;
}

const char *ih_log_describe(const ih_log *self, size_t rows, const double *axis, ih_pool *pool)
{
    double low = INFINITY, high = -INFINITY;
    for (size_t row = 0; row < rows; row++) {
        low = axis[row] < low ? axis[row] : low;
        high = axis[row] > high ? axis[row] : high;
    }
    const char *count = ih_format(pool, "%zu row%s", rows, rows == 1 ? "" : "s");
    if (!self->timing)
        return ih_format(pool, "%s from %.10g to %.10g in %s", count, low, high,
                         ih_log_label(self, self->axis, pool));
    return ih_format(pool, "%s over %.10g s, from %.10g s; time from %s", count, high - low, low,
                     self->timing);
}
