/* Times that are split over columns, or packed into the digits of a number. */
#include "tool/log/reader.h"

#include "tool/log/stamps.h"
#include "tool/log/words.h"

#include <math.h>
#include <string.h>

bool ih_is_stamped(const ih_reader *self, size_t column)
{
    return self->state[column].clocks > 0 || self->state[column].dates;
}

void ih_absorb(ih_reader *self, size_t into, size_t part)
{
    ih_log_column *whole = &self->log->column[into], *taken = &self->log->column[part];
    self->state[into].source =
        ih_format(self->scratch, "%s + %s", ih_quoted_label(self, into < part ? into : part),
                  ih_quoted_label(self, into < part ? part : into));
    self->state[part].joined_to = into + 1;
    taken->bookkeeping = true;
    if (taken->junk > 0 && whole->junk++ == 0) {
        whole->junk_line = taken->junk_line;
        whole->junk_text = taken->junk_text;
        whole->junk_cause = taken->junk_cause;
    }
}

static bool is_free(const ih_reader *self, size_t c)
{
    return c < self->log->columns && !self->log->column[c].bookkeeping &&
           self->log->column[c].present > 0;
}

static bool lies_within(const ih_reader *self, size_t c, double least, double below)
{
    const double *values = self->log->column[c].values;
    for (size_t row = 0; row < self->log->rows; row++)
        if (values[row] < least || values[row] >= below)
            return false;
    return true;
}

/* A spreadsheet writes midnight after a bare date. */
static bool is_bare_date(const ih_reader *self, size_t c)
{
    return is_free(self, c) && self->state[c].dates &&
           (self->state[c].clocks == 0 || lies_within(self, c, 0, 1e-9));
}

/* hhmmss, or hhmm when `digits` is 4. */
static double packed_clock(double number, int digits)
{
    const double full = number * pow(10, 6 - digits), seconds = fmod(full, 100);
    const double minutes = fmod(floor(full / 100), 100), hours = floor(full / 1e4);
    return number >= 0 && seconds < 60 && minutes < 60 && hours <= 24
               ? 3600 * hours + 60 * minutes + seconds
               : NAN;
}

/* Numbers such as 20250317105956, whose last `digits` are a clock time. */
static bool unpack_stamps(ih_reader *self, size_t c, int digits, double least_year)
{
    const size_t rows = self->log->rows;
    const double split = pow(10, digits), years = least_year < 100 ? 60 : 110;
    double *values = self->log->column[c].values;
    if (!lies_within(self, c, least_year * 1e4 * split, (least_year + years) * 1e4 * split))
        return false;
    double *dates = ih_doubles(self->scratch, rows);
    for (size_t row = 0; row < rows; row++) {
        const int date = isnan(values[row]) ? 20000101 : (int)(values[row] / split);
        dates[row] = ih_date_pack(date / 10000, date / 100 % 100, date % 100);
        const bool known = row > 0 && dates[row] == dates[row - 1];
        if ((!known && isnan(ih_date_days(dates[row], IH_YEAR_FIRST))) ||
            (!isnan(values[row]) && isnan(packed_clock(fmod(values[row], split), digits))))
            return false;
    }
    for (size_t row = 0; row < rows; row++)
        values[row] = packed_clock(fmod(values[row], split), digits);
    self->state[c].dates = dates;
    self->state[c].clocks = digits ? rows : 0;
    return true;
}

/* Whether every number is such a clock time. *even counts the steps that are like the one before
 * only when read so, as from 1050 to 1100. */
static bool may_be_packed(const ih_reader *self, size_t c, int digits, size_t *even)
{
    const double *values = self->log->column[c].values;
    double before = NAN, step = NAN;
    for (size_t row = 0; row < self->log->rows; row++) {
        const double clock = packed_clock(values[row], digits);
        if (isnan(clock) && !isnan(values[row]))
            return false;
        const double next = fmod(clock - before + 86400, 86400);
        if (row > 1 && fabs(next - step) > 0.25 * step)
            *even -= *even > 0;
        else if (row > 1)
            *even += fabs(values[row] - 2 * values[row - 1] + values[row - 2]) >= 39 ? 2 : 0;
        before = clock;
        step = next;
    }
    return true;
}

