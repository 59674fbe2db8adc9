#include "models/model.h"

#include "models/channel_modes.h"
#include "models/wall_flux/wall_flux.h"

enum { NAME, LENGTH, GAP, VELOCITY, K, RHO_CP, INLET, FLUX, SOLVER, MODES, DX, INTERVALS };
enum { MODAL, EXPLICIT };

static const ih_key keys[] = {
    [NAME] = IH_NAME_KEY,
    [LENGTH] = {"length", IH_NUMBER, "m", NULL, "of the heated channel", IH_POSITIVE,
                .fixed = true},
    [GAP] = {"gap", IH_NUMBER, "m", NULL, "between the plates", IH_POSITIVE},
    [VELOCITY] = {"velocity", IH_NUMBER, "m/s", NULL, "mean velocity", IH_POSITIVE},
    [K] = {"k", IH_NUMBER, "W/(m K)", NULL, "conductivity of the fluid", IH_POSITIVE},
    [RHO_CP] = {"rho_cp", IH_NUMBER, "J/(m3 K)", NULL, "heat capacity of the fluid", IH_POSITIVE},
    [INLET] = {"inlet", IH_NUMBER, "C", NULL, "temperature at x = 0", .linear = true},
    [FLUX] = {"flux", IH_FUNCTION, "W/m2", NULL, "q(x) into the wall y = gap", .linear = true},
    [SOLVER] = {"solver", IH_CHOICE, "", "modal", "method", .choices = "modal explicit"},
    [MODES] = {"modes", IH_COUNT, "", "40", "modal: how many", .least = 2,
               .most = IH_CHANNEL_MODE_LIMIT},
    [DX] = {"dx", IH_NUMBER, "m", "", "explicit: the step; 0.9 of the stable one if absent",
            IH_POSITIVE, .fixed = true},
    [INTERVALS] = {"intervals", IH_COUNT, "", "100", "explicit: across the gap", .least = 4,
                   .most = 2000},
};

static ih_wall_flux channel_of(const ih_value *of)
{
    return (ih_wall_flux){of[GAP].number,    of[VELOCITY].number, of[K].number,
                          of[RHO_CP].number, of[INLET].number,    of[FLUX].profile};
}

static double stable_dx(const ih_value *of)
{
    const ih_wall_flux channel = channel_of(of);
    return ih_wall_flux_stable_dx(&channel, of[INTERVALS].count);
}

static double chosen_dx(const ih_value *of)
{
    return of[DX].text ? of[DX].number : 0.9 * stable_dx(of);
}

static ih_extent extent(const ih_inputs *inputs)
{
    const ih_interval along = {0, inputs->of[LENGTH].number};
    return (ih_extent){along, {{0, inputs->of[GAP].number}}, along};
}

static int check(const ih_inputs *inputs, const ih_layout *layout, ih_error *error)
{
    (void)layout;
    const ih_value *of = inputs->of;
    if (of[SOLVER].count != EXPLICIT)
        return IH_OK;
    if (chosen_dx(of) > stable_dx(of))
        return ih_refuse(error, of[DX].where,
                         "dx = %g m makes the explicit march unstable; the limit here is %.4g m",
                         chosen_dx(of), stable_dx(of));
    if (!(of[LENGTH].number / chosen_dx(of) <= 1e9))
        return ih_refuse(error, of[SOLVER].where,
                         "the explicit march would take over 1e9 steps; use solver = modal");
    return IH_OK;
}

static int solve(const ih_inputs *inputs, const ih_layout *layout, double *readings,
                 ih_error *error)
{
    const ih_value *of = inputs->of;
    const ih_wall_flux channel = channel_of(of);
    if (of[SOLVER].count == MODAL)
        return ih_wall_flux_modal(&channel, of[MODES].count, layout, readings, error);
    return ih_wall_flux_explicit(&channel, chosen_dx(of), of[INTERVALS].count, layout, readings,
                                 error);
}

const ih_model ih_wall_flux_model = {
    .name = "wall-flux",
    .summary = "laminar flow between parallel plates, one insulated and one heated by q(x)",
    .table = {"model", keys, IH_LENGTH(keys)},
    .axis_column = "x_m",
    .axis_label = "x (m)",
    .reading_label = "temperature (°C)",
    .function_label = "x (m)",
    .coordinates = "y",
    .extent = extent,
    .check = check,
    .solve = solve,
};
