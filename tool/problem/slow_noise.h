/* The part of [noise] that goes beyond white: which likelihood to use, and the slow part. */
#ifndef IH_SLOW_NOISE_H
#define IH_SLOW_NOISE_H

#include "tool/problem/problem.h"

typedef enum { IH_AUTO_NOISE, IH_WHITE_NOISE, IH_CORRELATED_NOISE } ih_noise_model;

typedef struct ih_noise_plan {
    ih_noise_model model;
    bool screens;   /* for outliers */
    bool faulty;    /* the experiment may depart from the case */
    bool coarsened; /* the sensors' sds stand for a misfit, and not for their white noise */
    ih_slow_noise slow;
    ih_slow_part *parts; /* the same as slow.parts; a value of 0 where none is given */
    bool *stated;        /* whether the case gives each sensor's slow sd, or a prior for it */
} ih_noise_plan;

/* What a fit with white noise has seen of one sensor's residuals. */
typedef struct {
    bool correlated;
    double rms, correlation; /* over the sensors that share its sigma; the second of neighbours */
} ih_residual_facts;

/* Reads slow_sigma, slow_time and slow_exponent under [noise]. */
int ih_read_slow_noise(ih_problem *self, ih_noise_model model, bool screens, ih_pool *pool,
                       ih_error *error);
/* Which of those three a key is, for whichever sensors; or NULL. */
const char *ih_slow_stem(const char *key);
/* For an entry of [noise] or [unknowns]. A key for one sensor, known or not, overrides the one for
 * all. */
bool ih_noise_entry_covers(const ih_problem *self, const ih_entry *entry, const char *stem,
                           size_t sensor);
/* For such a key under [unknowns]. */
int ih_add_slow_unknown(ih_problem *self, const ih_entry *entry, ih_pool *pool, ih_error *error);
/* Whether the case gives this sensor's slow part a size or a shape. */
bool ih_has_slow_part(const ih_problem *self, size_t sensor);
/* What the likelihood takes: NULL unless some sensor has both. */
const ih_slow_noise *ih_slow_noise_of(const ih_problem *self, ih_pool *pool);
/* A copy in which the correlated sensors have both, as further unknowns where the case has none. */
ih_problem *ih_problem_with_slow_noise(const ih_problem *self, const ih_residual_facts *facts,
                                       bool power_law, ih_pool *pool);
/* A copy whose white noise is known, and has `excess` times the variance that it has at x. */
ih_problem *ih_problem_coarsened(const ih_problem *self, const double *x, double excess,
                                 ih_pool *pool);
/* Whether the residuals may change the likelihood. */
bool ih_noise_is_open(const ih_problem *problem);
/* Whether the experiment is taken to be open to faults that the case does not state. */
bool ih_allows_faults(const ih_problem *problem);
/* Sensors share their noise when they are of one kind and have one sigma. */
bool ih_share_noise(const ih_problem *self, size_t sensor, size_t other);
/* Adds a draw of the slow part at x, or as [noise] gives it if x is NULL. */
void ih_add_slow_draw(const ih_problem *self, const double *x, ih_random *random, double *readings);

#endif
