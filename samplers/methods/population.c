#include "samplers/methods/population.h"

#include "common/linalg.h"
#include "common/statistics.h"
#include "samplers/methods/checkpoint.h"
#include "samplers/methods/deficits.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { STAGE_LIMIT = 400 };

double *ih_particle(const ih_population *self, size_t index)
{
    return self->particles + index * self->width;
}

ih_random ih_population_stream(const ih_population *self, size_t round, size_t member)
{
    const uint64_t stage =
        (uint64_t)self->chain << 40 | (uint64_t)self->progress.stage << 20 | round;
    return ih_random_stream(self->settings->seed, IH_STREAM_SAMPLER, stage, member);
}

ih_span ih_population_share(const ih_population *self)
{
    return self->settings->on_ranks ? ih_rank_share(self->count) : (ih_span){0, self->count};
}

void ih_population_gather(ih_population *self, ih_tally *work)
{
    if (self->settings->on_ranks) {
        ih_ranks_gather(self->particles, self->count, self->width);
        size_t *counts[] = {&work->evaluations, &work->invalid, &work->proposed, &work->accepted};
        for (size_t i = 0; i < IH_LENGTH(counts); i++)
            *counts[i] = ih_ranks_sum(*counts[i]);
    }
    ih_tally_add(&self->progress.tally, work);
}

void ih_population_swap(ih_population *self)
{
    double *earlier = self->particles;
    self->particles = self->spare;
    self->spare = earlier;
}

ih_mover ih_mover_make(const ih_population *population, ih_pool *pool)
{
    const size_t n = population->target->prior->dimension;
    double *room = ih_doubles(pool, 4 * n);
    return (ih_mover){ih_evaluator_make(population->target, pool),
                      population->shapes,
                      room,
                      room + n,
                      room + 2 * n,
                      room + 3 * n};
}

bool ih_mover_step(ih_mover *self, const ih_population *population, double scale, ih_random *random,
                   double *particle)
{
    const ih_shape *shape = self->shape;
    const ih_prior *prior = population->target->prior;
    ih_shape_whiten(shape, particle + IH_PARTICLE_HEAD, self->w);
    const double log_hastings =
        ih_propose_white(shape->dimension, self->w, scale, random, self->proposed);
    ih_shape_colour(shape, self->proposed, self->z);
    double log_prior = ih_from_free(prior, self->z, self->x);
    log_prior += ih_prior_log_density(prior, self->x);
    self->evaluator.tally.proposed++;
    if (!(log_prior > -INFINITY))
        return false;
    const double log_likelihood = ih_evaluate_likelihood(&self->evaluator, self->x);
    const double gain =
        population->progress.power * (log_likelihood - particle[IH_LOG_LIKELIHOOD]) + log_prior -
        particle[IH_LOG_PRIOR] + log_hastings;
    if (!(gain >= 0 || log(ih_random_uniform(random)) < gain))
        return false;
    particle[IH_LOG_LIKELIHOOD] = log_likelihood;
    particle[IH_LOG_PRIOR] = log_prior;
    memcpy(particle + IH_PARTICLE_HEAD, self->z, shape->dimension * sizeof *particle);
    self->evaluator.tally.accepted++;
    return true;
}

static void draw_particle(ih_population *self, ih_mover *mover, size_t index)
{
    const ih_prior *prior = self->target->prior;
    ih_random random = ih_population_stream(self, 0, index);
    double *particle = ih_particle(self, index), *z = particle + IH_PARTICLE_HEAD;
    particle[IH_ANCESTOR] = (double)index;
    particle[IH_LOG_LIKELIHOOD] = -INFINITY;
    if (!ih_prior_draw(prior, &random, mover->x))
        return;
    ih_to_free(prior, mover->x, z);
    particle[IH_LOG_PRIOR] =
        ih_prior_log_density(prior, mover->x) + ih_from_free(prior, z, mover->z);
    particle[IH_LOG_LIKELIHOOD] = ih_evaluate_likelihood(&mover->evaluator, mover->x);
}

static void draw_from_prior(ih_population *self)
{
    const ih_span share = ih_population_share(self);
    ih_tally work = {0};
#pragma omp parallel num_threads(ih_settings_threads(self->settings, self->count))
    {
        IH_SCRATCH(scratch);
        ih_mover mover = ih_mover_make(self, &scratch);
#pragma omp for schedule(guided)
        for (size_t i = share.first; i < share.end; i++)
            draw_particle(self, &mover, i);
#pragma omp critical
        ih_tally_add(&work, &mover.evaluator.tally);
    }
    ih_population_gather(self, &work);
}

