/* Where in a sheet the table lies, among constants, results and rows of other kinds.
 *
 * The longest run of values in one column, or else in one that holds times, marks the table's rows.
 * A column runs with the table if it has something in most of them. Empty columns part the sheet
 * into bands, and the cursor is told to pass over whatever does not run with the table. */
#include "tool/log/reader.h"

#include "tool/log/words.h"

#include <string.h>
#include <strings.h>

enum { SAMPLE_LINES = 3000, SAMPLE_ROWS = 300, HEADER_LINES = 3, LEAST_ROWS = 3 };

/* Values that no words interrupt. */
typedef struct {
    size_t count, first_line, last_line;
    ih_cell above; /* the words before it */
    size_t above_line;
    bool stamps;
} run;

typedef struct {
    size_t values, stamps, gaps, words; /* in the table's rows */
    size_t repeats;                     /* of a word above */
    ih_cell first_word, last_word;
    bool named, timed; /* named by words in the header, and as a time */
    bool in_header;
} usage;

typedef struct {
    ih_reader *reader;
    ih_cursor top;
    size_t width, spine, rows;
    run table;
    bool headed;
    usage *columns;
    bool *beside;
} sheet;

static size_t cell_count(const ih_record *record)
{
    return record->comment ? 0 : record->count < IH_LOG_COLUMNS ? record->count : IH_LOG_COLUMNS;
}

static bool names_time(ih_cell cell)
{
    IH_SCRATCH(scratch);
    return cell.length > 0 && ih_names_time(ih_cell_text(cell, &scratch));
}

/* Times count before length. */
static void offer(sheet *self, const run *own, size_t column, bool *timed)
{
    if (own->count == 0 || (*timed && own->count <= self->table.count))
        return;
    const bool times = own->count >= LEAST_ROWS && (own->stamps || names_time(own->above));
    if (times || (!*timed && own->count > self->table.count)) {
        self->table = *own;
        self->spine = column;
        *timed = times;
    }
}

static void find_rows(sheet *self, ih_pool *pool)
{
    ih_record *record = &self->reader->record;
    run *runs = NULL;
    bool timed = false;
    size_t longest = 0;
    ih_cursor cursor = self->top;
    for (size_t lines = 0; lines < SAMPLE_LINES && longest < SAMPLE_ROWS &&
                           ih_cursor_next(&cursor, record, IH_LOG_COLUMNS);
         lines += record->count > 0) {
        for (size_t c = 0; c < cell_count(record); c++) {
            if (c == self->width) {
                IH_GROW(pool, runs, self->width);
                self->width++;
            }
            const ih_token token = ih_token_of(record->cells[c]);
            run *own = &runs[c];
            if (token.content == IH_WORDS) {
                offer(self, own, c, &timed);
                *own = (run){.above = record->cells[c], .above_line = record->line};
            } else if (ih_token_is_value(&token)) {
                own->first_line = own->count++ ? own->first_line : record->line;
                own->last_line = record->line;
                own->stamps = token.has_clock;
                longest = own->count > longest ? own->count : longest;
            }
        }
    }
    for (size_t c = 0; c < self->width; c++)
        offer(self, &runs[c], c, &timed);
    self->headed = self->table.above_line > 0 &&
                   self->table.above_line + HEADER_LINES + 1 >= self->table.first_line;
}

static bool are_same(ih_cell a, ih_cell b)
{
    return a.length == b.length && strncasecmp(a.text, b.text, a.length) == 0;
}

static void count_cell(usage *self, ih_cell cell, bool in_header)
{
    const ih_token token = ih_token_of(cell);
    if (in_header) {
        self->in_header |= token.content != IH_EMPTY;
        self->named |= token.content == IH_WORDS;
        self->timed |= token.content == IH_WORDS && names_time(cell);
        return;
    }
    self->values += ih_token_is_value(&token);
    self->gaps += token.content == IH_GAP;
    self->stamps += token.content == IH_DATE || token.content == IH_CLOCK;
    if (token.content != IH_WORDS)
        return;
    if (self->words++ == 0)
        self->first_word = cell;
    else
        self->repeats += are_same(cell, self->first_word) || are_same(cell, self->last_word);
    self->last_word = cell;
}

