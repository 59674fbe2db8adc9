#include "models/layers/likeness.h"

static bool same_numbers(size_t count, const double *a, const double *b)
{
    for (size_t i = 0; a != b && i < count; i++)
        if (a[i] != b[i])
            return false;
    return true;
}

static bool same_knots(const ih_profile *a, const ih_profile *b)
{
    return a->count == b->count && same_numbers(a->count, a->x, b->x);
}

static bool same_profile(const ih_profile *a, const ih_profile *b)
{
    return same_knots(a, b) && same_numbers(a->count, a->y, b->y);
}

static bool same_steps(const ih_balance *base, const ih_balance *other)
{
    bool same = base->mesh.count == other->mesh.count;
    for (size_t e = 0; same && e < base->mesh.count; e++) {
        const ih_element *a = &base->mesh.elements[e], *b = &other->mesh.elements[e];
        same = a->layer == b->layer && (a->resistance > 0) == (b->resistance > 0);
    }
    for (size_t v = 0; same && v < other->drives.varying_count; v++) {
        const size_t d = other->drives.varying[v];
        same = same_knots(&base->drives.profiles[d], &other->drives.profiles[d]);
    }
    return same;
}

static bool same_material(const ih_balance *base, const ih_balance *other)
{
    bool same = base->body->side_loss == other->body->side_loss;
    for (size_t e = 0; same && e < base->mesh.count; e++) {
        const ih_element *a = &base->mesh.elements[e], *b = &other->mesh.elements[e];
        same = a->from == b->from && a->to == b->to && a->resistance == b->resistance;
    }
    for (size_t l = 0; same && l < base->body->layer_count; l++) {
        const ih_layer *a = &base->body->layers[l], *b = &other->body->layers[l];
        same = same_profile(&a->k, &b->k) && same_profile(&a->rho_cp, &b->rho_cp);
    }
    return same;
}

static bool same_inside(const ih_balance *base, const ih_balance *other)
{
    bool same = same_material(base, other);
    for (size_t d = IH_SIDE_DRIVE; same && d < IH_DRIVES; d++)
        same = same_profile(&base->drives.profiles[d], &other->drives.profiles[d]);
    return same;
}

static bool same_face(const ih_face *a, const ih_face *b)
{
    if (a->held)
        return same_profile(&a->temperature, &b->temperature);
    return a->emissivity == b->emissivity && same_profile(&a->h, &b->h) &&
           same_profile(&a->flux, &b->flux) && same_profile(&a->ambient, &b->ambient);
}

ih_likeness ih_likeness_of(const ih_balance *base, const ih_balance *other)
{
    const ih_face *a = base->body->faces, *b = other->body->faces;
    const bool steps = same_steps(base, other);
    return (ih_likeness){steps,
                         steps && same_inside(base, other),
                         {same_face(&a[0], &b[0]), same_face(&a[1], &b[1])}};
}

bool ih_same_modes(const ih_balance *base, const ih_balance *other)
{
    bool same = same_steps(base, other) && same_material(base, other) &&
                base->mesh.youngest == other->mesh.youngest;
    for (size_t f = 0; same && f < 2; f++) {
        const ih_face *a = &base->body->faces[f], *b = &other->body->faces[f];
        same = a->held == b->held && same_profile(&a->h, &b->h);
    }
    return same;
}
