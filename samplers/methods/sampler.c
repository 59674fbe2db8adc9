#include "samplers/methods/sampler.h"

#include "common/text.h"

const ih_sampler *const ih_samplers[] = {&ih_exact,      &ih_gibbs, &ih_adaptive,  &ih_smc,
                                         &ih_metropolis, &ih_tmcmc, &ih_collapsed, NULL};

const ih_sampler *ih_sampler_named(const char *name)
{
    const ih_sampler *const *sampler = ih_samplers;
    while (*sampler && !ih_same((*sampler)->name, name))
        sampler++;
    return *sampler;
}

const ih_sampler *ih_sampler_choose(const ih_target *target, const ih_settings *settings)
{
    const ih_sampler *const *sampler = ih_samplers;
    while ((*sampler)->objection && (*sampler)->objection(target, settings))
        sampler++;
    return *sampler;
}

int ih_sample(const ih_sampler *sampler, const ih_target *target, const ih_settings *settings,
              ih_draws *draws, ih_pool *pool, ih_error *error)
{
    const char *objection = sampler->objection ? sampler->objection(target, settings) : NULL;
    if (objection)
        return ih_refuse(error, NULL, "method %s %s", sampler->name, objection);
    IH_TRY(ih_settings_check(settings, target->prior->dimension, error));
    return sampler->run(target, settings, draws, pool, error);
}
