/* Many readings as polynomials of a few coordinates, fitted by weighted least squares. */
#ifndef IH_POLYNOMIAL_H
#define IH_POLYNOMIAL_H

#include "samplers/methods/shape.h"

enum { IH_POLYNOMIAL_INPUTS = 6, IH_POLYNOMIAL_TERMS = 500 };

typedef struct {
    ih_shape frame; /* its white coordinates are the polynomial's variables */
    size_t degree, terms, readings;
    size_t *parent, *variable; /* term t is term parent[t] times that variable */
    double *coefficients;      /* readings x terms */
} ih_polynomial;

size_t ih_polynomial_terms(size_t inputs, size_t degree);
ih_polynomial ih_polynomial_make(ih_shape frame, size_t degree, size_t readings, ih_pool *pool);
/* The value of every term at the white coordinates w. */
void ih_polynomial_expand(const ih_polynomial *self, const double *w, double *terms);
/* `points` holds free coordinates and `values` readings, a row for each; NULL weights are equal. */
bool ih_polynomial_fit(ih_polynomial *self, size_t count, const double *points,
                       const double *values, const double *weights);

#endif
