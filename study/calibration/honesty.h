/* How often a fit's 95 % intervals hold the truth, under noise that it is not told of. */
#ifndef IH_HONESTY_H
#define IH_HONESTY_H

#include "tool/fit/fit.h"

typedef enum {
    HONESTY_MODELLED,
    HONESTY_TOO_SHORT, /* a log of few memories cannot tell its noise from a random walk */
    HONESTY_OTHER,     /* the likelihood can only approximate it */
    HONESTY_FAULTS,    /* the fit allows for faults, as it does by default */
    HONESTY_CLASSES
} honesty_class;

typedef struct {
    const char *name;
    honesty_class class;
    const char *settings; /* of the case */
    /* Between two of a sensor's rows, out of so many, over the case's sigma squared. NULL stands
     * for autoregressive noise, whose parameter is the correlation of neighbours. */
    double (*covariance)(double parameter, size_t row, size_t other, size_t rows);
    double parameter;
    double spikes; /* the share of readings that are thrown off, by 5 to 3000 sigma */
    double lag;    /* of the sensors, in seconds, which the fit is not told of */
} honesty_noise;

enum { HONESTY_SPIKES = 1, HONESTY_SHORT_LOG, HONESTY_NOISES = 12, HONESTY_WATCHED = 2 };
extern const honesty_noise honesty_noises[HONESTY_NOISES];

/* For each of the first unknowns of the case. */
typedef struct {
    double coverage[HONESTY_WATCHED];
    double white_coverage[HONESTY_WATCHED]; /* of linearised least squares */
    double width[HONESTY_WATCHED]; /* the mean, over that of an analysis that knows the noise */
    /* Of the fits that added a slow part, found a fault, or set readings aside. */
    double slow_share, fault_share, outlier_share;
} honesty;

honesty honesty_measure(const ih_problem *problem, const honesty_noise *noise, size_t replicates,
                        uint64_t seed);

#endif