static void count_cells(sheet *self)
{
    ih_record *record = &self->reader->record;
    const run *table = &self->table;
    /* A header may have a row of groups above it. */
    const size_t first = self->headed ? table->above_line - 1 : table->first_line;
    for (ih_cursor cursor = self->top;
         cursor.line < table->last_line && ih_cursor_next(&cursor, record, IH_LOG_COLUMNS);) {
        const bool in_header = record->line < table->first_line;
        const bool title = record->line < table->above_line && (cell_count(record) <= self->spine ||
                                                                !record->cells[self->spine].length);
        if (record->line < first || title)
            continue;
        self->rows +=
            !in_header && cell_count(record) > self->spine && record->cells[self->spine].length > 0;
        for (size_t c = 0; c < cell_count(record) && c < self->width; c++)
            if (record->line >= table->above_line || !self->columns[c].in_header)
                count_cell(&self->columns[c], record->cells[c], in_header);
    }
}

static bool is_empty(const usage *self)
{
    return self->values + self->gaps + self->words == 0 && !self->in_header;
}

/* Readings, times that may be written only once a day, or a label or a unit in each row. */
static bool runs_with_table(const sheet *self, size_t c)
{
    const usage *own = &self->columns[c];
    const size_t readings = own->values + own->gaps;
    if (own->timed && 10 * (own->values + own->words) >= 9 * self->rows)
        return true;
    if (own->words > readings)
        return 10 * own->words >= 9 * self->rows && own->repeats > 0;
    return 2 * own->words <= readings &&
           (2 * readings >= self->rows ||
            (own->words == 0 && own->stamps > 0 && own->stamps == own->values && c < self->spine));
}

/* Another run has its own times. In a short sheet, a list of constants may be as long as the log.
 */
static bool band_is_foreign(const sheet *self, size_t first, size_t end)
{
    const usage *lead = &self->columns[first];
    const bool list = lead->words > 1 && lead->repeats == 0 && lead->values == 0 && self->headed;
    bool words = false, named = false, filled = false;
    for (size_t c = first; c < end; c++) {
        const usage *own = &self->columns[c];
        if ((own->timed && own->values >= LEAST_ROWS) || (!list && runs_with_table(self, c)))
            return false;
        words |= own->words > 0;
        named |= own->named;
        filled |= own->values > 0;
    }
    return words || !filled || (self->headed && !named);
}

/* What touches the table on its left is foreign if it has words, which a row does not start with.
 */
static void trim_left(const sheet *self, size_t first)
{
    size_t end = first;
    bool words = false;
    for (; end < self->spine && !runs_with_table(self, end); end++)
        words |= self->columns[end].words > 0 && self->columns[end].words < self->rows;
    for (size_t c = first; c < end && words; c++)
        self->beside[c] = true;
}

/* In a text file, a number just past the last column may have been put there by a stray separator,
 * which must be refused. */
static void trim_right(const sheet *self, size_t end)
{
    size_t first = end;
    for (size_t c = end - 1; c > self->spine && !runs_with_table(self, c); c--) {
        const usage *own = &self->columns[c];
        const bool results = own->values > 0 && own->words >= own->values && own->repeats == 0;
        if (own->in_header && !results)
            break;
        first = own->in_header || own->values == 0 || self->reader->spreadsheet ? c : first;
    }
    for (size_t c = first; c < end && self->headed; c++)
        self->beside[c] = true;
}

static void find_columns(const sheet *self)
{
    for (size_t first = 0, end = 0; first < self->width; first = end + 1) {
        for (end = first; end < self->width && !is_empty(&self->columns[end]);)
            end++;
        if (first <= self->spine && self->spine < end) {
            trim_left(self, first);
            trim_right(self, end);
        } else if (end > first && band_is_foreign(self, first, end)) {
            for (size_t c = first; c < end; c++)
                self->beside[c] = true;
        }
    }
}

static ih_content content_of(const ih_record *record, size_t c)
{
    return c < record->count ? ih_token_of(record->cells[c]).content : IH_EMPTY;
}

static size_t indent_of(const ih_record *record)
{
    size_t c = 0;
    while (c < cell_count(record) && record->cells[c].length == 0)
        c++;
    return c;
}

