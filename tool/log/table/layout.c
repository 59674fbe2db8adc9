/* Where the data are, and what separates their cells, judged from the first lines. */
#include "tool/log/reader.h"

#include "tool/log/words.h"

#include <string.h>
#include <strings.h>

enum { SAMPLE_LINES = 3000, SAMPLE_ROWS = 300, HEADER_LINES = 3, MOST_NAMES = 64, MOST_BLOCKS = 8 };

ih_census ih_census_of(const ih_record *record)
{
    ih_census self = {0};
    for (size_t i = 0; i < record->count && i < IH_LOG_COLUMNS && !record->comment; i++) {
        const ih_token token = ih_token_of(record->cells[i]);
        const bool value = ih_token_is_value(&token);
        self.leads_with_value |= value && self.words == 0;
        self.values += value;
        self.gaps += token.content == IH_GAP || token.content == IH_EMPTY;
        self.words += token.content == IH_WORDS;
        self.stamps += token.has_clock;
        self.marks += token.content == IH_GAP;
        self.letters += record->cells[i].length;
        self.value_letters += token.content != IH_WORDS ? record->cells[i].length : 0;
    }
    return self;
}

static bool is_data(const ih_census *self)
{
    return self->leads_with_value && self->values + self->gaps >= self->words;
}

typedef struct {
    ih_cursor start;
    size_t columns;
    size_t header_cells; /* in the line above the data */
    double score;        /* the share of all the letters that are values in the data */
    bool pure;           /* several rows have little but values */
    bool like_a_log;
} layout;

typedef struct {
    ih_cursor before;
    ih_census census;
    size_t count, fields;
} line;

/* Rows may also start with a label, in a file where none starts with a value. Such a row may have
 * its time alone, if its reading is missing or is a word. */
static bool is_row(const line *self, bool labelled)
{
    const ih_census *census = &self->census;
    if (!labelled)
        return is_data(census);
    return census->values > 1 ||
           (census->values == 1 && self->count > 2 && census->stamps + census->marks > 0);
}

static size_t sample(ih_reader *self, ih_cursor cursor, line *lines)
{
    size_t count = 0, rows = 0;
    for (ih_cursor before = cursor; count < SAMPLE_LINES && rows < SAMPLE_ROWS &&
                                    ih_cursor_next(&cursor, &self->record, IH_LOG_COLUMNS);
         before = cursor) {
        if (self->record.count == 0)
            continue;
        lines[count] =
            (line){before, ih_census_of(&self->record), self->record.count, self->record.fields};
        /* A terminal stamps its titles too. */
        if (cursor.after_stamp && lines[count].census.values == 1)
            lines[count].census.leads_with_value = false;
        rows += is_row(&lines[count++], false);
    }
    return count;
}

/* A date or a number may stand in a preamble too, but then a line of words follows it, and it is
 * narrower than the rows. */
static size_t first_row(const line *lines, size_t count, bool labelled)
{
    size_t widest = 0;
    for (size_t i = 0; i < count; i++)
        if (is_row(&lines[i], labelled) && lines[i].census.values > widest)
            widest = lines[i].census.values;
    size_t first = count;
    for (size_t i = 0; i < count && widest > labelled; i++) {
        const ih_census *census = &lines[i].census;
        if (!is_row(&lines[i], labelled)) {
            first = census->words > 0 && census->values < widest ? count : first;
            continue;
        }
        /* So may a lone number, as a title. */
        if (lines[i].fields == 1 && widest > 1 && first == count)
            continue;
        first = first < count ? first : i;
        if (census->values == widest || (census->values > 1 && census->words == 0 && i > first))
            break;
    }
    return first;
}

/* Rows with no words among them, and what the lines just above say of them. */
typedef struct {
    size_t first, rows, width;
    bool headed, timed, stamped;
    bool apart; /* a blank line parts its header from the rows before */
} stretch;

static bool names_a_time(ih_reader *self, const line *above)
{
    IH_SCRATCH(scratch);
    ih_cursor cursor = above->before;
    ih_cursor_next(&cursor, &self->record, IH_LOG_COLUMNS);
    for (size_t c = 0; c < above->count && c < MOST_NAMES; c++)
        if (ih_names_time(ih_cell_text(self->record.cells[c], &scratch)))
            return true;
    return false;
}

/* `start` is the line after the stretch before. */
static stretch stretch_at(ih_reader *self, const line *lines, size_t count, size_t start,
                          size_t first, bool labelled)
{
    stretch own = {first, 0, first < count ? lines[first].count : 0};
    while (first + own.rows < count && is_row(&lines[first + own.rows], labelled))
        own.rows++;
    own.stamped = own.rows > 0 && lines[first].census.stamps > 0;
    own.apart =
        start > 0 && start < count && lines[start].before.line > lines[start - 1].before.line + 1;
    for (size_t i = first; own.rows > 0 && i > start && i + HEADER_LINES > first; i--) {
        const line *above = &lines[i - 1];
        if (above->count < lines[first].census.values || above->census.values > above->census.words)
            continue;
        own.headed = true;
        own.timed |= names_a_time(self, above);
    }
    return own;
}

/* Whether one stretch is a block of constants, and a later one the log. A logger that starts again
 * keeps its times and its width, and one that writes a remark gives it no blank line. */
static bool is_block_above(const stretch *block, const stretch *log)
{
    if (!log->headed || log->rows < 2)
        return false;
    if (block->timed || block->stamped)
        return block->rows == 1 && log->timed && (block->width != log->width || !block->timed);
    if (log->timed || log->stamped)
        return block->headed || block->rows == 1;
    return block->headed && block->rows <= 2 && log->rows >= 4 * block->rows && log->apart;
}

