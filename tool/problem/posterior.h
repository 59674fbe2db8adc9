/* A problem together with one set of readings: the target that samplers are given. */
#ifndef IH_POSTERIOR_H
#define IH_POSTERIOR_H

#include "tool/problem/problem.h"

typedef struct {
    const ih_problem *problem;
    const double *observed; /* NaN where missing */
    ih_forward forward;
    double log_sds;
    ih_linear_likelihood linear;
    ih_target target;
} ih_posterior;

/* The posterior lives in the pool, because its target points into it. */
int ih_posterior_make(ih_posterior **result, const ih_problem *problem, const double *observed,
                      ih_pool *pool, ih_error *error);
/* The same, of readings that have been windowed and filtered already. */
int ih_posterior_of_fitted(ih_posterior **result, const ih_problem *problem, const double *observed,
                           ih_pool *pool, ih_error *error);

#endif
