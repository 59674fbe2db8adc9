#include "models/disc/keys.h"

#include <math.h>

/* Narrower rings would lose digits, and a smaller source would take too many modes. A wider
 * Gaussian would spill over 5e-5 of its power past the rim. */
static const double NARROWEST_RING = 0.05, SMALLEST_SOURCE = 1e-4, WIDEST_GAUSSIAN = 0.45;

/* Blames the key's line, or the model's name if the case lacks the key. */
static const char *line_of(const ih_inputs *inputs, size_t key)
{
    return ih_input(inputs, given(inputs, key) ? key : NAME)->where;
}

static int refuse_properties(const ih_inputs *inputs, size_t layer, size_t blamed, ih_error *error)
{
    const ih_key *k = &ih_disc_keys[layer_key(layer, K)];
    return ih_refuse(error, line_of(inputs, blamed),
                     "give two of %s, %s and %s; the third follows from them", k[0].name, k[1].name,
                     k[2].name);
}

static int check_layers(const ih_inputs *inputs, size_t count, ih_error *error)
{
    for (size_t key = layer_key(count, 0); key < H; key++)
        if (given(inputs, key))
            return refuse_properties(inputs, count, key, error);
    for (size_t l = 0; l < count; l++) {
        const size_t k = layer_key(l, K), thickness = layer_key(l, THICKNESS);
        const int stated = given(inputs, k) + given(inputs, k + 1) + given(inputs, k + 2);
        if (stated != 2)
            return refuse_properties(inputs, l, stated > 2 ? k + 2 : k, error);
        if (l + 1 < count && !given(inputs, thickness))
            return ih_refuse(error, line_of(inputs, k),
                             "give %s; only the last layer may have no end",
                             ih_disc_keys[thickness].name);
    }
    return IH_OK;
}

static int check_faces(const ih_inputs *inputs, size_t count, ih_error *error)
{
    const size_t last = layer_key(count - 1, THICKNESS);
    static const size_t needs_back[] = {BACK_H, RADIATION_H};
    for (size_t i = 0; i < IH_LENGTH(needs_back); i++)
        if (ih_input(inputs, needs_back[i])->number > 0 && !given(inputs, last))
            return ih_refuse(error, line_of(inputs, needs_back[i]),
                             "%s needs a back face, so give %s", ih_disc_keys[needs_back[i]].name,
                             ih_disc_keys[last].name);
    if (given(inputs, RIM_H) && !given(inputs, RADIUS))
        return ih_refuse(error, line_of(inputs, RIM_H), "rim_h needs a rim, so give radius");
    const size_t planes = count - !given(inputs, last);
    if (ih_input(inputs, AFTER)->count > planes)
        return ih_refuse(error, line_of(inputs, AFTER),
                         "source_after cannot be above %zu, the number of layers that have an end",
                         planes);
    return IH_OK;
}

static int check_source(const ih_inputs *inputs, const ih_disc_source *source, ih_error *error)
{
    const double rim = number_or(inputs, RADIUS, INFINITY);
    const bool rings = source->shape == IH_RING_SOURCE;
    const double pitch = source->radius / (double)source->rings,
                 reach = source->radius + (rings ? source->ring_width / 2 : 0);
    const char *radius_line = line_of(inputs, SOURCE_RADIUS);
    if (!given(inputs, SOURCE_RADIUS) &&
        (source->shape != IH_DISC_SOURCE || !given(inputs, RADIUS)))
        return ih_refuse(
            error, line_of(inputs, SHAPE),
            "give source_radius; only a disc that covers a face with a rim needs none");
    if (rings && !given(inputs, RINGS))
        return ih_refuse(error, line_of(inputs, SHAPE), "source_shape = rings needs rings too");
    for (size_t key = RINGS; !rings && key <= RING_WIDTH; key++)
        if (given(inputs, key))
            return ih_refuse(error, line_of(inputs, key), "%s needs source_shape = rings",
                             ih_disc_keys[key].name);
    if (!(source->ring_width >= NARROWEST_RING * pitch * (1 - 1e-9) &&
          source->ring_width <= pitch * (1 + 1e-9)))
        return ih_refuse(error, line_of(inputs, RING_WIDTH),
                         "ring_width must be from %g to %g, the rings' spacing",
                         NARROWEST_RING * pitch, pitch);
    if (reach > rim * (1 + 1e-9))
        return ih_refuse(error, radius_line, "the source reaches to r = %g, beyond the rim at %g",
                         reach, rim);
    if (source->shape == IH_GAUSSIAN_SOURCE && source->radius > WIDEST_GAUSSIAN * rim)
        return ih_refuse(
            error, radius_line,
            "a Gaussian spot would spill past the rim; its source_radius can be at most %g",
            WIDEST_GAUSSIAN * rim);
    if (isfinite(rim) && pitch < SMALLEST_SOURCE * rim)
        return ih_refuse(
            error, radius_line,
            "the source%s under %g of the radius; leave out radius, for a body with no rim",
            rings ? "'s rings are spaced by" : " is", SMALLEST_SOURCE);
    return IH_OK;
}

int ih_disc_check(const ih_inputs *inputs, const ih_layout *layout, ih_error *error)
{
    (void)layout;
    const ih_disc_source source = ih_disc_source_of(inputs);
    const size_t count = ih_disc_layer_count(inputs);
    if (!inputs->accepted)
        IH_TRY(check_layers(inputs, count, error));
    IH_TRY(check_faces(inputs, count, error));
    return check_source(inputs, &source, error);
}
