/* What a crash, a full disk or a copy of a file in use leaves behind. */
#include "tool/log/reader.h"

#include <math.h>
#include <string.h>

enum { MOST_CRASHES = 100, COMPARED_ROWS = 20, FIXED_WIDTH_ROWS = 6 };

static const char digits[] = "0123456789";

static const char *line_start(const char *text, const char *at)
{
    while (at > text && at[-1] != '\n' && at[-1] != '\r')
        at--;
    return at;
}

/* The start of the line above, or NULL. */
static const char *line_above(const char *text, const char *line)
{
    while (line > text && (line[-1] == '\n' || line[-1] == '\r'))
        line--;
    return line > text ? line_start(text, line) : NULL;
}

static size_t count_words(const char *line)
{
    size_t count = 0;
    for (; !strchr("\r\n", *line); line++)
        count += *line != ' ' && strchr(" \r\n", line[1]);
    return count;
}

/* The same but for their numbers and names of days, and the first number has lost no digit. */
static bool are_alike(const char *line, const char *other)
{
    if (!other || (strspn(line, digits) > 0) != (strspn(other, digits) > 0) ||
        count_words(line) != count_words(other) || strspn(line, digits) < strspn(other, digits))
        return false;
    /* Commas may be decimal ones beside another separator. */
    const char *marks = &",;\t|:/\r\n"[strchr("\r\n", other[strcspn(other, ";\t|\r\n")]) == NULL];
    for (;; line++, other++) {
        line += strcspn(line, marks);
        other += strcspn(other, marks);
        if (strchr("\r\n", *line) || *line != *other)
            return strchr("\r\n", *line) && strchr("\r\n", *other);
    }
}

/* Blanks the line that each run of NULs has hit. What follows the run stays if it is a whole row or
 * a header, as it is when the logger started again there. */
int ih_clear_nuls(const ih_reader *self, ih_text *text)
{
    size_t crashes = 0, line = 1;
    const char *counted = text->bytes, *end = text->bytes + text->size;
    for (char *run = text->bytes; (run += strlen(run)) < end;) {
        for (; counted < run; counted++)
            line += *counted == '\n';
        if (++crashes > MOST_CRASHES || (line == 1 && run > text->bytes))
            return ih_refuse_line(self, line,
                                  "has a NUL byte, so it is not text; export it as CSV");
        char *start = text->bytes + (line_start(text->bytes, run) - text->bytes), *rest = run;
        while (!*rest)
            rest++;
        const size_t length = strcspn(rest, "\r\n");
        const bool whole = are_alike(rest, line_above(text->bytes, start)) ||
                           (length > 0 && strchr("\r\n", rest[length]) &&
                            strncmp(rest, text->bytes, length + 1) == 0);
        ih_log_note(self, line, "has NUL bytes, as a crash leaves; %s",
                    start == run && whole ? "kept the whole line that follows them"
                                          : "left out what they cut");
        run = whole ? rest : rest + length;
        memset(start, ' ', (size_t)(run - start));
    }
    return IH_OK;
}

static size_t last_cell_length(const char *line, char separator)
{
    const char *end = line + strcspn(line, "\r\n"), *start = end;
    while (start > line && start[-1] != separator && start[-1] != ' ' && start[-1] != '\t')
        start--;
    return (size_t)(end - start);
}

/* The last number is shorter than those above it, which either keep one width or lie far from it.
 */
static bool last_number_is_cut(const ih_reader *self, double value, const double *above)
{
    const size_t rows = self->log->rows;
    const char separator = self->start.separator;
    const size_t length = last_cell_length(self->record.start, separator);
    size_t compared = 0, shortest = SIZE_MAX, longest = 0;
    double largest_step = 0;
    for (const char *line = self->record.start;
         compared < COMPARED_ROWS && compared < rows && (line = line_above(self->start.next, line));
         compared++) {
        const size_t other = last_cell_length(line, separator), row = rows - 1 - compared;
        shortest = other < shortest ? other : shortest;
        longest = other > longest ? other : longest;
        largest_step = fmax(largest_step, row > 0 ? fabs(above[row] - above[row - 1]) : 0);
    }
    const double jump = fabs(value - above[rows - 1]);
    return compared > 2 && length < longest &&
           ((shortest == longest && compared >= FIXED_WIDTH_ROWS) ||
            (jump > 10 * largest_step && jump > 0.5 * fabs(above[rows - 1])));
}

bool ih_is_cut_short(const ih_reader *self, const ih_token *tokens, size_t usual_fields)
{
    const ih_record *record = &self->record;
    const ih_log *log = self->log;
    if (log->rows == 0 || record->count > log->columns)
        return false;
    const size_t last = record->count - 1;
    const ih_log_column *column = &log->column[self->order[last]];
    if (record->fields < usual_fields)
        return true;
    if (record->fields > record->count)
        return record->count < log->columns &&
               log->column[self->order[record->count]].present == log->rows;
    if (tokens[last].content == IH_WORDS)
        return column->junk == 0 && strspn(record->cells[last].text, "0123456789.,+-eE:/\" ") >=
                                        record->cells[last].length;
    return tokens[last].content == IH_NUMERAL &&
           last_number_is_cut(self, tokens[last].value, column->values);
}
