/* How a column of times advances. */
#include "tool/log/reader.h"

#include <math.h>
#include <time.h>

static const double hour = 3600;

ih_pace ih_pace_of(size_t rows, const double *times)
{
    ih_pace self = {0};
    double previous = NAN;
    for (size_t row = 0; row < rows; row++) {
        const double step = times[row] - previous;
        previous = isnan(times[row]) ? previous : times[row];
        self.forward += step > 0;
        self.ones += step == 1;
        if (step == 0 && self.repeats++ == 0)
            self.first_repeat = row;
        if (step < 0 && self.backs++ == 0)
            self.first_back = row;
        if (step > self.longest_step) {
            self.longest_step = step;
            self.longest = row;
        }
    }
    self.steps = self.forward + self.repeats + self.backs;
    return self;
}

/* The step between the rows around this one; NaN if there are none. */
static double usual_step(size_t rows, const double *times, size_t row)
{
    const double before = row > 1 ? times[row - 1] - times[row - 2] : NAN;
    return fmax(before, row + 1 < rows ? times[row + 1] - times[row] : NAN);
}

/* Clocks change in the small hours of a Sunday in spring or autumn, as they strike an hour. */
static bool is_when_clocks_change(double before, double step, bool forward)
{
    const time_t struck = (time_t)(ceil((before + 1e-3) / hour) * hour);
    struct tm civil;
    if (!gmtime_r(&struck, &civil) || (double)struck > before + 1.5 * step)
        return false;
    const int month = civil.tm_mon + 1;
    return (civil.tm_wday == 0 || !forward) && civil.tm_hour <= 4 &&
           (month == 3 || month == 4 || (month >= 9 && month <= 11));
}

static void undo_clock_changes(const ih_reader *self, size_t column)
{
    const ih_log *log = self->log;
    double *times = log->column[column].values, shift = 0;
    for (size_t row = 1; row < log->rows; row++) {
        times[row] -= shift;
        const double step = times[row] - times[row - 1];
        if (step > 0 && step < hour)
            continue;
        const double usual =
            row > 1 ? times[row - 1] - times[row - 2] : usual_step(log->rows, times, row);
        const double jump = step > usual ? hour : -hour;
        const double before = self->state[column].clock.origin + times[row - 1] + shift;
        if (!(usual > 0 && usual <= hour && fabs(step - jump - usual) <= 0.5 * usual) ||
            !(is_when_clocks_change(before, usual, jump > 0) ||
              is_when_clocks_change(before + self->state[column].clock.month_first_shift, usual,
                                    jump > 0)))
            continue;
        ih_log_note(self, log->lines[row],
                    "the clock goes %s an hour, which was taken as a change for daylight saving "
                    "and undone; daylight_saving = no under [data] keeps it",
                    jump > 0 ? "forward" : "back");
        shift += jump;
        times[row] -= jump;
        ih_log_clock *clock = &self->log->clock;
        if (column == log->axis && clock->change_count < IH_MOST_CLOCK_CHANGES) {
            clock->changes[clock->change_count].at = times[row];
            clock->changes[clock->change_count++].by = jump;
        }
    }
}

static const char *clock_change_hint(double step, double usual)
{
    return usual <= hour && fabs(fabs(step - usual) - hour) <= 0.5 * usual
               ? ", as at a change of the clock"
               : "";
}

int ih_check_pace(ih_reader *self, size_t column)
{
    const ih_log *log = self->log;
    const ih_column_state *state = &self->state[column];
    const double *times = log->column[column].values;
    const bool stamped = ih_is_stamped(self, column), asked = self->options->axis;
    if (state->dates && state->zones == 0 && !self->options->steady_clock)
        undo_clock_changes(self, column);
    const ih_pace pace = ih_pace_of(log->rows, times);
    const char *label = ih_quoted_label(self, column);
    if (!asked && pace.steps > 0 && pace.repeats == pace.steps)
        return ih_refuse_line(self, log->lines[pace.first_repeat],
                              "the time in %s never advances; name another column with time under "
                              "[data], or give the seconds between rows as interval",
                              label);
    if (!asked && stamped && pace.repeats > 1 && 4 * pace.repeats >= pace.steps)
        return ih_refuse_line(self, log->lines[pace.first_repeat],
                              "%zu of %zu rows repeat the time above them, so the stamps in %s are "
                              "too coarse; give the seconds between rows as interval under [data], "
                              "or set time = %zu to take them as they are",
                              pace.repeats, log->rows, label, column + 1);
    if (pace.repeats > 0)
        ih_log_note(self, log->lines[pace.first_repeat],
                    "repeats the time of the row above; %zu of %zu rows do", pace.repeats,
                    log->rows);
    if (pace.backs > 0) {
        const size_t row = pace.first_back;
        const double step = times[row] - times[row - 1];
        ih_log_note(self, log->lines[row], "the time goes back, to %.10g s%s", times[row],
                    clock_change_hint(step, usual_step(log->rows, times, row)));
    }
    const double usual = usual_step(log->rows, times, pace.longest);
    const char *hint = clock_change_hint(pace.longest_step, usual);
    if (stamped && pace.forward > 1 && (*hint || pace.longest_step > 20 * fmax(usual, 1)))
        ih_log_note(self, log->lines[pace.longest],
                    "the time jumps by %.10g s%s, which was taken as a pause", pace.longest_step,
                    hint);
    return IH_OK;
}
