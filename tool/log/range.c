/* A rectangle of cells, as a spreadsheet names it. */
#include "tool/log/reader.h"

#include <stdlib.h>
#include <string.h>

/* "B5", "B" or "5". Leaves what is not given as it was. */
static bool take_corner(const char **at, size_t *column, size_t *line)
{
    const char *start = *at;
    size_t letters = 0, number = 0;
    *at += **at == '$';
    for (; (**at | 0x20) >= 'a' && (**at | 0x20) <= 'z' && letters <= IH_LOG_COLUMNS; ++*at)
        letters = 26 * letters + (size_t)((**at | 0x20) - 'a' + 1);
    *at += **at == '$';
    for (; **at >= '0' && **at <= '9' && number <= IH_LOG_ROWS; ++*at)
        number = 10 * number + (size_t)(**at - '0');
    *column = letters ? letters - 1 : *column;
    *line = number ? number : *line;
    return *at > start && letters + number > 0 && letters <= IH_LOG_COLUMNS;
}

bool ih_range_parse(const char *text, ih_log_range *range)
{
    *range = (ih_log_range){1, SIZE_MAX, 0, SIZE_MAX};
    if (!text)
        return true;
    return take_corner(&text, &range->first_column, &range->first_line) && *text++ == ':' &&
           (!*text || take_corner(&text, &range->last_column, &range->last_line)) && !*text &&
           range->first_line <= range->last_line && range->first_column <= range->last_column;
}

bool ih_range_holds(const ih_log_range *self, size_t line, size_t column)
{
    return line >= self->first_line && line <= self->last_line && column >= self->first_column &&
           column <= self->last_column;
}

bool ih_range_has_all_columns(const ih_log_range *self)
{
    return self->first_column == 0 && self->last_column == SIZE_MAX;
}

const char *ih_column_letters(size_t column, ih_pool *pool)
{
    const char *letters = "";
    for (size_t rest = column + 1; rest > 0; rest = (rest - 1) / 26)
        letters = ih_format(pool, "%c%s", (char)('A' + (rest - 1) % 26), letters);
    return letters;
}
