/* Finding the column of times, and turning it into seconds. */
#include "tool/log/reader.h"

#include "common/text.h"
#include "tool/log/stamps.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static const double day = 86400;

static bool is_stamped(const ih_log_column *column)
{
    return column->clocks > 0 || column->dates;
}

static bool is_named_time(const ih_log_column *column, ih_pool *pool)
{
    static const char *const words[] = {"time", "elapsed", "tempo", "tiempo", "temps",
                                        "zeit", "seconds", "epoch", "unix",   "x_value"};
    const char *name = column->name;
    for (size_t i = 0; i < IH_LENGTH(words); i++)
        if (strcasestr(name, words[i]))
            return true;
    return ih_seconds_in(ih_header_unit(name, pool)) > 0 || ih_same(name, "t");
}

static size_t guess_axis(const ih_reader *self)
{
    const ih_log *log = self->log;
    size_t best = 0;
    int best_rank = -1;
    for (size_t c = 0; c < log->columns; c++) {
        const ih_log_column *column = &log->column[c];
        const int timed = is_stamped(column) ? 2 : is_named_time(column, self->scratch);
        /* A column of elapsed time beside the stamps has the zero that the user chose. */
        const int elapsed =
            timed == 1 && ih_seconds_in(ih_header_unit(column->name, self->scratch)) > 0;
        const int rank = self->options->untimed ? 0 : timed + 2 * elapsed;
        if (ih_log_holds_readings(log, c) && rank > best_rank) {
            best = c;
            best_rank = rank;
        }
    }
    return best;
}

/* A column of dates takes the clock times that stand beside it. */
static void join_dates_and_clocks(ih_log *log)
{
    for (size_t c = 0; c + 1 < log->columns; c++) {
        ih_log_column *dates = &log->column[c], *clocks = dates + 1;
        if (!dates->dates) {
            clocks = dates;
            dates++;
        }
        if (!dates->dates || dates->clocks > 0 || clocks->dates || clocks->clocks == 0 ||
            dates->bookkeeping)
            continue;
        clocks->dates = dates->dates;
        clocks->short_clocks = 0;
        dates->bookkeeping = true;
        for (size_t row = 0; row < log->rows; row++)
            clocks->values[row] += dates->values[row];
        log->axis =
            log->axis == (size_t)(dates - log->column) ? (size_t)(clocks - log->column) : log->axis;
    }
}

typedef struct {
    size_t bad_row; /* the first that is no date in this order, or the count of rows */
    double longest_gap;
    bool ascends;
    double span;
} trial;

/* Writes the seconds from the first stamp when `seconds` is not NULL. */
static trial try_order(const ih_log *log, const ih_log_column *column, ih_date_order order,
                       double *seconds)
{
    trial self = {log->rows, 0, true};
    double first_day = NAN, first_clock = 0, date = NAN, days = 0;
    for (size_t row = 0; row < log->rows; row++) {
        const double clock = column->values[row];
        if (isnan(clock))
            continue;
        if (column->dates[row] != date)
            days = ih_date_days(date = column->dates[row], order);
        if (isnan(days))
            return (trial){row};
        first_clock = isnan(first_day) ? clock : first_clock;
        first_day = isnan(first_day) ? days : first_day;
        const double elapsed = (days - first_day) * day + (clock - first_clock);
        self.ascends &= elapsed >= self.span - 3600;
        self.longest_gap = fmax(self.longest_gap, elapsed - self.span);
        self.span = elapsed;
        if (seconds)
            seconds[row] = elapsed;
    }
    return self;
}

static int choose_order(const ih_reader *self, const ih_log_column *column, ih_date_order *order)
{
    const ih_log *log = self->log;
    const trial day_first = try_order(log, column, IH_DAY_FIRST, NULL);
    const trial month_first = try_order(log, column, IH_MONTH_FIRST, NULL);
    const bool month_wins = month_first.bad_row != day_first.bad_row
                                ? month_first.bad_row > day_first.bad_row
                            : month_first.ascends != day_first.ascends
                                ? month_first.ascends
                                : month_first.longest_gap < day_first.longest_gap;
    *order = month_wins ? IH_MONTH_FIRST : IH_DAY_FIRST;
    if (fmin((double)day_first.bad_row, (double)month_first.bad_row) < (double)log->rows ||
        day_first.ascends != month_first.ascends ||
        (day_first.span == month_first.span && day_first.longest_gap == month_first.longest_gap))
        return IH_OK;
    /* A log that runs on through midnight settles it: the other order would stop for a month there.
     */
    if (fmin(day_first.longest_gap, month_first.longest_gap) > 3600)
        return ih_refuse(
            self->error, NULL,
            "%s:%u: the dates are ambiguous: the log spans %.6g days if the day comes first, and "
            "%.6g if the month does; set date_order = dmy or mdy under [data]",
            log->path, log->lines[0], day_first.span / day, month_first.span / day);
    ih_log_note(self, ih_format(self->pool,
                                "read the dates %s first, since the log then runs on through "
                                "midnight; date_order under [data] overrides this",
                                month_wins ? "month" : "day"));
    return IH_OK;
}

