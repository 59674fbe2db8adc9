/* The explanations that hold nearly all of the posterior (Occam's window; Madigan and Raftery
 * 1994). They are found best first, by changing one fault at a time, so no seed matters. */
#ifndef IH_WINDOW_H
#define IH_WINDOW_H

#include "tool/faults/reduction.h"

typedef struct {
    size_t count;
    const uint8_t **levels; /* of each explanation; the likeliest is first */
    double *chances;        /* they add to 1 */
} ih_window;

ih_smoothing ih_smoothing_of(const ih_catalogue *catalogue, const uint8_t *levels);
/* With only the facts, and that smoothing at its smallest. */
uint8_t *ih_plainest_levels(const ih_catalogue *catalogue, ih_smoothing smoothing, ih_pool *pool);
/* Changes one fault at a time for as long as that gains, keeping the smoothing's kind, and leaving
 * alone the kinds that are bits of `barred`. Leaves that explanation in `best`. */
void ih_improve(const ih_reduction *reduction, unsigned barred, uint8_t *levels,
                ih_explanation *best);
/* There is a reduction and a start for each smoothing; a start may be NULL. */
ih_window ih_window_find(const ih_reduction *reductions, uint8_t *const *starts, ih_pool *pool);
/* That any fault from `first` to `last` of the catalogue is present. */
double ih_window_chance(const ih_window *self, size_t first, size_t last);

#endif
