/* Which lines are rows of data, and whether they fit the table. */
#include "tool/log/table/values.h"

#include <string.h>

typedef struct {
    ih_reader *reader;
    ih_values values;
    size_t text_lines, first_text_line;
    size_t short_line, short_count; /* the first row with fewer cells than the one before */
    size_t previous_count, widest_first;
    size_t pending_line; /* a line that starts with words: a footer, unless rows follow it */
    bool pending_header; /* it names other columns */
    size_t previous_fields, gap_line; /* a row with fewer fields than the one before */
    bool gap_noted;
    ih_words marks; /* of missing readings */
    ih_cursor cursor;
    ih_footer footer;
    ih_cell previous_label;
    bool ended, beside_noted;
} table;

/* Marks that are numbers wait until the times are known. */
static bool marks_missing(const table *self, ih_cell cell)
{
    for (size_t i = 0; i < self->marks.count; i++)
        if (ih_cell_is(cell, self->marks.word[i]))
            return true;
    return self->marks.count > 1 && ih_cell_is(cell, self->reader->options->missing);
}

static ih_census tokenise(const table *self)
{
    const ih_record *record = &self->reader->record;
    ih_census census = {0};
    for (size_t c = 0; c < record->count && c < IH_LOG_COLUMNS; c++) {
        ih_token *token = &self->values.tokens[c];
        *token = ih_token_of(record->cells[c]);
        if (token->content == IH_WORDS && marks_missing(self, record->cells[c]))
            token->content = IH_GAP;
        census.leads_with_value |= ih_token_is_value(token) && census.words == 0;
        census.values += ih_token_is_value(token);
        census.gaps += token->content == IH_GAP;
        census.stamps += token->has_clock;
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
    while (width > 0 && !ih_token_is_value(&self->values.tokens[width - 1]))
        width--;
    /* Past an empty cell or a label, numbers are no longer the table's. */
    if (width > log->columns && log->rows > 0 && reader->header && reader->start.separator != ' ' &&
        (reader->spreadsheet || !ih_token_is_value(&self->values.tokens[log->columns]))) {
        if (!self->beside_noted)
            ih_log_note(reader, record->line, "left out what stands right of the table");
        self->beside_noted = true;
        return IH_OK;
    }
    self->widest_first = log->rows == 0 ? record->count : self->widest_first;
    /* A stray separator would shift the row's values into the wrong columns. */
    if (width > log->columns ||
        (width > self->widest_first && *log->column[self->widest_first - 1].name &&
         !*log->column[width - 1].name))
        return ih_refuse(
            reader->error, NULL,
            "%s:%zu: has %zu fields, more than the header and the first row; mend it or, if the "
            "last are no part of the table, set range = A:%s under [data]",
            log->path, record->line, record->count,
            ih_column_letters((width > log->columns ? log->columns : self->widest_first) - 1,
                              reader->scratch));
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

/* Such a row may have been cut where the logger stopped and started again. */
static void watch_fields(table *self)
{
    const ih_record *record = &self->reader->record;
    if (self->gap_line && record->fields > self->previous_fields && !self->gap_noted) {
        ih_log_note(self->reader, self->gap_line,
                    "has fewer fields than the rows around it, so its last may be cut short");
        self->gap_noted = true;
    }
    self->gap_line =
        record->fields < self->previous_fields && !self->reader->ragged ? record->line : 0;
    self->previous_fields = record->fields;
}

static int take_row(table *self)
{
    const ih_reader *reader = self->reader;
    if (self->footer.line && ih_is_below_the_table(&self->values, &self->footer, self->cursor)) {
        ih_log_note(reader, self->footer.line,
                    "the table ends above this line, and the rest was left out");
        self->ended = true;
        return IH_OK;
    }
    if (self->pending_line && self->pending_header)
        return ih_refuse_line(
            reader, self->pending_line,
            "a header among the data has other names or units than the rows above "
            "it; set range = 1:%zu under [data] for those, or skip = %zu for the "
            "rows below",
            self->footer.line - 1, self->footer.line - 1);
    if (self->pending_line)
        return ih_refuse_line(
            reader, self->pending_line,
            "this row among the data does not start with a number or a time; mend "
            "it or, if the table ends there, set range = 1:%zu under [data]",
            self->pending_line - 1);
    self->footer = (ih_footer){0};
    self->previous_label = reader->record.cells[0];
    IH_TRY(check_width(self));
    watch_fields(self);
    ih_values_store(&self->values);
    return IH_OK;
}

/* Such as "Step,2,Rest" among the records. A damaged record would have as many cells as they do. */
static bool is_labelled_otherwise(const table *self)
{
    const ih_reader *reader = self->reader;
    const ih_cell label = reader->record.cells[0];
    return label.length > 2 && reader->log->columns > 1 && !reader->labview &&
           reader->start.separator != ' ' && self->previous_count > 0 &&
           (reader->record.count != self->previous_count ||
            self->values.tokens[1].content == IH_WORDS) &&
           strspn(label.text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ") > 2;
}

/* Such as "10:02:00,heater on": a time and words, which end before the table's columns do. */
static bool is_timed_remark(const table *self, const ih_census *census)
{
    const ih_record *record = &self->reader->record;
    if (census->words != 1 || record->count > IH_LOG_COLUMNS ||
        record->count >= self->previous_count ||
        self->values.tokens[record->count - 1].content != IH_WORDS)
        return false;
    for (size_t c = 1; c < record->count; c++)
        if (self->values.tokens[c].content == IH_NUMERAL)
            return false;
    return self->reader->log->column[self->reader->order[record->count - 1]].present > 0;
}

/* Where rows start with a label, one whose only reading is missing or a word has one value left. */
static bool is_labelled_row(const table *self, const ih_census *census)
{
    const ih_cell label = self->reader->record.cells[0];
    const bool same_label = label.length == self->previous_label.length && label.length > 0 &&
                            strncmp(label.text, self->previous_label.text, label.length) == 0;
    return census->values > 1 ||
           (census->values == 1 && (census->gaps > 0 || census->stamps > 0 || same_label));
}

static void take_text(table *self, const ih_census *census)
{
    ih_reader *reader = self->reader;
    const ih_record *record = &reader->record;
    const ih_interruption kind = ih_follow_header(reader);
    if (self->text_lines++ == 0)
        self->first_text_line = record->line;
    ih_footer_add(&self->footer, reader,
                  reader->log->rows ? reader->log->lines[reader->log->rows - 1] : 0);
    self->footer.other_header |= kind == IH_OTHER_HEADER && census->values == 0;
    /* What stands before a repeated header is its preamble. */
    if (kind == IH_HEADER_AGAIN) {
        self->footer = (ih_footer){0};
        self->pending_line = self->previous_count = self->short_line = 0;
        return;
    }
    const bool damaged = !record->comment && (census->values > 0 || reader->log->columns == 1) &&
                         !is_labelled_otherwise(self);
    if (!self->pending_line && (damaged || kind == IH_OTHER_HEADER)) {
        self->pending_line = record->line;
        self->pending_header = kind == IH_OTHER_HEADER && (!damaged || reader->labview);
    }
}

static int take_line(table *self)
{
    ih_reader *reader = self->reader;
    const ih_record *record = &reader->record;
    if (reader->labview && ih_labview_takes(reader))
        return IH_OK;
    const ih_census census = record->comment ? (ih_census){.words = 1} : tokenise(self);
    const bool stamp_alone =
        (reader->start.after_stamp && census.values == 1 && census.words > 0) ||
        (!record->comment && census.leads_with_value && record->start != reader->cut_line &&
         is_timed_remark(self, &census));
    const bool row = self->values.labelled ? is_labelled_row(self, &census)
                                           : census.leads_with_value && !stamp_alone;
    const bool all_missing = census.words == 0 && census.gaps > 0 && !strchr("-=_", *record->start);
    if (record->start == reader->cut_line && !record->comment && (row || all_missing) &&
        ih_is_cut_short(reader, self->values.tokens, self->previous_fields)) {
        ih_log_note(reader, record->line, "left out this last line, which seems cut short");
        return IH_OK;
    }
    if (row || all_missing)
        return take_row(self);
    take_text(self, stamp_alone ? &(ih_census){0} : &census);
    return IH_OK;
}

/* But for empty ones. */
static size_t count_lines(const char *text)
{
    size_t lines = 1;
    for (const char *at = text; *at; at++)
        lines += ((*at == '\n') | (*at == '\r')) & (at[1] != '\n');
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
    table rows = {self, ih_values_open(self, capacity)};
    if (self->options->missing)
        rows.marks = ih_words_split(self->options->missing, self->scratch);
    for (rows.cursor = self->start;
         !rows.ended && ih_cursor_next(&rows.cursor, &self->record, IH_LOG_COLUMNS);)
        if (self->record.count > 0)
            IH_TRY(take_line(&rows));
    if (log->rows == 0)
        return ih_refuse_line(self, 0, "has no rows of data");
    ih_drop_totals(self);
    if (rows.text_lines > 2 * log->rows && (rows.values.labelled || log->rows == 1))
        return ih_refuse_line(self, rows.first_text_line,
                              "found no table: this line and %zu more are not numbers parted by a "
                              "separator",
                              rows.text_lines - 1);
    if (rows.text_lines > 0 && !(rows.ended && rows.footer.line == rows.first_text_line))
        ih_log_note(self, 0, "skipped %zu line%s of text among or below the data, from line %zu",
                    rows.text_lines, rows.text_lines > 1 ? "s" : "", rows.first_text_line);
    if (log->columns == 1 && rows.values.file.decimal[1] && !self->header &&
        !self->options->decimal)
        ih_log_note(self, 0,
                    "read its commas as decimal marks; separator under [data] overrides this");
    return IH_OK;
}
