/* From keys to a body. */
#include "models/layers/keys.h"

#include "common/text.h"

typedef struct {
    const ih_inputs *inputs;
    ih_error *error;
} checker;

static const char *name(size_t key)
{
    return ih_layers_keys[key].name;
}

/* In the case, rather than by default. */
static bool given(const ih_inputs *inputs, size_t key)
{
    const char *text = ih_input(inputs, key)->text;
    return text && text != ih_layers_keys[key].fallback;
}

/* With the body's first face, so that one unknown serves both. */
static bool shares_h(const ih_inputs *inputs, size_t face)
{
    const char *text = ih_input(inputs, IH_FACE_KEY(face, IH_H))->text;
    return text && ih_same(text, "same");
}

static int refuse_alone(checker self, size_t key, size_t fellow)
{
    return ih_refuse(self.error, ih_input(self.inputs, key)->where, "%s needs %s too", name(key),
                     name(fellow));
}

static int needs(checker self, size_t key, size_t fellow)
{
    return given(self.inputs, key) && !given(self.inputs, fellow) ? refuse_alone(self, key, fellow)
                                                                  : IH_OK;
}

static int check_layer(checker self, size_t layer)
{
    const size_t thickness = IH_LAYER_KEY(layer, IH_THICKNESS), k = IH_LAYER_KEY(layer, IH_K);
    for (size_t key = thickness - (layer > 0); key < thickness + IH_PER_LAYER; key++)
        IH_TRY(needs(self, key, thickness));
    if (!given(self.inputs, thickness))
        return IH_OK;
    if (layer > 0)
        IH_TRY(needs(self, thickness, IH_LAYER_KEY(layer - 1, IH_THICKNESS)));
    const int count = given(self.inputs, k) + given(self.inputs, k + 1) + given(self.inputs, k + 2);
    if (count != 2)
        return ih_refuse(self.error, ih_input(self.inputs, count > 2 ? k + 2 : thickness)->where,
                         "give two of %s, %s and %s; the third follows from them", name(k),
                         name(k + 1), name(k + 2));
    return needs(self, IH_LAYER_KEY(layer, IH_SOURCE_SCALE), IH_LAYER_KEY(layer, IH_SOURCE));
}

/* Why the body has no face of that name, or NULL. */
static const char *why_absent(const ih_inputs *inputs, size_t face)
{
    if (face != ih_layers_face(inputs, face % 2))
        return face < 2 ? "the faces of a round body are inner and outer"
                        : "the faces of a plane are front and back";
    return face == 2 && ih_input(inputs, IH_LAYERS_INNER_RADIUS)->number == 0
               ? "a solid body has no inner face, so give it an inner_radius"
               : NULL;
}

static int check_face(checker self, size_t face)
{
    const size_t held = IH_FACE_KEY(face, IH_HELD), h = IH_FACE_KEY(face, IH_H),
                 emissivity = IH_FACE_KEY(face, IH_EMISSIVITY),
                 ambient = IH_FACE_KEY(face, IH_AMBIENT);
    const char *absent = why_absent(self.inputs, face);
    for (size_t key = held; key < held + IH_PER_FACE; key++) {
        const char *where = ih_input(self.inputs, key)->where;
        if (given(self.inputs, key) && absent)
            return ih_refuse(self.error, where, "%s does not apply: %s", name(key), absent);
        if (given(self.inputs, key) && key != held && given(self.inputs, held))
            return ih_refuse(self.error, where,
                             "%s holds this face, so %s cannot act on it; give one or the other",
                             name(held), name(key));
    }
    if (ih_input(self.inputs, emissivity)->number > 1)
        return ih_refuse(self.error, ih_input(self.inputs, emissivity)->where,
                         "%s cannot be above 1", name(emissivity));
    IH_TRY(needs(self, IH_FACE_KEY(face, IH_FLUX_SCALE), IH_FACE_KEY(face, IH_FLUX)));
    if (shares_h(self.inputs, face))
        IH_TRY(needs(self, h, h - IH_PER_FACE));
    IH_TRY(needs(self, h, ambient));
    IH_TRY(needs(self, emissivity, ambient));
    return given(self.inputs, emissivity) ? IH_OK : needs(self, ambient, h);
}