/* Sets the weights for a step in power, and returns their squared coefficient of variation.
 * Impossible particles are left out of that: no step is small enough to revive them. */
static double weigh(ih_population *self, double step, double best)
{
    double sum = 0, squares = 0, possible = 0;
    /* [excerpt tempering] */
    for (size_t i = 0; i < self->count; i++) {
        const double log_likelihood = ih_particle(self, i)[IH_LOG_LIKELIHOOD];
        const double weight = self->weights[i] = exp(step * (log_likelihood - best));
        sum += weight;
        squares += weight * weight;
        possible += log_likelihood > -INFINITY;
    }
    return possible * squares / (sum * sum) - 1;
    /* [end] */
}

/* Whether a step's weights vary by over 100 %. The estimate settles all but the closest calls. */
static bool too_long(ih_population *self, const ih_deficits *deficits, double step)
{
    const double estimate = ih_deficits_variation(deficits, step);
    return (fabs(estimate - 1) > 1e-8 ? estimate : weigh(self, step, deficits->best)) > 1;
}

/* The step whose weights vary by 100 % (Ching and Chen 2007), or what remains up to 1. */
static double choose_step(ih_population *self, double best)
{
    IH_SCRATCH(scratch);
    const ih_deficits deficits = ih_deficits_make(self->count, self->particles + IH_LOG_LIKELIHOOD,
                                                  self->width, best, &scratch);
    double high = 1 - self->progress.power, low = fmin(high, fmax(4 * self->step, 1e-4));
    if (!too_long(self, &deficits, high))
        return high;
    while (low > 1e-290 && too_long(self, &deficits, low)) {
        high = low;
        low /= 8;
    }
    while (high > 1.01 * low) {
        const double middle = sqrt(low) * sqrt(high);
        *(too_long(self, &deficits, middle) ? &high : &low) = middle;
    }
    return low;
}

/* Eq. 18 and 19 of Asth et al. */
void ih_population_learn(ih_population *self, size_t first, size_t end, ih_shape *shape)
{
    IH_SCRATCH(scratch);
    const size_t n = shape->dimension, count = end - first;
    const double *weights = self->weights + first, total = ih_mean(count, weights) * (double)count;
    if (!(total > 1e-9))
        return;
    double *covariance = ih_doubles(&scratch, n * n);
    memset(shape->centre, 0, n * sizeof(double));
    for (size_t i = 0; i < count; i++)
        ih_add_scaled(n, weights[i] / total, ih_particle(self, first + i) + IH_PARTICLE_HEAD,
                      shape->centre);
    for (size_t i = 0; i < count; i++) {
        const double *z = ih_particle(self, first + i) + IH_PARTICLE_HEAD,
                     root = sqrt(weights[i] / total);
        for (size_t j = 0; j < n; j++)
            self->spare[i * n + j] = root * (z[j] - shape->centre[j]);
    }
    ih_multiply(n, n, count, self->spare, IH_TRANSPOSED, self->spare, IH_AS_IS, covariance);
    ih_shape_update(shape, covariance, total * total / ih_dot(count, weights, weights) - 1, 0.5);
}

static int take_stage(ih_population *self, ih_rejuvenation *rejuvenate, ih_error *error)
{
    ih_progress *progress = &self->progress;
    double best = -INFINITY;
    for (size_t i = 0; i < self->count; i++)
        best = fmax(best, ih_particle(self, i)[IH_LOG_LIKELIHOOD]);
    if (best == -INFINITY)
        return ih_refuse_start(&progress->tally, error);
    self->step = choose_step(self, best);
    weigh(self, self->step, best);
    const double power = self->step == 1 - progress->power ? 1 : progress->power + self->step;
    if (power == progress->power || progress->stage == STAGE_LIMIT)
        return ih_fail(error,
                       "tempering cannot advance: after %zu stages the likelihood's power is %.3g; "
                       "the likelihood may be unbounded, noisy or far narrower than the prior",
                       progress->stage, progress->power);
    progress->log_evidence += self->step * best + log(ih_mean(self->count, self->weights));
    progress->power = power;
    progress->stage++;
    progress->tally.proposed = progress->tally.accepted = 0;
    rejuvenate(self);
    /* The power grows by much the same factor in each stage. */
    const double done = (double)progress->stage,
                 left = power == self->step ? 10 : log(power) / log1p(-self->step / power);
    ih_meter_show(self->settings->meter, "tempering",
                  ((double)self->chain + done / (done + left)) / (double)self->settings->chains);
    return IH_OK;
}

