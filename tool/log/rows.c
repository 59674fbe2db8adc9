/* The rows of data, into one array for each column. */
#include "tool/log/reader.h"

#include <math.h>
#include <string.h>

enum { SAMPLE_ROWS = 2000 };

/* What a column's numbers show of their decimal mark, indexed by mark == ','. */
typedef struct {
    bool decimal[2];
} habits;

typedef struct {
    ih_reader *reader;
    habits *columns, file;
    ih_token *tokens;
    size_t text_lines, first_text_line;
    size_t short_line, short_count; /* the first row with fewer cells than the one before */
    size_t previous_count, widest_first;
    bool labelled;       /* rows start with words */
    size_t pending_line; /* a line that starts with words: a footer, unless rows follow it */
} table;

static void learn_habits(table *self)
{
    ih_reader *reader = self->reader;
    ih_cursor cursor = reader->start;
    const ih_record *record = &reader->record;
    for (size_t row = 0;
         row < SAMPLE_ROWS && ih_cursor_next(&cursor, &reader->record, IH_LOG_COLUMNS); row++) {
        const ih_census census = ih_census_of(record);
        self->labelled |= row == 0 && !census.leads_with_value;
        for (size_t c = 0; (self->labelled || census.leads_with_value) && c < record->count &&
                           c < reader->log->columns;
             c++) {
            const ih_token token = ih_token_of(record->cells[c]);
            if (token.content != IH_NUMERAL)
                continue;
            if (token.mark && !token.groupable)
                self->file.decimal[token.mark == ','] =
                    self->columns[c].decimal[token.mark == ','] = true;
        }
    }
}

/* 1 where the mark in a number like 1,234 is decimal, 1000 where it parts thousands, 0 if unclear.
 */
static double grouping(const table *self, size_t column, char mark)
{
    const bool comma = mark == ',';
    const habits *own = &self->columns[column];
    if (self->reader->options->decimal)
        return self->reader->options->decimal == mark ? 1 : 1000;
    if (own->decimal[comma] || own->decimal[!comma])
        return own->decimal[comma] ? 1 : 1000;
    if (self->file.decimal[comma])
        return 1;
    return self->file.decimal[!comma] || (comma && self->reader->start.separator == ',') ? 0 : 1;
}

static void note_junk(const table *self, size_t index, const char *cause)
{
    ih_log_column *column = &self->reader->log->column[index];
    const ih_record *record = &self->reader->record;
    if (column->junk++ > 0)
        return;
    const ih_cell cell = record->cells[index];
    column->junk_line = record->line;
    column->junk_text =
        ih_cell_text((ih_cell){cell.text, cell.length < 60 ? cell.length : 60}, self->reader->pool);
    column->junk_cause = cause;
}

static double store_value(const table *self, size_t index, size_t capacity)
{
    ih_log *log = self->reader->log;
    ih_log_column *column = &log->column[index];
    const ih_token *token = &self->tokens[index];
    const bool stamp = token->content != IH_NUMERAL, stamped = column->clocks > 0 || column->dates;
    if (column->present > 0 &&
        (stamp != stamped || (token->content == IH_DATE) != (column->dates != NULL))) {
        note_junk(self, index, "is not of the same kind as the cells above it");
        return NAN;
    }
    const double factor = token->groupable ? grouping(self, index, token->mark) : 1;
    if (factor == 0)
        note_junk(self, index,
                  "may have a decimal mark or a thousands mark; set decimal = point or comma under "
                  "[data]");
    if (token->content == IH_DATE) {
        column->dates = column->dates ? column->dates : ih_doubles(self->reader->scratch, capacity);
        column->dates[log->rows] = token->date;
    }
    column->present++;
    column->clocks += token->has_clock;
    column->short_clocks += token->short_clock;
    column->fractions += token->fraction;
    return factor > 1 ? round(token->value * factor) : token->value;
}

static void store_row(const table *self, size_t capacity)
{
    ih_log *log = self->reader->log;
    const ih_record *record = &self->reader->record;
    for (size_t c = 0; c < log->columns; c++) {
        const bool given = c < record->count;
        if (given && self->tokens[c].content == IH_WORDS)
            note_junk(self, c,
                      "is not a number; if it marks a missing reading, set missing under [data]");
        log->column[c].values[log->rows] =
            given && ih_token_is_value(&self->tokens[c]) ? store_value(self, c, capacity) : NAN;
    }
    log->lines[log->rows++] = (uint32_t)record->line;
}

