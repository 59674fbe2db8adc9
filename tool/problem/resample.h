/* A model's readings at other times than those that it gives. */
#ifndef IH_RESAMPLE_H
#define IH_RESAMPLE_H

#include <stddef.h>

/* By Akima's spline, which does not ring beside a corner. The times ascend. The curve is level
 * before the first, and straight after the last. Values lie `stride` apart, and results `spacing`.
 */
void ih_resample(size_t count, const double *times, const double *values, size_t stride,
                 size_t wanted, const double *at, double *results, size_t spacing);

#endif
