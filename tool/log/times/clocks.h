/* Reading the clock time in a stamp. Each function moves *at past what it takes. */
#ifndef IH_CLOCKS_H
#define IH_CLOCKS_H

#include "tool/log/cells.h"

#include <string.h>
#include <strings.h>

static inline bool ih_is_digit(char letter)
{
    return letter >= '0' && letter <= '9';
}

/* Returns how many digits it read. */
static inline int ih_take_whole(const char **at, int *value)
{
    int count = 0;
    for (*value = 0; ih_is_digit(**at) && count < 9; count++)
        *value = 10 * *value + *(*at)++ - '0';
    return count;
}

static inline bool ih_take(const char **at, const char *word)
{
    const bool found = (**at | 0x20) == (*word | 0x20) && strncasecmp(*at, word, strlen(word)) == 0;
    *at += found ? strlen(word) : 0;
    return found;
}

/* The index of the word that stands here, from 1; or 0. */
static inline int ih_take_any(const char **at, size_t count, const char *const *words)
{
    for (size_t i = 0; i < count && **at && !ih_is_digit(**at); i++)
        if (ih_take(at, words[i]))
            return (int)i + 1;
    return 0;
}

/* H:MM[:SS[.fff]] [AM|PM]; BenchLink writes the milliseconds after a third colon. */
bool ih_take_clock(const char **at, bool dated, ih_token *token);
/* False only for a zone that is malformed. */
bool ih_take_zone(const char **at, ih_token *token);

#endif
