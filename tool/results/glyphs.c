#include "tool/results/glyphs.h"

#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { CODES = 0x110000, BLOCK = 128, PAST_CYRILLIC = 0x500, ELLIPSIS = 0x2026 };

/* Returns its length in bytes, or 0 if it is no UTF-8. */
static size_t decode(const unsigned char *text, unsigned *code)
{
    const size_t length = *text < 0x80   ? 1
                          : *text < 0xC2 ? 0
                          : *text < 0xE0 ? 2
                          : *text < 0xF0 ? 3
                                         : 4;
    *code = length > 1 ? *text & 0xFFU >> length : *text;
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | (text[i] & 0x3FU);
    }
    return *code < CODES ? length : 0;
}

static bool fontconfig_has(unsigned code)
{
    static char program[] = "fc-list", quiet[] = "--quiet";
    char pattern[32];
    snprintf(pattern, sizeof pattern, ":charset=%x", code);
    pid_t process = 0;
    int ending = 0;
    return posix_spawnp(&process, program, NULL, NULL, (char *[]){program, quiet, pattern, NULL},
                        environ) == 0 &&
           waitpid(process, &ending, 0) == process && ending == 0;
}

/* Fonts hold scripts whole, so one character answers for its block. */
static bool has_font(unsigned code)
{
    static enum { UNASKED, PRESENT, ABSENT } blocks[CODES / BLOCK];
    if (code < PAST_CYRILLIC || code == ELLIPSIS)
        return true;
    if (blocks[code / BLOCK] == UNASKED)
        blocks[code / BLOCK] = fontconfig_has(code) ? PRESENT : ABSENT;
    return blocks[code / BLOCK] == PRESENT;
}

const char *ih_drawable(const char *text, bool check_fonts, ih_pool *pool)
{
    char *drawable = IH_NEW(pool, char, 4 * strlen(text) + 1), *end = drawable;
    while (*text) {
        unsigned code = 0;
        const size_t length = decode((const unsigned char *)text, &code);
        if (length == 0 || code < ' ' || (code >= 0x7F && code < 0xA0))
            *end++ = length ? ' ' : '?';
        else if (check_fonts && !has_font(code))
            end += snprintf(end, 4 * length + 1, "[%X]", code);
        else if (!check_fonts && code == '>' && end - drawable >= 2 && end[-1] == ']' &&
                 end[-2] == ']')
            end =
                stpcpy(end, "\xE2\x80\x8B>"); /* XML forbids ]]>, so a space of no width parts it */
        else
            end = mempcpy(end, text, length);
        text += length ? length : 1;
    }
    return drawable;
}
