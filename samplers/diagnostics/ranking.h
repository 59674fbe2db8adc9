/* Ranks of draws, and their normal scores (Vehtari et al. 2021, Eq. 14). */
#ifndef IH_RANKING_H
#define IH_RANKING_H

#include "common/pool.h"

/* The indices of finite values, from the least value to the greatest. */
size_t *ih_ranking(size_t count, const double *values, ih_pool *pool);
/* From that, the same for their distances from `centre`, without sorting again. */
size_t *ih_ranking_folded(size_t count, const double *values, const size_t *order, double centre,
                          ih_pool *pool);
/* The score of each whole rank, which serves for every variable with so many draws. */
double *ih_rank_scores(size_t count, ih_pool *pool);
/* The score of each value. Tied ones share their mean rank. */
double *ih_normal_scores(size_t count, const double *values, const size_t *order,
                         const double *rank_scores, ih_pool *pool);

#endif
