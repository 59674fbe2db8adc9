/* Finds a posterior's mode from several starts, by Levenberg-Marquardt, and draws from the Gaussian
 * that fits it there. The draws are only a pilot: they tell a sampler where to start and how to
 * step. */
#ifndef IH_LAPLACE_H
#define IH_LAPLACE_H

#include "samplers/methods/sampler.h"
#include "samplers/posterior/forward.h"

typedef enum { IH_NO_MODE, IH_ONE_MODE, IH_RIVAL_MODES } ih_modes;

/* The searches start at `guess`, if it is not NULL and is possible, and at the best of many draws
 * from the prior: `searches` in all. */
ih_modes ih_laplace(const ih_forward *forward, const double *guess, size_t searches,
                    const ih_settings *settings, ih_draws *pilot, ih_pool *pool);

#endif
