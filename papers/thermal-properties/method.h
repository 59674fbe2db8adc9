/* The thesis's two steps, diffusivity and then conductivity, each by prior draws ("off-line") or by
 * a Markov chain. */
#ifndef THESIS_METHOD_H
#define THESIS_METHOD_H

#include "papers/thermal-properties/misfit.h"
#include "study/paper/trial.h"

enum { BURN_IN = 50 };

/* What the thesis leaves unsaid of its method, as readings.ini chooses it. */
typedef struct {
    double lag;     /* t2 - t1, in s */
    double sigma;   /* of the ratio, in Eq. 4.17 */
    double step;    /* a chain's, over the prior's sd */
    bool own_alpha; /* each run's k is fitted at its own alpha, not at the runs' mean */
    double weight;  /* of the log likelihood: 1, or 0 without the data */
} method;

method method_of(ih_study *study);

typedef struct {
    double mean, map, variance;
    size_t count;
    double *values, *log_densities; /* of the draws or states */
} estimate;

typedef struct {
    estimate alpha, k;
} estimates;

estimate offline_alpha(const method *self, const misfit *fit, size_t draws, ih_random *random,
                       ih_pool *pool);
estimate offline_k(const method *self, const misfit *fit, double alpha, size_t draws,
                   ih_random *random, ih_pool *pool);
/* Both steps on one run. */
estimates estimate_offline(const method *self, const misfit *fit, size_t draws, ih_random *random,
                           ih_pool *pool);

typedef struct {
    size_t states;
    properties start, prior;
    double spread; /* the prior's sd over its mean */
} chain_settings;

/* Tables 6.7 and 6.13, as a case gives them. */
chain_settings chain_settings_of(const ih_problem *problem);
estimates estimate_by_chain(const method *self, const misfit *fit, chain_settings settings,
                            uint64_t seed, ih_pool *pool);

#endif
