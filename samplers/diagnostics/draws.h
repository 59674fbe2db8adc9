/* What every sampler returns. */
#ifndef IH_DRAWS_H
#define IH_DRAWS_H

#include "samplers/posterior/target.h"

typedef enum { IH_NO_SURROGATE, IH_LINEARISATION, IH_KRIGING } ih_surrogate_kind;

/* How the draws came to be. All zeros where a sampler ran on the model itself. */
typedef struct {
    ih_surrogate_kind surrogate;
    bool delayed_acceptance; /* the surrogate proposed, and the full model accepted or rejected */
    size_t modes, solves;
    double error; /* of a surrogate that stood in for the model, by ih_surrogate_error */
} ih_route;

typedef struct {
    size_t chains;
    size_t burn;   /* warm-up rows that are kept, ahead of the draws of each chain */
    size_t length; /* draws in each chain */
    size_t width;  /* of a row: the log posterior density, then the coordinates */
    double *values;
    size_t warmup, thin; /* in states, as run */
    ih_tally tally;
    ih_route route;
    size_t stages;                       /* of a tempered sampler, the prior included; else 0 */
    size_t resumed;                      /* stages taken from checkpoints */
    double log_evidence, evidence_error; /* where there are stages; the error is of the logarithm */
} ih_draws;

/* One of five fixed names. */
const char *ih_route_name(const ih_route *self);
/* For the user; NULL where no surrogate was used. */
const char *ih_route_sentence(const ih_route *self, ih_pool *pool);

void ih_draws_allocate(ih_draws *self, size_t chains, size_t burn, size_t length, size_t dimension,
                       ih_pool *pool);
/* Rows count from the start of the chain, warm-up included. */
double *ih_draws_row(const ih_draws *self, size_t chain, size_t row);
void ih_draws_store(ih_draws *self, size_t chain, size_t row, double log_density, const double *x);
size_t ih_draws_count(const ih_draws *self);
/* The coordinates of a draw, counting through the chains and past the warm-up. */
const double *ih_draws_point(const ih_draws *self, size_t draw);
/* One column of every draw, chain after chain. Column 0 is the log density. */
double *ih_draws_column(const ih_draws *self, size_t column, ih_pool *pool);
/* One chain of at most `most` of them, evenly spaced. */
ih_draws ih_draws_spaced(const ih_draws *self, size_t most, ih_pool *pool);
double ih_draws_acceptance(const ih_draws *self);

#endif
