/* The polynomial of columns.h. It interpolates the model at approximate Fekete points (Sommariva
 * and Vianello 2009) picked among rough draws, so it costs one set of solves for each term, and is
 * accurate where the posterior is, whatever its shape. With further sets of such points it is
 * fitted by least squares. */
#include "samplers/collapsed/columns.h"

#include "common/linalg.h"
#include "common/statistics.h"

#include <string.h>

enum { LEAST_CANDIDATES = 400, CHUNK = 512 };
/* Candidates lie this much further out than the draws, and are blurred by this many sds, since a
 * chain repeats itself. */
static const double inflation = 1.3, blur = 0.15;

double ih_columns_terms(const ih_columns *self, const double *x, double *work, double *terms)
{
    const size_t n = self->sampled_count;
    terms[0] = 1;
    if (n == 0)
        return 0;
    for (size_t i = 0; i < n; i++) {
        const size_t j = self->sampled[i];
        work[i] = ih_warp_apply(self->warps[i], self->origin[j], x[j]);
    }
    ih_shape_whiten(&self->polynomial.frame, work, work + n);
    ih_polynomial_expand(&self->polynomial, work + n, terms);
    return sqrt(ih_dot(n, work + n, work + n)) / self->reach;
}

/* False when the draws hardly differ. */
static bool frame_draws(ih_columns *self, size_t degree, const ih_draws *draws, double *points,
                        ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const size_t n = self->sampled_count, count = ih_draws_count(draws);
    self->warps = IH_NEW(pool, ih_warp, n);
    for (size_t i = 0; i < n; i++) {
        const size_t j = self->sampled[i];
        const double *values = ih_draws_column(draws, 1 + j, &scratch);
        self->warps[i] =
            ih_warp_find(self->structure, self->origin, j, ih_quantile(count, values, 0.01),
                         ih_quantile(count, values, 0.99));
        for (size_t k = 0; k < count; k++)
            points[k * n + i] = ih_warp_apply(self->warps[i], self->origin[j], values[k]);
    }
    ih_shape frame = ih_shape_make(n, pool);
    ih_shape_learn(&frame, count, points, INFINITY, 0);
    self->polynomial = ih_polynomial_make(frame, degree, 0, pool);
    self->terms = self->polynomial.terms;
    return frame.lower[0] > 0;
}

/* A whole point of the posterior near a rough draw. */
static void place_candidate(const ih_columns *self, const double *point, ih_random *random,
                            double *work, double *x)
{
    const ih_prior *prior = self->structure->forward->prior;
    const size_t n = self->sampled_count;
    double *w = work, *z = work + n;
    memcpy(x, self->origin, prior->dimension * sizeof *x);
    /* A point that the model rules out is tried again nearer in, and at last is the draw itself. */
    for (int stretch = 2; stretch >= 0; stretch--) {
        ih_shape_whiten(&self->polynomial.frame, point, w);
        for (size_t i = 0; i < n && stretch > 0; i++)
            w[i] = (stretch > 1 ? inflation : 1) * w[i] + blur * ih_random_normal(random);
        ih_shape_colour(&self->polynomial.frame, w, z);
        for (size_t i = 0; i < n; i++) {
            const size_t j = self->sampled[i];
            x[j] =
                ih_clamped(self->structure, j, ih_warp_undo(self->warps[i], self->origin[j], z[i]));
        }
        if (!prior->allows || prior->allows(prior->context, x))
            return;
    }
}

/* Gram-Schmidt with pivoting: each time, the row that those picked so far explain least. */
static bool pick_rows(size_t count, size_t width, double *rows, size_t *picked)
{
    for (size_t t = 0; t < width; t++) {
        double largest = 0;
        for (size_t k = 0; k < count; k++) {
            const double size = ih_dot(width, rows + k * width, rows + k * width);
            picked[t] = size > largest ? k : picked[t];
            largest = fmax(largest, size);
        }
        if (!(largest > 1e-16))
            return false;
        double *pivot = rows + picked[t] * width;
        for (double *row = rows; row != rows + count * width; row += width)
            if (row != pivot)
                ih_add_scaled(width, -ih_dot(width, row, pivot) / largest, pivot, row);
        memset(pivot, 0, width * sizeof *pivot);
    }
    return true;
}

