/* What a fit's residuals say of its noise, sensor by sensor and run by run. */
#ifndef IH_SCREEN_H
#define IH_SCREEN_H

#include "tool/fit/fit.h"
#include "tool/problem/slow_noise.h"

/* `residuals` has one for each reading, NaN where missing. Marks the outliers, and counts them. */
size_t ih_screen_outliers(const ih_posterior *posterior, const double *observed,
                          const double *residuals, bool *outlying);
/* One for each sensor. */
ih_residual_facts *ih_screen_correlation(const ih_posterior *posterior, const double *residuals,
                                         ih_pool *pool);
/* Sets the fit's misfit if the residuals of a white fit, at x, are too much of the signal. */
void ih_judge_model(ih_fit *fit, const double *residuals, const double *x, ih_pool *pool);
/* The longest autocorrelation time of any sensor's residuals, in rows. */
double ih_screen_memory(const ih_posterior *posterior, const double *residuals);
/* A sentence that names the outliers' lines. */
const char *ih_name_outliers(const ih_fit *fit, ih_pool *pool);

#endif
