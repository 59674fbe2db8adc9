/* How far the readings are from the fit, in their own unit. */
#ifndef IH_RESIDUAL_SIZES_H
#define IH_RESIDUAL_SIZES_H

#include "tool/fit/fit.h"

/* Of a difference between two of that sensor's readings: "K", "W/m2", or "" if it is not known. */
const char *ih_residual_unit(const ih_problem *problem, size_t sensor);
/* Such as "Residuals (rms): T1 0.31 K, T2 0.29 K". Missing readings and outliers are left out. */
const char *ih_residuals_sentence(const ih_fit *fit, ih_pool *pool);

#endif
