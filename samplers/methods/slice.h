/* Slice sampling of one variable, by stepping out and shrinking (Neal 2003). It needs no tuning. */
#ifndef IH_SLICE_H
#define IH_SLICE_H

#include "common/random.h"

/* One update of x, whose log density must be finite; `width` is a rough guess of its spread. */
double ih_slice(double (*log_density)(const void *context, double x), const void *context, double x,
                double width, ih_random *random);

#endif
