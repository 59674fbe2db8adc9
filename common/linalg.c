#include "common/linalg.h"

#include <cblas.h>
#include <lapacke.h>
#include <string.h>

/* Four sums take turns, since each waits for its last addition. */
IH_VECTORISED static double dot(size_t count, const double *a, const double *b)
{
    ih_quad sums[4] = {{0}};
    size_t i = 0;
    for (; i + 16 <= count; i += 16)
#pragma GCC unroll 4
        for (size_t k = 0; k < 4; k++)
            sums[k] += ((const ih_loose_quad *)(a + i))[k] * ((const ih_loose_quad *)(b + i))[k];
    for (; i + 4 <= count; i += 4)
        sums[0] += *(const ih_loose_quad *)(a + i) * *(const ih_loose_quad *)(b + i);
    double rest = 0;
    for (; i < count; i++)
        rest += a[i] * b[i];
    sums[0] = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    return ih_quad_sum(sums) + rest;
}

double ih_long_dot(size_t count, const double *a, const double *b)
{
    return dot(count, a, b);
}

IH_VECTORISED static void add_scaled(size_t count, double factor, const double *x, double *y)
{
#pragma omp simd
    for (size_t i = 0; i < count; i++)
        y[i] += factor * x[i];
}

void ih_long_add_scaled(size_t count, double factor, const double *x, double *y)
{
    add_scaled(count, factor, x, y);
}

void ih_apply(size_t rows, size_t columns, const double *a, const double *x, double *y)
{
    cblas_dgemv(CblasRowMajor, CblasNoTrans, (int)rows, (int)columns, 1, a, (int)columns, x, 1, 0,
                y, 1);
}

void ih_apply_transposed(size_t rows, size_t columns, const double *a, const double *x, double *y)
{
    cblas_dgemv(CblasRowMajor, CblasTrans, (int)rows, (int)columns, 1, a, (int)columns, x, 1, 0, y,
                1);
}

void ih_multiply(size_t rows, size_t columns, size_t inner, const double *a, ih_side a_side,
                 const double *b, ih_side b_side, double *c)
{
    const bool turn_a = a_side == IH_TRANSPOSED, turn_b = b_side == IH_TRANSPOSED;
    cblas_dgemm(CblasRowMajor, turn_a ? CblasTrans : CblasNoTrans,
                turn_b ? CblasTrans : CblasNoTrans, (int)rows, (int)columns, (int)inner, 1, a,
                (int)(turn_a ? rows : inner), b, (int)(turn_b ? inner : columns), 0, c,
                (int)columns);
}

void ih_add_gram(size_t rows, size_t columns, const double *a, double *c)
{
    cblas_dsyrk(CblasRowMajor, CblasLower, CblasTrans, (int)columns, (int)rows, 1, a, (int)columns,
                1, c, (int)columns);
}

bool ih_triangularise(size_t rows, size_t columns, double *a)
{
    IH_SCRATCH(scratch);
    const size_t kept = rows < columns ? rows : columns;
    if (LAPACKE_dgeqrf(LAPACK_ROW_MAJOR, (int)rows, (int)columns, a, (int)columns,
                       ih_doubles(&scratch, kept)) != 0)
        return false;
    for (size_t i = 0; i < kept; i++)
        memset(a + i * columns, 0, i * sizeof *a);
    return true;
}

bool ih_eigen(size_t n, double *a, const double *b, double *values)
{
    IH_SCRATCH(scratch);
    if (!b)
        return LAPACKE_dsyevd(LAPACK_COL_MAJOR, 'V', 'U', (int)n, a, (int)n, values) == 0;
    return LAPACKE_dsygvd(LAPACK_COL_MAJOR, 1, 'V', 'U', (int)n, a, (int)n,
                          ih_doubles_copy(&scratch, b, n * n), (int)n, values) == 0;
}

bool ih_singular_values(size_t rows, size_t columns, const double *a, double *values)
{
    IH_SCRATCH(scratch);
    return LAPACKE_dgesdd(LAPACK_COL_MAJOR, 'N', (int)columns, (int)rows,
                          ih_doubles_copy(&scratch, a, rows * columns), (int)columns, values, NULL,
                          1, NULL, 1) == 0;
}

bool ih_solve_tridiagonal(size_t n, double *below, double *diagonal, double *above, double *x)
{
    return LAPACKE_dgtsv_work(LAPACK_COL_MAJOR, (int)n, 1, below, diagonal, above, x, (int)n) == 0;
}

/* LAPACK sees A' = L Q, and A's pseudo-inverse is the transpose of Q' / L. */
bool ih_pseudo_inverse(size_t rows, size_t columns, const double *a, double *inverse)
{
    IH_SCRATCH(scratch);
    const int m = (int)rows, n = (int)columns;
    double *q = ih_doubles_copy(&scratch, a, rows * columns), *tau = ih_doubles(&scratch, columns);
    if (LAPACKE_dgelqf(LAPACK_COL_MAJOR, n, m, q, n, tau) != 0)
        return false;
    const double *lower = ih_doubles_copy(&scratch, q, columns * columns);
    if (LAPACKE_dorglq(LAPACK_COL_MAJOR, n, m, n, q, n, tau) != 0 ||
        LAPACKE_dtrtrs(LAPACK_COL_MAJOR, 'L', 'T', 'N', n, m, lower, n, q, n) != 0)
        return false;
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < columns; j++)
            inverse[j * rows + i] = q[i * columns + j];
    return true;
}

bool ih_factors_make(ih_factors *self, size_t n, double *a, ih_pool *pool)
{
    int *pivots = IH_NEW(pool, int, n);
    *self = (ih_factors){n, a, pivots};
    return LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, (int)n, (int)n, a, (int)n, pivots) == 0;
}

void ih_factors_solve(const ih_factors *self, double *x)
{
    const int n = (int)self->n;
    LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'T', n, 1, self->lu, n, self->pivots, x, n);
}
