/* A table in long format becomes one with a column for each sensor. Each sensor's rows are first
 * taken as a log of their own, with its own unit, bad cells and pace. */
#include "tool/log/reader.h"

#include <math.h>
#include <string.h>

enum { LISTED = 8, MOST_NOTES = 8 };

typedef struct {
    ih_reader *whole;
    const ih_division *division;
    size_t *rows, *starts; /* the rows of part p are rows[starts[p]] up to rows[starts[p + 1]] */
    size_t *readings, reading_count; /* the columns that each sensor has */
    size_t notes;
} widening;

static void sort_rows(widening *self)
{
    const ih_labels *parts = self->division->parts;
    const size_t rows = self->whole->log->rows;
    self->rows = IH_NEW(self->whole->scratch, size_t, rows);
    self->starts = IH_NEW(self->whole->scratch, size_t, parts->count + 2);
    for (size_t row = 0; row < rows; row++)
        self->starts[parts->of_row[row] + 1]++;
    for (size_t p = 1; p <= parts->count; p++)
        self->starts[p + 1] += self->starts[p];
    for (size_t row = 0; row < rows; row++)
        self->rows[self->starts[parts->of_row[row]]++] = row;
}

static bool is_label(const ih_division *self, size_t c)
{
    for (size_t i = 0; i < self->count; i++)
        if (self->columns[i] == c)
            return true;
    return false;
}

/* Such a column describes the sensors, as their numbers or depths do. */
static bool is_constant_for_each(const widening *self, size_t c)
{
    const double *values = self->whole->log->column[c].values;
    for (size_t p = 0; p < self->division->parts->count; p++)
        for (size_t i = self->starts[p]; i < self->starts[p + 1]; i++)
            if (values[self->rows[i]] != values[self->rows[self->starts[p]]])
                return false;
    return true;
}

static void find_readings(widening *self)
{
    const ih_reader *whole = self->whole;
    self->readings = IH_NEW(whole->scratch, size_t, whole->log->columns);
    for (int constants = 0; constants < 2 && self->reading_count == 0; constants++)
        for (size_t c = 0; c < whole->log->columns; c++)
            if (ih_holds_values(whole, c) && !is_label(self->division, c) &&
                (constants || !is_constant_for_each(self, c)))
                self->readings[self->reading_count++] = c;
}

static void take_column(const ih_reader *whole, const size_t *rows, ih_reader *part, size_t c)
{
    const ih_labels *labels = whole->state[c].labels;
    const double *values = whole->log->column[c].values;
    ih_log_column *column = &part->log->column[c];
    ih_column_state *state = &part->state[c];
    *column = whole->log->column[c];
    *state = whole->state[c];
    column->values = ih_doubles(part->scratch, part->log->rows);
    column->present = column->junk = 0;
    column->unit = state->unit_beside ? NULL : column->unit;
    column->name = state->name_beside ? "" : column->name;
    state->words_vary = false;
    size_t first = 0;
    for (size_t i = 0; i < part->log->rows; i++) {
        const size_t label = labels ? labels->of_row[rows[i]] : 0;
        column->values[i] = values[rows[i]];
        column->present += isnan(column->values[i]) == 0;
        state->words_vary |= label && first && label != first;
        if (!label || column->junk++ > 0)
            continue;
        first = label;
        column->junk_line = part->log->lines[i];
        column->junk_text = ih_cell_text(labels->label[label - 1].text, whole->pool);
        column->junk_cause = labels->label[label - 1].cause;
    }
}

static const char *name_of(const widening *self, const ih_log *part)
{
    ih_pool *pool = self->whole->pool;
    const char *name = "";
    for (size_t i = 0; i < self->division->count; i++) {
        const ih_log_column *column = &part->column[self->division->columns[i]];
        const char *label = column->junk       ? column->junk_text
                            : !column->present ? "unnamed"
                                               : ih_format(pool, "%.15g", column->values[0]);
        size_t length = strlen(label);
        length -= length > 1 && strchr(":=", label[length - 1]);
        name = ih_format(pool, "%s%s%.*s", name, i ? ": " : "", (int)length, label);
    }
    return name;
}

/* A sensor with several readings is their group. One with a single reading gives it its name and,
 * if that is a mere number, the header over that is the group. */
static void add_columns(const widening *self, const ih_log *part, size_t p, ih_log_column *columns)
{
    const char *name = name_of(self, part);
    const ih_unit_mention stated = ih_reading_unit_in(name);
    const ih_log_column *lead = &part->column[self->division->columns[0]];
    for (size_t i = 0; i < self->reading_count; i++) {
        ih_log_column *column = &columns[1 + p * self->reading_count + i];
        *column = part->column[self->readings[i]];
        column->series = p;
        column->group = self->reading_count > 1 ? name : lead->present > 0 ? lead->name : "";
        column->name = self->reading_count > 1 ? column->name : name;
        if (self->reading_count == 1 && stated.unit && (!column->unit || !stated.doubtful)) {
            column->unit = stated.unit;
            column->unit_doubtful = stated.doubtful;
        }
    }
}

