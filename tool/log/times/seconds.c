/* Turning a column of times into seconds. */
#include "tool/log/reader.h"

#include "tool/log/words.h"

#include <math.h>
#include <string.h>

static const double day = 86400, sheet_days_to_1970 = 25569, matlab_days_to_1970 = 719529;

static bool names_minutes_and_seconds(const char *name)
{
    return strcasestr(name, "m:s") || strcasestr(name, "min:s");
}

/* "Time (mm:ss)" says it for itself. */
static double unit_of_short_clocks(const ih_reader *self, size_t column)
{
    const char *name = self->log->column[column].name;
    if (self->options->time_unit > 0)
        return self->options->time_unit;
    if (strcasestr(name, "h:m"))
        return 60;
    return self->state[column].fractions || names_minutes_and_seconds(name);
}

/* A spreadsheet takes a 2:00 that was typed for two minutes as two hours, and shows 25:00 as
 * 25:00:00. Then the header and the cells disagree. */
static bool may_be_typed_minutes(const ih_reader *self, size_t c)
{
    const ih_log_column *column = &self->log->column[c];
    const ih_unit *unit = self->state[c].time_unit;
    const bool from_zero = self->spreadsheet && column->values[0] == 0 && unit && unit->scale <= 60;
    double latest = 0;
    if (self->state[c].fractions > 0 || self->state[c].source || strcasestr(column->name, "h:m") ||
        !(names_minutes_and_seconds(column->name) || from_zero))
        return false;
    for (size_t row = 0; row < self->log->rows; row++) {
        if (fmod(column->values[row], 60) > 0)
            return false;
        latest = fmax(latest, column->values[row]);
    }
    return latest >= 3600;
}

static int resolve_clocks(ih_reader *self, size_t c)
{
    const ih_log *log = self->log;
    ih_column_state *state = &self->state[c];
    double scale = 1, turn = day;
    const bool typed = state->short_clocks < state->clocks && may_be_typed_minutes(self, c);
    if (typed && state->short_clocks == 0 && self->options->time_unit == 0)
        return ih_refuse_line(
            self, log->header_line,
            "the cells of %s are hours and minutes, against its header; set "
            "time_unit = s under [data] if they were typed as minutes and seconds, "
            "or else min",
            ih_quoted_label(self, c));
    if (state->short_clocks == state->clocks || typed) {
        const double unit = unit_of_short_clocks(self, c);
        if (unit == 0)
            return ih_refuse_line(self, log->lines[0],
                                  "times like 12:30 are ambiguous; set time_unit = s (minutes and "
                                  "seconds) or min (hours and minutes) under [data]");
        scale = unit < 60 ? 1.0 / 60 : 1;
        turn = unit < 60 ? 3600 : day;
    } else if (state->short_clocks > 0) {
        return ih_refuse_line(self, log->lines[0],
                              "%s mixes times like 12:30 and 12:30:00; write them all in full",
                              ih_quoted_label(self, c));
    }
    double first = NAN, previous = -INFINITY, turns = 0;
    for (double *value = log->column[c].values; value < log->column[c].values + log->rows;
         value++) {
        if (isnan(*value))
            continue;
        const double clock = *value * scale;
        first = isnan(first) ? clock : first;
        turns += clock < previous - turn / 2 && previous <= turn;
        previous = clock;
        *value = clock - first + turns * turn;
    }
    state->clock = (ih_log_clock){IH_CLOCK_TIMES, first, .in_minutes = scale < 1};
    return IH_OK;
}

/* A spreadsheet counts days from 1900: the years 1982 to 2063, with a fraction for the hour. A time
 * of day is that fraction alone, and shows by steps that are whole seconds only as days. */
static bool may_be_serial_days(const ih_log *log, const ih_log_column *column)
{
    const double first = column->values[0], last = column->values[log->rows - 1];
    const double step = (last - first) / (double)(log->rows - 1);
    const bool dated = strcasestr(column->name, "date") || strcasestr(column->name, "stamp");
    if (first > 0.01 && last < 1 && step * day > 0.9)
        return fabs(remainder(step * day, 1)) < 2e-3 && fabs(remainder(step * 1e6, 1)) > 1e-3;
    if (first > matlab_days_to_1970 + 3650 && last < matlab_days_to_1970 + 36500)
        return step < 0.6 && (first != floor(first) || last != floor(last));
    const bool recent = first > 4e4 && last < 5e4;
    return log->rows > 1 && first > 3e4 && last < 6e4 && (dated || step < (recent ? 0.6 : 1e-3));
}

/* Seconds since 1970 or 1904 have ten digits; three more for each finer unit. The ticks of
 * .NET would pass for nanoseconds in 1990. */
static const ih_unit *unit_of_epoch(double start)
{
    static const char *const units[] = {"s", "ms", "us", "ns"};
    for (size_t i = 0; i < IH_LENGTH(units); i++, start /= 1000)
        if (start >= (i < 3 ? 6e8 : 7e8) && start < 5e9)
            return ih_unit_named(units[i]);
    return NULL;
}

