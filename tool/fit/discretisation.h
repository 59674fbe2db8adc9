/* Whether a fit's mesh, steps and lag were fine enough for its data. */
#ifndef IH_DISCRETISATION_H
#define IH_DISCRETISATION_H

#include "tool/fit/fit.h"

/* Makes the posterior of the fit's problem for those readings, and samples it; again with a finer
 * problem, for as long as that would move the estimates. */
int ih_fit_sample_finely(ih_fit *fit, const double *observed, ih_pool *pool, ih_error *error);

#endif
