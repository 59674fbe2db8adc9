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
    const double later = self->state[own].origin - self->state[log->axis].origin;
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

int ih_find_own_times(ih_reader *self)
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

typedef struct {
    const double *times;
    size_t next;
    size_t *place; /* of each of its rows in the merged table */
} source;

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

/* Gives each row of each source its place. Returns how many there are, or stops past `most`. */
static size_t interleave(size_t rows, source *sources, size_t count, size_t most)
{
    for (size_t merged = 0;; merged++) {
        double earliest = INFINITY;
        for (source *own = sources; own < sources + count; own++) {
            while (own->next < rows && isnan(own->times[own->next]))
                own->place[own->next++] = SIZE_MAX;
            earliest = own->next < rows ? fmin(earliest, own->times[own->next]) : earliest;
        }
        if (earliest == INFINITY || merged > most)
            return merged;
        for (source *own = sources; own < sources + count; own++)
            if (own->next < rows && own->times[own->next] == earliest)
                own->place[own->next++] = merged;
    }
}

static void spread(ih_reader *self, const source *sources, const size_t *source_of, size_t merged)
{
    ih_log *log = self->log;
    uint32_t *lines = IH_NEW(self->pool, uint32_t, merged);
    double *times = ih_doubles(self->pool, merged);
    for (size_t c = 0; c < log->columns; c++) {
        const source *own = &sources[source_of[c]];
        double *values = c == log->axis ? times : ih_doubles(self->pool, merged);
        for (size_t row = 0; row < merged && c != log->axis; row++)
            values[row] = NAN;
        for (size_t row = 0; row < log->rows; row++) {
            const size_t place = own->place[row];
            if (place == SIZE_MAX)
                continue;
            values[place] = log->column[c].values[row];
            times[place] = own->times[row];
            lines[place] = lines[place] ? lines[place] : log->lines[row];
        }
        log->column[c].values = values;
    }
    log->lines = lines;
    log->rows = merged;
}

int ih_merge_times(ih_reader *self)
{
    ih_log *log = self->log;
    source *sources = IH_NEW(self->scratch, source, log->columns + 1);
    size_t *source_of = IH_NEW(self->scratch, size_t, log->columns), count = 1;
    sources[0].times = log->column[log->axis].values;
    for (size_t c = 0; c < log->columns && log->timing && self->options->interval == 0; c++) {
        const double *times = self->state[c].times;
        if (!times || !ih_log_holds_readings(log, c))
            continue;
        if (times != sources[count - 1].times)
            sources[count++].times = times;
        source_of[c] = count - 1;
    }
    if (count == 1)
        return IH_OK;
    for (size_t c = 0; c < log->columns; c++)
        if (ih_log_holds_readings(log, c) && !ih_names_counter(log->column[c].name))
            IH_TRY(check_source(self, sources[source_of[c]].times, c));
    for (size_t s = 0; s < count; s++)
        sources[s].place = IH_NEW(self->scratch, size_t, log->rows);
    const size_t most = IH_LOG_CELLS / log->columns,
                 merged = interleave(log->rows, sources, count, most);
    if (merged > most)
        return ih_refuse_line(
            self, 0,
            "with each channel at its own times, it has more than the limit of %d "
            "cells; time under [data] gives all the same times",
            IH_LOG_CELLS);
    spread(self, sources, source_of, merged);
    log->merged = true;
    log->timing = ih_format(self->pool, "%s and %zu more", log->timing, count - 1);
    ih_log_note(self, 0, "has %zu columns of times, and each reading kept its own", count);
    return IH_OK;
}