/* It takes a name, a date beside them or steps that are even only so to read 102030 as a clock. */
static void unpack_clocks(ih_reader *self, size_t c)
{
    ih_log_column *column = &self->log->column[c];
    const bool dated = c > 0 && is_bare_date(self, c - 1);
    const bool named = strcasestr(column->name, "hhmm");
    const size_t padded = self->state[c].padded_width;
    for (int digits = strcasestr(column->name, "hhmmss") || padded == 6 ? 6 : 4; digits <= 6;
         digits += 2) {
        size_t even = 0;
        const double shown = dated ? fmax(column->values[0], column->values[self->log->rows - 1])
                                   : column->values[0];
        const bool long_enough = shown >= pow(10, digits - 2) || padded == (size_t)digits;
        if (!may_be_packed(self, c, digits, &even) ||
            !(named || (long_enough && dated) || (even > 0 && (long_enough || dated))))
            continue;
        for (size_t row = 0; row < self->log->rows; row++)
            column->values[row] = packed_clock(column->values[row], digits);
        self->state[c].clocks = column->present;
        ih_log_note(self, 0, "read %s as clock times, %s; time_unit under [data] overrides this",
                    ih_quoted_label(self, c), digits == 4 ? "hhmm" : "hhmmss");
        return;
    }
}

static void unpack_numbers(ih_reader *self, size_t c)
{
    const char *name = self->log->column[c].name;
    if (!is_free(self, c) || ih_is_stamped(self, c) || self->state[c].time_unit ||
        self->options->time_unit > 0 || self->labview ||
        !(ih_names_time(name) || strcasestr(name, "hhmm") || strcasestr(name, "mmdd") ||
          ih_same(name, "Data") || (c < 2 && !*name)))
        return;
    for (int digits = 6; digits >= 0; digits -= 2)
        if (unpack_stamps(self, c, digits, 1980))
            return;
    if (!unpack_stamps(self, c, 6, 10) && (*name || c == 0 || is_bare_date(self, c - 1)))
        unpack_clocks(self, c);
}

/* Beside a date, 10.20.30 is a clock time, and so is a column of hours. */
static bool becomes_clock(ih_reader *self, size_t c)
{
    ih_log_column *column = &self->log->column[c];
    ih_column_state *state = &self->state[c];
    const bool dotted = state->dates && state->clocks == 0 && !ih_has_word(column->name, " date ");
    const bool hours = !ih_is_stamped(self, c) && ih_has_word(column->name, " hour hh ") &&
                       lies_within(self, c, 0, 24.5);
    for (size_t row = 0; dotted && row < self->log->rows; row++)
        if (!isnan(column->values[row]) && isnan(ih_date_as_clock(state->dates[row])))
            return false;
    if (!hours && !(dotted && (!*column->name || ih_names_time(column->name) ||
                               ih_has_word(column->name, " klo kl "))))
        return false;
    for (size_t row = 0; row < self->log->rows; row++)
        column->values[row] = hours ? 3600 * column->values[row]
                                    : column->values[row] + ih_date_as_clock(state->dates[row]);
    state->dates = NULL;
    state->clocks = column->present;
    return true;
}

static bool is_bare_clock(const ih_reader *self, size_t c)
{
    return is_free(self, c) && self->state[c].clocks > 0 && !self->state[c].dates;
}

static void add_part(ih_reader *self, size_t into, size_t part, double seconds)
{
    for (size_t row = 0; row < self->log->rows; row++)
        self->log->column[into].values[row] += seconds * self->log->column[part].values[row];
    ih_absorb(self, into, part);
}

/* A date holds for the rows below it, and moves on if the clock passes midnight without a new one.
 */
