/* What follows a table: results, constants or another table, which are no rows of the log. */
#include "tool/log/table/values.h"

#include "tool/log/words.h"

#include <math.h>

/* A block of results is no longer than this, and a step of the log no more times the one before. */
enum { MOST_LINES = 40, MOST_STEPS = 10 };

static bool has_few_lines_left(ih_cursor cursor)
{
    ih_cell first;
    ih_record record = {.cells = &first};
    size_t lines = 0;
    while (lines <= MOST_LINES && ih_cursor_next(&cursor, &record, 1))
        lines += record.count > 0;
    return lines <= MOST_LINES;
}

/* Whether the row has values of the table's kinds, and its first goes on from those above it. */
static bool goes_on(const ih_values *self, bool *alike)
{
    const ih_reader *reader = self->reader;
    const ih_log *log = reader->log;
    size_t lead = SIZE_MAX;
    for (size_t i = 0; i < log->columns; i++) {
        const size_t c = reader->order[i];
        const bool given = i < reader->record.count && ih_token_is_value(&self->tokens[i]);
        if (log->column[c].present == log->rows) {
            lead = lead == SIZE_MAX ? i : lead;
            *alike &= given && self->tokens[i].content == self->columns[c].content;
        }
    }
    if (lead >= reader->record.count ||
        self->tokens[lead].content != self->columns[reader->order[lead]].content)
        return lead == SIZE_MAX;
    const double *last = log->column[reader->order[lead]].values + log->rows - 1;
    const double step = self->tokens[lead].value - *last;
    return self->tokens[lead].content != IH_NUMERAL ||
           (step > 0 && (log->rows < 2 || step <= MOST_STEPS * fabs(*last - last[-1])));
}

bool ih_is_below_the_table(const ih_values *self, const ih_footer *footer, ih_cursor cursor)
{
    bool alike = true;
    if (self->reader->log->rows == 0 || footer->names_time || goes_on(self, &alike))
        return false;
    if (footer->other_header && self->reader->header && !footer->keeps_names)
        return footer->after_blank || has_few_lines_left(cursor);
    return footer->after_blank && (footer->values || !alike) && has_few_lines_left(cursor);
}

void ih_footer_add(ih_footer *self, const ih_reader *reader, size_t last_row_line)
{
    IH_SCRATCH(scratch);
    const ih_record *record = &reader->record;
    const bool values = ih_census_of(record).values > 0;
    if (!self->line)
        *self = (ih_footer){record->line, record->line > last_row_line + 1};
    self->values |= values;
    for (size_t i = 0; i < record->count && i < reader->log->columns && !values; i++) {
        const char *text = ih_cell_text(record->cells[i], &scratch);
        self->names_time |= record->count > 1 && ih_names_time(text);
        self->keeps_names |= *text && ih_same(text, reader->state[i].heading);
    }
}

/* In every column that it fills, of which at least two vary. They may have been rounded. */
static bool sums_up(const ih_reader *self, size_t row, bool means)
{
    const ih_log *log = self->log;
    size_t varying = 0;
    for (size_t c = 0; c < log->columns; c++) {
        const double *values = log->column[c].values;
        double sum = 0, count = 0, low = INFINITY, high = -INFINITY;
        for (size_t above = 0; above < row && !isnan(values[row]); above++) {
            sum += isnan(values[above]) ? 0 : values[above];
            count += !isnan(values[above]);
            low = values[above] < low ? values[above] : low;
            high = values[above] > high ? values[above] : high;
        }
        if (!isnan(values[row]) &&
            (ih_is_stamped(self, c) ||
             !(fabs(values[row] - (means ? sum / count : sum)) <= 2e-3 * (high - low))))
            return false;
        varying += high > low;
    }
    return varying > 1;
}

void ih_drop_totals(const ih_reader *self)
{
    enum { MOST_TOTALS = 3, LEAST_ROWS = 5 };
    ih_log *log = self->log;
    for (size_t count = MOST_TOTALS; count > 0; count--) {
        const size_t row = log->rows - count;
        if (log->rows < count + LEAST_ROWS ||
            !(sums_up(self, row, false) || sums_up(self, row, true)))
            continue;
        ih_log_note(self, log->lines[row],
                    "holds the sums or means of the rows above it, so the table ends there");
        for (ih_log_column *column = log->column; column < log->column + log->columns; column++)
            for (size_t dropped = row; dropped < log->rows; dropped++)
                column->present -= isnan(column->values[dropped]) == 0;
        log->rows = row;
        return;
    }
}
