/* Exact one-dimensional total-variation denoising: the x that minimises
 *     sum (y_k - x_k)^2 / 2 + lambda sum |x_(k+1) - x_k|.
 * It is the one whose running sums of y - x stay within +-lambda, touch +lambda wherever x steps
 * down and -lambda wherever it steps up, and end at 0. */
#ifndef IH_DENOISE_H
#define IH_DENOISE_H

#include <stddef.h>

/* In linear time for every input; lambda >= 0, and x must not overlap y. */
void ih_denoise(size_t count, const double *y, double lambda, double *x);
/* The method that ih_denoise falls back on, for smooth signals. */
void ih_denoise_by_taut_string(size_t count, const double *y, double lambda, double *x);

#endif