/* The relative variance of the evidence, from how few of the first particles have descendants
 * (Chan and Lai 2013). It counts the noise of resampling too, so it errs on the high side. */
static double evidence_variance(const ih_population *self)
{
    IH_SCRATCH(scratch);
    double *shares = ih_doubles(&scratch, self->count);
    for (size_t i = 0; i < self->count; i++)
        shares[(size_t)ih_particle(self, i)[IH_ANCESTOR]] += 1 / (double)self->count;
    return fmax(0, ih_dot(self->count, shares, shares) - 1 / (double)self->count);
}

static void store(const ih_population *self, ih_draws *draws)
{
    for (size_t row = 0; row < draws->length; row++) {
        const double *particle = ih_particle(self, row * draws->thin);
        double *stored = ih_draws_row(draws, self->chain, row);
        stored[0] = particle[IH_LOG_LIKELIHOOD] + particle[IH_LOG_PRIOR] -
                    ih_from_free(self->target->prior, particle + IH_PARTICLE_HEAD, stored + 1);
    }
    ih_tally_add(&draws->tally, &self->progress.tally);
    if (self->progress.stage >= draws->stages)
        draws->stages = self->progress.stage + 1;
}

/* The populations are independent: their evidences average, and their scatter checks the error. */
static void combine_evidence(ih_draws *draws, double *logs, double variance)
{
    const double count = (double)draws->chains, top = ih_maximum(draws->chains, logs);
    const double scatter = draws->chains > 1 ? ih_sd(draws->chains, logs) : 0;
    for (size_t c = 0; c < draws->chains; c++)
        logs[c] = exp(logs[c] - top);
    draws->log_evidence = top + log(ih_mean(draws->chains, logs));
    draws->evidence_error = fmax(sqrt(variance / count), scatter) / sqrt(count);
}

int ih_temper(const ih_target *target, const ih_settings *settings, const char *method,
              ih_rejuvenation *rejuvenate, ih_draws *draws, ih_pool *pool, ih_error *error)
{
    const size_t n = target->prior->dimension, width = IH_PARTICLE_HEAD + n;
    ih_draws_allocate(draws, settings->chains, 0, settings->draws, n, pool);
    draws->thin = ih_settings_thin(settings, 1);
    const size_t count = settings->draws * draws->thin;
    double *logs = ih_doubles(pool, settings->chains), variance = 0;
    const ih_fingerprint fingerprint = ih_fingerprint_of(target, settings, pool);
    for (size_t chain = 0; chain < settings->chains; chain++) {
        IH_SCRATCH(scratch);
        ih_population self = {target,
                              settings,
                              chain,
                              count,
                              width,
                              ih_doubles(&scratch, count * width),
                              ih_doubles(&scratch, count * width),
                              ih_doubles(&scratch, count),
                              .shapes = {ih_shape_of_prior(target->prior, &scratch),
                                         ih_shape_of_prior(target->prior, &scratch)},
                              .progress.scale = ih_walk_scale(n)};
        ih_checkpoint checkpoint = ih_checkpoint_of(&self, method, fingerprint, &scratch);
        if (!ih_checkpoint_load(&checkpoint, &self))
            draw_from_prior(&self);
        draws->resumed += self.progress.stage;
        while (self.progress.power < 1) {
            IH_TRY(take_stage(&self, rejuvenate, error));
            IH_TRY(ih_checkpoint_save(&checkpoint, &self, error));
        }
        store(&self, draws);
        logs[chain] = self.progress.log_evidence;
        variance += evidence_variance(&self);
    }
    combine_evidence(draws, logs, variance);
    return IH_OK;
}

const char *ih_tempering_objection(const ih_target *target, const ih_settings *settings)
{
    const double particles = (double)settings->draws * (double)ih_settings_thin(settings, 1);
    if (particles * (double)(target->prior->dimension + IH_PARTICLE_HEAD) > 2e8)
        return "cannot hold that many particles; lower draws or thin";
    return target->prior->roughness_count
               ? "must draw from the prior, so it takes no tv or smooth factor"
               : NULL;
}
