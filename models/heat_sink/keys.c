#include "models/heat_sink/keys.h"

#include <math.h>
#include <string.h>

enum {
    NAME,
    SIZE,
    RADIUS,
    K,
    RHO_CP,
    FLUID_RHO_CP,
    FLOW,
    FLUX,
    INLET,
    AMBIENT,
    INITIAL,
    H_E,
    H_I,
    H_I1,
    H_I2,
    H_I3,
    H_I_LENGTH,
    SOLVER,
    NODES_X,
    NODES_Y,
    DT,
    REFINEMENT,
    Y_FROM,
    Y_OFFSET,
    FLUID_WARMS
};
enum { EXPLICIT, THREE_D };
enum { FROM_AXIS, FROM_WALL };
enum { WARMS, STAYS_COLD };

static const ih_key keys[] = {
    [NAME] = IH_NAME_KEY,
    [SIZE] = {"size", IH_LIST, "m", NULL, "length x, whole width y, thickness z", IH_POSITIVE, 3,
              3},
    [RADIUS] = {"radius", IH_NUMBER, "m", NULL, "of the channel", IH_POSITIVE},
    [K] = {"k", IH_NUMBER, "W/(m K)", NULL, "conductivity of the plate", IH_POSITIVE},
    [RHO_CP] = {"rho_cp", IH_NUMBER, "J/(m3 K)", NULL, "heat capacity of the plate", IH_POSITIVE},
    [FLUID_RHO_CP] = {"fluid_rho_cp", IH_NUMBER, "J/(m3 K)", NULL, "of the fluid", IH_POSITIVE},
    [FLOW] = {"flow", IH_NUMBER, "m3/s", NULL, "through the channel", IH_POSITIVE},
    [FLUX] = {"flux", IH_NUMBER, "W/m2", NULL, "into the bottom face", .linear = true},
    [INLET] = {"inlet", IH_NUMBER, "C", NULL, "temperature of the fluid at x = 0", .linear = true},
    [AMBIENT] = {"ambient", IH_NUMBER, "C", NULL, "temperature of the air", .linear = true},
    [INITIAL] = {"initial", IH_NUMBER, "C", NULL, "temperature of the plate at t = 0",
                 .linear = true},
    [H_E] = {"h_e", IH_NUMBER, "W/(m2 K)", NULL, "from the top and the edges to the air",
             IH_NOT_NEGATIVE},
    [H_I] = {"h_i", IH_NUMBER, "W/(m2 K)", NULL, "from the channel's wall to the fluid, at x = 0",
             IH_POSITIVE},
    [H_I1] = {"h_i1", IH_NUMBER, "W/(m2 K)", "0", "its term in x / h_i_length"},
    [H_I2] = {"h_i2", IH_NUMBER, "W/(m2 K)", "0", "in the square of that"},
    [H_I3] = {"h_i3", IH_NUMBER, "W/(m2 K)", "0", "in the cube"},
    [H_I_LENGTH] = {"h_i_length", IH_NUMBER, "m", "1", "the unit of x in h_i", IH_POSITIVE,
                    .fixed = true},
    [SOLVER] = {"solver", IH_CHOICE, "", "explicit", "lumped plate, or full conduction",
                .choices = "explicit 3d"},
    [NODES_X] = {"nodes_x", IH_COUNT, "", "41", "explicit: along the channel", .least = 3,
                 .most = 2001},
    [NODES_Y] = {"nodes_y", IH_COUNT, "", "41", "explicit: across the half width", .least = 3,
                 .most = 2001},
    [DT] = {"dt", IH_NUMBER, "s", "", "explicit: the step; a stable one if absent", IH_POSITIVE,
            .fixed = true},
    [REFINEMENT] = {"refinement", IH_COUNT, "", "6", "3d: of mesh and step", .least = 1,
                    .most = 16},
    [Y_FROM] = {"y_from", IH_CHOICE, "", "axis", "3d: where a sensor's y starts",
                .choices = "axis wall"},
    [Y_OFFSET] = {"y_offset", IH_NUMBER, "m", "0", "3d: moves that origin away from the axis",
                  IH_NOT_NEGATIVE, .fixed = true},
    [FLUID_WARMS] = {"fluid_warms", IH_CHOICE, "", "yes", "no: it stays at the inlet's temperature",
                     .choices = "yes no"},
};

_Static_assert(IH_LENGTH(keys) <= IH_KEY_LIMIT, "ih_inputs cannot hold that many keys");

