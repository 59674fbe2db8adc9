/* Times whose year, day, hour and so on each have a column. */
#include "tool/log/reader.h"

#include "tool/log/stamps.h"
#include "tool/log/words.h"

#include <math.h>
#include <string.h>

typedef struct {
    char letter;
    double least, most, seconds;
    const char *names;
} part;

static const part parts[] = {
    {'y', 0, 2200, 0, " year yr yy yyyy jahr ano año année "},
    {'m', 1, 12, 0, " month mon mo mm monat mes mês mois "},
    {'j', 1, 366, 86400, " doy jday julian jd day dayofyear "},
    {'d', 0, 9999, 86400, " day dd dy tag dia día jour "},
    {'X', 0, 2400, 0, " hhmm hourminute hrmin hour "},
    {'H', 0, 24, 3600, " hour hours hr hh h stunde hora heure "},
    {'M', 0, 59, 60, " minute minutes min mm mn mi minuto "},
    {'S', 0, 60, 1, " second seconds sec ss s sekunde segundo "},
};

/* The shortest come first, since a column of whole degrees would pass for seconds. */
static const char *const patterns[] = {
    "ymd",   "ymdH",   "ymdHM", "ymdHMS", "ymdX", "ymdXS", "yj",     "yjH", "yjHM",
    "yjHMS", "yjX",    "yjXS",  "dmy",    "dmyH", "dmyHM", "dmyHMS", "mdy", "mdyH",
    "mdyHM", "mdyHMS", "md",    "mdH",    "mdHM", "mdHMS", "dH",     "dHM", "dHMS",
    "jX",    "jXS",    "HM",    "HMS",    "MS",   "XS"};

static const part *part_of(char letter)
{
    const part *found = parts;
    while (found->letter != letter)
        found++;
    return found;
}

bool ih_holds_whole_numbers(const ih_reader *self, size_t column, double least, double most)
{
    const ih_log_column *own = &self->log->column[column];
    for (size_t row = 0; row < self->log->rows; row++) {
        const double value = own->values[row];
        if (!isnan(value) && (value < least || value > most || value != floor(value)))
            return false;
    }
    return own->present > 0 && !ih_is_stamped(self, column);
}

/* Without names, only a year of four digits is evidence enough. */
static bool matches(const ih_reader *self, size_t first, const char *pattern)
{
    const ih_log *log = self->log;
    const bool named = *log->column[first].name;
    if (first + strlen(pattern) > log->columns || (!named && (*pattern != 'y' || !pattern[2])))
        return false;
    for (size_t i = 0; pattern[i]; i++) {
        const part *wanted = part_of(pattern[i]);
        const ih_log_column *column = &log->column[first + i];
        const double start = column->values[0];
        if (column->bookkeeping || (named && !ih_has_word(column->name, wanted->names)) ||
            (named && ih_has_word(column->name, " temp t elapsed ")))
            return false;
        if (wanted->letter == 'S'
                ? !(start >= 0 && start < 61) || ih_is_stamped(self, first + i)
                : !ih_holds_whole_numbers(self, first + i, !named && i == 0 ? 1970 : wanted->least,
                                          wanted->most))
            return false;
    }
    return true;
}

/* The seconds within the date, which is the first of January where only a day of the year is given.
 * A missing year is taken as a common one. */
static double stamp_at(const ih_reader *self, size_t first, const char *pattern, size_t row,
                       double *date)
{
    int year = 2001, month = 1, day = 1;
    double seconds = 0;
    for (size_t i = 0; pattern[i]; i++) {
        const double value = self->log->column[first + i].values[row];
        if (isnan(value) || (pattern[i] == 'X' && fmod(value, 100) > 59) ||
            (pattern[i] == 'S' && value >= 61))
            return NAN;
        if (pattern[i] == 'y')
            year = (int)value;
        else if (pattern[i] == 'm')
            month = (int)value;
        else if (pattern[i] == 'd' && strchr(pattern, 'm'))
            day = (int)value;
        else if (pattern[i] == 'X')
            seconds += 3600 * floor(value / 100) + 60 * fmod(value, 100);
        else
            seconds += (value - (pattern[i] == 'j')) * part_of(pattern[i])->seconds;
    }
    *date = ih_date_pack(year, month, day);
    return seconds;
}

/* Mostly how many of the first rows are later than the one before, and then how evenly they are
 * spaced; 0 if any has no stamp. */
static double merit(const ih_reader *self, size_t first, const char *pattern)
{
    enum { TRIED_ROWS = 2000 };
    double count = 0, roughness = 0, previous = NAN, step = NAN, date = 0;
    for (size_t row = 0; row < self->log->rows && row < TRIED_ROWS; row++) {
        double time = stamp_at(self, first, pattern, row, &date);
        time += 86400 * ih_date_days(date, IH_YEAR_FIRST);
        if (isnan(time) && !isnan(self->log->column[first].values[row]))
            return 0;
        count += !(time <= previous);
        roughness += fmax(0, fabs(time - previous - step));
        step = time - previous;
        previous = time;
    }
    return 100 * count - log2(1 + roughness);
}

static void join(ih_reader *self, size_t first, const char *pattern)
{
    ih_log *log = self->log;
    ih_column_state *state = &self->state[first];
    double *dates = ih_doubles(self->scratch, log->rows);
    for (size_t row = 0; row < log->rows; row++)
        log->column[first].values[row] = stamp_at(self, first, pattern, row, &dates[row]);
    state->dates = strpbrk(pattern, "ym") ? dates : NULL;
    state->clocks = strpbrk(pattern, "HMX") || !state->dates ? log->rows : 0;
    for (size_t i = 1; pattern[i]; i++)
        ih_absorb(self, first, first + i);
    /* Campbell's older loggers start each row with the number of its table. */
    if (first == 1 && !*log->column[0].name)
        log->column[0].bookkeeping = ih_pace_of(log->rows, log->column[0].values).forward == 0;
}

void ih_join_calendar(ih_reader *self)
{
    enum { SEARCHED_COLUMNS = 64 };
    size_t best_first = 0;
    double best_merit = 0;
    const char *best = NULL;
    for (size_t first = 0; first < self->log->columns && first < SEARCHED_COLUMNS; first++) {
        /* Named parts are all taken; unnamed ones only as far as they tell the rows apart. */
        const bool named = *self->log->column[first].name;
        for (size_t i = 0; i < IH_LENGTH(patterns); i++) {
            const char *pattern = patterns[i];
            const double own = matches(self, first, pattern) ? merit(self, first, pattern) : 0;
            const bool longer = best && named && strlen(pattern) > strlen(best);
            if (own > best_merit + 1 || (own > 0 && longer)) {
                best = pattern;
                best_first = first;
                best_merit = own;
            }
        }
        if (best || (!named && first == 3))
            break;
    }
    /* A bare column of times may start at 2000 as well, but would not stay there. */
    const ih_log_column *lead = &self->log->column[best_first];
    if (best && (*lead->name || ih_pace_of(self->log->rows, lead->values).repeats > 0))
        join(self, best_first, best);
}
