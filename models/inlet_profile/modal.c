#include "models/inlet_profile/inlet_profile.h"

#include "common/linalg.h"
#include "models/channel_modes.h"

#include <gsl/gsl_integration.h>
#include <math.h>

/* amplitude[k] = the integral of U theta_0 phi_k, by Gauss's rule on each straight piece. */
static void project(const ih_inlet_profile *self, const ih_channel_modes *modes, double *amplitude)
{
    enum { ORDER = 8 };
    gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(ORDER);
    const double slip = self->knudsen * self->beta_v, count = (double)modes->count;
    double shapes[IH_CHANNEL_MODE_LIMIT];
    for (ih_piece piece = {0}; piece.to < 1;) {
        /* Panels shrink towards the walls, as the polynomials' wavelength does. */
        const double panel = 2 * sqrt(piece.to * (1 - piece.to)) / count + 4 / (count * count);
        piece = ih_profile_piece(&self->inlet, piece.to, fmin(1, piece.to + panel));
        for (size_t i = 0; i < ORDER && (piece.first != 0 || piece.last != 0); i++) {
            double share = 0, weight = 0;
            gsl_integration_glfixed_point(0, 1, i, &share, &weight, rule);
            const double width = piece.to - piece.from, y = piece.from + share * width;
            const double theta = piece.first + share * (piece.last - piece.first);
            ih_channel_modes_at(modes, y, shapes);
            ih_add_scaled(modes->count, weight * width * ih_channel_velocity(slip, y) * theta,
                          shapes, amplitude);
        }
    }
    gsl_integration_glfixed_table_free(rule);
}

int ih_inlet_profile_modal(const ih_inlet_profile *self, size_t mode_count, const ih_layout *layout,
                           double *readings, ih_error *error)
{
    IH_SCRATCH(scratch);
    ih_channel_modes modes;
    IH_TRY(ih_channel_modes_init(&modes, mode_count, self->knudsen * self->beta_v,
                                 ih_inlet_profile_wall_biot(self), &scratch, error));
    double *amplitude = ih_doubles(&scratch, mode_count), *shape = ih_doubles(&scratch, mode_count);
    project(self, &modes, amplitude);
    for (size_t row = 0; row < layout->rows; row++) {
        const double y = layout->axis[row];
        /* [excerpt inlet-profile-modal] */
        ih_channel_modes_at(&modes, y, shape);
        for (size_t s = 0; s < layout->sensors; s++) {
            const double x = layout->places[s][0];
            double theta = 0;
            for (size_t k = 0; k < mode_count; k++)
                theta += amplitude[k] * shape[k] * exp(-modes.rates[k] * x);
            *readings++ = x > 0 ? theta : ih_profile_at(&self->inlet, y);
        }
        /* [end] */
    }
    return IH_OK;
}
