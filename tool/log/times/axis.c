/* Which column holds the times. It takes evidence: the user's key, a stamp, a name or a unit. Only
 * a first column that behaves like a time, and says nothing else of itself, does without. */
#include "tool/log/reader.h"

#include "tool/log/words.h"

#include <math.h>
#include <string.h>

typedef enum {
    NO_EVIDENCE,
    STUCK,
    A_UNIT,
    A_NAME,
    A_STAMP_THAT_RESTARTS,
    A_STAMP,
    A_NAME_AND_UNIT
} evidence;

static ih_pace pace_of(const ih_reader *self, size_t c)
{
    return ih_pace_of(self->log->rows, self->log->column[c].values);
}

/* A few steps may go back, to be named later. */
static bool advances(const ih_pace *pace)
{
    return 100 * pace->backs <= pace->steps && 2 * pace->forward >= pace->steps;
}

bool ih_is_counter(const ih_reader *self, size_t c)
{
    const char *name = self->log->column[c].name;
    const bool index = c == 0 && !*name && self->header;
    if (!(index || ih_names_counter(name)) || !ih_holds_whole_numbers(self, c, 0, INFINITY))
        return false;
    const ih_pace pace = pace_of(self, c);
    return index || c > 0 ? 10 * pace.ones >= 9 * pace.steps : true;
}

static bool is_constant(const ih_reader *self, size_t c)
{
    const double *dates = self->state[c].dates;
    const ih_pace pace = pace_of(self, c);
    return pace.steps > 0 && pace.repeats == pace.steps &&
           (!dates || ih_pace_of(self->log->rows, dates).repeats + 1 == self->log->rows);
}

/* As the time within a step does, beside the time of the whole test. A midnight is no new start. */
static bool starts_again(const ih_reader *self, size_t c)
{
    const double *times = self->log->column[c].values, half_day = 43200;
    for (size_t row = 1; row < self->log->rows && !self->state[c].dates; row++)
        if (times[row] < 0.5 * times[row - 1] && times[row - 1] > 0 && times[row - 1] < half_day)
            return true;
    return false;
}

static evidence evidence_of_stamps(const ih_reader *self, size_t c)
{
    if (is_constant(self, c))
        return STUCK;
    if (self->state[c].clocks == 0)
        return A_NAME;
    return starts_again(self, c) ? A_STAMP_THAT_RESTARTS : A_STAMP;
}

static evidence evidence_for(const ih_reader *self, size_t c)
{
    const ih_log_column *column = &self->log->column[c];
    const bool named = ih_names_time(column->name), unit = self->state[c].time_unit;
    if (column->bookkeeping || column->present == 0 || 3 * column->present < column->junk)
        return NO_EVIDENCE;
    /* A lone value beside the log is a constant, such as the time of the start. */
    if ((column->present == 1 && self->log->rows > 2) || ih_names_frequency(column->name))
        return NO_EVIDENCE;
    if (ih_is_stamped(self, c))
        return evidence_of_stamps(self, c);
    if (!named && (!unit || (c > 0 && ih_time_unit_in(column->name).doubtful)))
        return NO_EVIDENCE;
    const ih_pace pace = pace_of(self, c);
    if (!advances(&pace))
        return named ? STUCK : NO_EVIDENCE;
    const bool steady = 10 * pace.forward >= 9 * pace.steps;
    if (!named)
        return steady ? A_UNIT : NO_EVIDENCE;
    if (starts_again(self, c))
        return A_UNIT;
    return unit && steady ? A_NAME_AND_UNIT : A_NAME;
}

