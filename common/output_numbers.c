/* Writing numbers. printf would take most of the time of writing draws or a long log, so the usual
 * sizes are written as whole numbers with a point put in. */
#include "common/output.h"

#include "common/c_locale.h"

#include <endian.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { DIGITS = 16, ROOM = 48 }; /* that a number may have, and that writing it needs */

static const double tens[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                              1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                              1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/* The eight decimal digits of a number, a byte each, with the first in the lowest. Each step splits
 * every part in two, dividing by 100 or 10 through a multiplication and a shift. */
static inline uint64_t digits_of(uint64_t number)
{
    const uint64_t fours = number / 10000 | number % 10000 << 32,
                   hundreds = fours * 10486 >> 20 & 0x0000007f0000007f,
                   twos = hundreds | (fours - 100 * hundreds) << 16,
                   firsts = twos * 103 >> 10 & 0x000f000f000f000f;
    return firsts | (twos - 10 * firsts) << 8;
}

/* Writes the digits from that place on, and may run DIGITS past the end of them. */
static inline void copy_digits(char *text, uint64_t high, uint64_t low, int from)
{
    const uint64_t zeros = 0x3030303030303030,
                   first = htole64((from < 8 ? high : low) >> 8 * (from % 8) | zeros),
                   second = htole64(low | zeros);
    memcpy(text, &first, 8);
    memcpy(text + (from < 8 ? 8 - from : 8), &second, 8);
}

/* Returns the end of the text. */
static char *spell_fixed(char *text, double value, uint64_t digits, int decimals)
{
    const uint64_t high = digits_of(digits / 100000000), low = digits_of(digits % 100000000);
    const int point = DIGITS - decimals,
              leading = high  ? __builtin_ctzll(high) / 8
                        : low ? 8 + __builtin_ctzll(low) / 8
                              : DIGITS,
              end = low    ? DIGITS - __builtin_clzll(low) / 8
                    : high ? 8 - __builtin_clzll(high) / 8
                           : 0,
              first = leading < point ? leading : point - 1;
    *text = '-';
    text += value < 0;
    copy_digits(text, high, low, first);
    text += point - first;
    *text = '.';
    copy_digits(text + 1, high, low, point);
    return end > point ? text + 1 + end - point : text;
}

/* The decimals that give so many significant digits; -1 for a size that wants an exponent. */
static int decimals_for(double size, int significant)
{
    if (!(size >= 1e-4 && size < 1e11))
        return size == 0 ? 0 : -1;
    int whole = -3;
    while (size >= (whole < 0 ? (const double[]){1e-3, 1e-2, 1e-1}[whole + 3] : tens[whole]))
        whole++;
    return significant - whole;
}

/* From 1e-11 to 1e-4, where diffusivities and small residuals lie. */
static char *spell_small(char *text, double value)
{
    int exponent = 5;
    while (fabs(value) * tens[11 + exponent] < 1e11 - 0.05 && exponent < 11)
        exponent++;
    uint64_t digits = (uint64_t)(fabs(value) * tens[11 + exponent] + 0.5);
    if (digits >= 1000000000000) {
        digits /= 10;
        exponent--;
    }
    text = spell_fixed(text, value, digits, 11);
    const char ending[] = {'e', '-', (char)('0' + exponent / 10), (char)('0' + exponent % 10)};
    return mempcpy(text, ending, sizeof ending);
}

static char *spell(char *text, double value)
{
    const double size = fabs(value);
    const int decimals = decimals_for(size, 12);
    if (decimals >= 0)
        return spell_fixed(text, value, (uint64_t)(int64_t)(size * tens[decimals] + 0.5), decimals);
    if (size >= 1e-11 && size < 1e-4)
        return spell_small(text, value);
    if (isnan(value))
        return text;
    IH_IN_C_LOCALE;
    return text + snprintf(text, ROOM, "%.12g", value);
}

void ih_csv_write_number(FILE *file, double value)
{
    char text[ROOM];
    fwrite_unlocked(text, 1, (size_t)(spell(text, value) - text), file);
}

void ih_round_as_written(size_t count, double *values)
{
    IH_IN_C_LOCALE;
    for (double *value = values; value != values + count; value++) {
        const int decimals = decimals_for(fabs(*value), 12);
        char text[ROOM + 1] = "";
        if (decimals >= 0)
            *value = copysign(floor(fabs(*value) * tens[decimals] + 0.5) / tens[decimals], *value);
        else if (spell(text, *value) != text)
            *value = strtod(text, NULL);
    }
}

void ih_csv_write_exact(FILE *file, double value)
{
    const int decimals = decimals_for(fabs(value), 12);
    const double scaled = decimals >= 0 ? round(fabs(value) * tens[decimals]) : NAN;
    if (decimals >= 0 && scaled / tens[decimals] == fabs(value)) {
        char fixed[ROOM];
        fwrite_unlocked(fixed, 1,
                        (size_t)(spell_fixed(fixed, value, (uint64_t)scaled, decimals) - fixed),
                        file);
        return;
    }
    IH_IN_C_LOCALE;
    char text[32] = "";
    for (int digits = 15; digits <= 17 && !isnan(value); digits++) {
        snprintf(text, sizeof text, "%.*g", digits, value);
        if (strtod(text, NULL) == value)
            break;
    }
    fputs(text, file);
}

void ih_csv_write_row(FILE *file, size_t count, const double *values)
{
    char line[32 * ROOM], *end = line;
    for (size_t i = 0; i < count; i++) {
        end = spell(end, values[i]);
        *end++ = i + 1 < count ? ',' : '\n';
        if (i + 1 == count || end + ROOM >= line + sizeof line) {
            fwrite_unlocked(line, 1, (size_t)(end - line), file);
            end = line;
        }
    }
}
