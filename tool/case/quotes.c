#include "tool/case/quotes.h"

#include <string.h>

static const char comment_marks[] = ";#";

const char *ih_unquoted(const char *text, ih_pool *pool)
{
    if (*text != '"')
        return NULL;
    char *value = IH_NEW(pool, char, strlen(text)), *next = value;
    for (text++; *text && (*text != '"' || text[1] == '"'); text++) {
        text += *text == '"';
        *next++ = *text;
    }
    if (!*text || !strpbrk(value, comment_marks))
        return NULL;
    const char *after = text + 1 + strspn(text + 1, " \t");
    return !*after || strchr(comment_marks, *after) ? value : NULL;
}

const char *ih_quoted(const char *value, ih_pool *pool)
{
    if (!strpbrk(value, comment_marks))
        return value;
    char *text = IH_NEW(pool, char, 2 * strlen(value) + 3), *next = text;
    *next++ = '"';
    for (; *value; value++) {
        if (*value == '"')
            *next++ = '"';
        *next++ = *value;
    }
    *next = '"';
    return text;
}