/* Such a column may hold the times, or a part of them, in a form that is not understood. */
static int refuse_unparsed_times(const ih_reader *self)
{
    const ih_log *log = self->log;
    for (size_t c = 0; c < log->columns; c++) {
        const ih_log_column *column = &log->column[c];
        if (column->bookkeeping || column->junk <= 3 * column->present)
            continue;
        if (ih_same(column->junk_text, ih_unsaved_formula) &&
            (c == 0 || ih_names_time(column->name)))
            return ih_log_check(log, c, self->error);
        const char *text = column->junk_text, *colon = strchr(text, ':');
        const bool clock = colon && colon > text && strspn(colon - 1, "0123456789:") >= 4;
        /* AM and PM in a column of their own, or a table whose rows are its channels. */
        const bool part = self->state[c].words_vary && (ih_is_listed(ih_cell_of(text), " AM PM ") ||
                                                        (!self->header && ih_names_time(text)));
        if (clock || part || (ih_names_time(column->name) && strpbrk(text, "0123456789")))
            return ih_refuse_line(self, column->junk_line,
                                  "'%s' under %s looks like a time, but is not understood; name "
                                  "another column with time under [data], or give the seconds "
                                  "between rows as interval",
                                  text, ih_quoted_label(self, c));
    }
    return IH_OK;
}

static size_t first_column(const ih_reader *self)
{
    for (size_t c = 0; c < self->log->columns; c++)
        if (self->log->column[c].present > 0 && ih_log_holds_readings(self->log, c))
            return c;
    return 0;
}

/* As in "1 0.0 21.5", where the times may be the second column. */
static bool is_followed_by_times(const ih_reader *self, size_t c)
{
    const ih_log *log = self->log;
    if (c + 2 >= log->columns || log->rows < 3)
        return false;
    const double *next = log->column[c + 1].values, step = next[1] - next[0];
    const ih_pace pace = pace_of(self, c + 1);
    return pace.forward == pace.steps && next[0] <= 1.5 * step && next[0] >= 0 &&
           pace.longest_step < 1.1 * step && next[log->rows - 1] > 0.9 * step * (double)pace.steps;
}

/* Why the first column cannot be taken as bare times, or NULL. */
static const char *objection(const ih_reader *self, size_t c)
{
    const ih_log_column *column = &self->log->column[c];
    const ih_pace pace = pace_of(self, c);
    const bool counts = pace.steps > 0 && pace.ones == pace.steps && column->values[0] <= 1;
    if (column->present == 0)
        return "holds no numbers";
    if (self->log->columns == 1 && self->options->times_optional)
        return "is the only column";
    if (ih_is_counter(self, c) || (counts && is_followed_by_times(self, c)) ||
        (counts && *column->name && column->values[0] == 1))
        return "only counts the rows";
    if ((column->unit && !column->unit_doubtful) || ih_names_channel(column->name) ||
        ih_names_frequency(column->name) || (column->unit && ih_names_position(column->name)))
        return "holds something else";
    if (pace.steps > 0 && pace.repeats == pace.steps)
        return "never advances";
    return advances(&pace) ? NULL : "does not advance as times do";
}

static int take_first_column(ih_reader *self, bool *timed)
{
    ih_log *log = self->log;
    const bool optional = self->options->times_optional;
    const char *why = objection(self, log->axis = first_column(self));
    const char *label = ih_quoted_label(self, log->axis);
    if (self->options->time_unit > 0)
        return IH_OK;
    *timed = !why && !(optional && ih_names_position(log->column[log->axis].name));
    const bool counts = pace_of(self, log->axis).ones + 1 == log->rows;
    if (*timed && log->column[log->axis].values[0] < 6e8)
        ih_log_note(self, 0,
                    "nothing says where the times are, so %s was taken%s; time and time_unit, or "
                    "interval, under [data] settle this",
                    label, counts ? ", though it may only count the rows" : "");
    if (!why || (optional && ih_names_position(log->column[log->axis].name)))
        return IH_OK;
    (optional ? ih_log_note : ih_log_error)(
        self, log->header_line,
        "found no times: no column has stamps, or the name or unit of a time, and %s %s; name "
        "their column with time under [data], or give the seconds between rows as interval",
        label, why);
    return optional ? IH_OK : IH_BAD_INPUT;
}

static int find_times(ih_reader *self, bool *timed)
{
    ih_log *log = self->log;
    evidence best = NO_EVIDENCE;
    for (size_t c = 0; c < log->columns; c++) {
        const evidence own = evidence_for(self, c);
        log->axis = own > best ? c : log->axis;
        best = own > best ? own : best;
    }
    /* A column of elapsed time needs no other, and has the zero that the user chose. */
    if (best < A_NAME_AND_UNIT)
        IH_TRY(refuse_unparsed_times(self));
    return best == NO_EVIDENCE ? take_first_column(self, timed) : IH_OK;
}

