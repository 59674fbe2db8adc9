/* A chain on the whole posterior. A move takes some steps of the walk, draws the collapsed inputs
 * given its end, and is accepted by the ratio of the true density to the surrogate's (Liu 2001,
 * section 9.4.3). Where that ratio varies much, moves are made shorter: the normals behind the draw
 * take a Crank-Nicolson step (Cotter et al. 2013). */
#ifndef IH_CHAIN_H
#define IH_CHAIN_H

#include "samplers/collapsed/climb.h"
#include "samplers/collapsed/walk.h"

/* The points nearer to one peak than to any other. */
typedef struct {
    const ih_structure *structure;
    const ih_peaks *peaks;
    size_t own;
} ih_region;

typedef struct {
    ih_walk walk;
    ih_region region;
    bool full_model; /* the true density has the model's likelihood, rather than the columns' */
    const ih_columns *judge; /* or else that of these finer columns, unless they are NULL */
    double boldness;         /* 1 draws the normals afresh */
    size_t moves;            /* for each draw kept */
    double acceptance;
} ih_kernel;

/* Sets the boldness and the moves, and leaves `count` rough draws. False where no start is found.
 */
bool ih_kernel_tune(ih_kernel *self, size_t count, ih_random *random, ih_draws *pilot,
                    ih_pool *pool);
/* Fills the draws, which are allocated already. `stage` names their random streams. */
bool ih_kernel_run(const ih_kernel *self, const ih_settings *settings, uint64_t stage,
                   ih_draws *draws);
/* Of the region, by importance sampling; the prior is not normalised. */
double ih_kernel_log_evidence(const ih_kernel *self, size_t count, ih_random *random);

#endif
