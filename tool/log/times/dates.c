/* The order of day, month and year, which a file shows only by the log that each order gives. */
#include "tool/log/reader.h"

#include "tool/log/stamps.h"

#include <math.h>

enum { ORDERS = 3 };

static const double day = 86400;
static const char *const keys[] = {"dmy", "mdy", "ymd"};

typedef struct {
    size_t bad_row; /* the first that is no date in this order, or the count of rows */
    double longest_gap;
    bool ascends;
    double span, origin;
    double sum; /* of all the times */
} trial;

/* Writes the seconds from the first stamp when `seconds` is not NULL. */
static trial try_order(const ih_reader *reader, size_t column, ih_date_order order, double *seconds)
{
    const size_t rows = reader->log->rows;
    const double *clocks = reader->log->column[column].values, *dates = reader->state[column].dates;
    trial self = {rows, 0, true};
    double first_day = NAN, first_clock = 0, date = NAN, days = 0;
    for (size_t row = 0; row < rows; row++) {
        const double clock = clocks[row];
        if (isnan(clock))
            continue;
        if (dates[row] != date)
            days = ih_date_days(date = dates[row], order);
        if (isnan(days))
            return (trial){row};
        first_clock = isnan(first_day) ? clock : first_clock;
        first_day = isnan(first_day) ? days : first_day;
        const double elapsed = (days - first_day) * day + (clock - first_clock);
        self.ascends &= elapsed >= self.span - day;
        self.longest_gap = fmax(self.longest_gap, elapsed - self.span);
        self.span = elapsed;
        self.sum += elapsed;
        if (seconds)
            seconds[row] = elapsed;
    }
    self.origin = first_day * day + first_clock;
    return self;
}

/* The more, the saner: every date exists, they ascend, and no year passes between two rows. */
static size_t sanity(const trial *self, size_t rows)
{
    if (self->bad_row < rows)
        return self->bad_row;
    return rows + (self->ascends ? 1 + (size_t)(self->longest_gap < 360 * day) : 0);
}

static bool give_the_same(const trial *a, const trial *b)
{
    return a->span == b->span && a->sum == b->sum;
}

static int choose_order(const ih_reader *self, size_t column, ih_date_order *order)
{
    const ih_log *log = self->log;
    trial tried[ORDERS];
    size_t best = 0, rival = ORDERS;
    for (size_t i = 0; i < ORDERS; i++) {
        tried[i] = try_order(self, column, (ih_date_order)(IH_DAY_FIRST + i), NULL);
        const size_t own = sanity(&tried[i], log->rows), top = sanity(&tried[best], log->rows);
        if (own > top || (own == top && tried[i].longest_gap < tried[best].longest_gap))
            best = i;
    }
    *order = (ih_date_order)(IH_DAY_FIRST + best);
    if (best == 0 && give_the_same(&tried[0], &tried[1]) && tried[1].bad_row == log->rows)
        self->state[column].clock.month_first_shift = tried[1].origin - tried[0].origin;
    bool mattered = false;
    for (size_t i = 0; i < ORDERS; i++) {
        if (tried[i].bad_row < log->rows || give_the_same(&tried[i], &tried[best]))
            continue;
        mattered = true;
        if (rival == ORDERS && sanity(&tried[i], log->rows) == sanity(&tried[best], log->rows))
            rival = i;
    }
    /* A log that runs on through midnight settles it, since another order would stop for a month
     * just there; but not against the custom of dates with dots. */
    const bool runs_on = tried[best].longest_gap <= 3600 &&
                         (best == 0 || !ih_date_is_dotted(self->state[column].dates[0]));
    if (rival < ORDERS && !runs_on)
        return ih_refuse_line(self, log->lines[0],
                              "the dates are ambiguous: the log spans %.6g days as %s, and %.6g as "
                              "%s; set date_order = %s or %s under [data]",
                              tried[best].span / day, keys[best], tried[rival].span / day,
                              keys[rival], keys[best], keys[rival]);
    if (mattered &&
        (rival < ORDERS || *order == IH_YEAR_FIRST || tried[!best].bad_row == log->rows))
        ih_log_note(self, 0,
                    "read the dates as %s, since %s; date_order under [data] overrides this",
                    keys[best],
                    rival < ORDERS ? "the log then runs on through midnight"
                                   : "any other order goes back or skips years");
    return IH_OK;
}

int ih_resolve_dates(ih_reader *self, size_t column)
{
    const ih_log *log = self->log;
    ih_date_order order = self->options->date_order;
    if (order == IH_EITHER_ORDER)
        IH_TRY(choose_order(self, column, &order));
    const trial taken = try_order(self, column, order, log->column[column].values);
    if (taken.bad_row < log->rows)
        return ih_refuse_line(self, log->lines[taken.bad_row],
                              "this date does not exist; check date_order under [data]");
    /* Clock times such as 10.20.30 would pass for dates, a year apart or with the year first. */
    if ((taken.longest_gap >= 360 * day ||
         (order == IH_YEAR_FIRST && ih_date_is_dotted(self->state[column].dates[0]))) &&
        self->state[column].clocks == 0 && self->options->date_order == IH_EITHER_ORDER)
        return ih_refuse_line(self, log->lines[0],
                              "%s may hold dates or clock times; for dates, set date_order "
                              "under [data], and else write clock times with colons",
                              ih_quoted_label(self, column));
    self->state[column].clock.kind = IH_CALENDAR;
    self->state[column].clock.origin = taken.origin;
    return IH_OK;
}