static void hold_date(ih_reader *self, size_t c, const double *clocks)
{
    double *seconds = self->log->column[c].values, *dates = self->state[c].dates, previous = NAN;
    size_t last = SIZE_MAX;
    for (size_t row = 0; row < self->log->rows; row++) {
        if (isnan(seconds[row]) && last != SIZE_MAX) {
            dates[row] = dates[last];
            seconds[row] = seconds[last] + (clocks[row] < previous - 43200 ? 86400 : 0);
        }
        last = isnan(seconds[row]) ? last : row;
        previous = isnan(clocks[row]) ? previous : clocks[row];
    }
}

/* A column of dates takes the nearest clock times. */
static void join_date(ih_reader *self, size_t c)
{
    const size_t near[] = {c + 1, c - 1, c + 2, c - 2, c + 3};
    if (is_free(self, c + 1))
        becomes_clock(self, c + 1);
    for (size_t i = 0; i < IH_LENGTH(near); i++) {
        if (!is_bare_clock(self, near[i]))
            continue;
        hold_date(self, c, self->log->column[near[i]].values);
        self->state[near[i]].dates = self->state[c].dates;
        self->state[near[i]].short_clocks = 0;
        add_part(self, near[i], c, 1);
        return;
    }
}

/* A count of days before a clock time, or a spreadsheet's date before its fraction of a day. */
static void join_days(ih_reader *self, size_t c)
{
    const char *name = self->log->column[c].name;
    if (!is_free(self, c) || !is_free(self, c + 1) || !ih_has_word(name, " day days doy date ") ||
        !ih_holds_whole_numbers(self, c, 0, 6e4))
        return;
    if (is_bare_clock(self, c + 1)) {
        self->state[c + 1].short_clocks = 0;
        add_part(self, c + 1, c, 86400);
    } else if (!ih_is_stamped(self, c + 1) && ih_names_time(self->log->column[c + 1].name) &&
               !self->state[c + 1].time_unit && lies_within(self, c, 3e4, 6e4) &&
               lies_within(self, c + 1, 0, 1)) {
        add_part(self, c + 1, c, 1);
        self->state[c + 1].time_unit = ih_unit_named("day");
    }
}

/* Whole seconds may be followed by their milliseconds, or by a fraction. */
static void join_fraction(ih_reader *self, size_t c, size_t next)
{
    if (!is_free(self, c) || !is_free(self, next) || ih_is_stamped(self, next))
        return;
    const char *name = self->log->column[next].name;
    const ih_unit *unit = self->state[next].time_unit, *own = self->state[c].time_unit;
    const bool finer = unit && unit->scale < 1 + ih_is_stamped(self, c) &&
                       (unit->scale < 1 || !ih_has_time_word(name)) &&
                       (!ih_has_time_word(name) || ih_is_stamped(self, c)) &&
                       !ih_has_word(name, " elapsed interval delta dt ");
    if (!finer && !strcasestr(name, "frac") && !strcasestr(name, "subsec"))
        return;
    const double seconds = finer ? unit->scale : 1;
    const bool whole = ih_is_stamped(self, c)
                           ? self->state[c].clocks > 0 && self->state[c].fractions == 0
                           : ih_names_time(self->log->column[c].name) &&
                                 (!own || own->scale == 1) &&
                                 ih_holds_whole_numbers(self, c, 0, 5e9);
    if (whole && lies_within(self, next, 0, round(1 / seconds)))
        add_part(self, c, next, seconds);
}

void ih_join_times(ih_reader *self)
{
    const size_t columns = self->log->columns;
    ih_join_calendar(self);
    for (size_t c = 0; c < columns; c++)
        unpack_numbers(self, c);
    for (size_t c = 0; c < columns; c++) {
        if (is_bare_date(self, c))
            join_date(self, c);
        else
            join_days(self, c);
    }
    for (size_t c = 0; c < columns; c++) {
        /* The fraction follows the last of the parts. */
        const size_t whole = self->state[c].joined_to ? self->state[c].joined_to - 1 : c;
        join_fraction(self, whole, c + 1);
    }
}
