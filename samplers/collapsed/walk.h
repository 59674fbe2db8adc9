/* Metropolis-Hastings on the few coordinates that are not collapsed: a random walk, and
 * independence proposals from a blend that a warm-up has learnt. */
#ifndef IH_WALK_H
#define IH_WALK_H

#include "samplers/collapsed/blend.h"
#include "samplers/collapsed/conditional.h"
#include "samplers/collapsed/straighten.h"

typedef struct {
    const ih_surrogate *surrogate;
    ih_shape shape;
    ih_blend blend; /* in the shape's white coordinates */
    ih_bend *bends; /* from the free coordinates to the walk's own */
    double scale, independence_share;
    size_t steps;   /* that leave a state nearly independent of the one before */
    double *states; /* the warm-up's last ones */
    size_t state_count;
} ih_walk;

typedef struct {
    double *z, *w, *x;              /* as in shape.h; x is a whole point of the posterior */
    double density;                 /* of the free coordinates */
    double log_slope, log_proposal; /* of the bends, and of the blend */
    ih_conditional conditional;     /* factored there */
} ih_walker;

ih_walker *ih_walker_make(const ih_walk *walk, ih_pool *pool);
/* Puts it at z, and returns the density of z. */
double ih_walker_place(ih_walker *self, const ih_walk *walk, const double *z);
/* Puts it at a draw of the blend. Returns the log of its importance weight. */
double ih_walker_scatter(ih_walker *self, const ih_walk *walk, ih_random *random);
/* Proposes a state in `to`, and says whether it is accepted. A boldness under 1 shortens the step.
 */
bool ih_walk_step(const ih_walk *self, const ih_walker *from, ih_walker *to, double boldness,
                  ih_random *random);
/* Starts at the columns' origin, and from the shape of `earlier` draws unless they are NULL. False
 * when the origin is impossible. */
bool ih_walk_learn(ih_walk *self, const ih_surrogate *surrogate, const ih_draws *earlier,
                   size_t effort, ih_random *random, ih_pool *pool);
/* The longest autocorrelation time among `width` series, stored a state to a row. */
double ih_longest_memory(size_t count, size_t width, const double *rows);

#endif
