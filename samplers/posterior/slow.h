/* Noise that is white plus a slowly varying part, for each sensor in each run. That part has either
 * one time scale, with covariance sd^2 exp(-|t - t'| / time), or all of them, with a power that
 * falls as 1 / f^exponent: then it is a sum of such processes and a random walk. A Kalman filter
 * whitens it at a cost linear in the rows, however they are spaced (as in Foreman-Mackey et al.
 * 2017). */
#ifndef IH_SLOW_H
#define IH_SLOW_H

#include "common/long_product.h"
#include "common/random.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define IH_NONE SIZE_MAX
enum { IH_SLOW_TERMS = 8 };

/* A coordinate of the posterior, or, where the index is IH_NONE, a known value. */
typedef struct {
    size_t index;
    double value;
} ih_parameter;

static inline double ih_parameter_at(ih_parameter self, const double *x)
{
    return self.index == IH_NONE ? self.value : x[self.index];
}

typedef struct {
    ih_parameter sd;    /* a value of 0 where there is no slow part */
    ih_parameter shape; /* the time scale, or the exponent */
    bool power_law;
} ih_slow_part;

typedef struct {
    const double
        *gaps; /* of each row: the time since the row before; infinite where a run starts */
    double typical_gap, duration;
    const ih_slow_part *parts; /* of each sensor */
} ih_slow_noise;

typedef struct {
    size_t count;
    double variances[IH_SLOW_TERMS], times[IH_SLOW_TERMS];
    bool walks; /* the first term is a random walk, which starts with the second's variance and
                   gains its own in half its time */
} ih_process;

/* With an sd of 0 it has no terms, and `noise` may be NULL. */
ih_process ih_process_make(const ih_slow_noise *noise, bool power_law, double sd, double shape);
/* The variance that the slow part gains over a gap. */
double ih_process_renewal(const ih_process *self, double gap);
/* Moves a draw of its terms on by a gap, and returns their sum. */
double ih_process_draw(const ih_process *self, double gap, ih_random *random, double *terms);

typedef struct {
    ih_process process;
    double covariance[IH_SLOW_TERMS][IH_SLOW_TERMS]; /* of the terms, given the readings so far */
    double decay[IH_SLOW_TERMS], renewal[IH_SLOW_TERMS], gain[IH_SLOW_TERMS];
    double pending; /* the time since the latest reading, or since the run began */
    bool fresh;     /* the run has had no reading yet */
    double gap, white_sd, weight, variance; /* of the latest reading */
    ih_long_product determinant;            /* the variances so far */
    bool steady; /* on even rows the gains settle, and a step then costs next to nothing */
} ih_filter;

static inline ih_filter ih_filter_make(ih_process process)
{
    return (ih_filter){process, .fresh = true, .determinant = {1}};
}

/* Call it for every row, then ih_filter_step unless the reading is missing. */
static inline void ih_filter_pass(ih_filter *self, double gap)
{
    self->fresh |= gap == INFINITY;
    self->pending = gap == INFINITY ? 0 : self->pending + gap;
}

void ih_filter_advance(ih_filter *self, bool same_gap, double white_sd);

static inline void ih_filter_step(ih_filter *self, double white_sd)
{
    const bool same_gap = !self->fresh && fabs(self->pending - self->gap) <= 1e-7 * self->gap;
    if (!self->steady || !same_gap || white_sd != self->white_sd)
        ih_filter_advance(self, same_gap, white_sd);
    self->pending = 0;
    ih_long_product_multiply(&self->determinant, self->variance);
}

/* Of the covariance of the readings so far. */
static inline double ih_filter_log_determinant(const ih_filter *self)
{
    return ih_long_product_log(&self->determinant);
}

/* The part of `value` that earlier ones did not foretell, over its sd. `state` holds a number for
 * each term, and starts at 0. */
static inline double ih_filter_whiten(const ih_filter *self, double *state, double value)
{
    for (size_t j = 0; j < self->process.count; j++)
        value -= state[j] *= self->decay[j];
    for (size_t j = 0; j < self->process.count; j++)
        state[j] += self->gain[j] * value;
    return value * self->weight;
}

#endif