ih_heat_sink ih_heat_sink_of(const ih_inputs *inputs)
{
    const ih_value *of = inputs->of;
    const double *size = of[SIZE].list, per = 1 / of[H_I_LENGTH].number;
    const double capacity_rate =
        of[FLUID_WARMS].count == WARMS ? of[FLUID_RHO_CP].number * of[FLOW].number : INFINITY;
    return (ih_heat_sink){size[0],
                          size[1] / 2,
                          size[2],
                          of[RADIUS].number,
                          of[K].number,
                          of[RHO_CP].number,
                          capacity_rate,
                          of[FLUX].number,
                          of[INLET].number,
                          of[AMBIENT].number,
                          of[INITIAL].number,
                          of[H_E].number,
                          {of[H_I].number, of[H_I1].number * per, of[H_I2].number * per * per,
                           of[H_I3].number * per * per * per}};
}

static ih_heat_sink_grid grid_of(const ih_value *of, const ih_heat_sink *sink)
{
    const size_t nx = of[NODES_X].count, ny = of[NODES_Y].count;
    return (ih_heat_sink_grid){nx, ny,
                               of[DT].text ? of[DT].number : ih_heat_sink_default_dt(sink, nx, ny)};
}

static ih_extent extent(const ih_inputs *inputs)
{
    const double *size = inputs->of[SIZE].list;
    return (ih_extent){{-INFINITY, INFINITY}, {{0, size[0]}, {0, size[1] / 2}}};
}

static int check(const ih_inputs *inputs, const ih_layout *layout, ih_error *error)
{
    const ih_value *of = inputs->of;
    const ih_heat_sink sink = ih_heat_sink_of(inputs);
    double range[2];
    ih_heat_sink_h_i_range(&sink, range);
    if (!(range[0] > 0))
        return ih_refuse(error, of[H_I].where, "h_i is not positive all along the channel");
    if (!(2 * sink.radius < sink.thickness && sink.thickness <= sink.half_width))
        return ih_refuse(error, of[RADIUS].where,
                         "the channel must fit in the thickness, and that twice in the width");
    if (!(of[Y_OFFSET].number < sink.half_width))
        return ih_refuse(error, of[Y_OFFSET].where, "y_offset must be under half the width, in m");
    if (of[SOLVER].count == THREE_D)
        return IH_OK;
    const ih_heat_sink_grid grid = grid_of(of, &sink);
    if (of[DT].text && grid.dt > ih_heat_sink_stable_dt(&sink, grid.nx, grid.ny))
        return ih_refuse(
            error, of[DT].where,
            "dt = %g s is unstable; the limit here is %.4g s. Leave dt out to have it chosen",
            grid.dt, ih_heat_sink_stable_dt(&sink, grid.nx, grid.ny));
    if (!(layout->axis[layout->rows - 1] / grid.dt * (double)(grid.nx * grid.ny) < 1e12))
        return ih_refuse(
            error, of[SOLVER].where,
            "the explicit scheme would take over 1e12 node updates; use fewer nodes, or "
            "solver = 3d");
    return IH_OK;
}

static int solve(const ih_inputs *inputs, const ih_layout *layout, double *readings,
                 ih_error *error)
{
    const ih_value *of = inputs->of;
    const ih_heat_sink sink = ih_heat_sink_of(inputs);
    if (of[SOLVER].count == EXPLICIT)
        return ih_heat_sink_explicit(&sink, grid_of(of, &sink), layout, readings, NULL, error);
    IH_SCRATCH(scratch);
    double(*places)[3] = ih_pool_take(&scratch, layout->sensors, sizeof *places);
    memcpy(places, layout->places, layout->sensors * sizeof *places);
    const double origin = (of[Y_FROM].count == FROM_WALL ? sink.radius : 0) + of[Y_OFFSET].number;
    for (size_t s = 0; s < layout->sensors; s++)
        places[s][1] += origin;
    const ih_layout moved = {layout->rows, layout->axis, layout->sensors,
                             (const double(*)[3])places};
    return ih_heat_sink_3d(&sink, of[REFINEMENT].count, &moved, readings, error);
}

const ih_model ih_heat_sink_model = {
    .name = "heat-sink",
    .summary = "a heated plate cooled by the air and by one round channel; y is from the channel",
    .table = {"model", keys, IH_LENGTH(keys)},
    .axis_column = "time_s",
    .axis_label = "time (s)",
    .reading_label = "temperature (°C)",
    .coordinates = "xy",
    .costly = true,
    .extent = extent,
    .check = check,
    .solve = solve,
};
