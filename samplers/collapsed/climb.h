/* Gauss-Newton in a trust region, with the linear inputs projected out at every point tried (Golub
 * and Pereyra 1973). The coordinates of the noise and of the prior go to their marginal mode. */
#ifndef IH_CLIMB_H
#define IH_CLIMB_H

#include "samplers/collapsed/conditional.h"

/* A peak this much lower than the highest, in log density, holds none of the draws. */
#define IH_HOPELESS 15.0

typedef struct {
    double *x;
    double density;  /* with the prior's stand-in; -inf where there is no answer */
    double marginal; /* of the coordinates that are no inputs, by the linearisation */
    double *root;    /* L, where L L' is the precision of the nonlinear inputs' steps */
} ih_peak;

typedef struct {
    ih_peak *items; /* the highest first */
    size_t count;
    bool crowded; /* there are more than these */
} ih_peaks;

/* Projects the linear inputs of x out, and returns the density there. */
double ih_settle(const ih_structure *structure, double *x);
/* A climb that nears one of the `known` peaks, if any are given, or gains too slowly to rival them,
 * is given up, with a density of -inf. */
ih_peak ih_climb(const ih_structure *structure, const double *start, const ih_peaks *known,
                 ih_pool *pool);
/* From the peak to x, in the peak's sds. */
double ih_peak_distance(const ih_peak *self, const ih_structure *structure, const double *x);

/* Moves the coordinates that are no inputs to their mode under a linearisation. False when there is
 * none that a climb does not refit as it goes. */
bool ih_tune(ih_columns *columns, bool widely);
/* Whether a climb refits each sd of white noise as it goes. Beside a function's many nodes, that
 * could drive the sd to zero. */
static inline bool ih_refits_noise(const ih_structure *structure)
{
    return structure->forward->prior->roughness_count == 0;
}

/* Climbs from the forward model's guess, or from `start` if that is not NULL. A thorough search
 * goes on from draws of the prior, and along each sensor's place. */
ih_peaks ih_find_peaks(const ih_structure *structure, const double *start, bool thorough,
                       ih_pool *pool);

#endif
