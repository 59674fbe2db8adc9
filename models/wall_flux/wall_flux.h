/* Laminar flow between parallel plates, insulated at y = 0 and heated by q(x) at y = gap
 * (Carvalho et al., Eq. 1 to 5). Rows are places x along the channel; a sensor has a height y. */
#ifndef IH_WALL_FLUX_H
#define IH_WALL_FLUX_H

#include "common/error.h"
#include "models/layout.h"
#include "models/profile.h"

typedef struct {
    double gap, velocity, k, rho_cp, inlet;
    ih_profile flux;
} ih_wall_flux;

/* By channel modes, integrated exactly along x. */
int ih_wall_flux_modal(const ih_wall_flux *self, size_t mode_count, const ih_layout *layout,
                       double *readings, ih_error *error);
/* By the paper's explicit march, with `intervals` across the gap. Refuses an unstable dx. */
int ih_wall_flux_explicit(const ih_wall_flux *self, double dx, size_t intervals,
                          const ih_layout *layout, double *readings, ih_error *error);
double ih_wall_flux_stable_dx(const ih_wall_flux *self, size_t intervals);

#endif
