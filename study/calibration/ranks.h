/* Simulation-based calibration (Talts et al. 2018). A truth is drawn from the prior and readings
 * from the model; if the sampler is right, the truth's rank among its draws is uniform. */
#ifndef IH_RANKS_OF_TRUTH_H
#define IH_RANKS_OF_TRUTH_H

#include "study/emulator/emulator.h"
#include "tool/problem/posterior.h"

enum { CALIBRATION_BINS = 10 };

typedef struct {
    const ih_problem *problem;
    const ih_emulator *emulator; /* optional; the readings always come from the model itself */
    size_t replicates;
    uint64_t seed;
    double **truths, **readings;
} calibration_set;

typedef struct {
    const ih_sampler *sampler;
    double denoise;     /* a deliberate fault, as is the next */
    bool counted_twice; /* the likelihood */
    ih_route route;     /* that the collapsed sampler is meant to take; a field of 0 allows any */
} calibration_method;

/* Of every coordinate and of the log-likelihood, which catches faults that they hide. */
typedef struct {
    double p;        /* the least chi-square p-value, times the number of tests, at most 1 */
    double coverage; /* of the central 95 % intervals, over the coordinates */
    double worst[CALIBRATION_BINS]; /* the rank histogram that gave p */
    size_t declined; /* replicates that the collapsed sampler left to adaptive chains */
    size_t on_route; /* replicates that took the route */
} calibration;

calibration_set calibration_simulate(const ih_problem *problem, size_t replicates, uint64_t seed,
                                     ih_pool *pool);
calibration calibrate(const calibration_set *set, calibration_method method);

#endif
