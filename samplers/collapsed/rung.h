/* One stand-in for the model, with its kernel, and how far the full model confirms it. */
#ifndef IH_RUNG_H
#define IH_RUNG_H

#include "samplers/collapsed/chain.h"

typedef struct ih_rung {
    ih_pool pool; /* holds all the rest */
    ih_columns columns;
    ih_surrogate surrogate;
    ih_kernel kernel;
    ih_draws pilot;
    size_t degree;
    double error; /* the rms of the log likelihood's, about its mean, over checked draws */
    bool cramped; /* the draws reach the polynomial's edge */
} ih_rung;

/* The finest that it has. */
static inline const ih_columns *ih_rung_columns(const ih_rung *self)
{
    return self->kernel.judge ? self->kernel.judge : &self->columns;
}

/* Sets `error` and `cramped`, from solves at `count` of the draws and at the furthest. */
void ih_rung_check(ih_rung *self, const ih_draws *draws, size_t count);
/* It may be NULL. */
void ih_rung_free(ih_rung *self);

#endif
