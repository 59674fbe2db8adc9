/* Logs in which channels or runs each have their own column of times. */
#include "tool/log/reader.h"

#include "tool/log/words.h"

#include <math.h>
#include <string.h>

static const char digits[] = "0123456789";

/* As "Time (s) Run #1" and "Time (s) Run #2" do. */
static bool differ_only_in_numbers(const char *a, const char *b)
{
    if (!*a || !strpbrk(a, digits) != !strpbrk(b, digits))
        return false;
    for (;; a++, b++) {
        a += strspn(a, digits);
        b += strspn(b, digits);
        if (!*a || *a != *b)
            return *a == *b;
    }
}

static bool is_like_the_axis(const ih_reader *self, size_t c)
{
    const ih_log *log = self->log;
    const ih_log_column *column = &log->column[c];
    if (column->bookkeeping || column->present == 0 ||
        ih_is_stamped(self, c) != ih_is_stamped(self, log->axis))
        return false;
    if (ih_is_stamped(self, c))
        return self->state[c].clocks > 0;
    const char *name = log->column[log->axis].name;
    if (!ih_names_time(column->name) && !differ_only_in_numbers(column->name, name))
        return false;
    const ih_pace pace = ih_pace_of(log->rows, column->values);
    return ih_names_time(column->name) && differ_only_in_numbers(column->name, name)
               ? true
               : pace.backs == 0 && 10 * pace.forward >= 9 * pace.steps;
}

/* The columns of times, and how many of readings stand before each and after the last. */
typedef struct {
    size_t *column, *readings, count;
} groups;

static groups find_groups(const ih_reader *self)
{
    const ih_log *log = self->log;
    groups found = {IH_NEW(self->scratch, size_t, log->columns),
                    IH_NEW(self->scratch, size_t, log->columns + 1)};
    for (size_t c = 0; c < log->columns; c++) {
        const ih_log_column *column = &log->column[c];
        if (c == log->axis || is_like_the_axis(self, c))
            found.column[found.count++] = c;
        else if (ih_log_holds_readings(log, c) && !ih_is_stamped(self, c) &&
                 !(found.count == 0 && ih_names_counter(column->name)))
            found.readings[found.count]++;
    }
    return found;
}

static bool start_alike(const char *a, const char *b)
{
    const ih_cell first = ih_next_word(a), second = ih_next_word(b);
    return first.length == second.length && strncmp(first.text, second.text, first.length) == 0;
}

/* Times lead their readings or, when `trailing`, follow them. */
static bool are_grouped(const ih_reader *self, const groups *found, bool trailing)
{
    const ih_log *log = self->log;
    const size_t *readings = found->readings + !trailing;
    const char *first = log->column[found->column[0]].name;
    bool regular = true, alike = true;
    for (size_t g = 0; g < found->count; g++) {
        if (readings[g] == 0)
            return false;
        const char *name = log->column[found->column[g]].name;
        regular &= readings[g] == readings[0];
        alike &= start_alike(name, first) || differ_only_in_numbers(name, first);
    }
    return (regular || alike || ih_is_stamped(self, log->axis)) &&
           (!trailing || found->readings[found->count] == 0);
}

static int refuse_or_note(const ih_reader *self, const groups *found)
{
    const ih_log *log = self->log;
    const size_t other = found->column[found->column[0] == log->axis];
    const char *label = ih_quoted_label(self, other), *own = ih_quoted_label(self, log->axis);
    if (differ_only_in_numbers(log->column[other].name, log->column[log->axis].name))
        return ih_refuse_line(self, log->header_line,
                              "%s and %s both hold times, and their places do not show whose; name "
                              "one with time under [data]",
                              own, label);
    ih_log_note(self, 0,
                "%s looks like a time too, but every reading was timed by %s; time under "
                "[data] overrides this",
                label, own);
    return IH_OK;
}

static int take_group(ih_reader *self, size_t own, size_t first, size_t end)
{
    ih_log *log = self->log;
    const char *unit = NULL;
    double *times = log->column[own].values;
    IH_TRY(ih_resolve_times(self, own, &unit));
    IH_TRY(ih_check_pace(self, own));
    const double later = self->state[own].clock.origin - self->state[log->axis].clock.origin;
    for (size_t row = 0; row < log->rows && later != 0; row++)
        times[row] = round((times[row] + later) * 1e6) / 1e6;
    log->column[own].bookkeeping = true;
    if (memcmp(times, log->column[log->axis].values, log->rows * sizeof *times) == 0)
        return IH_OK;
    for (size_t c = first; c < end; c++) {
        self->state[c].times = times;
        log->column[c].timing = ih_format(self->pool, "%s (%s)", ih_quoted_label(self, own),
                                          unit ? unit : "taken as s");
    }
    return IH_OK;
}

