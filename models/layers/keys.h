/* The keys of the layers model, and the body that they describe. */
#ifndef IH_LAYERS_KEYS_H
#define IH_LAYERS_KEYS_H

#include "models/layers/layers.h"
#include "models/model.h"

/* The keys that each layer has, and each face. */
enum { IH_THICKNESS, IH_K, IH_RHO_CP, IH_ALPHA, IH_SOURCE, IH_SOURCE_SCALE, IH_PER_LAYER };
enum { IH_HELD, IH_FLUX, IH_FLUX_SCALE, IH_H, IH_EMISSIVITY, IH_AMBIENT, IH_PER_FACE };

enum {
    IH_LAYERS_NAME,
    IH_LAYERS_SHAPE,
    IH_LAYERS_INNER_RADIUS,
    IH_LAYERS_FIRST_LAYER,
    /* The first layer has no contact, so each of the others starts with its own. */
    IH_LAYERS_FIRST_FACE = IH_LAYERS_FIRST_LAYER + IH_LAYER_LIMIT * (IH_PER_LAYER + 1) - 1,
    IH_LAYERS_SIDE_H = IH_LAYERS_FIRST_FACE + 4 * IH_PER_FACE,
    IH_LAYERS_SIDE_RATIO,
    IH_LAYERS_SIDE_AMBIENT,
    IH_LAYERS_INITIAL,
    IH_LAYERS_REFINEMENT,
    IH_LAYERS_KEYS
};

/* Layers count from 0. Faces are front, back, inner and outer. */
#define IH_LAYER_KEY(layer, key) (IH_LAYERS_FIRST_LAYER + (layer) * (IH_PER_LAYER + 1) + (key))
#define IH_CONTACT_KEY(layer) (IH_LAYER_KEY(layer, 0) - 1)
#define IH_FACE_KEY(face, key) (IH_LAYERS_FIRST_FACE + (face)*IH_PER_FACE + (key))

extern const ih_key ih_layers_keys[IH_LAYERS_KEYS];

/* Refuses keys that contradict each other, or lack their fellows. */
int ih_layers_check_keys(const ih_inputs *inputs, ih_error *error);
/* Which of the four names the body's first or last face has. */
size_t ih_layers_face(const ih_inputs *inputs, size_t end);
/* Sets all but a start that is taken from the readings, and the layers past the last. */
void ih_layers_fill(ih_layers *body, const ih_inputs *inputs, ih_pool *pool);
void ih_layers_derive(const ih_inputs *inputs, ih_derived *derived, ih_pool *pool);

#endif
