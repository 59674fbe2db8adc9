#include "models/convolution.h"

#include "common/linalg.h"
#include "models/multipole.h"

#include <math.h>

/* Up to these sizes, the plain sums beat the multipole method. */
enum { FEW_PIECES = 24, FEW_LEVELS = 100, MANY_ROWS = 300, EVEN_ROWS = 6000 };

ih_history ih_history_of(const ih_profile *flux, double from, double until, const ih_layout *layout,
                         ih_pool *pool)
{
    const double end = fmin(until, layout->axis[layout->rows - 1]);
    ih_piece *pieces = IH_NEW(pool, ih_piece, flux->count + 1);
    size_t count = 0, used = 0;
    for (ih_piece piece = {.to = from}; piece.to < end;) {
        piece = ih_profile_piece(flux, piece.to, end);
        const bool heats = piece.first != 0 || piece.last != 0;
        ih_piece *previous = count ? &pieces[count - 1] : NULL;
        if (previous && previous->first == previous->last && previous->last == piece.first &&
            piece.first == piece.last)
            previous->to = piece.to;
        else if (previous || heats)
            pieces[count++] = piece;
        used = heats ? count : used;
    }
    return (ih_history){used, layout->rows, pieces, layout->axis};
}

static double even_step(const ih_history *history)
{
    return (history->times[history->rows - 1] - history->times[0]) / (double)(history->rows - 1);
}

/* NULL unless the rows are even and every piece is level from one row to another. */
static double *held_on_rows(const ih_history *history, ih_pool *pool)
{
    if (history->rows < 2 || history->rows > EVEN_ROWS)
        return NULL;
    const double step = even_step(history), *times = history->times, slack = 1e-9 * step;
    for (size_t row = 0; row < history->rows; row++)
        if (!(fabs(times[row] - times[0] - (double)row * step) < slack))
            return NULL;
    double *held = ih_doubles(pool, history->rows);
    size_t row = 0;
    for (const ih_piece *piece = history->pieces; piece < history->pieces + history->count;
         piece++) {
        while (row + 1 < history->rows && times[row] < piece->from)
            row++;
        if (piece->first != piece->last || times[row] != piece->from)
            return NULL;
        while (row + 1 < history->rows && times[row] < piece->to)
            held[row++] = piece->first;
        if (times[row] != piece->to)
            return NULL;
    }
    return held;
}

ih_convolution ih_convolution_plan(ih_history history, ih_pool *pool)
{
    bool level = history.count <= (history.rows >= MANY_ROWS ? FEW_LEVELS : 2);
    for (size_t i = 0; level && i < history.count; i++)
        level = history.pieces[i].first == history.pieces[i].last;
    if (level)
        return (ih_convolution){history, .level = true};
    ih_convolution self = {history, history.count > 2 ? held_on_rows(&history, pool) : NULL};
    if (!self.held && history.count > FEW_PIECES)
        self.multipole = ih_multipole_make(&history, pool);
    return self;
}

static void convolve_evenly(const ih_convolution *self, const ih_response *response, double *rises)
{
    IH_SCRATCH(scratch);
    const size_t last = self->history.rows - 1;
    const double step = even_step(&self->history);
    /* Stored backwards, so that each rise is a dot product. */
    double *pulse = ih_doubles(&scratch, last), before = 0;
    for (size_t lag = 1; lag <= last; lag++) {
        const double after = ih_response_step(response, (double)lag * step);
        pulse[last - lag] = after - before;
        before = after;
    }
    for (size_t row = 0; row <= last; row++)
        rises[row] = ih_dot(row, self->held, pulse + last - row);
}

void ih_convolve(const ih_convolution *self, const ih_response *response, double *rises)
{
    const ih_history *history = &self->history;
    if (self->level)
        ih_response_to_levels(response, history->count, history->pieces, history->rows,
                              history->times, rises);
    else if (self->held)
        convolve_evenly(self, response, rises);
    else if (self->multipole)
        ih_multipole_convolve(self->multipole, response, rises);
    else
        for (size_t row = 0; row < history->rows; row++)
            rises[row] = ih_response_to_pieces(response, history->count, history->pieces,
                                               history->times[row]);
}
