#include "models/heat_sink/heat_sink.h"

#include <gsl/gsl_poly.h>

double ih_heat_sink_h_i(const ih_heat_sink *self, double x)
{
    const double *c = self->h_i;
    return c[0] + x * (c[1] + x * (c[2] + x * c[3]));
}

void ih_heat_sink_h_i_range(const ih_heat_sink *self, double range[2])
{
    const double *c = self->h_i;
    double places[3] = {self->length};
    const int turns = gsl_poly_solve_quadratic(3 * c[3], 2 * c[2], c[1], &places[1], &places[2]);
    range[0] = range[1] = c[0];
    for (int i = 0; i <= turns; i++) {
        if (places[i] <= 0 || places[i] > self->length)
            continue;
        const double h = ih_heat_sink_h_i(self, places[i]);
        range[0] = h < range[0] ? h : range[0];
        range[1] = h > range[1] ? h : range[1];
    }
}
