/* How likely each fault is before the readings are seen, and how large. These were settled on the
 * simulations of `make trial-faults`. A large fault must be rare, because one that the readings
 * cannot rule out widens every interval. */
#ifndef IH_FAULT_PRIORS_H
#define IH_FAULT_PRIORS_H

#include "tool/faults/catalogue.h"

static const ih_fault_prior ih_fault_priors[IH_FAULT_KINDS] = {
    [IH_TOLERANCES] = {1, 1, {1}},
    /* Shares of the signal. */
    [IH_RESPONSE] = {3e-4, 3, {0.03, 0.03, 0.03, 0.04, 0.04, 0.03, 0.005}},
    [IH_NONLINEARITY] = {3e-4, 3, {0.03, 0.03, 0.03, 0.04, 0.04, 0.03, 0.005}},
    [IH_WANDER] = {3e-4, 3, {0.04, 0.04, 0.04, 0.04, 0.02, 0.003, 0.0005}},
    [IH_COMMON_DRIFT] = {3e-3, 5, {0.08, 0.08, 0.004}},
    /* The sensors divide these chances between them. */
    [IH_OWN_OFFSET] = {3e-3, 6, {0.05, 0.03, 0.003}},
    [IH_OWN_DRIFT] = {3e-3, 6, {0.04, 0.02, 0.002}},
    [IH_OWN_GAIN] = {0.01, 6, {0.05, 0.01, 0.001}},
    /* Shares of the way to the nearest sensor or face. */
    [IH_OWN_PLACE] = {0.03, 5, {0.08, 0.02}},
    /* Multiples of what looks like noise in the driving columns. */
    [IH_DRIVE_NOISE] = {1, 1, {0.7}},
    /* Multiples of what a smooth curve through the rows or the nodes would change. */
    [IH_JOINING] = {1, 1, {0.7}},
    [IH_BETWEEN_NODES] = {1, 4, {0.85, 0.05}},
    /* Shares of the response time. */
    [IH_DELAY] = {4e-3, 5, {0.08, 0.08, 0.02}},
    [IH_LAGGING] = {4e-3, 5, {0.04, 0.04, 0.05, 0.005}},
    [IH_AVERAGING] = {4e-3, 5, {0.03, 0.03, 0.01}},
};

/* An unnamed discrepancy only stands in for a cause that is not known. So this share of the
 * correction that it brings is withheld, with an sd as large. */
static const double ih_doubt_of_correction = 0.5;

/* Curves are drawn with chords, and so keep about this share of the error of straight lines. */
static const double ih_error_of_curves = 0.25;

enum {
    IH_SENSOR_PATTERNS = 3, /* cosines across the sensors, in which a discrepancy may vary */
    IH_MOST_SUSPECTS = 16,  /* among more sensors, one alone hardly moves the answer */
    IH_TIMING_STEPS = 64,   /* in a response time, at which a driven body is read between rows */
    IH_MOST_BULGES = 12     /* intervals of a function that may bulge each on its own */
};

#endif
