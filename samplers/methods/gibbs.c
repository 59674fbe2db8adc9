/* Gibbs sampling of the mixture in mixture.h. All the unknowns are drawn at once, so it mixes as
 * well at 500 nodes as at 50. Many nodes pin their weight tightly, so the weight also moves jointly
 * with them, by its marginal density given the stiffnesses. */
#include "samplers/methods/sampler.h"

#include "common/linalg.h"
#include "samplers/methods/bounce.h"
#include "samplers/methods/linear_noise.h"
#include "samplers/methods/mixture.h"
#include "samplers/methods/slice.h"

#include <math.h>
#include <string.h>

enum { FEW_NODES = 100, JOINT_EVERY = 3 };

typedef struct {
    ih_mixture *mixture;
    const ih_linear_noise *noise; /* NULL when the target is linear-Gaussian up to a scale */
    const ih_prior *prior;
    ih_evaluator evaluator;
    ih_random random;
    ih_component now, tried;
    double *x, *candidate;
    double log_step; /* of the joint move, in the logarithm of the weight */
    size_t joint_moves, joint_successes;
} chain;

/* A positive coordinate v whose density is its prior times v^power exp(-rate v^exponent). */
typedef struct {
    const ih_prior *prior;
    size_t index;
    double power, rate, exponent;
} scale;

static double log_scale_density(const void *context, double log_value)
{
    const scale *self = context;
    return ih_prior_marginal_log_density(self->prior, self->index, exp(log_value)) +
           (self->power + 1) * log_value - self->rate * exp(self->exponent * log_value);
}

static void draw_scale(chain *self, scale conditional)
{
    double *value = &self->x[conditional.index];
    const double width = 3 / sqrt(1 + fabs(conditional.power));
    *value = exp(ih_slice(log_scale_density, &conditional, log(*value), width, &self->random));
}

static void draw_scales(chain *self)
{
    const ih_linear_likelihood *linear = self->mixture->target->linear;
    for (size_t r = 0; r < self->prior->roughness_count; r++) {
        const ih_roughness *factor = &self->prior->roughness[r];
        if (factor->weight == 0)
            draw_scale(self, (scale){self->prior, factor->weight_index, ih_roughness_power(factor),
                                     ih_roughness_sum(factor, self->x), 1});
    }
    if (self->noise)
        ih_linear_noise_draw(self->noise, self->x, &self->random, &self->mixture->data);
    else if (linear->scaled)
        draw_scale(self, (scale){self->prior, linear->unknowns, -(double)linear->readings,
                                 ih_linear_misfit(linear, self->x, self->evaluator.work) / 2, -2});
}

static void draw_unbounded(chain *self, const ih_component *component, double *x)
{
    const size_t n = self->mixture->n;
    ih_random_normals(&self->random, n, x);
    ih_solve_lower(n, component->root, IH_TRANSPOSED, x);
    ih_add_scaled(n, 1, component->mean, x);
}

static bool accept(chain *self, double gain)
{
    const ih_mixture *mixture = self->mixture;
    for (size_t i = 0; i < mixture->n; i++) {
        const ih_coordinate *range = &self->prior->coordinates[i];
        if (!(self->candidate[i] >= range->low && self->candidate[i] <= range->high))
            return false;
    }
    gain += ih_mixture_log_ridge(mixture, self->x) - ih_mixture_log_ridge(mixture, self->candidate);
    if (!(log(ih_random_uniform(&self->random)) < gain))
        return false;
    memcpy(self->x, self->candidate, self->prior->dimension * sizeof(double));
    return true;
}

static double log_weight_density(const chain *self, const ih_component *component,
                                 const ih_roughness *factor, const double *x)
{
    const double weight = x[factor->weight_index];
    return ih_prior_marginal_log_density(self->prior, factor->weight_index, weight) + log(weight) +
           ih_component_log_factor(component, factor, x) + component->log_mass;
}

static bool move_jointly(chain *self, const ih_roughness *factor)
{
    memcpy(self->candidate, self->x, self->prior->dimension * sizeof(double));
    self->candidate[factor->weight_index] *=
        exp(exp(self->log_step) * ih_random_normal(&self->random));
    if (!ih_component_factor(&self->tried, self->mixture, self->candidate))
        return false;
    const double gain = log_weight_density(self, &self->tried, factor, self->candidate) -
                        log_weight_density(self, &self->now, factor, self->x);
    draw_unbounded(self, &self->tried, self->candidate);
    if (!accept(self, gain))
        return false;
    const ih_component earlier = self->now;
    self->now = self->tried;
    self->tried = earlier;
    return true;
}

/* Takes the unknown weights in turn, on one sweep in JOINT_EVERY when the nodes are few. Where
 * bounds keep refusing the move, it is soon given up. */
