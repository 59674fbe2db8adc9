/* One table of several series of rows, each at times of its own. */
#include "tool/log/reader.h"

#include <math.h>
#include <string.h>

typedef struct {
    size_t next;
    size_t *place; /* of each of its rows in the one table */
} progress;

/* Gives each row of each series its place. Returns how many there are, or stops past `most`. */
static size_t interleave(size_t count, const ih_series *series, progress *reached, size_t most)
{
    for (size_t merged = 0;; merged++) {
        double earliest = INFINITY;
        for (size_t s = 0; s < count; s++) {
            progress *own = &reached[s];
            while (own->next < series[s].rows && isnan(series[s].times[own->next]))
                own->place[own->next++] = SIZE_MAX;
            if (own->next < series[s].rows)
                earliest = fmin(earliest, series[s].times[own->next]);
        }
        if (earliest == INFINITY || merged > most)
            return merged;
        for (size_t s = 0; s < count; s++)
            if (reached[s].next < series[s].rows && series[s].times[reached[s].next] == earliest)
                reached[s].place[reached[s].next++] = merged;
    }
}

static double *spread(const double *values, size_t rows, const size_t *place, size_t merged,
                      ih_pool *pool)
{
    double *spaced = ih_doubles(pool, merged);
    for (size_t row = 0; row < merged; row++)
        spaced[row] = NAN;
    for (size_t row = 0; row < rows; row++)
        if (place[row] != SIZE_MAX)
            spaced[place[row]] = values[row];
    return spaced;
}

int ih_merge_series(ih_log *log, size_t count, const ih_series *series, ih_pool *pool,
                    ih_error *error)
{
    IH_SCRATCH(scratch);
    progress *reached = IH_NEW(&scratch, progress, count);
    for (size_t s = 0; s < count; s++)
        reached[s].place = IH_NEW(&scratch, size_t, series[s].rows);
    const size_t most = IH_LOG_CELLS / log->columns;
    log->rows = interleave(count, series, reached, most);
    if (log->rows > most)
        return ih_refuse(error, log->path,
                         "with each channel at its own times, it has more than the limit of %d "
                         "cells; average under [data] makes fewer rows",
                         IH_LOG_CELLS);
    for (ih_log_column *column = log->column; column < log->column + log->columns; column++)
        column->values = spread(column->values, series[column->series].rows,
                                reached[column->series].place, log->rows, pool);
    log->lines = IH_NEW(pool, uint32_t, log->rows);
    for (size_t s = count; s-- > 0;) {
        for (size_t row = 0; row < series[s].rows; row++) {
            const size_t place = reached[s].place[row];
            if (place == SIZE_MAX)
                continue;
            log->column[log->axis].values[place] = series[s].times[row];
            log->lines[place] = series[s].lines[row];
        }
    }
    log->merged = true;
    return IH_OK;
}

int ih_check_joinable(const ih_log *log, ih_error *error)
{
    const double *times = log->column[log->axis].values;
    for (size_t row = 0; row < log->rows; row++)
        if (isnan(times[row]) || (row > 0 && times[row] < times[row - 1]))
            return ih_refuse(error, NULL,
                             "%s:%u: the time %s; mend it, or end the table above it with range "
                             "under [data]",
                             log->path, log->lines[row],
                             isnan(times[row]) ? "is missing" : "goes back");
    return IH_OK;
}

/* How much later than the first file's the other's times count from, if both have stamps. */
static double lateness(const ih_log_clock *first, const ih_log_clock *other)
{
    if (first->kind == IH_NO_CLOCK || other->kind == IH_NO_CLOCK)
        return 0;
    double later = other->origin - first->origin;
    /* A clock without a zone is taken to be in the other's. */
    if (first->zoned != other->zoned)
        later += other->zone - first->zone;
    if (first->kind != IH_CALENDAR || other->kind != IH_CALENDAR)
        return remainder(later, 86400);
    /* Where a file leaves the order of day and month open, it is the one that brings them closer.
     */
    const double shifts[] = {other->month_first_shift, -first->month_first_shift,
                             other->month_first_shift - first->month_first_shift};
    double least = later;
    for (size_t i = 0; i < IH_LENGTH(shifts); i++)
        least = fabs(later + shifts[i]) < fabs(least) ? later + shifts[i] : least;
    return least;
}

static void add_file(ih_log *self, const ih_log *file, size_t index, double shift, ih_pool *pool)
{
    double *times = file->column[file->axis].values;
    for (size_t row = 0; row < file->rows && shift != 0; row++)
        times[row] = round((times[row] + shift) * 1e9) / 1e9;
    for (size_t c = 0; c < file->columns; c++) {
        ih_log_column *column = &self->column[self->columns++];
        *column = file->column[c];
        column->series = index;
        column->path = file->path;
        column->bookkeeping |= index > 0 && c == file->axis;
        column->timing = NULL;
        column->preamble_unit = file->temperature_unit;
    }
    for (size_t i = 0; i < file->note_count; i++)
        ih_log_add_note(self, file->notes[i], pool);
    if (index == 0)
        return;
    self->path = ih_format(pool, "%s + %s", self->path, file->path);
    self->timing = ih_format(pool, "%s and %s", self->timing, file->timing);
    ih_log_add_note(self,
                    ih_format(pool,
                              "%s: its columns are numbers %zu to %zu, and its rows run from %.10g "
                              "to %.10g s of the first file's times",
                              file->path, self->columns - file->columns + 1, self->columns,
                              times[0], times[file->rows - 1]),
                    pool);
}

int ih_log_join(ih_log *self, size_t count, const ih_log *files, const double *offsets,
                ih_pool *pool, ih_error *error)
{
    ih_series *series = IH_NEW(pool, ih_series, count);
    size_t columns = 0;
    for (const ih_log *file = files; file < files + count; file++) {
        if (!file->timing)
            return ih_refuse(error, file->path, "has no times by which to join it to the others");
        IH_TRY(ih_check_joinable(file, error));
        columns += file->columns;
    }
    *self = (ih_log){files->path,
                     .column = IH_NEW(pool, ih_log_column, columns),
                     .header_line = files->header_line,
                     .axis = files->axis,
                     .in_seconds = files->in_seconds,
                     .timing = files->timing,
                     .clock = files->clock,
                     .joined = true};
    for (size_t f = 0; f < count; f++) {
        const ih_log *file = &files[f];
        add_file(self, file, f, offsets[f] + lateness(&files->clock, &file->clock), pool);
        series[f] = (ih_series){file->rows, file->column[file->axis].values, file->lines};
        if (series[f].times[0] > series->times[series->rows - 1] ||
            series[f].times[file->rows - 1] < series->times[0])
            return ih_refuse(error, file->path,
                             "its rows, from %.10g to %.10g s, share no time with those of %s; set "
                             "clock_offset.%zu under [data]",
                             series[f].times[0], series[f].times[file->rows - 1], files->path,
                             f + 1);
    }
    return ih_merge_series(self, count, series, pool, error);
}
