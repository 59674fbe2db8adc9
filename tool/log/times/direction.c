/* A log whose newest row comes first. */
#include "tool/log/reader.h"

#include "tool/log/words.h"

#include <math.h>

/* The order of a date's fields is not known yet, but in any order most steps change only the day.
 */
static void count_steps(const ih_reader *self, size_t c, size_t *forward, size_t *back)
{
    const double *values = self->log->column[c].values, *dates = self->state[c].dates;
    size_t previous = SIZE_MAX;
    for (size_t row = 0; row < self->log->rows; row++) {
        if (isnan(values[row]))
            continue;
        if (previous != SIZE_MAX) {
            const double days = dates ? dates[row] - dates[previous] : 0;
            const double step = days != 0 ? days : values[row] - values[previous];
            *forward += step > 0;
            *back += step < 0;
        }
        previous = row;
    }
}

/* A midnight, a new month or the next sensor of a long table steps the other way. */
static bool is_newest_first(const ih_reader *self, size_t named)
{
    bool falls = false;
    for (size_t c = 0; c < self->log->columns; c++) {
        const ih_log_column *column = &self->log->column[c];
        size_t forward = 0, back = 0;
        if (named != SIZE_MAX
                ? c != named
                : column->bookkeeping || !(ih_is_stamped(self, c) || ih_names_time(column->name)))
            continue;
        count_steps(self, c, &forward, &back);
        if (forward > back)
            return false;
        falls |= back >= 2 && back >= 2 * forward && (forward < 2 || back >= 3 * forward);
    }
    return falls;
}

#define REVERSE(array, count)                                                \
    for (size_t low = 0, high = (count); (array) && low + 1 < high; low++) { \
        const __typeof__(*(array)) swapped = (array)[--high];                \
        (array)[high] = (array)[low];                                        \
        (array)[low] = swapped;                                              \
    }

static void reverse_column(const ih_reader *self, size_t c)
{
    const ih_column_state *state = &self->state[c];
    const size_t rows = self->log->rows;
    /* A column of dates shares them with the clock times that it has joined. */
    double *dates = state->joined_to && self->state[state->joined_to - 1].dates == state->dates
                        ? NULL
                        : state->dates;
    uint16_t *labels = state->labels ? state->labels->of_row : NULL;
    REVERSE(self->log->column[c].values, rows)
    REVERSE(dates, rows)
    REVERSE(labels, rows)
}

void ih_turn_if_newest_first(ih_reader *self, size_t named)
{
    ih_log *log = self->log;
    if (self->labview || !is_newest_first(self, named))
        return;
    for (size_t c = 0; c < log->columns; c++) {
        log->column[c].bookkeeping |= c != named && ih_is_counter(self, c);
        reverse_column(self, c);
    }
    REVERSE(log->lines, log->rows)
    ih_log_note(self, 0, "has its newest row first, and was turned round");
}
