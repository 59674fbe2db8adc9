#include "tool/log/reader.h"

#include "common/c_locale.h"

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

void ih_log_add_note(ih_log *self, const char *note, ih_pool *pool)
{
    IH_GROW(pool, self->notes, self->note_count);
    self->notes[self->note_count++] = ih_format(pool, "%s", note);
}

void ih_log_note(const ih_reader *self, size_t line, const char *format, ...)
{
    ih_log *log = self->log;
    ih_error note;
    va_list arguments;
    va_start(arguments, format);
    write_message(&note, log->path, line, format, arguments);
    va_end(arguments);
    ih_log_add_note(log, note.message, self->pool);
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
    const char *label = ih_log_label(self->log, column, self->scratch);
    return *name ? ih_format(self->scratch, "'%s'", label) : label;
}

bool ih_holds_values(const ih_reader *self, size_t column)
{
    return column != self->log->axis && self->log->column[column].present > 0 &&
           !self->log->column[column].bookkeeping && !ih_is_stamped(self, column);
}

/* A workbook's grid has kept to the range already. */
static void keep_to_range(ih_reader *self, ih_text *text)
{
    const ih_log_range *range = &self->range;
    if (range->last_line != SIZE_MAX) {
        ih_cursor end = self->top;
        while (end.line < range->last_line && ih_cursor_next(&end, &self->record, 1))
            continue;
        text->bytes[text->size = (size_t)(end.next - text->bytes)] = '\0';
    }
    if (ih_range_has_all_columns(range))
        return;
    bool *beside = IH_NEW(self->scratch, bool, IH_LOG_COLUMNS);
    for (size_t c = 0; c < IH_LOG_COLUMNS; c++)
        beside[c] = !ih_range_holds(range, range->first_line, c);
    self->top.beside = beside;
}

void ih_begin_text(ih_reader *self, ih_text *text, bool spreadsheet)
{
    self->top = (ih_cursor){text->bytes, 0, '\t'};
    if (!spreadsheet)
        keep_to_range(self, text);
    while ((self->top.line < self->options->skip || self->top.line + 1 < self->range.first_line) &&
           ih_cursor_next(&self->top, &self->record, 1))
        continue;
    const char *unquoted = ih_unquote_pasted_lines(self, self->top.next);
    if (unquoted) {
        ih_log_note(self, 0, "has each line in one cell, and was read as those lines");
        self->top.next = unquoted;
    }
    const char *last = self->top.next + strlen(self->top.next);
    while (last > self->top.next && !strchr("\r\n", last[-1]))
        last--;
    self->cut_line = *last ? last : NULL;
    self->ragged = self->spreadsheet = spreadsheet && !unquoted;
    if (!self->spreadsheet)
        self->top.separator = self->options->separator;
}

int ih_read_table(ih_reader *self)
{
    ih_division sensors = {0};
    IH_TRY(ih_name_columns(self));
    IH_TRY(ih_read_rows(self));
    ih_read_neighbours(self);
    IH_TRY(ih_resolve_axis(self));
    if (self->options->sensor_column || self->log->timing ||
        (self->options->untimed && !self->options->one_column))
        IH_TRY(ih_find_sensor_columns(self, &sensors));
    return sensors.count > 0 ? ih_widen(self, &sensors) : ih_merge_times(self);
}

int ih_log_read(ih_log *self, const char *path, const ih_log_options *options, ih_pool *pool,
                ih_error *error)
{
    IH_SCRATCH(scratch);
    *self = (ih_log){.path = path};
    ih_reader reader = {self,  options,
                        pool,  &scratch,
                        error, .record.cells = IH_NEW(&scratch, ih_cell, IH_LOG_COLUMNS)};
    if (!ih_range_parse(options->range, &reader.range))
        return ih_refuse(error, path,
                         "range = %s is not understood; write it as B5:D200, or B:D for columns "
                         "alone, or 5:200 for lines",
                         options->range);
    return ih_read_file(&reader);
}

int ih_log_check(const ih_log *self, size_t column, ih_error *error)
{
    IH_SCRATCH(scratch);
    const ih_log_column *checked = &self->column[column];
    if (checked->junk == 0)
        return IH_OK;
    return ih_refuse(error, NULL, "%s:%zu: '%s' under '%s' %s",
                     checked->path ? checked->path : self->path, checked->junk_line,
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
