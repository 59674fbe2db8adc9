/* A plate heated from below, cooled by the air above and by one round channel along x at its
 * mid-plane (Asth et al. 2025). By symmetry only the half y >= 0 is solved. Rows are times; a
 * sensor is a place (x, y). */
#ifndef IH_HEAT_SINK_H
#define IH_HEAT_SINK_H

#include "common/error.h"
#include "models/layout.h"

enum { IH_HEAT_SINK_TERMS = 4 };

typedef struct {
    double length, half_width, thickness, radius;
    double k, rho_cp;
    double capacity_rate; /* of the whole stream, W/K; infinite for one that does not warm */
    double flux, inlet, ambient, initial;
    double h_e;
    double h_i[IH_HEAT_SINK_TERMS]; /* coefficients of 1, x, x^2 ... with x in metres */
} ih_heat_sink;

typedef struct {
    size_t nx, ny; /* nodes */
    double dt;
    size_t lane_limit; /* of the vector instructions; 0 for the widest that the processor has */
} ih_heat_sink_grid;

double ih_heat_sink_h_i(const ih_heat_sink *self, double x);
/* The least and the greatest h_i along the channel. */
void ih_heat_sink_h_i_range(const ih_heat_sink *self, double range[2]);

/* The longest step that keeps every weight of the explicit scheme positive. */
double ih_heat_sink_stable_dt(const ih_heat_sink *self, size_t nx, size_t ny);
/* A stable step that is also accurate, and that does not move with h_i until it must. */
double ih_heat_sink_default_dt(const ih_heat_sink *self, size_t nx, size_t ny);
/* The plate lumped over its thickness, by the paper's explicit scheme. `outlet`, if not NULL,
 * receives the fluid's outlet temperature at each row. */
int ih_heat_sink_explicit(const ih_heat_sink *self, ih_heat_sink_grid grid, const ih_layout *layout,
                          double *readings, double *outlet, ih_error *error);

/* Three-dimensional conduction round the channel itself, read on the top face. Every step in space
 * and time is inversely proportional to `refinement`, and the error to its square. */
int ih_heat_sink_3d(const ih_heat_sink *self, size_t refinement, const ih_layout *layout,
                    double *readings, ih_error *error);

#endif