static void try_joint_move(chain *self, size_t sweep, bool tuning)
{
    const size_t turns =
        self->prior->roughness_count * (self->mixture->n < FEW_NODES ? JOINT_EVERY : 1);
    const size_t turn = turns ? sweep % turns : 0;
    const ih_roughness *factor =
        turn < self->prior->roughness_count ? &self->prior->roughness[turn] : NULL;
    if (!factor || factor->weight > 0 || self->joint_moves > 40 + 20 * self->joint_successes)
        return;
    const bool moved = move_jointly(self, factor);
    if (tuning) {
        self->joint_successes += moved;
        self->log_step += (moved - 0.4) / sqrt((double)++self->joint_moves);
        self->log_step = fmax(-3, self->log_step);
    }
}

static bool sweep_once(chain *self, size_t sweep, bool tuning)
{
    const ih_mixture *mixture = self->mixture;
    draw_scales(self);
    ih_component_draw(&self->now, mixture, self->x, &self->random);
    self->evaluator.tally.evaluations++;
    if (!ih_component_factor(&self->now, mixture, self->x))
        return false;
    try_joint_move(self, sweep, tuning);
    if (!mixture->bounded) {
        draw_unbounded(self, &self->now, self->x);
        return true;
    }
    memcpy(self->candidate, self->x, self->prior->dimension * sizeof(double));
    if (ih_bounce(mixture->n, self->now.root, self->now.mean, self->prior->coordinates,
                  &self->random, self->candidate))
        accept(self, 0);
    return true;
}

/* Returns how many sweeps met a singular precision. */
static size_t run_chain(const ih_mixture *mixture, const ih_linear_noise *noise,
                        const ih_settings *settings, size_t index, ih_draws *draws)
{
    IH_SCRATCH(scratch);
    const ih_prior *prior = mixture->target->prior;
    ih_mixture own = *mixture;
    if (noise)
        own.data = ih_quadratic_zero(own.n, &scratch);
    chain self = {&own,
                  noise,
                  prior,
                  ih_evaluator_make(mixture->target, &scratch),
                  ih_random_stream(settings->seed, IH_STREAM_SAMPLER, 0, index),
                  ih_component_make(mixture, &scratch),
                  ih_component_make(mixture, &scratch),
                  ih_doubles(&scratch, prior->dimension),
                  ih_doubles(&scratch, prior->dimension)};
    self.tried.stiffness = self.now.stiffness;
    const double *start = noise ? noise->columns.origin : settings->start;
    if (start)
        memcpy(self.x, start, prior->dimension * sizeof(double));
    else
        ih_find_start(&self.evaluator, &self.random, self.x);
    size_t failures = 0, sweep = 0;
    while (sweep < draws->warmup)
        failures += !sweep_once(&self, sweep++, true);
    for (size_t row = 0; row < draws->length; row++) {
        for (size_t i = 0; i < draws->thin; i++)
            failures += !sweep_once(&self, sweep++, false);
        ih_draws_store(draws, index, row, ih_evaluate(&self.evaluator, self.x), self.x);
        ih_settings_report(settings, "sampling", index, (double)row / (double)draws->length);
    }
#pragma omp critical
    ih_tally_add(&draws->tally, &self.evaluator.tally);
    return failures;
}

static int run(const ih_target *target, const ih_settings *settings, ih_draws *draws, ih_pool *pool,
               ih_error *error)
{
    IH_SCRATCH(scratch);
    const ih_mixture mixture = ih_mixture_make(target, &scratch);
    ih_linear_noise noise = {0};
    if (!target->linear && !ih_linear_noise_make(&noise, target, settings, &scratch))
        return ih_refuse_improper(error);
    ih_draws_allocate(draws, settings->chains, 0, settings->draws, target->prior->dimension, pool);
    draws->warmup = ih_settings_warmup(settings, 150);
    draws->thin = ih_settings_thin(settings, 1);
    size_t failures = 0;
#pragma omp parallel for reduction(+ : failures) num_threads(ih_settings_threads(settings, settings->chains))
    for (size_t index = 0; index < settings->chains; index++)
        failures += run_chain(&mixture, noise.grams ? &noise : NULL, settings, index, draws);
    if (noise.grams)
        ih_grams_free(noise.grams);
    return 10 * failures > draws->tally.evaluations ? ih_refuse_improper(error) : IH_OK;
}

static const char *objection(const ih_target *target, const ih_settings *settings)
{
    (void)settings;
    if (!target->linear && !(target->forward && ih_is_linear(target->forward)))
        return "needs readings that are linear in the unknowns";
    const size_t inputs = target->linear ? target->linear->unknowns : target->forward->inputs;
    const ih_prior *prior = target->prior;
    for (const ih_marginal *m = prior->marginals;
         m && m != prior->marginals + prior->marginal_count; m++)
        if (m->index < inputs && m->family != IH_NORMAL && m->family != IH_UNIFORM)
            return "takes no loguniform or lognormal prior on the model's unknowns";
    return NULL;
}

const ih_sampler ih_gibbs = {
    "gibbs", "for linear models with tv priors, bounds or an unknown noise sd", objection, run};
