/* Householder's reduction, then implicit QL steps (Golub & Van Loan, sections 8.3.1 to 8.3.5). */
#include "models/layers/spectrum.h"

#include "common/linalg.h"

#include <float.h>
#include <math.h>

enum { STEP_LIMIT = 60 };

ih_spectrum ih_spectrum_make(size_t size, size_t carried, ih_pool *pool)
{
    /* Odd, since rows that are a power of two apart would evict one another from the cache. */
    const size_t width = ih_vectors_for(size) | 1, carried_width = ih_vectors_for(carried);
    return (ih_spectrum){size,
                         width,
                         IH_NEW(pool, ih_nodal, size * width),
                         carried_width,
                         IH_NEW(pool, ih_nodal, size * carried_width),
                         ih_doubles(pool, size)};
}

/* The sum of the first rows of one column of vectors, weighted. */
IH_INLINE void combine(size_t rows, const double *weights, const ih_nodal *column, size_t stride,
                       ih_nodal *sum)
{
    ih_quad sums[4][2] = {{{0}}};
    size_t i = 0;
    for (; i + 4 <= rows; i += 4)
#pragma GCC unroll 4
        for (size_t j = 0; j < 4; j++)
            IH_EACH_HALF (h)
                sums[j][h] += weights[i + j] * IH_HALF(column[(i + j) * stride], h);
    for (; i < rows; i++)
        IH_EACH_HALF (h)
            sums[0][h] += weights[i] * IH_HALF(column[i * stride], h);
    IH_EACH_HALF (h)
        IH_HALF(*sum, h) = (sums[0][h] + sums[1][h]) + (sums[2][h] + sums[3][h]);
}

IH_INLINE double dot(size_t width, const ih_nodal *a, const ih_nodal *b)
{
    ih_quad sum = {0};
    for (size_t v = 0; v < width; v++)
        sum += IH_HALF(a[v], 0) * IH_HALF(b[v], 0) + IH_HALF(a[v], 1) * IH_HALF(b[v], 1);
    return ih_quad_sum(&sum);
}

/* Applies I - scale u u' to the first `rows` rows and columns. */
IH_INLINE void reflect(ih_spectrum *self, size_t rows, const ih_nodal *u, double scale, ih_nodal *q)
{
    const size_t width = ih_vectors_for(rows), stride = self->width,
                 carried_width = self->carried_width;
    const double *us = (const double *)u, *qs = (const double *)q;
    ih_nodal *matrix = self->matrix, *carried = self->carried;
    for (size_t v = 0; v < width; v++)
        combine(rows, us, &matrix[v], stride, &q[v]);
    const double along = scale * dot(width, u, q) / 2;
    for (size_t v = 0; v < width; v++)
        IH_EACH_HALF (h)
            IH_HALF(q[v], h) = scale * (IH_HALF(q[v], h) - along * IH_HALF(u[v], h));
    for (size_t v = 0; v < width; v++) {
        const ih_quad uv[] = {IH_HALF(u[v], 0), IH_HALF(u[v], 1)},
                      qv[] = {IH_HALF(q[v], 0), IH_HALF(q[v], 1)};
        for (size_t i = 0; i < rows; i++) {
            const double ui = us[i], qi = qs[i];
            ih_nodal *entries = &matrix[i * stride + v];
            IH_EACH_HALF (h)
                IH_HALF(*entries, h) = IH_HALF(*entries, h) - ui * qv[h] - qi * uv[h];
        }
    }
    for (size_t v = 0; v < carried_width; v++) {
        ih_nodal sum;
        combine(rows, us, &carried[v], carried_width, &sum);
        for (size_t i = 0; i < rows; i++)
            ih_nodal_add(-scale * us[i], &sum, &carried[i * carried_width + v]);
    }
}

/* beside[i] joins rows i and i + 1. */
IH_VECTORISED static void tridiagonalise(ih_spectrum *self, double *beside, ih_nodal *work)
{
    for (size_t i = self->size - 1; i > 0; i--) {
        ih_nodal *u = &self->matrix[i * self->width];
        double *us = (double *)u;
        self->values[i] = us[i];
        for (size_t j = i; j % IH_NODES != 0; j++)
            us[j] = 0;
        const double square = dot(ih_vectors_for(i), u, u), last = us[i - 1];
        if (square < DBL_MIN / DBL_EPSILON)
            continue;
        beside[i - 1] = -copysign(sqrt(square), last);
        us[i - 1] -= beside[i - 1];
        reflect(self, i, u, 1 / (square - last * beside[i - 1]), work);
    }
    self->values[0] = self->matrix[0][0];
}

/* One step on rows first to last, with Wilkinson's shift. */
IH_INLINE void chase(ih_spectrum *self, double *beside, size_t first, size_t last)
{
    double *d = self->values;
    ih_quad *carried = (ih_quad *)self->carried;
    const size_t width = 2 * self->carried_width;
    const double gap = (d[first + 1] - d[first]) / (2 * beside[first]);
    double g = d[last] - d[first] + beside[first] / (gap + copysign(sqrt(gap * gap + 1), gap));
    double sine = 1, cosine = 1, moved = 0;
    for (size_t i = last; i-- > first;) {
        const double f = sine * beside[i], b = cosine * beside[i], square = f * f + g * g;
        const double length = sqrt(square), inverse = 1 / square, below = d[i + 1] - moved;
        /* The next g needs no root, which shortens the chain that each rotation waits for. */
        const double mixed = ((d[i] - below) * f + 2 * g * b) * inverse;
        beside[i + 1] = length;
        sine = f * inverse * length;
        cosine = g * inverse * length;
        moved = f * mixed;
        d[i + 1] = below + moved;
        g = g * mixed - b;
        for (ih_quad *row = &carried[i * width], *end = row + width; row < end; row++) {
            const ih_quad upper = row[0], lower = row[width];
            row[width] = sine * upper + cosine * lower;
            row[0] = cosine * upper - sine * lower;
        }
    }
    d[first] -= moved;
    beside[first] = g;
    beside[last] = 0;
}

IH_VECTORISED static bool diagonalise(ih_spectrum *self, double *beside)
{
    double negligible = 0;
    for (size_t i = 0; i < self->size; i++)
        negligible = fmax(negligible, DBL_EPSILON * fabs(self->values[i]));
    for (size_t first = 0; first < self->size; first++)
        for (int steps = 0; !(fabs(beside[first]) <= negligible); steps++) {
            if (steps == STEP_LIMIT || first + 1 == self->size)
                return false;
            size_t last = first + 1;
            while (fabs(beside[last]) > negligible)
                last++;
            chase(self, beside, first, last);
        }
    return true;
}

bool ih_spectrum_find(ih_spectrum *self, ih_pool *pool)
{
    double *beside = ih_doubles(pool, self->size);
    tridiagonalise(self, beside, IH_NEW(pool, ih_nodal, self->width));
    return diagonalise(self, beside);
}