static ih_census tokenise(const table *self)
{
    const ih_record *record = &self->reader->record;
    const char *missing = self->reader->options->missing;
    const ih_token mark = ih_token_of((ih_cell){missing, missing ? strlen(missing) : 0});
    ih_census census = {0};
    for (size_t c = 0; c < record->count && c < IH_LOG_COLUMNS; c++) {
        ih_token *token = &self->tokens[c];
        *token = ih_token_of(record->cells[c]);
        if (missing && (ih_cell_is(record->cells[c], missing) ||
                        (mark.content == IH_NUMERAL && token->content == IH_NUMERAL &&
                         token->value == mark.value)))
            token->content = IH_GAP;
        census.leads_with_value |= ih_token_is_value(token) && census.words == 0;
        census.values += ih_token_is_value(token);
        census.gaps += token->content == IH_GAP;
        census.words += token->content == IH_WORDS;
    }
    return census;
}

static int check_width(table *self)
{
    const ih_reader *reader = self->reader;
    const ih_record *record = &reader->record;
    const ih_log *log = reader->log;
    size_t width = record->count < IH_LOG_COLUMNS ? record->count : IH_LOG_COLUMNS;
    while (width > 0 && !ih_token_is_value(&self->tokens[width - 1]))
        width--;
    self->widest_first = log->rows == 0 ? record->count : self->widest_first;
    /* A stray separator would shift the row's values into the wrong columns. */
    if (width > log->columns ||
        (width > self->widest_first && *log->column[self->widest_first - 1].name &&
         !*log->column[width - 1].name))
        return ih_refuse(reader->error, NULL,
                         "%s:%zu: has %zu fields, more than the header and the first row",
                         log->path, record->line, record->count);
    if (reader->start.separator == ' ' && self->short_line && width > self->short_count)
        return ih_refuse(reader->error, NULL,
                         "%s:%zu: has too few fields, and between blanks there is no telling which "
                         "is missing; write NaN in its place",
                         log->path, self->short_line);
    if (record->count < self->previous_count) {
        self->short_line = record->line;
        self->short_count = record->count;
    }
    self->previous_count = record->count;
    return IH_OK;
}

static int take_line(table *self, size_t capacity)
{
    const ih_reader *reader = self->reader;
    const ih_record *record = &reader->record;
    const ih_census census = record->comment ? (ih_census){.words = 1} : tokenise(self);
    const bool row = self->labelled ? census.values > 1 : census.leads_with_value;
    const bool all_missing = census.words == 0 && census.gaps > 0 && !strchr("-=_", *record->start);
    if (row || all_missing) {
        if (self->pending_line)
            return ih_refuse(
                reader->error, NULL,
                "%s:%zu: this row among the data does not start with a number or a time",
                reader->log->path, self->pending_line);
        IH_TRY(check_width(self));
        store_row(self, capacity);
        return IH_OK;
    }
    if (self->text_lines++ == 0)
        self->first_text_line = record->line;
    const bool damaged =
        !record->comment && !reader->labview && (census.values > 0 || reader->log->columns == 1);
    if (damaged && !self->pending_line)
        self->pending_line = record->line;
    return IH_OK;
}

static size_t count_lines(const char *text)
{
    size_t lines = 1;
    for (const char *at = text; *at; at++)
        lines += (*at == '\n') | ((*at == '\r') & (at[1] != '\n'));
    return lines;
}

int ih_read_rows(ih_reader *self)
{
    ih_log *log = self->log;
    const size_t capacity = count_lines(self->start.next);
    if (capacity > IH_LOG_ROWS + 1 || capacity * log->columns > IH_LOG_CELLS)
        return ih_refuse(self->error, log->path,
                         "has %zu lines of %zu columns; the limits are %d rows and %d cells",
                         capacity - 1, log->columns, IH_LOG_ROWS, IH_LOG_CELLS);
    log->lines = IH_NEW(self->pool, uint32_t, capacity);
    for (size_t c = 0; c < log->columns; c++)
        log->column[c].values = ih_doubles(self->pool, capacity);
    table rows = {self, IH_NEW(self->scratch, habits, log->columns),
                  .tokens = IH_NEW(self->scratch, ih_token, IH_LOG_COLUMNS)};
    learn_habits(&rows);
    for (ih_cursor cursor = self->start; ih_cursor_next(&cursor, &self->record, IH_LOG_COLUMNS);)
        if (self->record.count > 0)
            IH_TRY(take_line(&rows, capacity));
    if (rows.text_lines > 0)
        ih_log_note(
            self, ih_format(self->pool,
                            "skipped %zu line%s of text among or below the data, from line %zu",
                            rows.text_lines, rows.text_lines > 1 ? "s" : "", rows.first_text_line));
    return log->rows ? IH_OK : ih_refuse(self->error, log->path, "has no rows of data");
}
