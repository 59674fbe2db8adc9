/* What a fit's residuals say of its noise, sensor by sensor and run by run. */
#ifndef IH_SCREEN_H
#define IH_SCREEN_H

#include "tool/fit/fit.h"
#include "tool/problem/slow_noise.h"

/* `residuals` has one for each reading, NaN where missing; `doubts` is NULL, or holds errors of the
 * kind that the prediction itself may have. Marks the outliers, and counts them. */
size_t ih_screen_outliers(const ih_posterior *posterior, const double *observed,
                          const double *residuals, const double *doubts, bool *outlying);
/* One for each sensor. */
ih_residual_facts *ih_screen_correlation(const ih_posterior *posterior, const double *residuals,
                                         ih_pool *pool);
/* Sets the fit's misfit if the residuals of a white fit, at x, are too much of the signal. */
void ih_judge_model(ih_fit *fit, const double *residuals, const double *x, ih_pool *pool);
/* A sentence that names the outliers' lines. */
const char *ih_name_outliers(const ih_fit *fit, ih_pool *pool);

#endif
