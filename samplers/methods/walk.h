/* The adaptive Metropolis walk (Haario et al. 2001). A state has coordinates z, transported ones y,
 * and white ones w, with y = centre + L w. A step is a random walk in w, an independence
 * proposal from a mixture of Student-t densities, or a Crank-Nicolson step between those two, which
 * frees a chain from a state that the mixture seldom proposes; or it is along one axis of z.
 * Several chains learn the transport, the shape and the mixture together, over windows of a
 * warm-up. After it all three are frozen, so the draws come from a true Markov chain. */
#ifndef IH_WALK_H
#define IH_WALK_H

#include "samplers/methods/student.h"
#include "samplers/methods/transport.h"
#include "samplers/settings.h"

#include <math.h>

typedef struct {
    size_t dimension;
    const double *units; /* a long step in each coordinate */
    const void *context;
    /* Each state has its own `work`, which keeps what `log_at` leaves in it. */
    void *(*make_work)(const void *context, ih_pool *pool);
    double (*log_at)(const void *context, const double *z, void *work);
} ih_density;

typedef enum { IH_RANDOM_WALK, IH_INDEPENDENCE, IH_CRANK_NICOLSON, IH_ALONG_AXIS } ih_step_kind;

typedef struct {
    double *z, *w, *y;
    double density, log_volume; /* the logarithms of the density of z, and of det dz/dy */
    double log_proposal;        /* of the mixture; NaN until it is needed */
    void *work;
} ih_walker;

typedef struct {
    ih_walker *now, *next;
    ih_random random;
    double log_scale;
    size_t moves, independence_proposed, independence_accepted;
} ih_walk_chain;

typedef struct {
    ih_density density;
    double power; /* the density is raised to it */
    ih_transport transport;
    ih_shape shape;
    ih_student_mixture mixture;
    double scale;              /* of the random walk */
    double global_share;       /* of the steps that are no random walk */
    double independence_share; /* of those */
    double *axis_chances;      /* the running sums of the coordinates' sds, in their units */
    const ih_settings *settings;
    ih_walk_chain **chains;
    size_t chain_count;
    /* What it learns from: states of earlier windows and of the latest, by their evidence. */
    double *states, *densities;
    size_t held;
    double evidence; /* how many independent states they are worth */
    double memory;   /* the latest window's longest autocorrelation time, in steps */
} ih_walk;

/* `stream` and `stage` name the chains' random numbers. */
ih_walk ih_walk_make(ih_density density, const ih_settings *settings, size_t chains,
                     ih_stream stream, uint64_t stage, ih_pool *pool);
/* The chains must have been placed. Finds each coordinate's width, from these first guesses. */
void ih_walk_size_steps(ih_walk *self, const double *widths, size_t steps);
/* Holds these states of some like density, in place of its own. */
void ih_walk_hold(ih_walk *self, size_t count, const double *states);
/* Takes its first shape from them. */
void ih_walk_take_shape(ih_walk *self, bool may_curve);
/* Finds their densities anew, and moves each chain to the highest among its share of them. */
void ih_walk_reassess(ih_walk *self);
/* Runs a window of that many steps in each chain, and tunes the scale. */
void ih_walk_run_window(ih_walk *self, size_t steps);
/* From the latest window. With `may_curve`, the transport and the mixture too, if they are needed.
 */
void ih_walk_learn(ih_walk *self, bool may_curve);
/* Under a curved map, learns of what lies along its ridge beyond the states held (ridge.c). */
void ih_walk_follow_ridge(ih_walk *self);

ih_walker *ih_walker_make(const ih_walk *walk, ih_pool *pool);
/* Puts it at z. False where the density is zero. */
bool ih_walker_place(ih_walker *self, const ih_walk *walk, const double *z);
/* Puts it at a draw of the mixture. Returns the log of its importance weight. */
double ih_walker_scatter(ih_walker *self, const ih_walk *walk, ih_random *random);
/* Finds its w again, after the transport or the shape has changed. */
void ih_walker_whiten(ih_walker *self, const ih_walk *walk);
ih_step_kind ih_walk_choose(const ih_walk *self, ih_random *random);
/* Proposes a state in `to`, and says whether it is accepted. The scale is a random walk's. */
bool ih_walk_try(const ih_walk *self, ih_step_kind kind, double scale, ih_walker *from,
                 ih_walker *to, ih_random *random);
/* The same with the walk's own choice of proposal. A `length` under 1 shortens the step. */
bool ih_walk_step(const ih_walk *self, ih_walker *from, ih_walker *to, double length,
                  ih_random *random);
/* Moves the chain to its next state if that was accepted, and says whether it was. */
bool ih_walk_settle(ih_walk_chain *chain, bool accepted);

/* Under a curved map: the sd of a coordinate of z, in its unit. */
static inline double ih_walk_width(const ih_walk *self, size_t j)
{
    return self->axis_chances[j] - (j ? self->axis_chances[j - 1] : 0);
}

static inline bool ih_metropolis_accepts(double log_ratio, ih_random *random)
{
    return log_ratio >= 0 || log(ih_random_uniform(random)) < log_ratio;
}

#endif
