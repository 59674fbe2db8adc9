/* What the two tempered samplers share: particles that pass from the prior to the posterior through
 * the densities prior x likelihood^power. All weights are handled as logarithms. */
#ifndef IH_POPULATION_H
#define IH_POPULATION_H

#include "common/ranks.h"
#include "samplers/methods/sampler.h"
#include "samplers/methods/shape.h"

/* A particle is a row of these numbers, then its free coordinates. */
enum { IH_LOG_LIKELIHOOD, IH_LOG_PRIOR, IH_ANCESTOR, IH_PARTICLE_HEAD };

typedef struct {
    double power, log_evidence;
    double scale; /* of the random walk, carried from stage to stage */
    size_t stage; /* 0 is the prior */
    ih_tally tally;
} ih_progress;

typedef struct {
    const ih_target *target;
    const ih_settings *settings;
    size_t chain, count, width;
    /* Relatives stay next to each other, so the draws' autocorrelation shows their kinship. */
    double *particles, *spare;
    double *weights;    /* of the step being taken; the largest is 1 */
    double step;        /* in power */
    ih_shape shapes[2]; /* of the proposals */
    ih_progress progress;
} ih_population;

/* Moves the weighted particles to the new power, leaving them unweighted. */
typedef void ih_rejuvenation(ih_population *population);

int ih_temper(const ih_target *target, const ih_settings *settings, const char *method,
              ih_rejuvenation *rejuvenate, ih_draws *draws, ih_pool *pool, ih_error *error);
const char *ih_tempering_objection(const ih_target *target, const ih_settings *settings);

double *ih_particle(const ih_population *self, size_t index);
ih_random ih_population_stream(const ih_population *self, size_t round, size_t member);
/* The particles that this rank moves; and, once it has, the exchange of them and of the tally. */
ih_span ih_population_share(const ih_population *self);
void ih_population_gather(ih_population *self, ih_tally *work);
void ih_population_swap(ih_population *self);
/* Moves a shape to the weighted mean and covariance of the particles from `first` up to `end`. */
void ih_population_learn(ih_population *self, size_t first, size_t end, ih_shape *shape);

/* One thread's means of moving particles. */
typedef struct {
    ih_evaluator evaluator;
    const ih_shape *shape;
    double *w, *proposed, *z, *x;
} ih_mover;

ih_mover ih_mover_make(const ih_population *population, ih_pool *pool);
/* One Metropolis-Hastings step at the present power; `scale` is that of ih_propose_white. */
bool ih_mover_step(ih_mover *self, const ih_population *population, double scale, ih_random *random,
                   double *particle);

#endif
