#include "tool/log/cells.h"

#include "tool/log/log.h"

#include <string.h>
#include <strings.h>

/* A quoted cell may span lines, but a stray quote must not swallow the file. */
enum { QUOTE_LIMIT = 2000 };

static bool ends_line(char letter)
{
    return letter == '\n' || letter == '\r' || letter == '\0';
}

static bool is_blank(char letter)
{
    return letter == ' ' || letter == '\t';
}

static bool ends_cell(const ih_cursor *self, char letter)
{
    return ends_line(letter) || letter == self->separator ||
           (self->separator == ' ' && letter == '\t');
}

static const char *skip_padding(const ih_cursor *self, const char *at)
{
    while (is_blank(*at) && (self->separator == ' ' || *at != self->separator))
        at++;
    return at;
}

static ih_cell trimmed(const char *start, const char *end)
{
    for (;;) {
        const size_t length = (size_t)(end - start);
        if (length > 0 && is_blank(*start))
            start++;
        else if (length > 0 && is_blank(end[-1]))
            end--;
        else if (length > 1 && strncmp(start, "\xC2\xA0", 2) == 0)
            start += 2;
        else if (length > 1 && strncmp(end - 2, "\xC2\xA0", 2) == 0)
            end -= 2;
        else
            return (ih_cell){start, length};
    }
}

static bool take_quoted(ih_cursor *self, ih_cell *cell)
{
    size_t lines = 0;
    for (const char *at = self->next + 1; *at && at < self->next + QUOTE_LIMIT; at++) {
        lines += *at == '\n';
        if (*at != '"' || *++at == '"')
            continue;
        const char *after = self->separator == ' ' ? at : skip_padding(self, at);
        after += *after == ')' && ends_line(after[1]);
        if (!ends_cell(self, *after) || lines > 3)
            return false;
        *cell = trimmed(self->next + 1, at - 1);
        self->next = after;
        self->line += lines;
        return true;
    }
    return false;
}

static bool is_half_of_day(const ih_cursor *self, const char *at)
{
    return (strncasecmp(at, "AM", 2) == 0 || strncasecmp(at, "PM", 2) == 0) &&
           ends_cell(self, at[2]);
}

static ih_cell take_cell(ih_cursor *self)
{
    ih_cell cell;
    const char *start = self->next = skip_padding(self, self->next);
    if (*start == '"' && take_quoted(self, &cell))
        return cell;
    while (!ends_cell(self, *self->next))
        self->next++;
    if (self->labels && *start >= 'A') {
        const char *mark = start + strcspn(start, ":=\r\n");
        if (mark + 1 < self->next) {
            self->next = mark;
            return trimmed(start, mark + 1);
        }
    }
    if (*self->next == ' ' && is_half_of_day(self, self->next + 1))
        self->next += 3;
    return trimmed(start, self->next);
}

/* As in "10:20:30.125 -> 21.5" or "[10:20:30] 21.5". */
static bool take_terminal_stamp(ih_cursor *self, ih_cell *cell)
{
    const char *start = self->next + (*self->next == '[');
    const char *end =
        memmem(start, strcspn(start, "\r\n"), self->after_stamp, strlen(self->after_stamp));
    if (!end)
        return false;
    *cell = trimmed(start, end);
    self->next = end + strlen(self->after_stamp);
    return true;
}

static bool is_of_another_kind(const ih_cursor *self, const ih_record *record, size_t room)
{
    bool left = false, values = self->indented_header;
    for (size_t c = 0; c < self->indent && c < record->count && c < room; c++)
        left |= record->cells[c].length > 0;
    for (size_t c = 0; left && !values && c < record->count && c < room; c++) {
        const ih_token token = ih_token_of(record->cells[c]);
        values = ih_token_is_value(&token);
    }
    return left && values && !record->comment;
}

static bool starts_comment(const ih_cursor *self, const char *first)
{
    if (self->beside && self->beside[0])
        return false;
    /* A spreadsheet's errors start with # too. */
    if (*first == '#')
        return ih_token_of((ih_cell){first, strcspn(first, ",;|\t \r\n")}).content != IH_GAP;
    return *first == '%' || (first[0] == '/' && first[1] == '/');
}

bool ih_cursor_next(ih_cursor *self, ih_record *record, size_t room)
{
    if (!*self->next)
        return false;
    *record = (ih_record){self->next, ++self->line, record->cells};
    const char *first = self->next;
    while (is_blank(*first))
        first++;
    if (starts_comment(self, first)) {
        record->comment = true;
        self->next = first + strspn(first, "#%/");
    }
    /* Fluent puts its quoted names in parentheses. */
    self->next += self->next[0] == '(' && self->next[1] == '"';
    if (self->after_stamp && take_terminal_stamp(self, record->cells))
        record->count = record->fields = 1;
    for (;;) {
        const size_t index = record->fields++;
        ih_cell cell = take_cell(self);
        if (self->beside && (index >= IH_LOG_COLUMNS || self->beside[index]))
            cell.length = 0;
        if (index < room)
            record->cells[index] = cell;
        record->count = cell.length ? index + 1 : record->count;
        if (ends_line(*self->next))
            break;
        self->next++;
    }
    if (self->indent > 0 && is_of_another_kind(self, record, room))
        record->count = 0;
    /* A Windows program that wrote CR LF in text mode left CR CR LF. */
    if (*self->next == '\r' && strncmp(self->next, "\r\r\n", 3) == 0)
        self->next++;
    self->next += *self->next == '\r';
    self->next += *self->next == '\n';
    return true;
}

char *ih_cell_text(ih_cell cell, ih_pool *pool)
{
    char *text = IH_NEW(pool, char, cell.length + 1), *to = text;
    for (size_t i = 0; i < cell.length; i++) {
        char letter = cell.text[i];
        const char *rest = i + 1 < cell.length ? cell.text + i + 1 : "";
        if ((letter == '\xC2' && *rest == '\xA0') || (unsigned char)letter < ' ' ||
            letter == '\x7F') {
            i += letter == '\xC2';
            letter = ' ';
        }
        i += letter == '"' && *rest == '"';
        if (letter != ' ' || (to > text && to[-1] != ' '))
            *to++ = letter;
    }
    return text;
}

ih_cell ih_cell_of(const char *text)
{
    return (ih_cell){text, strlen(text)};
}

bool ih_cell_is(ih_cell cell, const char *word)
{
    /* Letters of the two cases differ in one bit. Most cells are told from a word by their first.
     */
    if (cell.length > 0 && (*cell.text | 32) != (*word | 32))
        return false;
    return cell.length == strlen(word) && strncasecmp(cell.text, word, cell.length) == 0;
}
