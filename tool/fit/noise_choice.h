/* What `[noise] model = auto` adds to a fit, from its residuals at a best point x. Each step may
 * replace the fit's posterior. */
#ifndef IH_NOISE_CHOICE_H
#define IH_NOISE_CHOICE_H

#include "tool/fit/fit.h"

/* False for a fit whose likelihood is to stay as the case gives it. */
bool ih_noise_is_open(const ih_problem *problem);
/* `all` holds the readings in the window, outliers included. */
int ih_set_outliers_aside(ih_fit *fit, const double *all, const double *x, bool *changed,
                          ih_pool *pool, ih_error *error);
/* Replaces the problem and the best point too, by ones with further coordinates. */
int ih_add_slow_part(ih_fit *fit, double **x, const ih_settings *settings, ih_pool *pool,
                     ih_error *error);

#endif
