/* The paper's chain for sixteen noise draws at once, one in each lane of a vector register. It is
 * the algorithm of samplers/methods/metropolis.c, made some twenty times faster by single
 * precision, steps drawn in advance, and an iterative filter that has no branches. */
#ifndef TV_LOCKSTEP_H
#define TV_LOCKSTEP_H

#include "samplers/methods/sampler.h"

enum { LANES = 16 };
typedef float lanes[LANES];

/* Needs a linear target, uniform priors, normal steps, a start, and a filter that is not so strong
 * as to make the iteration slow. */
bool lockstep_can_run(const ih_target *target, const ih_settings *settings);
/* Chain c of the result samples targets[c]; these may differ only in their readings. The warm-up
 * and the log densities are not kept. */
ih_draws lockstep_run(const ih_target targets[LANES], const ih_settings *settings, ih_pool *pool);
/* ih_denoise in place, for signals whose differences are of the size `scale`. `sums` is room for
 * count + 1 running sums. */
void lockstep_denoise(size_t count, lanes *signal, float lambda, float scale, lanes *sums);

#endif