/* The deepest indent among the table's rows, and the kinds of cell that all such rows share. */
static size_t find_record(const sheet *self, ih_content *kinds)
{
    ih_record *record = &self->reader->record;
    size_t deepest = 0;
    for (ih_cursor cursor = self->top;
         cursor.line < self->table.last_line && ih_cursor_next(&cursor, record, IH_LOG_COLUMNS);) {
        const size_t indent = indent_of(record);
        if (record->line < self->table.first_line || indent < deepest || indent > self->spine ||
            indent == cell_count(record))
            continue;
        for (size_t c = 0; c < self->width && indent > 0; c++) {
            const ih_content own = content_of(record, c);
            kinds[c] = indent > deepest || own == kinds[c] ? own : IH_EMPTY;
        }
        deepest = indent;
    }
    return deepest;
}

/* 1 if the cells in a record's columns are like its own, -1 if not, and 0 if there are none. Until
 * the records' header has been passed, words there may be that. */
static int likeness(const sheet *self, const ih_content *kinds, bool past_header)
{
    size_t same = 0, other = 0, values = 0, wanted = 0;
    for (size_t c = 0; c < self->width; c++) {
        const ih_content own = content_of(&self->reader->record, c);
        if (!ih_token_is_value(&(ih_token){kinds[c]}))
            continue;
        wanted++;
        values += ih_token_is_value(&(ih_token){own});
        same += own == kinds[c] || own == IH_GAP;
        other += own != kinds[c] && own != IH_GAP && own != IH_EMPTY;
    }
    return values == 0 && !(past_header && other > 0) ? 0
           : other == 0 && 2 * same > wanted          ? 1
                                                      : -1;
}

/* A battery cycler indents its records under rows for their steps and cycles, and gives each kind a
 * header. A date that is written once a day also stands left of the other rows, but in a record. */
static bool find_indent(sheet *self, ih_pool *pool)
{
    ih_record *record = &self->reader->record;
    ih_content *kinds = IH_NEW(pool, ih_content, self->width);
    const size_t indent = find_record(self, kinds);
    size_t first_other = 0, records = 0;
    bool own_header = false;
    for (ih_cursor cursor = self->top; indent > 0 && cursor.line < self->table.last_line &&
                                       ih_cursor_next(&cursor, record, IH_LOG_COLUMNS);) {
        const bool values = ih_census_of(record).values > 0, left = indent_of(record) < indent;
        if (!values && cell_count(record) > 0 && records == 0) {
            own_header |= !left;
            first_other = 0;
        }
        records += values && !left;
        const bool header = record->line == self->table.above_line && names_time(self->table.above);
        const int like =
            values && left && !header ? likeness(self, kinds, own_header || records > 0) : 0;
        if (like > 0 && record->line >= self->table.first_line)
            return false;
        first_other = like < 0 && !first_other ? record->line : first_other;
    }
    if (!first_other || 2 * records < self->table.count)
        return false;
    self->top.indent = indent;
    self->top.indented_header = own_header;
    ih_log_note(self->reader, first_other,
                "starts left of the records in column %s; such rows were passed over",
                ih_column_letters(indent, pool));
    return true;
}

static bool note_beside(const sheet *self)
{
    IH_SCRATCH(scratch);
    const char *list = "";
    size_t listed = 0;
    for (size_t first = 0, last = 0; first < self->width; first = ++last) {
        if (!self->beside[first])
            continue;
        while (last + 1 < self->width && self->beside[last + 1])
            last++;
        if (listed++ < 8)
            list = ih_format(&scratch, "%s%s%s%s%s", list, *list ? ", " : "",
                             ih_column_letters(first, &scratch), last > first ? ":" : "",
                             last > first ? ih_column_letters(last, &scratch) : "");
    }
    if (listed > 0)
        ih_log_note(self->reader, 0,
                    "left out what stands beside the table, in %s%s; range under [data] overrides "
                    "this",
                    list, listed > 8 ? " and more" : "");
    return listed > 0;
}

bool ih_find_region(ih_reader *self, ih_cursor *top)
{
    IH_SCRATCH(scratch);
    sheet found = {self, *top};
    if (top->separator == ' ' || top->after_stamp || top->labels ||
        !ih_range_has_all_columns(&self->range))
        return false;
    find_rows(&found, &scratch);
    if (found.table.count < LEAST_ROWS)
        return false;
    if (find_indent(&found, &scratch)) {
        *top = found.top;
        return true;
    }
    found.columns = IH_NEW(&scratch, usage, found.width);
    found.beside = IH_NEW(self->scratch, bool, IH_LOG_COLUMNS);
    count_cells(&found);
    find_columns(&found);
    top->beside = note_beside(&found) ? found.beside : NULL;
    return top->beside;
}
