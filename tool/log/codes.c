/* Numbers that sensors and loggers write in place of a reading. */
#include "tool/log/log.h"

#include <math.h>
#include <string.h>

enum { NAMED_LINES = 5, NEIGHBOURS = 4 };

/* The DS18B20's, in °C and °F; those of loggers and of GIS; and the ends of 16 bits. */
static const double codes[] = {-127,   85,    -196.6, -99,     -99.9,  -999,   999,   999.9, -999.9,
                               -6999,  -7999, -9999,  9999,    9999.9, -99999, 99999, 32767, -32767,
                               -32768, 65535, 3276.7, -3276.8, 888.8,  -88888, 88888};

static bool is_code(double value)
{
    for (size_t i = 0; i < IH_LENGTH(codes); i++)
        if (value == codes[i])
            return true;
    return false;
}

/* A true reading may pass through 85 too, but not far outside the readings around it. */
static bool stands_out(const ih_log *log, const double *values, size_t row)
{
    double low = INFINITY, high = -INFINITY;
    for (size_t near = row > NEIGHBOURS ? row - NEIGHBOURS : 0;
         near <= row + NEIGHBOURS && near < log->rows; near++) {
        if (!is_code(values[near])) {
            low = fmin(low, values[near]);
            high = fmax(high, values[near]);
        }
    }
    const double distance = fmax(values[row] - high, low - values[row]);
    return low <= high ? distance > 5 * (high - low) + 5 : fabs(values[row]) > 100;
}

const char *ih_log_suspect_codes(const ih_log *self, size_t column, ih_pool *pool)
{
    const double *values = self->column[column].values;
    const char *lines = "", *marks = "";
    size_t count = 0;
    for (size_t row = 0; row < self->rows; row++) {
        if (!(values[row] >= 85 || values[row] <= -99) || !is_code(values[row]) ||
            !stands_out(self, values, row) || count++ >= NAMED_LINES)
            continue;
        lines = ih_format(pool, "%s%s%u", lines, *lines ? ", " : "", self->lines[row]);
        if (!strstr(ih_format(pool, "%s ", marks), ih_format(pool, " %g ", values[row])))
            marks = ih_format(pool, "%s %g", marks, values[row]);
    }
    if (count == 0)
        return NULL;
    return ih_format(pool,
                     "%s: '%s' has what may be a sensor's error codes, on line%s %s%s; missing =%s "
                     "under [data] leaves them out",
                     self->path, ih_log_label(self, column, pool), count > 1 ? "s" : "", lines,
                     count > NAMED_LINES ? " and more" : "", marks);
}
