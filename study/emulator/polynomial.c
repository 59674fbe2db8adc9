#include "study/emulator/polynomial.h"

#include "common/linalg.h"

size_t ih_polynomial_terms(size_t inputs, size_t degree)
{
    size_t terms = 1;
    for (size_t i = 1; i <= inputs; i++)
        terms = terms * (degree + i) / i;
    return terms;
}

ih_polynomial ih_polynomial_make(ih_shape frame, size_t degree, size_t readings, ih_pool *pool)
{
    const size_t terms = ih_polynomial_terms(frame.dimension, degree);
    ih_polynomial self = {frame,
                          degree,
                          terms,
                          readings,
                          IH_NEW(pool, size_t, terms),
                          IH_NEW(pool, size_t, terms),
                          ih_doubles(pool, readings * terms)};
    /* Multiplying only by a term's last variable or a later one makes each monomial once, in order
     * of degree. */
    for (size_t parent = 0, made = 1; made < terms; parent++) {
        for (size_t v = self.variable[parent]; v < frame.dimension; v++, made++) {
            self.parent[made] = parent;
            self.variable[made] = v;
        }
    }
    return self;
}

void ih_polynomial_expand(const ih_polynomial *self, const double *w, double *terms)
{
    terms[0] = 1;
    for (size_t t = 1; t < self->terms; t++)
        terms[t] = terms[self->parent[t]] * w[self->variable[t]];
}

bool ih_polynomial_fit(ih_polynomial *self, size_t count, const double *points,
                       const double *values, const double *weights)
{
    IH_SCRATCH(scratch);
    const size_t terms = self->terms;
    double *design = ih_doubles(&scratch, count * terms),
           *inverse = ih_doubles(&scratch, count * terms);
    for (size_t i = 0; i < count; i++) {
        double w[IH_POLYNOMIAL_INPUTS], row[IH_POLYNOMIAL_TERMS];
        ih_shape_whiten(&self->frame, points + i * self->frame.dimension, w);
        ih_polynomial_expand(self, w, row);
        ih_add_scaled(terms, weights ? weights[i] : 1, row, design + i * terms);
    }
    if (!ih_pseudo_inverse(count, terms, design, inverse))
        return false;
    for (size_t i = 0; weights && i < count * terms; i++)
        inverse[i] *= weights[i % count];
    ih_multiply(self->readings, terms, count, values, IH_TRANSPOSED, inverse, IH_TRANSPOSED,
                self->coefficients);
    return true;
}