static int find_own_times(ih_reader *self)
{
    ih_log *log = self->log;
    const groups found = find_groups(self);
    if (found.count < 2)
        return IH_OK;
    const bool leading = are_grouped(self, &found, false);
    if (!leading && !are_grouped(self, &found, true))
        return refuse_or_note(self, &found);
    for (size_t g = 0; g < found.count; g++) {
        const size_t own = found.column[g];
        const size_t next = g + 1 < found.count ? found.column[g + 1] : log->columns;
        const size_t previous = g > 0 ? found.column[g - 1] + 1 : 0;
        if (own != log->axis)
            IH_TRY(take_group(self, own, leading ? own + 1 : previous, leading ? next : own));
    }
    return IH_OK;
}

static int check_source(const ih_reader *self, const double *times, size_t c)
{
    const ih_log *log = self->log;
    const ih_pace pace = ih_pace_of(log->rows, times);
    if (pace.backs > 0)
        return ih_refuse_line(self, log->lines[pace.first_back], "the time of %s goes back",
                              ih_quoted_label(self, c));
    for (size_t row = 0; row < log->rows; row++)
        if (isnan(times[row]) && !isnan(log->column[c].values[row]))
            return ih_refuse_line(self, log->lines[row], "the time of %s is missing",
                                  ih_quoted_label(self, c));
    return IH_OK;
}

/* Such rows hold sums or means, with no label to show it. */
static void drop_timeless_end(const ih_reader *self)
{
    enum { MOST_ROWS = 5 };
    ih_log *log = self->log;
    size_t rows = log->rows;
    while (rows > 0 && isnan(log->column[log->axis].values[rows - 1]))
        rows--;
    if (rows == log->rows || rows + MOST_ROWS < log->rows || rows <= log->rows - rows)
        return;
    ih_log_note(self, log->lines[rows], "has no time, so the table was taken to end above it");
    log->rows = rows;
}

/* Returns how many series there are; the first is the axis's. */
static size_t find_series(const ih_reader *self, ih_series *series)
{
    const ih_log *log = self->log;
    size_t count = 1;
    *series = (ih_series){log->rows, log->column[log->axis].values, log->lines};
    for (size_t c = 0; c < log->columns && log->timing && self->options->interval == 0; c++) {
        double *times = self->state[c].times;
        if (!times || !ih_log_holds_readings(log, c))
            continue;
        if (times != series[count - 1].times)
            series[count++] = (ih_series){log->rows, times, log->lines};
        log->column[c].series = count - 1;
    }
    return count;
}

static int merge(const ih_reader *self, size_t count, ih_series *series)
{
    ih_log *log = self->log;
    for (size_t c = 0; c < log->columns; c++)
        if (ih_log_holds_readings(log, c) && !ih_names_counter(log->column[c].name))
            IH_TRY(check_source(self, series[log->column[c].series].times, c));
    IH_TRY(ih_average_rows(self, count, series));
    log->timing = ih_format(self->pool, "%s and %zu more", log->timing, count - 1);
    ih_log_note(self, 0, "has %zu columns of times, and each reading kept its own", count);
    return ih_merge_series(log, count, series, self->pool, self->error);
}

int ih_merge_times(ih_reader *self)
{
    ih_log *log = self->log;
    const bool from_file = log->timing && self->options->interval == 0;
    if (from_file)
        IH_TRY(ih_check_pace(self, log->axis));
    if (from_file && !self->options->axis && !self->labview)
        IH_TRY(find_own_times(self));
    for (size_t c = 0; c < log->columns; c++)
        log->column[c].bookkeeping |= c != log->axis && ih_is_stamped(self, c);
    ih_series *series = IH_NEW(self->scratch, ih_series, log->columns + 1);
    const size_t count = find_series(self, series);
    if (count > 1)
        return merge(self, count, series);
    if (from_file)
        drop_timeless_end(self);
    series->rows = log->rows;
    IH_TRY(ih_average_rows(self, 1, series));
    log->rows = series->rows;
    log->lines = series->lines;
    return IH_OK;
}
