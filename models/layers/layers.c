#include "models/layers/layers.h"

#include "models/layers/march.h"
#include "models/layers/modes.h"

#include <math.h>

/* A nonlinear body can form fronts that no mesh foresees. It is solved again, up to this many
 * levels finer, while it is rougher than this. */
enum { EXTRA_LEVELS = 4 };
static const double ROUGHNESS = 1e-4;

/* A flux inside the body is a slope, which is an order less accurate than the temperature. */
static int first_level(const ih_layers *self, const ih_layers_log *log)
{
    for (size_t s = 0; s < log->sensor_count; s++)
        if (log->sensors[s].flux && ih_face_at(self, log->sensors[s].place) < 0)
            return self->refinement + 1;
    return self->refinement;
}

int ih_layers_solve(const ih_layers *self, const ih_layers_log *log, double *readings,
                    ih_error *error)
{
    IH_TRY(ih_layers_check(self, log, error));
    if (log->rows == 0)
        return IH_OK;
    const int first = first_level(self, log);
    for (int level = first;; level++) {
        IH_SCRATCH(scratch);
        ih_solution solution;
        IH_TRY(ih_solution_start(&solution, self, log, level, readings, &scratch, error));
        if (solution.row == log->rows)
            return IH_OK;
        if (ih_layers_linear(self)) {
            ih_modes modes;
            IH_TRY(ih_modes_find(&modes, &solution, &scratch, error));
            ih_modes_follow(&modes, &solution, &scratch);
            return IH_OK;
        }
        double roughness = 0;
        IH_TRY(ih_march(&solution, NULL, &roughness, &scratch, error));
        if (roughness <= ROUGHNESS || level >= first + EXTRA_LEVELS)
            return IH_OK;
    }
}
