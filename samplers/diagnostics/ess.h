/* Effective sample size by Geyer's initial monotone sequence (Vehtari et al. 2021, section 3.2). */
#ifndef IH_ESS_H
#define IH_ESS_H

#include <stdbool.h>
#include <stddef.h>

bool ih_is_constant(size_t count, const double *values);
/* Of `chains` chains laid end to end. NaN when they are constant or shorter than 3. */
double ih_ess(size_t chains, size_t length, const double *values);
/* The longest autocorrelation time among `width` series of such chains, stored a state to a row. */
double ih_longest_memory(size_t chains, size_t length, size_t width, const double *rows);

#endif
