#include "models/model.h"

#include "models/channel_modes.h"
#include "models/inlet_profile/inlet_profile.h"

#include <math.h>

enum { NAME, KNUDSEN, BIOT, BETA_V, BETA_T, INLET, SOLVER, MODES, INTERVALS, STEPS };
enum { MODAL, IMPLICIT };

static const ih_key keys[] = {
    [NAME] = IH_NAME_KEY,
    [KNUDSEN] = {"knudsen", IH_NUMBER, "", "0", "Knudsen number on the gap", IH_NOT_NEGATIVE},
    [BIOT] = {"biot", IH_NUMBER, "", NULL, "Biot number of both walls", IH_NOT_NEGATIVE},
    [BETA_V] = {"beta_v", IH_NUMBER, "", "1", "velocity slip coefficient", IH_NOT_NEGATIVE},
    [BETA_T] = {"beta_t", IH_NUMBER, "", "1", "temperature jump coefficient", IH_NOT_NEGATIVE},
    [INLET] = {"inlet", IH_FUNCTION, "", NULL, "theta(Y) at X = 0", .linear = true},
    [SOLVER] = {"solver", IH_CHOICE, "", "modal", "method", .choices = "modal implicit"},
    [MODES] = {"modes", IH_COUNT, "", "40", "modal: how many", .least = 2,
               .most = IH_CHANNEL_MODE_LIMIT},
    [INTERVALS] = {"intervals", IH_COUNT, "", "360", "implicit: across the gap", .least = 2,
                   .most = 1e5},
    [STEPS] = {"steps", IH_COUNT, "", "200", "implicit: to each sensor", .least = 1, .most = 1e5},
};

static ih_extent extent(const ih_inputs *inputs)
{
    (void)inputs;
    return (ih_extent){{0, 1}, {{0, INFINITY}}, {0, 1}};
}

static int solve(const ih_inputs *inputs, const ih_layout *layout, double *readings,
                 ih_error *error)
{
    const ih_value *of = inputs->of;
    const ih_inlet_profile channel = {of[KNUDSEN].number, of[BIOT].number, of[BETA_V].number,
                                      of[BETA_T].number, of[INLET].profile};
    if (of[SOLVER].count == MODAL)
        return ih_inlet_profile_modal(&channel, of[MODES].count, layout, readings, error);
    return ih_inlet_profile_implicit(&channel, of[INTERVALS].count, of[STEPS].count, layout,
                                     readings, error);
}

const ih_model ih_inlet_profile_model = {
    .name = "inlet-profile",
    .summary = "slip flow in a cooled micro-channel, from an inlet profile; dimensionless",
    .table = {"model", keys, IH_LENGTH(keys)},
    .axis_column = "Y",
    .axis_label = "Y",
    .reading_label = "θ",
    .function_label = "Y",
    .coordinates = "X",
    .extent = extent,
    .solve = solve,
};
