/* The cheapest way to sample one mode that the full model confirms: its linearisation; else a
 * polynomial of rising degree; else the best of those as a proposal, which the full model accepts
 * or rejects. Where a polynomial would be dear to walk on, it accepts or rejects the
 * linearisation's proposals. */
#ifndef IH_LADDER_H
#define IH_LADDER_H

#include "samplers/collapsed/rung.h"

typedef struct {
    ih_region region;
    ih_structure structure;
    ih_random random;
    ih_rung *rung;
    size_t rungs_tried;
} ih_ladder;

/* Roughly, in multiplications. A slow part's products are interpolated among sixteen nodes. */
static inline double ih_state_cost(const ih_structure *structure, double columns)
{
    return 1000 + columns * columns * (structure->forward->slow ? 16 : 1);
}

/* False when the mode cannot be sampled in this way, as are the next two. Free it in either case.
 */
bool ih_ladder_start(ih_ladder *self, ih_region region, ih_pool *pool);
/* Fills draws that are allocated already, and climbs further if the model does not confirm them. */
bool ih_ladder_draw(ih_ladder *self, const ih_settings *settings, ih_draws *draws);
/* Warms up again, from draws that did not converge. */
bool ih_ladder_relearn(ih_ladder *self, const ih_draws *draws, size_t effort);
void ih_ladder_free(ih_ladder *self);

#endif
