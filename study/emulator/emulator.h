/* One surrogate that all the replicates of a study share, whatever their readings. It serves a
 * costly model with a few unknowns, by one polynomial that is accurate in a ball round the
 * posterior, and one that is rough over the rest of the prior. A tempered sampler only passes
 * through the rough one, so neither its draws nor its evidence depend on that. The readings are
 * linear in the polynomials' terms, so the likelihood reduces as a linear model's does. */
#ifndef IH_EMULATOR_H
#define IH_EMULATOR_H

#include "samplers/methods/sampler.h"
#include "samplers/posterior/forward.h"
#include "study/emulator/polynomial.h"

/* The largest error allowed in any reading, in noise sds. */
#define IH_EMULATOR_TOLERANCE 0.01

typedef struct {
    ih_forward forward;
    bool scaled; /* as in ih_linear_likelihood */
    ih_settings settings;
    double reach; /* the ball's radius, in posterior sds */
    ih_polynomial rough, fine;
    size_t solves;           /* kept to fit the polynomials: */
    double *points, *values; /* their free coordinates and readings */
    size_t refinements;
} ih_emulator;

/* False when the model cannot be emulated, as are the next two when they can do no better. */
bool ih_emulator_start(ih_emulator *self, const ih_forward *forward, const ih_settings *settings,
                       double reach, ih_pool *pool);
/* Centres the ball on these draws, and raises its degree if they were already inside it. */
bool ih_emulator_refine(ih_emulator *self, const ih_draws *draws, ih_pool *pool);
/* Refines on quick pilot runs until they meet the tolerance with room to spare. */
bool ih_emulator_settle(ih_emulator *self, ih_pool *pool);
/* The largest error, in noise sds, over `count` of the draws and the one furthest out. */
double ih_emulator_error(const ih_emulator *self, const ih_draws *draws, size_t count,
                         size_t threads);

/* The polynomial that serves x, and its terms there. */
const ih_polynomial *ih_emulator_expand(const ih_emulator *self, const double *x, double *terms);
void ih_emulator_predict(const ih_emulator *self, const double *x, double *readings);
/* The emulated posterior for these readings, which need not be those it was built on. */
int ih_emulator_target(const ih_emulator *self, const double *observed, ih_target *target,
                       ih_pool *pool, ih_error *error);
/* The distance of x from the ball's centre, in radii; leaves its white coordinates in w. */
double ih_emulator_distance(const ih_emulator *self, const double *x, double *w);

#endif
