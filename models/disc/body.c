/* From keys to a disc. */
#include "models/disc/keys.h"

#include <math.h>

/* Two of k, rho_cp and alpha make a layer. */
size_t ih_disc_layer_count(const ih_inputs *inputs)
{
    size_t count = 1;
    while (count < IH_DISC_LAYERS &&
           (given(inputs, layer_key(count, K)) || given(inputs, layer_key(count, RHO_CP))))
        count++;
    return count;
}

ih_disc_layer ih_disc_layer_of(const ih_inputs *inputs, size_t layer)
{
    const size_t first = layer_key(layer, 0);
    const double alpha = number_or(inputs, first + ALPHA, NAN),
                 k = number_or(inputs, first + K, alpha * number_or(inputs, first + RHO_CP, NAN));
    return (ih_disc_layer){number_or(inputs, first + THICKNESS, INFINITY), k,
                           number_or(inputs, first + K_RADIAL, k),
                           number_or(inputs, first + RHO_CP, k / alpha),
                           layer ? ih_input(inputs, first + CONTACT)->number : 0};
}

ih_disc_source ih_disc_source_of(const ih_inputs *inputs)
{
    const double radius = number_or(inputs, SOURCE_RADIUS, number_or(inputs, RADIUS, NAN));
    const size_t rings = given(inputs, RINGS) ? ih_input(inputs, RINGS)->count : 1;
    return (ih_disc_source){(ih_source_shape)ih_input(inputs, SHAPE)->count,
                            radius,
                            rings,
                            number_or(inputs, RING_WIDTH, radius / (double)rings / 2),
                            ih_input(inputs, AFTER)->count,
                            ih_input(inputs, CAPACITY)->number,
                            ih_input(inputs, RESISTANCE)->number,
                            ih_input(inputs, POWER)->profile,
                            ih_input(inputs, POWER_SCALE)->number};
}

ih_disc ih_disc_of(const ih_inputs *inputs)
{
    const double h = ih_input(inputs, H)->number;
    ih_disc disc = {.layer_count = ih_disc_layer_count(inputs),
                    .radius = number_or(inputs, RADIUS, INFINITY),
                    .front_h = number_or(inputs, FRONT_H, h),
                    .back_h = number_or(inputs, BACK_H, h),
                    .rim_h = number_or(inputs, RIM_H, h),
                    .radiation_h = ih_input(inputs, RADIATION_H)->number,
                    .source = ih_disc_source_of(inputs),
                    .initial = ih_input(inputs, INITIAL)->number};
    for (size_t l = 0; l < disc.layer_count; l++)
        disc.layers[l] = ih_disc_layer_of(inputs, l);
    return disc;
}

ih_extent ih_disc_extent(const ih_inputs *inputs)
{
    double depth = 0;
    for (size_t l = ih_disc_layer_count(inputs); l > 0; l--)
        depth += number_or(inputs, layer_key(l - 1, THICKNESS), INFINITY);
    return (ih_extent){{-INFINITY, INFINITY},
                       {{0, number_or(inputs, RADIUS, INFINITY)}, {0, depth}},
                       {0, INFINITY}};
}
