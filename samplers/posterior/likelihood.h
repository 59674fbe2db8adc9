/* Gaussian likelihoods with independent errors. */
#ifndef IH_LIKELIHOOD_H
#define IH_LIKELIHOOD_H

#include "common/packed.h"

#include <stdbool.h>

/* The log density of `count` errors of one sd whose squares add up to `sum_of_squares`. */
double ih_gaussian_log_density(size_t count, double sum_of_squares, double sd);

/* For readings y = G x + noise. After a QR factorisation
 *     sum ((y - G x) / sd)^2 = |projected - R x|^2 + remainder,
 * so an evaluation costs the same however many readings there are. */
typedef struct {
    size_t unknowns; /* the first coordinates of the posterior */
    size_t rank;     /* rows of R */
    size_t readings;
    double *factor;    /* R, upper triangular */
    ih_packed negated; /* -R */
    double *projected;
    double remainder;
    double log_sds;
    bool scaled; /* every sd is further multiplied by the coordinate that follows the unknowns */
} ih_linear_likelihood;

/* Readings that are NaN are left out. */
int ih_linear_likelihood_init(ih_linear_likelihood *self, size_t readings, size_t unknowns,
                              const double *matrix, const double *y, const double *sds,
                              ih_pool *pool, ih_error *error);
/* The sum of squares above; `work` holds `rank` numbers. */
double ih_linear_misfit(const ih_linear_likelihood *self, const double *x, double *work);
/* An ih_log_likelihood whose context is an ih_linear_likelihood. */
double ih_linear_log_likelihood(const void *context, const double *x, double *work);

#endif
