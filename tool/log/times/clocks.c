#include "tool/log/times/clocks.h"

#include <math.h>

/* 1 before noon, 2 after it, and 0 on a clock of 24 hours. */
static int take_half_of_day(const char **at)
{
    static const char *const halves[] = {
        "AM",   "PM",    "a.m.",   "p.m.", "a. m.", "p. m.", "a.\xC2\xA0m.", "p.\xC2\xA0m.", "dop.",
        "odp.", "vorm.", "nachm.", "de.",  "du.",   "fm",    "em",           "π.μ.",         "μ.μ.",
        "πμ",   "μμ",    "午前",   "午後", "上午",  "下午",  "오전",         "오후"};
    const int index = ih_take_any(at, IH_LENGTH(halves), halves);
    *at += index && **at == ' ';
    return index ? 2 - index % 2 : 0;
}

bool ih_take_zone(const char **at, ih_token *token)
{
    if (!**at)
        return true;
    /* A name such as CEST stands for several offsets, so a change of the clock is found later. */
    const size_t capitals = strspn(*at, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    token->zoned = ih_take(at, "Z") || ih_take(at, "UTC") || ih_take(at, "GMT");
    if (!token->zoned && capitals >= 3 && capitals <= 4 && strchr("TZ", (*at)[capitals - 1]))
        *at += capitals;
    *at += **at == ' ';
    if (**at != '+' && **at != '-')
        return true;
    const double sign = *(*at)++ == '+' ? 1 : -1;
    int hours = 0, minutes = 0;
    const int digits = ih_take_whole(at, &hours);
    if (digits == 4) {
        minutes = hours % 100;
        hours /= 100;
    } else if (digits < 1 || digits > 2 || (ih_take(at, ":") && ih_take_whole(at, &minutes) != 2)) {
        return false;
    }
    token->zone = sign * (3600 * hours + 60 * minutes);
    token->value -= token->zone;
    return token->zoned = true;
}

/* Returns how many of hours, minutes and seconds it read. Beside a date, 10.20.30, 10-20-30 and
 * 102030 are clock times too. */
static int take_clock_fields(const char **at, bool dated, int field[3])
{
    const int digits = ih_take_whole(at, &field[0]);
    if (dated && digits == 6) {
        field[2] = field[0] % 100;
        field[1] = field[0] / 100 % 100;
        field[0] /= 10000;
        return 3;
    }
    const char between = **at;
    if (digits == 0 || !between || !strchr(dated ? ":.-" : ":", between))
        return 0;
    int count = 1;
    while (count < 3 && **at == between && ih_is_digit((*at)[1])) {
        ++*at;
        ih_take_whole(at, &field[count++]);
    }
    return count;
}

bool ih_take_clock(const char **at, bool dated, ih_token *token)
{
    int field[3] = {0}, part = 0, half = take_half_of_day(at);
    const int fields = take_clock_fields(at, dated, field);
    const bool full = fields == 3;
    if (fields < 2 || field[1] > 59 || field[2] > 60 || (dated && field[0] > 24))
        return false;
    double fraction = 0;
    token->fraction = **at && strchr(full ? ".,:" : ".,", **at) && ih_is_digit((*at)[1]);
    if (token->fraction) {
        const bool milliseconds = *(*at)++ == ':';
        const int digits = ih_take_whole(at, &part);
        fraction = part / pow(10, milliseconds && digits < 3 ? 3 : digits);
        *at += strspn(*at, "0123456789");
    }
    if (!ih_take(at, " ") && !ih_take(at, "\xE2\x80\xAF"))
        ih_take(at, "\xC2\xA0");
    half = half ? half : take_half_of_day(at);
    const int hours = half ? field[0] % 12 + 12 * (half - 1) : field[0];
    token->has_clock = true;
    token->short_clock = !full && !dated && !half;
    token->value = 3600.0 * hours + 60 * field[1] + field[2] + (full ? fraction : 60 * fraction);
    return true;
}
