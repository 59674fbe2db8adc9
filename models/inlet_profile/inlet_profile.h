/* Slip flow in a micro-channel that loses heat through both walls, from an inlet profile
 * theta(0, Y) (Guedes et al., Eq. 1 and 2). All is dimensionless. Rows are heights Y across the
 * channel; a sensor is a station X along it. */
#ifndef IH_INLET_PROFILE_H
#define IH_INLET_PROFILE_H

#include "common/error.h"
#include "models/layout.h"
#include "models/profile.h"

typedef struct {
    double knudsen, biot, beta_v, beta_t;
    ih_profile inlet;
} ih_inlet_profile;

/* The Biot number with the temperature jump in series (Eq. 1b). */
static inline double ih_inlet_profile_wall_biot(const ih_inlet_profile *self)
{
    return self->biot / (1 + self->knudsen * self->beta_t * self->biot);
}

/* By channel modes. */
int ih_inlet_profile_modal(const ih_inlet_profile *self, size_t mode_count, const ih_layout *layout,
                           double *readings, ih_error *error);
/* By finite volumes across the channel and `steps` implicit steps to each station; second order in
 * both. */
int ih_inlet_profile_implicit(const ih_inlet_profile *self, size_t intervals, size_t steps,
                              const ih_layout *layout, double *readings, ih_error *error);

#endif
