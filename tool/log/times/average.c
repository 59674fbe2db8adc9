/* Fewer rows for a long log: each block of rows becomes their mean, at the mean of their times. */
#include "tool/log/reader.h"

#include <math.h>

/* A step this many times the log's mean step is a pause, which no block spans. */
static const double pause_in_steps = 10;

/* Fills in the first row of each whole block, and returns how many there are. */
static size_t find_blocks(const ih_series *series, size_t size, size_t *firsts)
{
    double span = 0, steps = 0;
    for (size_t row = 1; row < series->rows; row++) {
        const double step = series->times[row] - series->times[row - 1];
        span += step >= 0 ? step : 0;
        steps += step >= 0;
    }
    size_t count = 0, filled = 0;
    for (size_t row = 0; row < series->rows; row++) {
        const double step = filled ? series->times[row] - series->times[row - 1] : 0;
        filled = step >= 0 && step * steps <= pause_in_steps * span ? filled + 1 : 1;
        filled = isnan(series->times[row]) ? 0 : filled;
        if (filled == size) {
            firsts[count++] = row + 1 - size;
            filled = 0;
        }
    }
    return count;
}

static double *means_of(const double *values, size_t size, size_t count, const size_t *firsts,
                        ih_pool *pool)
{
    double *means = ih_doubles(pool, count);
    for (size_t block = 0; block < count; block++) {
        double sum = 0, present = 0;
        for (size_t row = firsts[block]; row < firsts[block] + size; row++) {
            sum += isnan(values[row]) ? 0 : values[row];
            present += !isnan(values[row]);
        }
        means[block] = present > 0 ? sum / present : NAN;
    }
    return means;
}

/* Adds to *left_over the rows that fill no block. */
static void average_series(const ih_reader *self, ih_series *series, size_t index,
                           size_t *left_over)
{
    IH_SCRATCH(scratch);
    const ih_log *log = self->log;
    const size_t size = self->options->average;
    size_t *firsts = IH_NEW(&scratch, size_t, series->rows / size + 1);
    const size_t count = find_blocks(series, size, firsts);
    uint32_t *lines = IH_NEW(self->pool, uint32_t, count);
    for (size_t block = 0; block < count; block++)
        lines[block] = series->lines[firsts[block]];
    for (size_t row = 0; row < series->rows; row++)
        *left_over += isnan(series->times[row]) == 0;
    *left_over -= count * size;
    for (ih_log_column *column = log->column; column < log->column + log->columns; column++)
        if (column->series == index)
            column->values = means_of(column->values, size, count, firsts, self->pool);
    *series = (ih_series){count, means_of(series->times, size, count, firsts, self->pool), lines};
}

int ih_average_rows(const ih_reader *self, size_t count, ih_series *series)
{
    const size_t size = self->options->average;
    size_t left_over = 0, blocks = 0;
    if (size < 2)
        return IH_OK;
    /* A code for an error would be lost in the mean. */
    for (size_t c = 0; c < self->log->columns; c++) {
        const ih_series *own = &series[self->log->column[c].series];
        ih_log alone = *self->log;
        alone.rows = own->rows;
        alone.lines = own->lines;
        const char *codes = c != alone.axis && ih_log_holds_readings(&alone, c)
                                ? ih_log_suspect_codes(&alone, c, self->pool)
                                : NULL;
        if (codes)
            ih_log_add_note(self->log, codes, self->pool);
    }
    for (size_t s = 0; s < count; s++) {
        average_series(self, &series[s], s, &left_over);
        blocks += series[s].rows;
    }
    if (blocks == 0)
        return ih_refuse_line(self, 0, "has no %zu rows in a stretch; lower average under [data]",
                              size);
    ih_log_note(self, 0, "took the mean of every %zu rows, and left out %zu that fill no block",
                size, left_over);
    return IH_OK;
}
