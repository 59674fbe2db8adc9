/* What follows from a layered body: its other properties, its resistance, and its faces. */
#include "models/layers/keys.h"

#include <math.h>

/* Rsi + Rse of ISO 6946 for a wall, in m2 K/W. */
static const double STANDARD_FILMS = 0.13 + 0.04;

static bool is_constant(const ih_layer *layer)
{
    return layer->k.count == 1 && layer->rho_cp.count == 1;
}

static void add_properties(const ih_layer *layer, size_t index, ih_derived *derived, ih_pool *pool)
{
    const double k = layer->k.y[0], rho_cp = layer->rho_cp.y[0];
    const double values[] = {[IH_K] = k, [IH_RHO_CP] = rho_cp, [IH_ALPHA] = k / rho_cp};
    for (size_t i = IH_K; i <= IH_ALPHA; i++) {
        const ih_key *key = &ih_layers_keys[IH_LAYER_KEY(index, i)];
        ih_derived_add(derived, (ih_derived_value){key->name, key->unit, values[i]}, pool);
    }
    /* Spelt out, since formatting one for every draw would cost more than the rest. */
    static const char *const names[] = {"effusivity",   "effusivity_2", "effusivity_3",
                                        "effusivity_4", "effusivity_5", "effusivity_6",
                                        "effusivity_7", "effusivity_8"};
    _Static_assert(IH_LENGTH(names) == IH_LAYER_LIMIT, "each layer has a name");
    ih_derived_add(derived, (ih_derived_value){names[index], "W s^0.5/(m2 K)", sqrt(k * rho_cp)},
                   pool);
}

/* Of a square metre of a plane, a metre of a cylinder, or a whole sphere. */
static double area(ih_body_shape shape, double radius)
{
    return shape == IH_PLANE ? 1 : 2 * M_PI * radius * (shape == IH_SPHERE ? 2 * radius : 1);
}

static double resistance(const ih_layers *body)
{
    double sum = 0, from = body->inner_radius;
    for (const ih_layer *layer = body->layers; layer < body->layers + body->layer_count; layer++) {
        const double to = from + layer->thickness;
        const double path = body->shape == IH_CYLINDER
                                ? log1p(layer->thickness / from) / (2 * M_PI)
                                : layer->thickness / area(body->shape, sqrt(from * to));
        sum += layer->contact / area(body->shape, from) + path / layer->k.y[0];
        from = to;
    }
    return sum;
}

static void add_resistances(const ih_layers *body, ih_derived *derived, ih_pool *pool)
{
    static const char *const units[][2] = {
        {"m2 K/W", "W/(m2 K)"}, {"m K/W", "W/(m K)"}, {"K/W", "W/K"}};
    const char *const *unit = units[body->shape];
    const ih_face *faces = body->faces;
    double total = resistance(body);
    ih_derived_add(derived, (ih_derived_value){"R", unit[0], total}, pool);
    /* A builder would take 1 / R for the wall's U-value, which counts the surfaces' films too. */
    if (body->shape == IH_PLANE && faces[0].held && faces[1].held) {
        ih_derived_add(
            derived, (ih_derived_value){"U_standard", unit[1], 1 / (total + STANDARD_FILMS)}, pool);
        return;
    }
    for (size_t end = 0; end < 2; end++) {
        if (faces[end].held)
            continue;
        if (faces[end].h.count != 1 || faces[end].emissivity > 0)
            return;
        const double place = end ? ih_layers_end(body) : body->inner_radius;
        total += 1 / (faces[end].h.y[0] * area(body->shape, place));
    }
    ih_derived_add(derived, (ih_derived_value){"U", unit[1], 1 / total}, pool);
}

static void add_face(const ih_layers *body, size_t end, size_t name, ih_derived *derived,
                     ih_pool *pool)
{
    static const char *const fluxes[] = {"front_net_flux", "back_net_flux", "inner_net_flux",
                                         "outer_net_flux"};
    const ih_face *face = &body->faces[end];
    const double place = end ? ih_layers_end(body) : body->inner_radius;
    if (!face->held && face->flux.count == 0 && face->ambient.count == 0)
        return;
    if (!face->held)
        ih_derived_add_place(
            derived,
            (ih_history_place){ih_layers_keys[IH_FACE_KEY(name, IH_HELD)].name, "C", {place}},
            pool);
    ih_derived_add_place(derived, (ih_history_place){fluxes[name], "W/m2", {place}, true}, pool);
}

void ih_layers_derive(const ih_inputs *inputs, ih_derived *derived, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    ih_layers body;
    ih_layers_fill(&body, inputs, &scratch);
    /* Heat must be able to pass right through, and all of it. */
    const bool open = body.inner_radius > 0 && (body.faces[1].held || body.faces[1].ambient.count);
    bool resists = (body.shape == IH_PLANE || open) && !body.side_ambient.count;
    for (size_t l = 0; l < body.layer_count; l++) {
        resists &= body.layers[l].k.count == 1;
        if (is_constant(&body.layers[l]))
            add_properties(&body.layers[l], l, derived, pool);
    }
    if (resists)
        add_resistances(&body, derived, pool);
    for (size_t end = 0; end < 2; end++)
        add_face(&body, end, ih_layers_face(inputs, end), derived, pool);
}
