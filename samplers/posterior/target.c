#include "samplers/posterior/target.h"

#include <math.h>

enum { START_ATTEMPTS = 2000 };

ih_target ih_target_linear(const ih_prior *prior, const ih_linear_likelihood *likelihood)
{
    return (ih_target){prior, ih_linear_log_likelihood, likelihood, likelihood->rank, likelihood};
}

void ih_tally_add(ih_tally *self, const ih_tally *other)
{
    self->evaluations += other->evaluations;
    self->invalid += other->invalid;
    self->proposed += other->proposed;
    self->accepted += other->accepted;
}

ih_evaluator ih_evaluator_make(const ih_target *target, ih_pool *pool)
{
    return (ih_evaluator){.target = target, .work = ih_doubles(pool, target->work_size)};
}

double ih_evaluate_likelihood(ih_evaluator *self, const double *x)
{
    const double value = self->target->log_likelihood(self->target->context, x, self->work);
    self->tally.evaluations++;
    if (value < INFINITY)
        return value;
    self->tally.invalid++;
    return -INFINITY;
}

double ih_evaluate(ih_evaluator *self, const double *x)
{
    const double prior = ih_prior_log_density(self->target->prior, x);
    return prior > -INFINITY ? prior + ih_evaluate_likelihood(self, x) : -INFINITY;
}

double ih_find_start(ih_evaluator *self, ih_random *random, double *x)
{
    double density = -INFINITY;
    for (int attempt = 0; attempt < START_ATTEMPTS && density == -INFINITY; attempt++) {
        if (!ih_prior_draw(self->target->prior, random, x))
            break;
        density = ih_evaluate(self, x);
    }
    return density;
}

int ih_refuse_start(const ih_tally *tally, ih_error *error)
{
    if (tally->evaluations == 0)
        return ih_refuse(error, NULL, "no starting point lies inside the prior's support");
    return ih_refuse(error, NULL,
                     "the likelihood is zero or undefined at every starting point tried (%zu "
                     "points, %zu of them NaN or infinite); check the priors and the model",
                     tally->evaluations, tally->invalid);
}
