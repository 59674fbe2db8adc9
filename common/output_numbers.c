/* Writing numbers. printf would take most of the time of writing draws or a long log, so the usual
 * sizes are written as whole numbers with a point put in. */
#include "common/output.h"

#include "common/c_locale.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

static const double tens[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                              1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

static void write_fixed(FILE *file, double value, uint64_t digits, int decimals)
{
    char text[40], *start = text + sizeof text;
    for (; decimals > 0 && digits % 10 == 0; decimals--)
        digits /= 10;
    for (int place = 0; digits > 0 || place <= decimals; place++, digits /= 10) {
        if (place == decimals && place > 0)
            *--start = '.';
        *--start = (char)('0' + digits % 10);
    }
    if (value < 0)
        *--start = '-';
    fwrite_unlocked(start, 1, (size_t)(text + sizeof text - start), file);
}

/* The decimals that give so many significant digits; -1 for a size that wants an exponent. */
static int decimals_for(double size, int significant)
{
    if (!(size >= 1e-4 && size < 1e11))
        return size == 0 ? 0 : -1;
    int whole = -3;
    while (size >= (whole < 0 ? 1 / tens[-whole] : tens[whole]))
        whole++;
    return significant - whole;
}

void ih_csv_write_number(FILE *file, double value)
{
    const int decimals = decimals_for(fabs(value), 12);
    if (decimals >= 0) {
        write_fixed(file, value, (uint64_t)(fabs(value) * tens[decimals] + 0.5), decimals);
    } else if (!isnan(value)) {
        IH_IN_C_LOCALE;
        fprintf(file, "%.12g", value);
    }
}

void ih_csv_write_exact(FILE *file, double value)
{
    const int decimals = decimals_for(fabs(value), 12);
    const double scaled = decimals >= 0 ? round(fabs(value) * tens[decimals]) : NAN;
    if (decimals >= 0 && scaled / tens[decimals] == fabs(value)) {
        write_fixed(file, value, (uint64_t)scaled, decimals);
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
    for (size_t i = 0; i < count; i++) {
        ih_csv_write_number(file, values[i]);
        putc_unlocked(i + 1 < count ? ',' : '\n', file);
    }
}
