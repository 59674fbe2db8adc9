/* Descriptive statistics of plain arrays. */
#ifndef IH_STATISTICS_H
#define IH_STATISTICS_H

#include <stddef.h>

double ih_mean(size_t count, const double *values);
/* With divisor count - 1. */
double ih_sd(size_t count, const double *values);
double ih_minimum(size_t count, const double *values);
double ih_maximum(size_t count, const double *values);
double ih_rms_difference(size_t count, const double *a, const double *b);
double ih_largest_difference(size_t count, const double *a, const double *b);
/* Fills order so that values[order[0]], values[order[1]], ... ascend; ties keep their order. */
void ih_order(size_t count, const double *values, size_t *order);
void ih_sort(size_t count, double *values);
/* By linear interpolation between order statistics (R's type 7), for probabilities that rise. */
void ih_quantiles(size_t count, const double *values, size_t wanted, const double *probabilities,
                  double *quantiles);
double ih_quantile_of_sorted(size_t count, const double *sorted, double probability);
double ih_quantile(size_t count, const double *values, double probability);
/* Point `index` of `count` spread evenly from first to last, both ends exact. */
double ih_spaced(double first, double last, size_t count, size_t index);

#endif