static int resolve_dates(const ih_reader *self, ih_log_column *column)
{
    const ih_log *log = self->log;
    ih_date_order order = self->options->date_order;
    if (order == IH_EITHER_ORDER)
        IH_TRY(choose_order(self, column, &order));
    const size_t bad_row = try_order(log, column, order, column->values).bad_row;
    if (bad_row < log->rows)
        return ih_refuse(self->error, NULL,
                         "%s:%u: this date does not exist; check date_order under [data]",
                         log->path, log->lines[bad_row]);
    return IH_OK;
}

static int resolve_clocks(const ih_reader *self, ih_log_column *column)
{
    const ih_log *log = self->log;
    double scale = 1, turn = day;
    if (column->short_clocks == column->clocks) {
        const double unit = self->options->time_unit > 0 ? self->options->time_unit
                            : column->fractions          ? 1
                                                         : 0;
        if (unit == 0)
            return ih_refuse(self->error, NULL,
                             "%s:%u: times like 12:30 are ambiguous; set time_unit = s (minutes "
                             "and seconds) or min (hours and minutes) under [data]",
                             log->path, log->lines[0]);
        scale = unit < 60 ? 1.0 / 60 : 1;
        turn = unit < 60 ? 3600 : day;
    }
    double first = NAN, previous = -INFINITY, turns = 0;
    for (double *value = column->values; value < column->values + log->rows; value++) {
        if (isnan(*value))
            continue;
        const double clock = *value * scale;
        first = isnan(first) ? clock : first;
        turns += clock < previous - turn / 2;
        previous = clock;
        *value = clock - first + turns * turn;
    }
    return IH_OK;
}

/* Returns whether the times are now known to be seconds. */
static bool resolve_numbers(const ih_reader *self, ih_log_column *column)
{
    const size_t rows = self->log->rows;
    double unit = self->options->time_unit > 0
                      ? self->options->time_unit
                      : ih_seconds_in(ih_header_unit(column->name, self->scratch));
    size_t first = 0;
    while (first + 1 < rows && isnan(column->values[first]))
        first++;
    /* Seconds since 1970 or 1904 have ten digits; three more for each finer unit. */
    const double start = column->values[first];
    for (int power = 0; power <= 9 && unit == 0; power += 3)
        unit = start >= 6e8 * pow(10, power) && start < 5e9 * pow(10, power) ? pow(10, -power) : 0;
    const bool epoch = start * unit >= 6e8;
    if (epoch)
        ih_log_note(self, "read the times as an epoch, and counted them from the first");
    for (size_t row = 0; row < rows && unit > 0; row++) {
        const double time = column->values[row] - (epoch ? start : 0);
        column->values[row] = unit < 1 ? time / round(1 / unit) : time * unit;
        if (epoch)
            column->values[row] = round(column->values[row] * 1e6) / 1e6;
    }
    return unit > 0 || self->labview;
}

/* A spreadsheet counts days from 1900: the years 1982 to 2063, with a fraction for the hour. */
static bool may_be_serial_days(const ih_reader *self, const ih_log_column *column)
{
    const double first = column->values[0], last = column->values[self->log->rows - 1];
    const bool dated = strcasestr(column->name, "date") || strcasestr(column->name, "stamp");
    return self->options->time_unit == 0 && !*ih_header_unit(column->name, self->scratch) &&
           first > 3e4 && last < 6e4 && (dated || last - first < 1e-3 * (double)self->log->rows);
}

static int resolve_times(const ih_reader *self, ih_log_column *column)
{
    ih_log *log = self->log;
    log->in_seconds = true;
    if (!is_stamped(column)) {
        if (log->rows > 1 && may_be_serial_days(self, column))
            return ih_refuse(self->error, NULL,
                             "%s:%u: %.10g may be a spreadsheet's date or a number of seconds; set "
                             "time_unit = day or s under [data]",
                             log->path, log->lines[0], column->values[0]);
        log->in_seconds = resolve_numbers(self, column);
        return IH_OK;
    }
    IH_TRY(column->dates ? resolve_dates(self, column) : resolve_clocks(self, column));
    /* Undoes the rounding of a fraction added to a time of day. */
    for (size_t row = 0; row < log->rows; row++)
        column->values[row] = round(column->values[row] * 1e9) / 1e9;
    return IH_OK;
}

int ih_resolve_axis(ih_reader *self)
{
    ih_log *log = self->log;
    if (self->labview && log->column[0].present == 0 && self->time_step > 0)
        for (size_t *row = &log->column[0].present; *row < log->rows; ++*row)
            log->column[0].values[*row] = self->first_time + (double)*row * self->time_step;
    log->axis = SIZE_MAX;
    size_t named = SIZE_MAX;
    if (self->options->axis)
        IH_TRY(ih_log_find(log, self->options->axis, &named, self->error));
    log->axis = named;
    join_dates_and_clocks(log);
    if (log->axis == SIZE_MAX)
        log->axis = guess_axis(self);
    IH_TRY(ih_log_check(log, log->axis, self->error));
    if (!self->options->untimed)
        IH_TRY(resolve_times(self, &log->column[log->axis]));
    for (size_t c = 0; c < log->columns; c++) {
        log->column[c].bookkeeping |= c != log->axis && is_stamped(&log->column[c]);
        log->column[c].dates = NULL;
    }
    return IH_OK;
}
