/* A problem together with one set of readings: the target that samplers are given. */
#ifndef IH_POSTERIOR_H
#define IH_POSTERIOR_H

#include "samplers/emulator.h"
#include "study/problem/problem.h"

typedef struct {
    const ih_problem *problem;
    const double *observed; /* NaN where missing */
    double *sds;            /* of each reading; 1 where the sd is unknown */
    size_t *counts;         /* of each sensor's readings */
    double log_sds;
    ih_linear_likelihood linear;
    ih_target target;
} ih_posterior;

/* The posterior lives in the pool, because its target points into it. */
int ih_posterior_make(ih_posterior **result, const ih_problem *problem, const double *observed,
                      ih_pool *pool, ih_error *error);
/* The problem as an emulator needs it. False when its noise is of a kind that emulators lack. */
bool ih_posterior_forward(const ih_posterior *self, ih_forward *forward);
/* The noise sd of one reading, at a point of the posterior. */
double ih_posterior_sd(const ih_posterior *self, size_t reading, const double *x);

#endif
