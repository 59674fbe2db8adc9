/* The walk's steps; warm_up.c adapts it. */
#include "samplers/methods/walk.h"

#include <math.h>
#include <string.h>

ih_walker *ih_walker_make(const ih_walk *walk, ih_pool *pool)
{
    const size_t n = walk->density.dimension;
    ih_walker *self = IH_NEW(pool, ih_walker, 1);
    *self = (ih_walker){ih_doubles(pool, n), ih_doubles(pool, n), ih_doubles(pool, n),
                        .work = walk->density.make_work(walk->density.context, pool)};
    return self;
}

void ih_walker_whiten(ih_walker *self, const ih_walk *walk)
{
    self->log_volume = ih_transport_invert(&walk->transport, self->z, self->y);
    self->log_proposal = NAN;
    ih_shape_whiten(&walk->shape, self->y, self->w);
}

bool ih_walker_place(ih_walker *self, const ih_walk *walk, const double *z)
{
    memmove(self->z, z, walk->density.dimension * sizeof *z);
    ih_walker_whiten(self, walk);
    self->density = walk->density.log_at(walk->density.context, self->z, self->work);
    return self->density > -INFINITY;
}

/* Of the density that is sampled, as one of w. */
static double log_target(const ih_walker *self, const ih_walk *walk)
{
    return walk->power * self->density + self->log_volume;
}

static double place_white(ih_walker *self, const ih_walk *walk)
{
    ih_shape_colour(&walk->shape, self->w, self->y);
    self->log_volume = ih_transport_apply(&walk->transport, self->y, self->z);
    self->density = walk->density.log_at(walk->density.context, self->z, self->work);
    return log_target(self, walk);
}

static double log_proposal(ih_walker *self, const ih_walk *walk)
{
    if (isnan(self->log_proposal))
        self->log_proposal = ih_student_mixture_log_density(&walk->mixture, self->w, self->y);
    return self->log_proposal;
}

double ih_walker_scatter(ih_walker *self, const ih_walk *walk, ih_random *random)
{
    const size_t n = walk->density.dimension;
    ih_student_mixture_draw(&walk->mixture, random, self->y, self->w);
    self->log_proposal = NAN;
    double log_weight = place_white(self, walk);
    for (size_t i = 0; i < n; i++)
        log_weight += log(walk->shape.lower[i * (n + 1)]);
    return log_weight - log_proposal(self, walk);
}

/* Returns the log of the Hastings ratio. */
static double propose_afresh(const ih_walk *self, ih_walker *from, ih_walker *to, ih_random *random)
{
    ih_student_mixture_draw(&self->mixture, random, to->y, to->w);
    return log_proposal(from, self) - log_proposal(to, self);
}

/* Of one coordinate of z, by a length that is anything from long to very short. */
static bool try_along_axis(const ih_walk *self, const ih_walker *from, ih_walker *to,
                           ih_random *random)
{
    const size_t n = self->density.dimension, j = ih_random_pick(random, n, self->axis_chances);
    const double width = ih_walk_width(self, j) * self->density.units[j];
    memcpy(to->z, from->z, n * sizeof(double));
    to->z[j] += width * exp(-ih_axis_e_folds * ih_random_uniform(random)) * ih_walk_scale(1) *
                ih_random_normal(random);
    ih_walker_place(to, self, to->z);
    return ih_metropolis_accepts(self->power * (to->density - from->density), random);
}

bool ih_walk_try(const ih_walk *self, ih_step_kind kind, double scale, ih_walker *from,
                 ih_walker *to, ih_random *random)
{
    if (kind == IH_ALONG_AXIS)
        return try_along_axis(self, from, to, random);
    to->log_proposal = NAN;
    const double log_hastings =
        kind == IH_RANDOM_WALK
            ? ih_propose_white(self->density.dimension, from->w, scale, random, to->w)
        : kind == IH_INDEPENDENCE
            ? propose_afresh(self, from, to, random)
            : ih_student_crank_nicolson(&self->mixture, from->w, ih_crank_nicolson_step, random,
                                        to->w);
    return ih_metropolis_accepts(place_white(to, self) - log_target(from, self) + log_hastings,
                                 random);
}

ih_step_kind ih_walk_choose(const ih_walk *self, ih_random *random)
{
    if (self->transport.curved && ih_random_uniform(random) < ih_axis_share)
        return IH_ALONG_AXIS;
    const double chance = ih_random_uniform(random);
    return chance >= self->global_share                             ? IH_RANDOM_WALK
           : chance < self->global_share * self->independence_share ? IH_INDEPENDENCE
                                                                    : IH_CRANK_NICOLSON;
}

bool ih_walk_step(const ih_walk *self, ih_walker *from, ih_walker *to, double length,
                  ih_random *random)
{

    return ih_walk_try(self, length < 1 ? IH_RANDOM_WALK : ih_walk_choose(self, random),
                       length * self->scale, from, to, random);
}

bool ih_walk_settle(ih_walk_chain *chain, bool accepted)
{
    ih_walker *const earlier = chain->now;
    if (accepted) {
        chain->now = chain->next;
        chain->next = earlier;
        chain->moves++;
    }
    return accepted;
}
