/* Random-walk Metropolis-Hastings as the papers run it: every coordinate moves at once, by a step
 * of fixed size. The warm-up is kept, because the papers plot it. */
#include "samplers/methods/sampler.h"

#include "samplers/posterior/denoise.h"

#include <math.h>
#include <string.h>

typedef struct {
    ih_evaluator evaluator;
    ih_random random;
    double *x, *candidate, *raw;
    double density;
} walker;

static void propose(walker *self, const ih_settings *settings, size_t dimension)
{
    double *raw = settings->denoise > 0 ? self->raw : self->candidate;
    /* A uniform step of sd s spans sqrt(12) s. */
    if (settings->proposal == IH_UNIFORM_STEPS) {
        ih_random_uniforms(&self->random, dimension, raw);
#pragma omp simd
        for (size_t i = 0; i < dimension; i++)
            raw[i] = sqrt(12) * (raw[i] - 0.5);
    } else {
        ih_random_normals(&self->random, dimension, raw);
    }
    /* [excerpt filtered-candidate] */
    for (size_t i = 0; i < dimension; i++)
        raw[i] = self->x[i] + settings->steps[i] * raw[i];
    if (settings->denoise > 0)
        ih_denoise(dimension, raw, settings->denoise, self->candidate);
    /* [end] */
}

static void advance(walker *self, const ih_settings *settings, size_t dimension)
{
    /* [excerpt metropolis] */
    propose(self, settings, dimension);
    const double density = ih_evaluate(&self->evaluator, self->candidate);
    if (log(ih_random_uniform(&self->random)) <= density - self->density) {
        memcpy(self->x, self->candidate, dimension * sizeof *self->x);
        self->density = density;
        self->evaluator.tally.accepted++;
    }
    /* [end] */
    self->evaluator.tally.proposed++;
}

static bool run_chain(const ih_target *target, const ih_settings *settings, size_t chain,
                      ih_draws *draws, ih_tally *tally)
{
    IH_SCRATCH(scratch);
    const size_t dimension = target->prior->dimension;
    walker self = {ih_evaluator_make(target, &scratch),
                   ih_random_stream(settings->seed, IH_STREAM_SAMPLER, 0, chain),
                   ih_doubles(&scratch, dimension),
                   ih_doubles(&scratch, dimension),
                   ih_doubles(&scratch, dimension),
                   0};
    if (settings->start)
        memcpy(self.x, settings->start, dimension * sizeof *self.x);
    self.density = settings->start ? ih_evaluate(&self.evaluator, self.x)
                                   : ih_find_start(&self.evaluator, &self.random, self.x);
    const bool started = self.density > -INFINITY;
    for (size_t state = 0; started && state < draws->warmup % draws->thin; state++)
        advance(&self, settings, dimension);
    for (size_t row = 0; started && row < draws->burn + draws->length; row++) {
        if (row == draws->burn)
            self.evaluator.tally.proposed = self.evaluator.tally.accepted = 0;
        for (size_t state = 0; state < draws->thin; state++)
            advance(&self, settings, dimension);
        ih_draws_store(draws, chain, row, self.density, self.x);
        ih_settings_report(settings, "sampling", chain,
                           (double)row / (double)(draws->burn + draws->length));
    }
    *tally = self.evaluator.tally;
    return started;
}

static int run(const ih_target *target, const ih_settings *settings, ih_draws *draws, ih_pool *pool,
               ih_error *error)
{
    IH_SCRATCH(scratch);
    const size_t thin = ih_settings_thin(settings, 1);
    const size_t warmup = ih_settings_warmup(settings, settings->draws * thin);
    ih_draws_allocate(draws, settings->chains, warmup / thin, settings->draws,
                      target->prior->dimension, pool);
    draws->warmup = warmup;
    draws->thin = thin;
    ih_tally *tallies = IH_NEW(&scratch, ih_tally, settings->chains);
    bool started = true;
#pragma omp parallel for reduction(&& : started) \
    num_threads(ih_settings_threads(settings, settings->chains))
    for (size_t chain = 0; chain < settings->chains; chain++)
        started = run_chain(target, settings, chain, draws, &tallies[chain]) && started;
    for (size_t chain = 0; chain < settings->chains; chain++)
        ih_tally_add(&draws->tally, &tallies[chain]);
    return started ? IH_OK : ih_refuse_start(&draws->tally, error);
}

static const char *objection(const ih_target *target, const ih_settings *settings)
{
    (void)target;
    return settings->steps ? NULL : "needs a step size: set step under [sampler]";
}

const ih_sampler ih_metropolis = {
    "metropolis", "Metropolis-Hastings with fixed steps, as the papers run it", objection, run};
