/* What `[noise] model = auto` adds to a fit, from its residuals at a best point x. Each step may
 * replace the fit's posterior. */
#ifndef IH_NOISE_CHOICE_H
#define IH_NOISE_CHOICE_H

#include "tool/fit/fit.h"

/* A copy of those in the window: with or without the held faults taken off, and the outliers. */
double *ih_fit_readings(const ih_fit *fit, bool corrected, bool outliers, ih_pool *pool);
int ih_set_outliers_aside(ih_fit *fit, const double *x, bool *changed, ih_pool *pool,
                          ih_error *error);
/* Replaces the problem and the best point too, by ones with further coordinates. */
int ih_add_slow_part(ih_fit *fit, double **x, const ih_settings *settings, ih_pool *pool,
                     ih_error *error);

#endif
