/* A quick stand-in for TMCMC. It tempers by the same rule, so it counts stages alike, but it moves
 * a small population by independence proposals. */
#ifndef HEAT_SINK_STAND_IN_H
#define HEAT_SINK_STAND_IN_H

#include "samplers/methods/sampler.h"

/* So many have a Monte Carlo error near that of the paper's 5000 correlated samples. */
enum { STAND_IN_SAMPLES = 400 };

extern const ih_sampler stand_in;

#endif
