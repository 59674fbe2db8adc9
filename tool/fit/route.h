/* Which method gives a fit its draws, and what `method = auto` tries next. */
#ifndef IH_ROUTE_H
#define IH_ROUTE_H

#include "samplers/collapsed/collapsed.h"
#include "tool/fit/fit.h"

/* The method to try first. */
const ih_sampler *ih_first_method(const ih_fit *fit, const ih_settings *settings);
/* Whether that method starts from the posterior's peaks. */
bool ih_method_needs_peaks(const ih_fit *fit, const ih_settings *settings);
/* Fills the sampler, the draws, their summaries and the distrust. `peaks` is NULL unless they are
 * needed. */
int ih_fit_draw(ih_fit *fit, const ih_settings *settings, const ih_structure *structure,
                const ih_peaks *peaks, ih_pool *pool, ih_error *error);

/* modes.c: lists the modes that matter in the fit, if there are several, and warns of them. */
void ih_fit_describe_modes(ih_fit *fit, const ih_collapse *collapse, ih_pool *pool);

#endif