/* Seconds are assumed only where nothing speaks against them. */
static int check_unstated_unit(const ih_reader *self, size_t c, double start)
{
    const ih_log *log = self->log;
    const char *bracket = strpbrk(log->column[c].name, "([");
    if (may_be_serial_days(log, &log->column[c]))
        return ih_refuse_line(
            self, log->lines[0],
            "%.10g may be a spreadsheet's or MATLAB's date, or a number of seconds; set "
            "time_unit = day or s under [data]",
            start);
    if (start >= 5e9 ||
        (bracket && !ih_has_time_word(bracket) &&
         !ih_has_word(bracket, " rel relative abs absolute run ")) ||
        ih_has_word(log->column[c].name, " ticks weeks months years julian jd mjd doy "))
        return ih_refuse_line(self, log->header_line,
                              "the unit of the times in %s is not understood; set time_unit under "
                              "[data], or time and interval for the seconds in one of its units",
                              ih_quoted_label(self, c));
    return IH_OK;
}

static const ih_unit *unit_of_key(double seconds)
{
    static const char *const units[] = {"ms", "us", "ns", "min", "h", "day"};
    for (size_t i = 0; i < IH_LENGTH(units); i++)
        if (ih_seconds_in(units[i]) == seconds)
            return ih_unit_named(units[i]);
    return ih_unit_named("s");
}

/* An epoch is in UTC, and a serial date is not. LabVIEW counts from 1904. */
static ih_log_clock clock_of_epoch(double start, const ih_unit *unit)
{
    if (unit->scale == day) {
        const double days = start - (start > 6e5 ? matlab_days_to_1970 : sheet_days_to_1970);
        return (ih_log_clock){IH_CALENDAR, round(days * day * 1e3) / 1e3};
    }
    const double seconds = start * unit->scale, from_1904_to_1970 = 24107 * day;
    return (ih_log_clock){IH_CALENDAR, seconds - (seconds > 3e9 ? from_1904_to_1970 : 0),
                          .zoned = true};
}

static int resolve_numbers(ih_reader *self, size_t c, const char **said)
{
    const size_t rows = self->log->rows;
    double *values = self->log->column[c].values;
    size_t first = 0;
    while (first + 1 < rows && isnan(values[first]))
        first++;
    const double start = values[first];
    const ih_unit *own = self->state[c].time_unit ? self->state[c].time_unit : self->time_unit;
    const ih_unit *unit =
        self->options->time_unit > 0 ? unit_of_key(self->options->time_unit) : own;
    const ih_unit *rival = self->state[c].header_time_unit;
    if (own && rival && self->options->time_unit == 0)
        return ih_refuse_line(
            self, self->log->header_line,
            "the cells of %s are in %s, against its header; set time_unit = %s or "
            "%s under [data]",
            ih_quoted_label(self, c), own->name, own->name, rival->name);
    if (own && unit != own && unit != rival)
        ih_log_note(self, 0, "%s says %s, but was read in %s, as time_unit says",
                    ih_quoted_label(self, c), own->name, unit->name);
    unit = unit ? unit : unit_of_epoch(start);
    if (!unit)
        return check_unstated_unit(self, c, start);
    *said = unit->name;
    const bool epoch = start * unit->scale >= 6e8;
    if (epoch) {
        ih_log_note(self, 0, "read the times as an epoch, and counted them from the first");
        self->state[c].clock = clock_of_epoch(start, unit);
    }
    /* The fifteen digits of a spreadsheet's date reach to the millisecond. */
    const double grain = unit->scale < day ? 1e6 : 1e3, per_second = round(1 / unit->scale);
    for (size_t row = 0; row < rows && (epoch || unit->scale != 1); row++) {
        const double time = values[row] - (epoch ? start : 0);
        values[row] = unit->scale < 1 ? time / per_second : time * unit->scale;
        if (epoch)
            values[row] = round(values[row] * grain) / grain;
    }
    return IH_OK;
}

int ih_resolve_times(ih_reader *self, size_t column, const char **unit)
{
    const ih_log *log = self->log;
    *unit = NULL;
    IH_TRY(ih_log_check(log, column, self->error));
    if (!ih_is_stamped(self, column))
        return resolve_numbers(self, column, unit);
    *unit = self->state[column].dates ? "date stamps" : "clock times";
    IH_TRY((self->state[column].dates ? ih_resolve_dates : resolve_clocks)(self, column));
    /* Undoes the rounding of a fraction added to a time of day, or of a year. */
    const double grain = self->state[column].source ? 1e6 : 1e9;
    double *values = log->column[column].values;
    for (size_t row = 0; row < log->rows; row++)
        values[row] = round(values[row] * grain) / grain;
    return IH_OK;
}