/* The times are the counts of the axis, or of a counter, or else of the rows. */
static int space_evenly(ih_reader *self)
{
    ih_log *log = self->log;
    const double interval = self->options->interval;
    const bool asked = log->axis != SIZE_MAX && !ih_is_stamped(self, log->axis);
    const size_t first = asked ? log->axis : 0;
    const bool counted =
        asked || (ih_is_counter(self, 0) && pace_of(self, 0).forward + 1 == log->rows);
    log->timing = ih_format(
        self->pool, "%s, %.10g s apart",
        counted ? ih_format(self->scratch, "the counts in %s", ih_quoted_label(self, first))
                : "the rows",
        interval);
    log->axis = counted ? first : log->columns++;
    self->timed_by_rows = !counted;
    ih_log_column *axis = &log->column[log->axis];
    if (!counted)
        *axis = (ih_log_column){"", ih_doubles(self->pool, log->rows), .present = log->rows,
                                .group = ""};
    const double zero = asked ? 0 : axis->values[0];
    for (size_t row = 0; row < log->rows; row++)
        axis->values[row] =
            round((counted ? axis->values[row] - zero : (double)row) * interval * 1e12) / 1e12;
    log->in_seconds = true;
    return ih_log_check(log, log->axis, self->error);
}

static int resolve_times(ih_reader *self)
{
    ih_log *log = self->log;
    bool timed = true;
    if (self->options->interval > 0)
        return space_evenly(self);
    if (log->axis == SIZE_MAX)
        IH_TRY(find_times(self, &timed));
    if (!timed)
        return ih_log_check(log, log->axis, self->error);
    const char *unit = NULL;
    IH_TRY(ih_resolve_times(self, log->axis, &unit));
    log->in_seconds = unit;
    log->timing = ih_format(self->pool, "%s (%s)", ih_quoted_label(self, log->axis),
                            unit ? unit : "taken as s");
    log->clock = self->state[log->axis].clock;
    return IH_OK;
}

/* A mark such as -1 or 85 is for readings, and may well be a time. */
static void clear_missing(const ih_reader *self, ih_log_column *column)
{
    const ih_words marks = ih_words_split(self->options->missing, self->scratch);
    for (size_t i = 0; i < marks.count; i++) {
        const ih_token mark = ih_token_of(ih_cell_of(marks.word[i]));
        for (size_t row = 0; row < self->log->rows && mark.content == IH_NUMERAL; row++) {
            column->present -= column->values[row] == mark.value;
            column->values[row] = column->values[row] == mark.value ? NAN : column->values[row];
        }
    }
}

int ih_resolve_axis(ih_reader *self)
{
    ih_log *log = self->log;
    size_t named = log->axis = SIZE_MAX;
    if (self->labview)
        IH_TRY(ih_labview_times(self));
    if (self->options->axis)
        IH_TRY(ih_log_find(log, self->options->axis, &named, self->error));
    if (self->options->untimed) {
        log->axis = named == SIZE_MAX ? first_column(self) : named;
        IH_TRY(ih_log_check(log, log->axis, self->error));
    } else {
        /* A column of numbers that is given with its unit is taken as it is. */
        if (named == SIZE_MAX || ih_is_stamped(self, named) ||
            (self->options->time_unit == 0 && self->options->interval == 0))
            ih_join_times(self);
        while (named != SIZE_MAX && self->state[named].joined_to)
            named = self->state[named].joined_to - 1;
        ih_turn_if_newest_first(self, named);
        log->axis = named;
        IH_TRY(resolve_times(self));
    }
    for (size_t c = 0; c < log->columns; c++) {
        ih_log_column *column = &log->column[c];
        if (self->options->missing &&
            (c == log->axis ? self->options->one_column
                            : !ih_names_time(column->name) && !ih_is_stamped(self, c)))
            clear_missing(self, column);
        column->bookkeeping |= c != log->axis && ih_is_counter(self, c);
    }
    return IH_OK;
}