int ih_layers_check_keys(const ih_inputs *inputs, ih_error *error)
{
    const checker self = {inputs, error};
    const ih_value *radius = ih_input(inputs, IH_LAYERS_INNER_RADIUS);
    if (radius->number > 0 && ih_input(inputs, IH_LAYERS_SHAPE)->count == IH_PLANE)
        return ih_refuse(error, radius->where, "inner_radius needs shape = cylinder or sphere");
    for (size_t layer = 0; layer < IH_LAYER_LIMIT; layer++)
        IH_TRY(check_layer(self, layer));
    for (size_t face = 0; face < 4; face++)
        IH_TRY(check_face(self, face));
    IH_TRY(needs(self, IH_LAYERS_SIDE_H, IH_LAYERS_SIDE_RATIO));
    IH_TRY(needs(self, IH_LAYERS_SIDE_RATIO, IH_LAYERS_SIDE_AMBIENT));
    return needs(self, IH_LAYERS_SIDE_AMBIENT, IH_LAYERS_SIDE_H);
}

size_t ih_layers_face(const ih_inputs *inputs, size_t end)
{
    return end + (ih_input(inputs, IH_LAYERS_SHAPE)->count == IH_PLANE ? 0 : 2);
}

static ih_profile scaled(ih_profile profile, double factor, ih_pool *pool)
{
    if (factor == 1)
        return profile;
    double *y = ih_doubles(pool, profile.count);
    for (size_t i = 0; i < profile.count; i++)
        y[i] = factor * profile.y[i];
    return (ih_profile){profile.count, profile.x, y};
}

static ih_layer layer_of(const ih_inputs *inputs, size_t layer, ih_pool *pool)
{
    const ih_value *of[IH_PER_LAYER];
    for (size_t key = 0; key < IH_PER_LAYER; key++)
        of[key] = ih_input(inputs, IH_LAYER_KEY(layer, key));
    const ih_profile k = of[IH_K]->profile, rho_cp = of[IH_RHO_CP]->profile;
    const double alpha = of[IH_ALPHA]->number;
    return (ih_layer){of[IH_THICKNESS]->number, k.count ? k : scaled(rho_cp, alpha, pool),
                      rho_cp.count ? rho_cp : scaled(k, 1 / alpha, pool),
                      scaled(of[IH_SOURCE]->profile, of[IH_SOURCE_SCALE]->number, pool),
                      layer > 0 ? ih_input(inputs, IH_CONTACT_KEY(layer))->number : 0};
}

static ih_face face_of(const ih_inputs *inputs, size_t face, ih_pool *pool)
{
    const ih_value *of[IH_PER_FACE];
    for (size_t key = 0; key < IH_PER_FACE; key++)
        of[key] = ih_input(inputs, IH_FACE_KEY(face, key));
    return (ih_face){
        .held = of[IH_HELD]->text != NULL,
        .temperature = of[IH_HELD]->profile,
        .flux = scaled(of[IH_FLUX]->profile, of[IH_FLUX_SCALE]->number, pool),
        .ambient = of[IH_AMBIENT]->profile,
        .h = ih_input(inputs, IH_FACE_KEY(face - shares_h(inputs, face), IH_H))->profile,
        .emissivity = of[IH_EMISSIVITY]->number};
}

/* Field by field, since clearing and returning a whole body would cost more than filling it. */
void ih_layers_fill(ih_layers *body, const ih_inputs *inputs, ih_pool *pool)
{
    const ih_value *initial = ih_input(inputs, IH_LAYERS_INITIAL);
    body->shape = (ih_body_shape)ih_input(inputs, IH_LAYERS_SHAPE)->count;
    body->inner_radius = ih_input(inputs, IH_LAYERS_INNER_RADIUS)->number;
    body->layer_count = 0;
    for (size_t l = 0; l < IH_LAYER_LIMIT && given(inputs, IH_LAYER_KEY(l, IH_THICKNESS)); l++)
        body->layers[body->layer_count++] = layer_of(inputs, l, pool);
    for (size_t end = 0; end < 2; end++)
        body->faces[end] = face_of(inputs, ih_layers_face(inputs, end), pool);
    body->side_loss =
        ih_input(inputs, IH_LAYERS_SIDE_H)->number * ih_input(inputs, IH_LAYERS_SIDE_RATIO)->number;
    body->side_ambient = ih_input(inputs, IH_LAYERS_SIDE_AMBIENT)->profile;
    body->steady = ih_same(initial->text, "steady");
    body->initial = initial->profile;
    body->refinement = (int)ih_input(inputs, IH_LAYERS_REFINEMENT)->count;
}
