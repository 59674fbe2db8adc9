#include "samplers/methods/pursuit.h"

#include "common/linalg.h"

#include <string.h>

ih_pursuit ih_pursuit_make(size_t count, size_t variables, size_t factors, ih_pool *pool)
{
    const size_t most = (2 + factors + IH_TRANSPORT_TERMS) * count;
    return (ih_pursuit){count,
                        0,
                        ih_doubles(pool, variables * count),
                        ih_doubles(pool, factors * count),
                        ih_doubles(pool, count),
                        ih_doubles(pool, count),
                        ih_doubles(pool, factors * count),
                        ih_pool_reserve(pool, most, sizeof(double)),
                        ih_pool_reserve(pool, most, sizeof(double)),
                        ih_pool_reserve(pool, most, sizeof(double))};
}

IH_VECTORISED static void multiply(size_t count, const double *a, const double *b, double *product)
{
#pragma omp simd
    for (size_t k = 0; k < count; k++)
        product[k] = a[k] * b[k];
}

void ih_pursuit_add_factor(ih_pursuit *self)
{
    const size_t first = self->factors++ * self->count;
    multiply(self->count, self->t + first, self->t + first, self->t_squared + first);
}

static void expand(const ih_pursuit *self, ih_monomial term, double *row)
{
    memcpy(row, self->weights, self->count * sizeof *row);
    for (size_t f = 0; f < term.degree; f++)
        multiply(self->count, row, self->t + term.factors[f] * self->count, row);
}

/* The weighted features are F = L Q, with Q's rows orthonormal. Row `index` of Q holds a feature,
 * and becomes what is new in it. Returns the residuals' part along that, or NaN if nothing is. */
static double orthogonalise(const ih_pursuit *self, size_t index, double *lower_row)
{
    const size_t count = self->count;
    double *row = self->orthonormal + index * count;
    const double before = ih_dot(count, row, row);
    for (size_t c = 0; c < index; c++) {
        lower_row[c] = ih_dot(count, self->orthonormal + c * count, row);
        ih_add_scaled(count, -lower_row[c], self->orthonormal + c * count, row);
    }
    const double after = ih_dot(count, row, row);
    lower_row[index] = sqrt(after);
    return after > 1e-12 * before ? ih_dot(count, row, self->residuals) / sqrt(after) : NAN;
}

static void take(const ih_pursuit *self, size_t index, double length, double along)
{
    double *row = self->orthonormal + index * self->count;
    const double scale = 1 / length;
#pragma omp simd
    for (size_t k = 0; k < self->count; k++)
        row[k] *= scale;
    ih_add_scaled(self->count, -along, row, self->residuals);
}

/* A new term is a factor times one of these: 1, a factor, or a term that is there. */
static ih_monomial base_of(const ih_pursuit *self, const ih_sparse_polynomial *fitted, size_t b)
{
    if (b > self->factors)
        return fitted->terms[b - self->factors - 1];
    return b ? (ih_monomial){1, {(unsigned char)(b - 1)}} : (ih_monomial){0};
}

/* Scores each possible term f by (f . residuals)^2 / (f . f). Returns how many there are. */
static size_t score_terms(const ih_pursuit *self, const ih_sparse_polynomial *fitted,
                          double *scores)
{
    const size_t n = self->factors, count = self->count, bases = 1 + n + fitted->count;
    double *sizes = scores + bases * n;
    for (size_t b = 0; b < bases; b++) {
        double *base = self->bases + b * count;
        expand(self, base_of(self, fitted, b), base);
        multiply(count, base, self->residuals, self->products + b * count);
        multiply(count, base, base, base);
    }
    ih_multiply(bases, n, count, self->products, IH_AS_IS, self->t, IH_TRANSPOSED, scores);
    ih_multiply(bases, n, count, self->bases, IH_AS_IS, self->t_squared, IH_TRANSPOSED, sizes);
    for (size_t i = 0; i < bases * n; i++) {
        const size_t b = i / n;
        const bool repeated = b > 0 && b <= n && i % n < b - 1;
        const bool allowed = !repeated && base_of(self, fitted, b).degree < IH_TRANSPORT_DEGREE;
        scores[i] = allowed && sizes[i] > 0 ? scores[i] * scores[i] / sizes[i] : 0;
    }
    return bases * n;
}

