#include "tool/problem/resample.h"

#include "common/pool.h"

#include <gsl/gsl_interp.h>

void ih_resample(size_t count, const double *times, const double *values, size_t stride,
                 size_t wanted, const double *at, double *results, size_t spacing)
{
    IH_SCRATCH(scratch);
    double *own = ih_doubles(&scratch, count);
    for (size_t i = 0; i < count; i++)
        own[i] = values[i * stride];
    const size_t last = count - 1;
    const double slope = last ? (own[last] - own[last - 1]) / (times[last] - times[last - 1]) : 0;
    const gsl_interp_type *kind =
        count < gsl_interp_type_min_size(gsl_interp_akima) ? gsl_interp_linear : gsl_interp_akima;
    gsl_interp *curve = last ? gsl_interp_alloc(kind, count) : NULL;
    gsl_interp_accel place = {0};
    if (curve)
        gsl_interp_init(curve, times, own, count);
    for (size_t i = 0; i < wanted; i++) {
        if (at[i] >= times[last])
            results[i * spacing] = own[last] + slope * (at[i] - times[last]);
        else
            results[i * spacing] =
                at[i] > *times ? gsl_interp_eval(curve, times, own, at[i], &place) : *own;
    }
    gsl_interp_free(curve);
}
