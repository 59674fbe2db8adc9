/* Weighs the faults of the catalogue by their evidence. The likeliest explanation is then held
 * while the posterior is sampled, and the draws are moved afterwards by what the others, and the
 * doubt about its own size, would change. */
#ifndef IH_WEIGHING_H
#define IH_WEIGHING_H

#include "tool/faults/settling.h"

/* An estimate from a part of the readings, under the likeliest explanation. */
typedef struct {
    const char *name; /* such as "without T2" */
    size_t input;
    double step, sd; /* from the whole log's estimate; of the logarithm, where that is stepped in */
} ih_check;

typedef struct ih_weighing {
    ih_catalogue catalogue;
    ih_evidence evidence;
    const bool *logarithmic;          /* of each input */
    ih_centre centres[IH_SMOOTHINGS]; /* x is NULL where the sharp one serves */
    ih_reduction reductions[IH_SMOOTHINGS];
    ih_window window;

    bool holds;             /* false while the sampler can take the case as it is */
    ih_smoothing smoothing; /* whose centre is held */
    double *coefficients;   /* that are held, in the model or off the readings */
    /* What is taken off each reading, and the part of that which has a name; or NULL. */
    double *correction, *named;
    const uint8_t *levels; /* of the explanation that is held, or would be */
    /* How many times the noise's variance the misfit is, in the shapes of a discrepancy; from 1. */
    double excess;
    ih_check *checks;
    size_t check_count;
} ih_weighing;

/* Starts from the best point x of the posterior. Call it again after the readings or the noise have
 * changed, with x on the held problem; the first call is with a zeroed `self`. `observed` is
 * uncorrected. With `named_only`, no unnamed discrepancy is held. False where the model has no
 * derivatives there. */
bool ih_weigh(ih_weighing *self, const ih_problem *problem, const double *observed, const double *x,
              bool named_only, const ih_settings *settings, ih_pool *pool);
/* The excess that the same named faults leave under that problem's noise, which is as in x. */
double ih_excess_under(const ih_weighing *self, const ih_problem *problem, const double *x);

/* checks.c */
void ih_make_checks(ih_weighing *self, const ih_linearisation *held, ih_pool *pool);

#endif
