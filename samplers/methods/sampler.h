/* The one interface behind which every sampler stands. */
#ifndef IH_SAMPLER_H
#define IH_SAMPLER_H

#include "samplers/settings.h"

typedef struct {
    const char *name;
    const char *help;
    /* Why it cannot sample this target, or NULL when it can. */
    const char *(*objection)(const ih_target *target, const ih_settings *settings);
    int (*run)(const ih_target *target, const ih_settings *settings, ih_draws *draws, ih_pool *pool,
               ih_error *error);
} ih_sampler;

extern const ih_sampler ih_metropolis, ih_adaptive, ih_exact, ih_gibbs, ih_smc, ih_tmcmc,
    ih_collapsed;
/* All of them, the preferred ones first, ending in NULL. */
extern const ih_sampler *const ih_samplers[];

const ih_sampler *ih_sampler_named(const char *name);
/* The best sampler for a target. */
const ih_sampler *ih_sampler_choose(const ih_target *target, const ih_settings *settings);
int ih_sample(const ih_sampler *sampler, const ih_target *target, const ih_settings *settings,
              ih_draws *draws, ih_pool *pool, ih_error *error);

#endif
