/* Where the data are, and what separates their cells, judged from the first lines. */
#include "tool/log/reader.h"

#include <string.h>
#include <strings.h>

enum { SAMPLE_LINES = 3000, SAMPLE_ROWS = 300 };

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
    double score;        /* the share of the data's letters that are values */
} layout;

typedef struct {
    ih_cursor before;
    ih_census census;
    size_t count, fields;
} line;

/* Rows may also start with a label, in a file where none starts with a value. */
static bool is_row(const line *self, bool labelled)
{
    return labelled ? self->census.values > 1 : is_data(&self->census);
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
    for (size_t i = 0; i < count; i++) {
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

static layout try_layout(ih_reader *self, ih_cursor cursor, line *lines)
{
    const size_t count = sample(self, cursor, lines);
    size_t first = first_row(lines, count, false);
    const bool labelled = first == count;
    first = labelled ? first_row(lines, count, true) : first;
    layout found = {.start = first < count ? lines[first].before : cursor};
    double letters = 0, value_letters = 0;
    for (size_t i = 0; i < count; i++) {
        letters += (double)lines[i].census.letters;
        if (i < first || !is_row(&lines[i], labelled))
            continue;
        value_letters += (double)lines[i].census.value_letters;
        found.columns = lines[i].count > found.columns ? lines[i].count : found.columns;
    }
    found.header_cells = first > 0 && first < count ? lines[first - 1].count : 0;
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
    for (const char *separator = "\t;,| "; *separator; separator++) {
        cursor.separator = *separator;
        const layout tried = try_layout(self, cursor, lines);
        const bool splits =
            best.columns == 1 && tried.columns > 1 && splits_one_column(self, &tried);
        /* Blanks win only clearly, since they also pad cells and part words. */
        const double margin = splits ? 0.7 : *separator == ' ' ? 1.25 : 1.05;
        /* The letters of a short file are mostly its header's, so one that fits settles it. */
        if (splits && *separator == ',' && tried.header_cells == tried.columns)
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
    self->start = found.start;
    self->top.separator = found.start.separator;
    self->top.after_stamp = cursor.after_stamp;
    self->log->columns = found.columns;
}

int ih_find_layout(ih_reader *self)
{
    const char *text = self->top.next;
    (strncmp(text, "LabVIEW Measurement", 19) == 0 ? ih_labview_open : find_table)(self);
    if (self->log->columns == 0)
        return ih_refuse_line(
            self, 0, "found no rows of numbers%s",
            *text || self->top.line
                ? " near its start; if it has some, set separator or skip under [data]"
                : ": it is empty");
    if (self->log->columns > IH_LOG_COLUMNS)
        return ih_refuse_line(self, 0, "has more than the limit of %d columns", IH_LOG_COLUMNS);
    return IH_OK;
}
