/* Whether a fit's mesh, steps and lag were fine enough for its data. */
#ifndef IH_DISCRETISATION_H
#define IH_DISCRETISATION_H

#include "tool/fit/fit.h"

typedef struct ih_refinement {
    const ih_problem *given; /* before its noise was settled */
    ih_problem *finer;       /* NULL unless the fit should start again with it */
    double shift;            /* how far it would move the estimates, in sds */
} ih_refinement;

/* Fills the fit's refinement, if it has one, from a point x that fits the readings. */
int ih_fit_check_discretisation(ih_fit *fit, const ih_settings *settings, const double *x,
                                ih_pool *pool, ih_error *error);
/* Makes the posterior of the fit's problem for those readings, and samples it; again with a finer
 * problem, for as long as that would move the estimates. */
int ih_fit_sample_finely(ih_fit *fit, const double *observed, ih_pool *pool, ih_error *error);

#endif