/* Turns the columns at the nodes into the terms' coefficients, which may take their place. */
static void solve_for_coefficients(ih_columns *self, size_t nodes, const double *solved,
                                   const double *inverse)
{
    IH_SCRATCH(scratch);
    const size_t readings = self->structure->forward->readings, terms = self->terms;
    double *in = ih_doubles(&scratch, nodes * CHUNK), *out = ih_doubles(&scratch, terms * CHUNK);
    for (size_t l = 0; l <= self->collapsed_count; l++) {
        for (size_t first = 0; first < readings; first += CHUNK) {
            const size_t count = readings - first < CHUNK ? readings - first : CHUNK;
            double *corner = self->values + l * terms * readings + first;
            for (size_t k = 0; k < nodes; k++)
                memcpy(in + k * count, solved + (l * nodes + k) * readings + first,
                       count * sizeof *in);
            ih_multiply(terms, count, nodes, inverse, IH_AS_IS, in, IH_AS_IS, out);
            for (size_t t = 0; t < terms; t++)
                memcpy(corner + t * readings, out + t * count, count * sizeof *out);
        }
    }
}

static bool fit(ih_columns *self, size_t sets, size_t draw_count, const double *points,
                ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const ih_structure *structure = self->structure;
    const size_t n = self->sampled_count, terms = self->terms,
                 dimension = structure->forward->prior->dimension,
                 readings = structure->forward->readings, nodes = sets * terms,
                 count = 3 * nodes > LEAST_CANDIDATES ? 3 * nodes : LEAST_CANDIDATES;
    double *candidates = ih_doubles(&scratch, count * dimension);
    double *rows = ih_doubles(&scratch, count * terms), *work = ih_doubles(&scratch, 2 * n);
    ih_random random = ih_random_stream(structure->settings->seed, IH_STREAM_EMULATOR, 7, terms);
    double furthest = 3;
    self->reach = 1;
    for (size_t k = 0; k < count; k++) {
        double *x = candidates + k * dimension;
        place_candidate(self, points + k * draw_count / count * n, &random, work, x);
        furthest = fmax(furthest, ih_columns_terms(self, x, work, rows + k * terms));
    }
    self->reach = 3 * furthest;
    size_t *picked = IH_NEW(&scratch, size_t, nodes);
    for (size_t k = 0; k < nodes; k += terms) {
        double *left = ih_doubles_copy(&scratch, rows, count * terms);
        for (size_t t = 0; t < k; t++)
            memset(left + picked[t] * terms, 0, terms * sizeof *left);
        if (!pick_rows(count, terms, left, picked + k))
            return false;
    }
    const size_t size = ih_columns_count(self) * readings;
    self->values = ih_doubles(pool, size);
    double *solved = sets > 1 ? ih_doubles(&scratch, sets * size) : self->values;
    for (size_t t = 0; t < nodes; t++) {
        const double *x = candidates + picked[t] * dimension;
        ih_meter_show(structure->settings->meter, "fitting a stand-in for the model",
                      (double)t / (double)nodes);
        ih_columns_terms(self, x, work, rows + t * terms);
        if (!ih_columns_solve(self, x, 0, nodes * readings, solved + t * readings))
            return false;
    }
    double *inverse = ih_doubles(&scratch, terms * nodes);
    if (!ih_pseudo_inverse(nodes, terms, rows, inverse))
        return false;
    solve_for_coefficients(self, nodes, solved, inverse);
    return true;
}

bool ih_columns_interpolate(ih_columns *self, const ih_structure *structure, size_t degree,
                            size_t sets, const ih_draws *draws, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const size_t count = ih_draws_count(draws);
    const double *densities = ih_draws_column(draws, 0, &scratch);
    size_t best = 0;
    for (size_t k = 0; k < count; k++)
        best = densities[k] > densities[best] ? k : best;
    *self = (ih_columns){structure,
                         ih_doubles_copy(pool, ih_draws_point(draws, best), draws->width - 1),
                         structure->shared,
                         structure->shared + structure->linear_count,
                         structure->linear_count,
                         ih_nonlinear_count(structure)};
    double *points = ih_doubles(&scratch, count * self->sampled_count);
    return frame_draws(self, degree, draws, points, pool) && fit(self, sets, count, points, pool);
}
