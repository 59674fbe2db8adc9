/* How unevenly a rise in the likelihood's power would weight a population. The search for a stage's
 * rise asks this a dozen times, so it has a vectorised exponential. */
#ifndef IH_DEFICITS_H
#define IH_DEFICITS_H

#include "common/pool.h"

typedef struct {
    size_t count;   /* of the particles that are possible */
    double best;    /* the greatest log likelihood */
    double *values; /* how far each falls short of it */
} ih_deficits;

/* The log likelihoods lie `stride` numbers apart. */
ih_deficits ih_deficits_make(size_t count, const double *log_likelihoods, size_t stride,
                             double best, ih_pool *pool);
/* The squared coefficient of variation of exp(-step x deficit), to about 1e-11. */
double ih_deficits_variation(const ih_deficits *self, double step);

#endif
