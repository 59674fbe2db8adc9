/* The names and units above the data. */
#include "tool/log/reader.h"

#include "common/text.h"

#include <string.h>
#include <strings.h>

typedef struct {
    const char **text;
    size_t count, line;
} heading;

static bool is_unit(const char *text)
{
    static const char *const units[] = {
        "C",     "°C",    "ºC",   "degC", "deg C", "oC", "celsius", "K",       "kelvin",
        "F",     "°F",    "degF", "V",    "mV",    "W",  "W/m2",    "W/m²",    "W/m^2",
        "kW/m2", "kW/m²", "m",    "mm",   "-",     "1",  "%",       "hh:mm:ss"};
    for (size_t i = 0; i < IH_LENGTH(units); i++)
        if (strcasecmp(text, units[i]) == 0)
            return true;
    return *text == '(' || *text == '[' || ih_seconds_in(text) > 0;
}

static bool is_units_row(const heading *row)
{
    size_t units = 0, others = 0;
    for (size_t i = 0; i < row->count; i++) {
        units += is_unit(row->text[i]);
        others += *row->text[i] && !is_unit(row->text[i]);
    }
    return units > others;
}

static bool is_rule(const ih_record *record)
{
    const size_t length = strcspn(record->start, "\r\n");
    return strspn(record->start, "-=_*+#|,; \t") >= length;
}

/* Between blanks, "Time (s)" is one name; two blanks or more always part names. */
static heading heading_of(const ih_reader *self, const ih_record *record, bool wide_gaps_only)
{
    const size_t cells = record->count < IH_LOG_COLUMNS ? record->count : IH_LOG_COLUMNS;
    heading row = {IH_NEW(self->scratch, const char *, cells), 0, record->line};
    for (size_t i = 0; i < cells; i++) {
        const ih_cell cell = record->cells[i], previous = record->cells[i - (i > 0)];
        const char *text = ih_cell_text(cell, self->pool);
        const bool close = i > 0 && self->start.separator == ' ' &&
                           cell.text == previous.text + previous.length + 1 && cell.text[-1] == ' ';
        if (close && (wide_gaps_only || (strchr("([", *text) && !strchr("([", *previous.text))))
            row.text[row.count - 1] = ih_format(self->pool, "%s %s", row.text[row.count - 1], text);
        else
            row.text[row.count++] = text;
    }
    return row;
}

/* The last two lines with any text, nearest first. Returns how many such lines there are. */
static size_t read_above(ih_reader *self, const char *text, heading above[2])
{
    ih_cursor cursor = {text, 0, self->start.separator}, last[2] = {cursor, cursor};
    size_t count = 0;
    for (ih_cursor before = cursor;
         cursor.next < self->start.next && ih_cursor_next(&cursor, &self->record, IH_LOG_COLUMNS);
         before = cursor) {
        if (self->record.count == 0 || is_rule(&self->record))
            continue;
        last[1] = last[0];
        last[0] = before;
        count++;
    }
    for (size_t i = 0; i < 2 && i < count; i++) {
        ih_cursor_next(&last[i], &self->record, IH_LOG_COLUMNS);
        above[i] = heading_of(self, &self->record, false);
        if (above[i].count > self->log->columns)
            above[i] = heading_of(self, &self->record, true);
    }
    return count;
}

/* Between blanks, one name may stand over both a date and its clock time. Returns the clock's
 * column. */
static size_t unnamed_clock(ih_reader *self, const heading *names)
{
    ih_cursor cursor = self->start;
    ih_cursor_next(&cursor, &self->record, IH_LOG_COLUMNS);
    const ih_cell *cells = self->record.cells;
    for (size_t c = 1; cursor.separator == ' ' && names->count + 1 == self->log->columns &&
                       c < self->record.count;
         c++)
        if (ih_token_of(cells[c - 1]).content == IH_DATE &&
            ih_token_of(cells[c]).content == IH_CLOCK)
            return c;
    return SIZE_MAX;
}

/* Otherwise it is a title. Between blanks, names only line up when there is one for each column. */
static bool names_the_columns(ih_reader *self, const heading *row)
{
    const size_t columns = self->log->columns;
    if (self->start.separator == ' ' && columns > 1)
        return row->count == columns || unnamed_clock(self, row) != SIZE_MAX;
    return row->count > 1 || (row->count == 1 && columns == 1);
}

static bool is_bookkeeping(const ih_reader *self, const heading *names, size_t index)
{
    const char *name = names->text[index];
    if (self->labview)
        return index > 0 && (ih_same(name, "X_Value") || ih_same(name, "Comment"));
    const bool benchlink = strncmp(names->text[0], "Scan", 4) == 0 && names->count > 1;
    return benchlink && (index == 0 || strncmp(name, "Alarm ", 6) == 0);
}

static const char *with_unit(const char *name, const heading *units, size_t index, ih_pool *pool)
{
    const char *unit = index < units->count ? units->text[index] : "";
    return !*unit || ih_same(unit, "-")
               ? name
               : ih_format(pool, strchr("([", *unit) ? "%s %s" : "%s (%s)", name, unit);
}

static size_t count_cells(const heading *row, bool values)
{
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++) {
        const ih_token token = ih_token_of((ih_cell){row->text[i], strlen(row->text[i])});
        count += values ? ih_token_is_value(&token) : token.content == IH_WORDS;
    }
    return count;
}

/* A first row with one bad cell looks like a header, but for the true header above it. */
static int check_first_row(ih_reader *self, const heading above[2])
{
    const size_t columns = self->log->columns;
    if (columns < 2 || above[0].count != columns || count_cells(&above[0], true) + 1 != columns ||
        above[1].count != columns || count_cells(&above[1], false) != columns)
        return IH_OK;
    return ih_refuse(self->error, NULL,
                     "%s:%zu: the row that starts with '%s' has a cell that is not a number; mend "
                     "it or, if this line is the header, remove the one above",
                     self->log->path, above[0].line, above[0].text[0]);
}

int ih_name_columns(ih_reader *self, const char *text)
{
    ih_log *log = self->log;
    heading above[2] = {{0}}, none = {0};
    size_t skipped = read_above(self, text, above);
    IH_TRY(check_first_row(self, above));
    const bool has_units = is_units_row(&above[0]) && names_the_columns(self, &above[1]);
    const heading *units = has_units ? &above[0] : &none;
    const heading *names = names_the_columns(self, &above[has_units]) ? &above[has_units] : &none;
    const size_t gap = unnamed_clock(self, names);
    log->header_line = names->count ? names->line : self->start.line + 1;
    log->columns = names->count > log->columns ? names->count : log->columns;
    log->column = IH_NEW(self->pool, ih_log_column, log->columns);
    for (size_t c = 0; c < log->columns; c++) {
        const size_t index = c - (c > gap);
        const bool named = c != gap && index < names->count;
        log->column[c].name = named ? with_unit(names->text[index], units, index, self->pool) : "";
        log->column[c].bookkeeping = named && is_bookkeeping(self, names, index);
    }
    skipped -= (size_t)(names->count > 0) + has_units;
    if (skipped > 0)
        ih_log_note(self,
                    ih_format(self->pool, "skipped %zu line%s of text above the %s on line %zu",
                              skipped, skipped > 1 ? "s" : "", names->count ? "header" : "data",
                              log->header_line));
    return IH_OK;
}
