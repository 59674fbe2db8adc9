/* What one cell holds. */
#include "tool/log/cells.h"

#include "common/text.h"
#include "tool/log/stamps.h"
#include "tool/log/units.h"

#include <ctype.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST = 80 };

/* Instruments mark an overload as 9.9E+37. */
static const double overload = 9e37;

static const char *const gaps[] = {
    "nan",     "-nan",     "+nan",        "na",       "n/a",    "n.a.",   "#n/a",     "#n/d",
    "#nv",     "#div/0!",  "#value!",     "#num!",    "null",   "none",   "missing",  "-",
    "--",      "---",      "----",        "–",        "—",      "?",      "inf",      "-inf",
    "+inf",    "infinity", "-infinity",   "∞",        "-∞",     "ol",     "+ol",      "-ol",
    "ovld",    "+ovld",    "-ovld",       "overload", "over",   "+over",  "-over",    "open",
    "burnout", "+++++++",  "-------",     "-----",    "------", "under",  "burn out", "#ref!",
    "no data", "nil",      "unavailable", "unknown",  "#name?", "#null!", "#spill!",  "#calc!"};

const char ih_unsaved_formula[] = "a formula that was saved without its value";

typedef struct {
    char digits[LONGEST + 16]; /* in the form strtod reads */
    size_t length, whole;      /* `whole` digits stand before the first mark */
    size_t marks, run;         /* `run` digits follow the last */
    char first_mark, last_mark;
    bool in_threes; /* every mark before the last is followed by three digits, and is of one kind */
    uint64_t mantissa;
} numeral;

static const char *take_mark(const char *at, char *mark)
{
    static const char *const spaces[] = {" ", "'", "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x99"};
    *mark = *at;
    if (*at == '.' || *at == ',')
        return at + 1;
    *mark = ' ';
    for (size_t i = 0; *at && i < IH_LENGTH(spaces); i++)
        if (strncmp(at, spaces[i], strlen(spaces[i])) == 0 &&
            isdigit((unsigned char)at[strlen(spaces[i])]))
            return at + strlen(spaces[i]);
    return NULL;
}

static const char *take_digits(numeral *self, const char *at)
{
    for (char mark = 0;;) {
        for (self->run = 0; *at >= '0' && *at <= '9'; at++, self->run++) {
            self->digits[self->length++] = *at;
            self->mantissa = 10 * self->mantissa + (uint64_t)(*at - '0');
        }
        self->whole = self->marks ? self->whole : self->run;
        const char *after = take_mark(at, &mark);
        if (!after)
            return at;
        if (self->marks++ == 0)
            self->first_mark = mark;
        else
            self->in_threes &= self->run == 3 && self->last_mark == self->first_mark;
        self->last_mark = mark;
        at = after;
    }
}

static double value_of(numeral *self, long exponent)
{
    static const double tens[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                  1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                  1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    /* Both factors are exact, so the one rounding is the right one (Clinger 1990). */
    if (self->length <= 15 && labs(exponent) < (long)IH_LENGTH(tens))
        return exponent < 0 ? (double)self->mantissa / tens[-exponent]
                            : (double)self->mantissa * tens[exponent];
    snprintf(self->digits + self->length, 16, "e%d", (int)exponent);
    return strtod(self->digits, NULL);
}

static bool marks_a_gap(ih_cell cell)
{
    for (size_t i = 0; i < IH_LENGTH(gaps); i++)
        if (ih_cell_is(cell, gaps[i]))
            return true;
    return false;
}

static const char *take_exponent(const char *at, long *exponent)
{
    if (!*at || !strchr("eEdD", *at) ||
        !isdigit((unsigned char)at[1 + (at[1] == '+' || at[1] == '-')]))
        return at;
    char *end = NULL;
    *exponent = (long)fmax(-9999, fmin(9999, (double)strtol(at + 1, &end, 10)));
    return end;
}

/* "3d" and "5m" are more often labels than amounts. */
static const ih_unit *suffix_unit(const char *text)
{
    text += *text == ' ';
    const bool may_be = !strchr(":/-._([", *text) && (text[1] || strchr("CFKsVW%", *text));
    return may_be ? ih_unit_named(text) : NULL;
}

static bool parse_number(const char *at, ih_token *token)
{
    at += *at == '\'';
    const bool long_minus = strncmp(at, "−", 3) == 0, negative = long_minus || *at == '-';
    const bool has_sign = negative || *at == '+';
    at += long_minus ? 3 : has_sign;
    while (has_sign && *at == ' ')
        at++;
    numeral n;
    n.length = n.whole = n.marks = n.mantissa = 0;
    n.first_mark = n.last_mark = 0;
    n.in_threes = true;
    long exponent = 0;
    const char *plain_end = take_digits(&n, at), *end = take_exponent(plain_end, &exponent);
    const ih_unit *unit = n.length > 0 && *end ? suffix_unit(end) : NULL;
    if (n.length == 0 || (*end && !unit))
        return false;
    const bool leads_a_group = n.whole >= 1 && n.whole <= 3 && n.digits[0] != '0';
    const bool decimal =
        n.marks > 0 && n.last_mark != ' ' && (n.marks == 1 || n.last_mark != n.first_mark);
    if (n.marks > decimal &&
        !(n.in_threes && leads_a_group && (decimal || (n.run == 3 && n.last_mark == n.first_mark))))
        return false;
    const double size = value_of(&n, exponent - (decimal ? (long)n.run : 0));
    *token = (ih_token){size < overload ? IH_NUMERAL : IH_GAP, negative ? -size : size,
                        .groupable = decimal && n.marks == 1 && n.run == 3 && leads_a_group &&
                                     end == plain_end,
                        .unit = unit};
    if (decimal)
        token->mark = n.last_mark;
    return true;
}

ih_token ih_token_of(ih_cell cell)
{
    if (cell.length == 0 || cell.length >= LONGEST)
        return (ih_token){cell.length ? IH_WORDS : IH_EMPTY};
    char text[LONGEST];
    memcpy(text, cell.text, cell.length);
    text[cell.length] = '\0';
    ih_token token;
    if (parse_number(text, &token) || ih_stamp_parse(text, &token))
        return token;
    if (ih_same(text, ih_unsaved_formula))
        return (ih_token){IH_UNSAVED};
    return (ih_token){marks_a_gap(cell) ? IH_GAP : IH_WORDS};
}

bool ih_token_is_value(const ih_token *self)
{
    return self->content == IH_NUMERAL || self->content == IH_CLOCK || self->content == IH_DATE ||
           self->content == IH_UNSAVED;
}
