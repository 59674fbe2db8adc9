#include "common/packed.h"

#include "common/linalg.h"

/* Rows to a panel: enough independent sums to hide the latency of a multiply-add. */
enum { PANEL = 32 };

ih_packed ih_packed_make(size_t rows, size_t columns, const double *matrix, ih_pool *pool)
{
    const size_t panels = (rows + PANEL - 1) / PANEL;
    ih_packed self = {rows, columns, ih_doubles(pool, panels * PANEL * columns),
                      ih_pool_take(pool, panels, sizeof *self.spans)};
    ih_packed_refill(&self, matrix);
    return self;
}

void ih_packed_refill(ih_packed *self, const double *matrix)
{
    for (size_t row = 0; row < self->rows; row++) {
        size_t *span = self->spans[row / PANEL];
        if (row % PANEL == 0) {
            span[0] = self->columns;
            span[1] = 0;
        }
        for (size_t column = 0; column < self->columns; column++) {
            const double value = matrix[row * self->columns + column];
            self->panels[(row / PANEL * self->columns + column) * PANEL + row % PANEL] = value;
            if (value != 0 && column < span[0])
                span[0] = column;
            if (value != 0 && column >= span[1])
                span[1] = column + 1;
        }
    }
}

IH_VECTORISED static void apply(const ih_packed *self, const double *offset, const double *x,
                                double *y)
{
    for (size_t first = 0; first < self->rows; first += PANEL) {
        const double *panel = self->panels + first * self->columns;
        const size_t *span = self->spans[first / PANEL];
        double sums[PANEL] = {0};
        for (size_t column = span[0]; column < span[1]; column++)
#pragma GCC unroll 32
            for (size_t i = 0; i < PANEL; i++)
                sums[i] += x[column] * panel[column * PANEL + i];
        const size_t count = self->rows - first < PANEL ? self->rows - first : PANEL;
#pragma omp simd
        for (size_t i = 0; i < count; i++)
            y[first + i] = offset[first + i] + sums[i];
    }
}

void ih_packed_apply(const ih_packed *self, const double *offset, const double *x, double *y)
{
    if (self->rows >= IH_WIDEST) {
        apply(self, offset, x, y);
        return;
    }
    for (size_t i = 0; i < self->rows; i++) {
        double sum = 0;
        for (size_t column = self->spans[0][0]; column < self->spans[0][1]; column++)
            sum += x[column] * self->panels[column * PANEL + i];
        y[i] = offset[i] + sum;
    }
}
