#include "models/model.h"

#include "models/thin_plate/thin_plate.h"

#include <math.h>

enum { NAME, LENGTH, THICKNESS, K, RHO_CP, H, AMBIENT, FLUX, SOLVER, TERMS, NODES, DT };
enum { SERIES, EXPLICIT, IMPLICIT };

static const ih_key keys[] = {
    [NAME] = IH_NAME_KEY,
    [LENGTH] = {"length", IH_NUMBER, "m", NULL, "along x", IH_POSITIVE, .fixed = true},
    [THICKNESS] = {"thickness", IH_NUMBER, "m", NULL, "of the plate", IH_POSITIVE},
    [K] = {"k", IH_NUMBER, "W/(m K)", NULL, "conductivity", IH_POSITIVE},
    [RHO_CP] = {"rho_cp", IH_NUMBER, "J/(m3 K)", NULL, "heat capacity", IH_POSITIVE},
    [H] = {"h", IH_NUMBER, "W/(m2 K)", "0", "loss from the top face", IH_NOT_NEGATIVE},
    [AMBIENT] = {"ambient", IH_NUMBER, "C", NULL, "of the air, and of the plate at t = 0",
                 .linear = true},
    [FLUX] = {"flux", IH_FUNCTION, "W/m2", NULL, "q(x) into the bottom face from t = 0",
              .linear = true},
    [SOLVER] = {"solver", IH_CHOICE, "", "series", "method", .choices = "series explicit implicit"},
    [TERMS] = {"terms", IH_COUNT, "", "400", "series: how many", .least = 1, .most = 20000},
    [NODES] = {"nodes", IH_COUNT, "", "201", "explicit, implicit: along x", .least = 3,
               .most = 1e5},
    [DT] = {"dt", IH_NUMBER, "s", "",
            "explicit, implicit: the step; a third of the stable one if absent", IH_POSITIVE,
            .fixed = true},
};

static ih_thin_plate plate_of(const ih_value *of)
{
    return (ih_thin_plate){of[LENGTH].number, of[THICKNESS].number, of[K].number,
                           of[RHO_CP].number, of[H].number,         of[AMBIENT].number,
                           of[FLUX].profile};
}

static double stable_dt(const ih_value *of)
{
    const ih_thin_plate plate = plate_of(of);
    return ih_thin_plate_stable_dt(&plate, of[NODES].count);
}

/* At a third of the limit, the explicit scheme's errors in time and space cancel. */
static double chosen_dt(const ih_value *of)
{
    return of[DT].text ? of[DT].number : stable_dt(of) / 3;
}

static ih_extent extent(const ih_inputs *inputs)
{
    const ih_interval along = {0, inputs->of[LENGTH].number};
    return (ih_extent){{-INFINITY, INFINITY}, {along}, along};
}

static int check(const ih_inputs *inputs, const ih_layout *layout, ih_error *error)
{
    const ih_value *of = inputs->of;
    if (of[SOLVER].count == SERIES)
        return IH_OK;
    if (of[SOLVER].count == EXPLICIT && chosen_dt(of) > stable_dt(of))
        return ih_refuse(error, of[DT].where,
                         "dt = %g s makes the explicit scheme unstable; the limit here is %.4g s",
                         chosen_dt(of), stable_dt(of));
    if (!(layout->axis[layout->rows - 1] / chosen_dt(of) * (double)of[NODES].count < 1e11))
        return ih_refuse(error, of[SOLVER].where,
                         "marching would take over 1e11 node updates; use solver = series");
    return IH_OK;
}

static int solve(const ih_inputs *inputs, const ih_layout *layout, double *readings,
                 ih_error *error)
{
    const ih_value *of = inputs->of;
    const ih_thin_plate plate = plate_of(of);
    if (of[SOLVER].count != SERIES)
        return ih_thin_plate_march(&plate, of[SOLVER].count == EXPLICIT ? IH_EXPLICIT : IH_IMPLICIT,
                                   of[NODES].count, chosen_dt(of), layout, readings, error);
    ih_thin_plate_series(&plate, of[TERMS].count, layout, readings);
    return IH_OK;
}

const ih_model ih_thin_plate_model = {
    .name = "thin-plate",
    .summary = "a thin plate under a steady flux q(x), cooled from its other face",
    .table = {"model", keys, IH_LENGTH(keys)},
    .axis_column = "time_s",
    .axis_label = "time (s)",
    .reading_label = "temperature (°C)",
    .function_label = "x (m)",
    .coordinates = "x",
    .extent = extent,
    .check = check,
    .solve = solve,
};
