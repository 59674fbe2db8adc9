/* The disc model as the command sees it. */
#include "models/disc/keys.h"

#include <math.h>

// clang-format off
#define LAYER(suffix, hidden) \
    {"thickness" suffix, IH_NUMBER, "m", "", "of the layer; the last has no end if absent", IH_POSITIVE, .unlisted = (hidden)}, \
    {"k" suffix, IH_NUMBER, "W/(m K)", "", "conductivity through the plane", IH_POSITIVE, .unlisted = (hidden)}, \
    {"rho_cp" suffix, IH_NUMBER, "J/(m3 K)", "", "heat capacity", IH_POSITIVE, .unlisted = (hidden)}, \
    {"alpha" suffix, IH_NUMBER, "m2/s", "", "diffusivity, in place of either of those", IH_POSITIVE, .unlisted = (hidden)}, \
    {"k_radial" suffix, IH_NUMBER, "W/(m K)", "", "conductivity in the plane, if it differs", IH_POSITIVE, .unlisted = (hidden)}

#define FURTHER_LAYER(number) \
    {"contact_" #number, IH_NUMBER, "m2 K/W", "0", "resistance before a further layer; and so on, up to _8", \
     IH_NOT_NEGATIVE, .unlisted = (number) > 2}, \
    LAYER("_" #number, (number) > 2)
// clang-format on

const ih_key ih_disc_keys[KEY_COUNT] = {
    [NAME] = IH_NAME_KEY,
    [RADIUS] = {"radius", IH_NUMBER, "m", "", "of all the layers; they have no rim if absent",
                IH_POSITIVE},
    LAYER("", false),
    FURTHER_LAYER(2),
    FURTHER_LAYER(3),
    FURTHER_LAYER(4),
    FURTHER_LAYER(5),
    FURTHER_LAYER(6),
    FURTHER_LAYER(7),
    FURTHER_LAYER(8),
    [H] = {"h", IH_NUMBER, "W/(m2 K)", "0",
           "loss from the faces and the rim, to the initial temperature", IH_NOT_NEGATIVE},
    [FRONT_H] = {"front_h", IH_NUMBER, "W/(m2 K)", "", "in its place, on the face z = 0",
                 IH_NOT_NEGATIVE},
    [BACK_H] = {"back_h", IH_NUMBER, "W/(m2 K)", "", "on the other face", IH_NOT_NEGATIVE},
    [RIM_H] = {"rim_h", IH_NUMBER, "W/(m2 K)", "", "on the rim", IH_NOT_NEGATIVE},
    [RADIATION_H] = {"radiation_h", IH_NUMBER, "W/(m2 K)", "0",
                     "radiation straight from face to face", IH_NOT_NEGATIVE},
    [POWER] = {"power", IH_FUNCTION, "W", NULL, "of the source from t = 0, or a data column",
               .linear = true, .column = true, .argument = IH_OF_TIME},
    [POWER_SCALE] = {"power_scale", IH_NUMBER, "", "1", "multiplies it", .linear = true},
    [SHAPE] = {"source_shape", IH_CHOICE, "", "disc", "how its heat is spread",
               .choices = "disc rings gaussian"},
    [SOURCE_RADIUS] = {"source_radius", IH_NUMBER, "m", "",
                       "of the disc, the outermost ring or the 1/e2 spot; else the whole face",
                       IH_POSITIVE},
    [RINGS] = {"rings", IH_COUNT, "", "", "how many, evenly spaced", .least = 1,
               .most = IH_DISC_RINGS},
    [RING_WIDTH] = {"ring_width", IH_NUMBER, "m", "", "else half of their spacing", IH_POSITIVE},
    [AFTER] = {"source_after", IH_COUNT, "", "0", "how many layers lie in front of the source",
               .most = IH_DISC_LAYERS},
    [CAPACITY] = {"source_capacity", IH_NUMBER, "J/K", "0", "its own heat capacity",
                  IH_NOT_NEGATIVE},
    [RESISTANCE] = {"source_resistance", IH_NUMBER, "K/W", "0", "from it to the body",
                    IH_NOT_NEGATIVE},
    [INITIAL] = {"initial", IH_NUMBER, "C", "0", "temperature at t = 0", .linear = true},
};

static const ih_sensor_form sensor_forms[] = {
    [IH_SPOT_SENSOR - 1] = {"within", "'name = within r z' reads the mean within the radius r."},
    [IH_SOURCE_SENSOR - 1] = {"source", "'name = source' reads the source's own mean.", true},
    {0}};

static int solve(const ih_inputs *inputs, const ih_layout *layout, double *readings,
                 ih_error *error)
{
    (void)error;
    const ih_disc disc = ih_disc_of(inputs);
    ih_disc_solve(&disc, layout, readings);
    return IH_OK;
}

static bool stays_linear(const ih_inputs *inputs, const size_t *unknown_values, size_t key)
{
    (void)inputs;
    return key != POWER_SCALE || !unknown_values[POWER];
}

static const char *of_layer(const char *name, size_t layer, ih_pool *pool)
{
    return layer ? ih_format(pool, "%s_%zu", name, layer + 1) : name;
}

static void derive(const ih_inputs *inputs, ih_derived *derived, ih_pool *pool)
{
    for (size_t l = 0, count = ih_disc_layer_count(inputs); l < count; l++) {
        const ih_disc_layer layer = ih_disc_layer_of(inputs, l);
        const double values[] = {
            [K] = layer.k, [RHO_CP] = layer.rho_cp, [ALPHA] = layer.k / layer.rho_cp};
        for (size_t i = K; i <= ALPHA; i++) {
            const ih_key *key = &ih_disc_keys[layer_key(l, i)];
            ih_derived_add(derived, (ih_derived_value){key->name, key->unit, values[i]}, pool);
        }
        ih_derived_add(derived,
                       (ih_derived_value){of_layer("effusivity", l, pool), "W s^0.5/(m2 K)",
                                          sqrt(layer.k * layer.rho_cp)},
                       pool);
        if (given(inputs, layer_key(l, K_RADIAL)))
            ih_derived_add(derived,
                           (ih_derived_value){of_layer("alpha_radial", l, pool), "m2/s",
                                              layer.k_radial / layer.rho_cp},
                           pool);
    }
}

const ih_model ih_disc_model = {
    .name = "disc",
    .summary = "a stack of round layers, heated by a disc, rings or a Gaussian spot",
    .table = {"model", ih_disc_keys, KEY_COUNT},
    .axis_column = "time_s",
    .axis_label = "time (s)",
    .reading_label = "temperature",
    .function_label = "time (s)",
    .coordinates = "rz",
    .extent = ih_disc_extent,
    .check = ih_disc_check,
    .solve = solve,
    .many_keys = true,
    .sensors_on_faces = true,
    .stays_linear = stays_linear,
    .derive = derive,
    .sensor_forms = sensor_forms,
};
