/* The part of a driving column that may be the noise of its own instrument. */
#ifndef IH_DRIVE_NOISE_H
#define IH_DRIVE_NOISE_H

#include "common/pool.h"

/* Changes over a few rows, and slower ones. */
enum { IH_FAST_BAND, IH_SLOW_BAND, IH_NOISE_BANDS };

/* A copy of the column without that band of its noise. NaNs stay where they are. */
double *ih_without_noise(size_t rows, const double *axis, const double *column, size_t band,
                         ih_pool *pool);

#endif
