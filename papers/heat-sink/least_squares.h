/* The best fit by Gauss-Newton steps, and the Gaussian posterior that linearising there gives. */
#ifndef HEAT_SINK_LEAST_SQUARES_H
#define HEAT_SINK_LEAST_SQUARES_H

#include "study/paper/study.h"

enum { MOST_UNKNOWNS = 4 };

typedef struct {
    size_t unknowns, readings;
    double x[MOST_UNKNOWNS], sd[MOST_UNKNOWNS];
    double *residuals;                                 /* the readings less the fit, in noise sds */
    double *sensitivities;                             /* unknowns x readings, in noise sds */
    double information[MOST_UNKNOWNS * MOST_UNKNOWNS]; /* its Cholesky factor */
} best_fit;

/* Starts from the values under [model], and ignores the prior's bounds. */
best_fit fit_least_squares(ih_study *study, const ih_problem *problem, const double *readings);
/* The least sum of squares when `noise`, in sds, is added to the readings that were fitted. */
double fit_chi_square(const best_fit *self, const double *noise);

#endif