static stretch find_log(ih_reader *self, const line *lines, size_t count, size_t first,
                        bool labelled)
{
    stretch chosen = stretch_at(self, lines, count, 0, first, labelled), last = chosen;
    for (size_t tried = 0; tried < MOST_BLOCKS && last.first + last.rows < count &&
                           !((last.timed || last.stamped) && last.rows > 1);
         tried++) {
        const size_t start = last.first + last.rows;
        last = stretch_at(self, lines, count, start,
                          start + first_row(lines + start, count - start, labelled), labelled);
        chosen = is_block_above(&chosen, &last) ? last : chosen;
    }
    return chosen;
}

static layout try_layout(ih_reader *self, ih_cursor cursor, line *lines)
{
    const size_t count = sample(self, cursor, lines);
    size_t first = first_row(lines, count, false);
    const bool labelled = first == count;
    first = labelled ? first_row(lines, count, true) : first;
    const stretch table = find_log(self, lines, count, first, labelled);
    first = table.first;
    layout found = {.start = first < count ? lines[first].before : cursor,
                    .like_a_log =
                        table.rows > 1 && (table.timed || table.stamped || !table.headed)};
    double letters = 0, value_letters = 0, row_letters = 0;
    for (size_t i = 0; i < count; i++) {
        letters += (double)lines[i].census.letters;
        if (i < first || !is_row(&lines[i], labelled))
            continue;
        value_letters += (double)lines[i].census.value_letters;
        row_letters += (double)lines[i].census.letters;
        found.columns = lines[i].count > found.columns ? lines[i].count : found.columns;
    }
    found.header_cells = first > 0 && first < count ? lines[first - 1].count : 0;
    found.pure = table.rows > 1 && value_letters > 0.9 * row_letters;
    found.score = letters > 0 ? value_letters / letters : 0;
    return found;
}

/* "1,5" is two whole numbers, unless a header of one cell or the user says that it is one. */
static bool splits_one_column(const ih_reader *self, const layout *tried)
{
    if (tried->start.separator != ',')
        return true;
    return self->options->decimal != ',' && tried->header_cells != 1 &&
           (!self->options->one_column || tried->header_cells == tried->columns);
}

static layout detect(ih_reader *self, ih_cursor cursor, line *lines)
{
    layout best = {cursor};
    size_t absent = 0;
    for (const char *separator = "\t;,| "; *separator; separator++) {
        /* All those that the text lacks give one layout. */
        if (*separator != ' ' && !strchr(cursor.next, *separator) && absent++ > 0)
            continue;
        cursor.separator = *separator;
        const layout tried = try_layout(self, cursor, lines);
        const bool splits =
            best.columns == 1 && tried.columns > 1 && splits_one_column(self, &tried);
        /* Blanks win only clearly, since they also pad cells and part words. */
        const double margin = splits ? 0.7 : *separator == ' ' ? 1.25 : 1.05;
        /* The letters of a short file are mostly its header's, so one that fits settles it. */
        if (tried.header_cells == tried.columns &&
            (*separator == ',' ? splits : *separator != ' ' && tried.columns > 1 && tried.pure))
            return tried;
        if (tried.score > margin * best.score)
            best = tried;
    }
    return best;
}

/* What follows the stamp that a serial terminal has put before its lines, or NULL. */
static const char *find_terminal_mark(const char *text)
{
    static const char *const marks[] = {" -> ", "] ", " > "};
    for (size_t lines = 0; *text && lines < 20; lines++) {
        const size_t length = strcspn(text, "\r\n"), bracket = *text == '[';
        for (size_t i = 0; i < IH_LENGTH(marks); i++) {
            const char *end = memmem(text + bracket, length - bracket, marks[i], strlen(marks[i]));
            if (end &&
                ih_token_of((ih_cell){text + bracket, (size_t)(end - text) - bracket}).has_clock)
                return marks[i];
        }
        text += length + strspn(text + length, "\r\n");
    }
    return NULL;
}

static void find_table(ih_reader *self)
{
    IH_SCRATCH(scratch);
    line *lines = IH_NEW(&scratch, line, SAMPLE_LINES);
    ih_cursor cursor = self->top;
    const char *text = cursor.next;
    if (!cursor.separator && strncasecmp(text, "sep=", 4) == 0 && text[4] &&
        strchr("\t;,|", text[4]))
        cursor.separator = text[4];
    cursor.after_stamp = find_terminal_mark(text);
    layout found = (cursor.separator ? try_layout : detect)(self, cursor, lines);
    cursor.labels = true;
    if (found.columns == 0)
        found = (cursor.separator ? try_layout : detect)(self, cursor, lines);
    cursor.separator = found.start.separator;
    cursor.labels = found.start.labels;
    if (found.columns > 0 && ih_find_region(self, &cursor))
        found = try_layout(self, cursor, lines);
    self->start = found.start;
    self->top = cursor;
    self->top.labels = false;
    self->like_a_log = found.like_a_log;
    self->log->columns = found.columns;
}

int ih_find_layout(ih_reader *self)
{
    const char *text = self->top.next;
    (strncmp(text, "LabVIEW Measurement", 19) == 0 ? ih_labview_open : find_table)(self);
    if (self->log->columns == 0)
        return ih_refuse_line(
            self, 0, "found no rows of numbers%s",
            !*text && !self->top.line ? ": it is empty"
            : self->spreadsheet
                ? " near its start; if it has some, set range under [data]"
                : " near its start; if it has some, set separator or skip under [data]");
    if (self->log->columns > IH_LOG_COLUMNS)
        return ih_refuse_line(self, 0, "has more than the limit of %d columns", IH_LOG_COLUMNS);
    return IH_OK;
}
