/* Sparse polynomial regression by orthogonal matching pursuit (Pati et al. 1993), on the states of
 * a chain. Each array has a row of `count` states for each of its variables. */
#ifndef IH_PURSUIT_H
#define IH_PURSUIT_H

#include "common/pool.h"
#include "samplers/tuning.h"

enum { IH_PURSUIT_WIDTH = 1 + IH_TRANSPORT_DIMENSIONS + IH_TRANSPORT_TERMS };

typedef struct {
    unsigned char degree, factors[IH_TRANSPORT_DEGREE];
} ih_monomial;

/* A constant, a multiple of each of the first `linear` variables y, and monomials of the factors t.
 */
typedef struct {
    size_t linear, count;
    ih_monomial terms[IH_TRANSPORT_TERMS];
    double coefficients[IH_PURSUIT_WIDTH];
} ih_sparse_polynomial;

typedef struct {
    size_t count, factors; /* of the rows of t, so far */
    double *y, *t;
    double *weights, *residuals;
    double *t_squared, *orthonormal, *bases, *products; /* for its own use */
} ih_pursuit;

static inline double ih_sparse_polynomial_at(const ih_sparse_polynomial *self, const double *y,
                                             const double *t)
{
    const double *coefficient = self->coefficients;
    double sum = *coefficient++;
    for (size_t j = 0; j < self->linear; j++)
        sum += *coefficient++ * y[j];
    for (const ih_monomial *term = self->terms; term != self->terms + self->count; term++) {
        double product = *coefficient++;
        for (size_t f = 0; f < term->degree; f++)
            product *= t[term->factors[f]];
        sum += product;
    }
    return sum;
}

/* With room for that many variables and factors. */
ih_pursuit ih_pursuit_make(size_t count, size_t variables, size_t factors, ih_pool *pool);
/* Takes the next row of t, which the caller has filled. */
void ih_pursuit_add_factor(ih_pursuit *self);
/* Fits the values with the present weights, and leaves the residuals. It adds terms for as long as
 * they pass a likelihood-ratio test. False where the states hardly differ. */
bool ih_pursuit_fit(const ih_pursuit *self, size_t linear, const double *values,
                    ih_sparse_polynomial *fitted);

#endif