/* One sensor after another, each through the same midnight, would seem to be days apart. */
static void undo_false_days(const widening *self, const size_t *rows, ih_log *part)
{
    double *times = part->column[part->axis].values;
    const bool stacked = rows[part->rows - 1] - rows[0] + 1 == part->rows;
    const double days = round(times[0] / 86400);
    for (size_t i = 0; i < part->rows && stacked && self->whole->log->clock.kind == IH_CLOCK_TIMES;
         i++)
        times[i] -= 86400 * days;
}

static int take_part(widening *self, size_t p, ih_log_column *columns, ih_series *series)
{
    const ih_reader *whole = self->whole;
    const size_t *rows = self->rows + self->starts[p];
    ih_log log = *whole->log;
    ih_reader part = *whole;
    log.rows = self->starts[p + 1] - self->starts[p];
    log.column = IH_NEW(whole->scratch, ih_log_column, log.columns);
    log.lines = IH_NEW(whole->scratch, uint32_t, log.rows);
    log.notes = NULL;
    log.note_count = 0;
    part.log = &log;
    part.state = IH_NEW(whole->scratch, ih_column_state, log.columns);
    for (size_t i = 0; i < log.rows; i++)
        log.lines[i] = whole->log->lines[rows[i]];
    for (size_t c = 0; c < log.columns; c++)
        take_column(whole, rows, &part, c);
    ih_read_neighbours(&part);
    undo_false_days(self, rows, &log);
    for (size_t i = 0; i < log.rows && whole->timed_by_rows; i++)
        log.column[log.axis].values[i] = whole->log->column[log.axis].values[i];
    IH_TRY(ih_check_pace(&part, log.axis));
    IH_TRY(ih_check_joinable(&log, whole->error));
    for (size_t i = 0; i < log.note_count && self->notes++ < MOST_NOTES; i++)
        ih_log_add_note(whole->log, log.notes[i], whole->pool);
    if (log.rows <= 2 && 5 * log.rows * self->division->parts->count < whole->log->rows &&
        self->notes++ < MOST_NOTES)
        ih_log_note(whole, log.lines[0], "'%s' has only %zu row%s; is its name mistyped?",
                    name_of(self, &log), log.rows, log.rows > 1 ? "s" : "");
    if (p == 0)
        whole->log->clock = log.clock;
    add_columns(self, &log, p, columns);
    *series = (ih_series){log.rows, log.column[log.axis].values, log.lines};
    return IH_OK;
}

/* Stamps count from the earliest, which need not be the first sensor's. */
static void count_from_earliest(ih_log *log, size_t count, const ih_series *series)
{
    double earliest = 0;
    for (size_t s = 0; s < count && log->clock.kind != IH_NO_CLOCK; s++)
        earliest = fmin(earliest, series[s].times[0]);
    for (size_t s = 0; s < count && earliest < 0; s++)
        for (size_t row = 0; row < series[s].rows; row++)
            series[s].times[row] = round((series[s].times[row] - earliest) * 1e9) / 1e9;
    log->clock.origin += earliest;
}

static void note_sensors(const widening *self, const ih_log_column *columns)
{
    const ih_reader *whole = self->whole;
    const size_t count = self->division->parts->count;
    const char *by = "", *list = "";
    for (size_t i = 0; i < self->division->count; i++)
        by = ih_format(whole->scratch, "%s%s%s", by, i ? " and " : "",
                       ih_quoted_label(whole, self->division->columns[i]));
    for (size_t p = 0; p < count && p <= LISTED; p++) {
        const ih_log_column *first = &columns[1 + p * self->reading_count];
        list = ih_format(whole->scratch, "%s%s%s", list, p ? ", " : "",
                         p == LISTED                ? "..."
                         : self->reading_count == 1 ? first->name
                                                    : first->group);
    }
    ih_log_note(whole, 0,
                "took %s to name each row's sensor, and gave each its own columns: %s; "
                "sensor_column = none under [data] keeps the rows together",
                by, list);
}

int ih_widen(ih_reader *self, const ih_division *division)
{
    ih_log *log = self->log;
    widening work = {self, division};
    const size_t count = division->parts->count;
    sort_rows(&work);
    find_readings(&work);
    const size_t width = 1 + count * work.reading_count;
    if (work.reading_count == 0 || width > IH_LOG_COLUMNS)
        return ih_refuse_line(self, 0, "has %s; sensor_column = none under [data] keeps its rows",
                              work.reading_count ? "too many columns for so many sensors"
                                                 : "no readings beside the sensors' names");
    ih_log_column *columns = IH_NEW(self->pool, ih_log_column, width);
    ih_series *series = IH_NEW(self->scratch, ih_series, count);
    for (size_t p = 0; p < count; p++)
        IH_TRY(take_part(&work, p, columns, &series[p]));
    if (!self->options->sensor_column)
        note_sensors(&work, columns);
    count_from_earliest(log, count, series);
    columns[0] = log->column[log->axis];
    columns[0].values = series->times;
    log->column = columns;
    log->columns = width;
    log->axis = 0;
    log->joined = true;
    IH_TRY(ih_average_rows(self, count, series));
    return ih_merge_series(log, count, series, self->pool, self->error);
}