/* That score is too low for a term that is much like those there already. So the best few are tried
 * in full. */
static ih_monomial best_term(const ih_pursuit *self, const ih_sparse_polynomial *fitted)
{
    IH_SCRATCH(scratch);
    const size_t n = self->factors, index = 1 + fitted->linear + fitted->count;
    double *scores = ih_doubles(&scratch, 2 * (1 + n + fitted->count) * n),
           unused[IH_PURSUIT_WIDTH], highest = 0;
    const size_t total = score_terms(self, fitted, scores);
    ih_monomial best = {0};
    for (int tried = 0; tried < IH_TERMS_TRIED; tried++) {
        size_t top = 0;
        for (size_t i = 0; i < total; i++)
            top = scores[i] > scores[top] ? i : top;
        if (!(scores[top] > 0))
            break;
        scores[top] = 0;
        ih_monomial term = base_of(self, fitted, top / n);
        term.factors[term.degree++] = (unsigned char)(top % n);
        expand(self, term, self->orthonormal + index * self->count);
        const double along = fabs(orthogonalise(self, index, unused));
        best = along > highest ? term : best;
        highest = fmax(highest, along);
    }
    return best;
}

/* The effective number of states is that of an autoregression of the first order. */
static bool is_significant(const ih_pursuit *self, ih_monomial term, double before)
{
    const size_t count = self->count;
    const double after = ih_dot(count, self->residuals, self->residuals),
                 gain = log(before / after),
                 lagged = ih_dot(count - 1, self->residuals, self->residuals + 1) / after;
    return gain > ih_least_term_gain * term.degree * term.degree &&
           gain * (double)count * fmin(1, (1 - lagged) / (1 + lagged)) > ih_term_penalty;
}

bool ih_pursuit_fit(const ih_pursuit *self, size_t linear, const double *values,
                    ih_sparse_polynomial *fitted)
{
    const size_t count = self->count;
    double lower[IH_PURSUIT_WIDTH][IH_PURSUIT_WIDTH], *along = fitted->coefficients;
    *fitted = (ih_sparse_polynomial){linear};
    multiply(count, self->weights, values, self->residuals);
    size_t width = 0;
    for (; width <= linear; width++) {
        double *row = self->orthonormal + width * count;
        expand(self, (ih_monomial){0}, row);
        if (width > 0)
            multiply(count, row, self->y + (width - 1) * count, row);
        along[width] = orthogonalise(self, width, lower[width]);
        if (isnan(along[width]))
            return false;
        take(self, width, lower[width][width], along[width]);
    }
    for (; self->factors > 0 && fitted->count < IH_TRANSPORT_TERMS; width++) {
        const ih_monomial term = best_term(self, fitted);
        const double before = ih_dot(count, self->residuals, self->residuals);
        expand(self, term, self->orthonormal + width * count);
        along[width] = orthogonalise(self, width, lower[width]);
        if (isnan(along[width]))
            break;
        take(self, width, lower[width][width], along[width]);
        if (!is_significant(self, term, before)) {
            take(self, width, 1, -along[width]);
            break;
        }
        fitted->terms[fitted->count++] = term;
    }
    /* The fit is along' Q, which is c' F where L' c = along. */
    for (size_t c = width; c-- > 0;) {
        for (size_t later = c + 1; later < width; later++)
            along[c] -= lower[later][c] * along[later];
        along[c] /= lower[c][c];
    }
    for (size_t k = 0; k < count; k++)
        self->residuals[k] /= self->weights[k];
    return ih_dot(count, self->residuals, self->residuals) > 0;
}
