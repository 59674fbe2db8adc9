/* Lines of a log that were pasted into one column of a sheet, and so are each one quoted cell. */
#include "tool/log/reader.h"

#include <string.h>

enum { SAMPLE_LINES = 300 };

static const char padding[] = "\t;, ";

/* What stands between the quotes, if the line is one quoted cell and separators. */
static bool is_one_cell(ih_cell line, ih_cell *inside)
{
    const char *start = line.text + strspn(line.text, padding), *end = line.text + line.length;
    while (end > start && strchr(padding, end[-1]))
        end--;
    if (end - start < 2 || *start != '"' || end[-1] != '"')
        return false;
    *inside = (ih_cell){start + 1, (size_t)(end - start) - 2};
    for (const char *at = start + 1; at < end - 1; at++)
        if (*at == '"' && (++at == end - 1 || *at != '"'))
            return false;
    return true;
}

static ih_cell line_at(const char *text)
{
    return (ih_cell){text, strcspn(text, "\r\n")};
}

static bool is_pasted(const char *text)
{
    size_t lines = 0, pasted = 0;
    for (; *text && lines < SAMPLE_LINES; text += strspn(text, "\r\n")) {
        const ih_cell line = line_at(text);
        ih_cell inside;
        lines += strspn(text, padding) < line.length;
        pasted += is_one_cell(line, &inside) && ih_token_of(inside).content == IH_WORDS;
        text += line.length;
    }
    return 3 * pasted > 2 * lines;
}

const char *ih_unquote_pasted_lines(const ih_reader *self, const char *text)
{
    if (!is_pasted(text))
        return NULL;
    char *plain = IH_NEW(self->scratch, char, strlen(text) + 1), *end = plain;
    while (*text) {
        const ih_cell line = line_at(text);
        ih_cell inside = line;
        const bool quoted = is_one_cell(line, &inside);
        inside = quoted ? inside : line;
        for (size_t i = 0; i < inside.length; i += quoted && inside.text[i] == '"' ? 2 : 1)
            *end++ = inside.text[i];
        text += line.length;
        for (; *text == '\r' || *text == '\n'; text++)
            *end++ = *text;
    }
    return plain;
}
