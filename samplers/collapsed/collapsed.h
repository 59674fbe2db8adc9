/* The collapsed sampler. It finds the posterior's modes by Gauss-Newton, integrates the linear
 * inputs out, samples what is left through a stand-in that the full model confirms, and weighs the
 * modes by their evidence. A fit takes some hundred solves. */
#ifndef IH_COLLAPSED_H
#define IH_COLLAPSED_H

#include "samplers/collapsed/ladder.h"

typedef struct {
    ih_ladder ladder;
    ih_draws draws;
    double share; /* of the posterior */
} ih_mode;

typedef struct {
    const ih_structure *structure;
    ih_mode *modes;
    size_t count;
} ih_collapse;

/* False when the posterior does
 * not lend itself to the method, as is the next. Free it in either case. */
bool ih_collapse_start(ih_collapse *self, const ih_structure *structure, const ih_peaks *peaks,
                       ih_pool *pool);
/* May be called again, with a greater effort in the settings. */
bool ih_collapse_draw(ih_collapse *self, const ih_settings *settings, ih_draws *draws,
                      ih_pool *pool);
void ih_collapse_free(ih_collapse *self);

#endif
