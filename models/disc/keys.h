/* The keys of the disc model, and the disc that they describe. Only this folder includes it. */
#ifndef IH_DISC_KEYS_H
#define IH_DISC_KEYS_H

#include "models/disc/disc.h"
#include "models/model.h"

/* The keys that each layer has. The first layer has no contact. */
enum { CONTACT, THICKNESS, K, RHO_CP, ALPHA, K_RADIAL, PER_LAYER };
enum {
    NAME,
    RADIUS,
    H = RADIUS + IH_DISC_LAYERS * PER_LAYER,
    FRONT_H,
    BACK_H,
    RIM_H,
    RADIATION_H,
    POWER,
    POWER_SCALE,
    SHAPE,
    SOURCE_RADIUS,
    RINGS,
    RING_WIDTH,
    AFTER,
    CAPACITY,
    RESISTANCE,
    INITIAL,
    KEY_COUNT
};

extern const ih_key ih_disc_keys[KEY_COUNT];

static inline size_t layer_key(size_t layer, size_t key)
{
    return RADIUS + layer * PER_LAYER + key;
}

/* In the case, rather than by default. */
static inline bool given(const ih_inputs *inputs, size_t key)
{
    const char *text = ih_input(inputs, key)->text;
    return text && text != ih_disc_keys[key].fallback;
}

static inline double number_or(const ih_inputs *inputs, size_t key, double otherwise)
{
    const ih_value *value = ih_input(inputs, key);
    return value->text ? value->number : otherwise;
}

ih_disc ih_disc_of(const ih_inputs *inputs);
/* Its parts, for the work that is done at every draw. */
size_t ih_disc_layer_count(const ih_inputs *inputs);
ih_disc_layer ih_disc_layer_of(const ih_inputs *inputs, size_t layer);
ih_disc_source ih_disc_source_of(const ih_inputs *inputs);
ih_extent ih_disc_extent(const ih_inputs *inputs);
/* Refuses keys that contradict each other, or lack their fellows. */
int ih_disc_check(const ih_inputs *inputs, const ih_layout *layout, ih_error *error);

#endif
