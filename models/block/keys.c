#include "models/block/keys.h"

#include <math.h>

enum { NAME, SIZE, HEATER, FLUX, FLUX_FROM, FLUX_UNTIL, FLUX_SCALE, K, ALPHA, H, INITIAL };

static const ih_key keys[] = {
    [NAME] = IH_NAME_KEY,
    [SIZE] = {"size", IH_LIST, "m", NULL, "x y z; the heated face is the one at the greatest y",
              IH_POSITIVE, 3, 3, .sides = true},
    [HEATER] = {"heater", IH_LIST, "m", "", "x1 x2 z1 z2; the whole face if absent",
                IH_NOT_NEGATIVE, 4, 4},
    [FLUX] = {"flux", IH_FUNCTION, "W/m2", NULL, "q(t), or a data column; see joined under [data]",
              .linear = true, .column = true},
    [FLUX_FROM] = {"flux_from", IH_NUMBER, "s", "",
                   "when the flux starts; else at 0, or at a column's first row"},
    [FLUX_UNTIL] = {"flux_until", IH_NUMBER, "s", "", "when the flux stops; else never"},
    [FLUX_SCALE] = {"flux_scale", IH_NUMBER, "", "1",
                    "multiplies the flux: its gauge's calibration"},
    [K] = {"k", IH_NUMBER, "W/(m K)", NULL, "conductivity", IH_POSITIVE},
    [ALPHA] = {"alpha", IH_NUMBER, "m2/s", NULL, "diffusivity", IH_POSITIVE},
    [H] = {"h", IH_NUMBER, "W/(m2 K)", "0", "loss from every face, to the initial temperature",
           IH_NOT_NEGATIVE},
    [INITIAL] = {"initial", IH_NUMBER, "C", "0", "temperature before the flux starts",
                 .linear = true},
};

static double flux_from(const ih_value *of)
{
    if (of[FLUX_FROM].text)
        return of[FLUX_FROM].number;
    return of[FLUX].from_column ? of[FLUX].profile.x[0] : 0;
}

static double flux_until(const ih_value *of)
{
    return of[FLUX_UNTIL].text ? of[FLUX_UNTIL].number : INFINITY;
}

static double side(const ih_value *of, size_t coordinate)
{
    return of[SIZE].list[coordinate] + of[SIZE].shift[coordinate];
}

ih_block ih_block_of(const ih_inputs *inputs)
{
    const ih_value *of = inputs->of;
    const double size[] = {side(of, 0), side(of, 1), side(of, 2)};
    ih_block block = {{size[0], size[1], size[2]},
                      {0, size[0], 0, size[2]},
                      of[K].number,
                      of[ALPHA].number,
                      of[H].number,
                      of[INITIAL].number,
                      of[FLUX].profile,
                      of[FLUX_SCALE].number,
                      flux_from(of),
                      flux_until(of)};
    for (size_t i = 0; of[HEATER].text && i < 4; i++) {
        /* An edge of the heater that is the block's own moves with it. */
        const size_t c = i < 2 ? 0 : 2;
        block.heater[i] = of[HEATER].list[i] == of[SIZE].list[c] ? size[c] : of[HEATER].list[i];
    }
    return block;
}

static ih_extent extent(const ih_inputs *inputs)
{
    const ih_value *of = inputs->of;
    return (ih_extent){{-INFINITY, INFINITY},
                       {{0, side(of, 0)}, {0, side(of, 1)}, {0, side(of, 2)}},
                       {flux_from(of), flux_until(of)}};
}

static int check(const ih_inputs *inputs, const ih_layout *layout, ih_error *error)
{
    (void)layout;
    const ih_value *of = inputs->of;
    const ih_block block = ih_block_of(inputs);
    const double *heater = block.heater;
    if (!(heater[0] < heater[1] && heater[1] <= block.size[0] && heater[2] < heater[3] &&
          heater[3] <= block.size[2]))
        return ih_refuse(error, of[HEATER].where,
                         "the heater needs x1 < x2 <= %g and z1 < z2 <= %g", block.size[0],
                         block.size[2]);
    if (!(block.from < block.until))
        return ih_refuse(error, of[FLUX_UNTIL].where,
                         "flux_until must be after the flux starts, at %g s", block.from);
    return IH_OK;
}

static int solve(const ih_inputs *inputs, const ih_layout *layout, double *readings,
                 ih_error *error)
{
    (void)error;
    const ih_block block = ih_block_of(inputs);
    ih_block_solve(&block, layout, readings);
    return IH_OK;
}

static void derive(const ih_inputs *inputs, ih_derived *derived, ih_pool *pool)
{
    const double k = inputs->of[K].number, alpha = inputs->of[ALPHA].number;
    ih_derived_add(derived, (ih_derived_value){"rho_cp", "J/(m3 K)", k / alpha}, pool);
    ih_derived_add(derived, (ih_derived_value){"effusivity", "W s^0.5/(m2 K)", k / sqrt(alpha)},
                   pool);
}

const ih_model ih_block_model = {
    .name = "block",
    .summary = "a block, slab or rod heated on part of one face by q(t)",
    .table = {"model", keys, IH_LENGTH(keys)},
    .axis_column = "time_s",
    .axis_label = "time (s)",
    .reading_label = "temperature",
    .function_label = "time (s)",
    .coordinates = "xyz",
    .extent = extent,
    .check = check,
    .solve = solve,
    .sensors_on_faces = true,
    .derive = derive,
};
