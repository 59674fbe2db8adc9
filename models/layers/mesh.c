#include "models/layers/mesh.h"

#include <math.h>

/* Up to KINK_LIMIT knots of the start become ends of elements, unless it has so many that it must
 * be the table of something smooth. */
enum { KINK_LIMIT = 24, SMOOTH_KNOTS = 1024, STRETCH_LIMIT = IH_LAYER_LIMIT + KINK_LIMIT };

/* An element is up to e^GROWTH times its neighbour, and the first is e^GROWTH - 1 times FIRST
 * diffusion lengths. Both were chosen to keep errors near 1e-6 of the range. */
static const double GROWTH = 1.1;
static const double FIRST = 1.5;

/* Part of one layer. Distances are counted in root seconds, as length / sqrt(alpha), in which heat
 * spreads alike through all materials. */
typedef struct {
    size_t layer;
    double from, to, root_alpha;
    double scale[2]; /* of the finest feature that enters by each end */
} stretch;

typedef struct {
    const ih_layers *body;
    double start_scale, scales[IH_DRIVES]; /* of what the start and each drive can cause */
    size_t count;
    stretch stretches[STRETCH_LIMIT];
} outline;

static bool uneven(const ih_layers *body)
{
    return !body->steady && body->initial.count > 1;
}

static double lower_alpha(const ih_layer *layer, const ih_profile *temperatures, double alpha)
{
    const size_t stride = temperatures->count / 16 + 1;
    for (size_t i = 0; i < temperatures->count; i += stride) {
        const double at = temperatures->y[i];
        const double here = ih_profile_at(&layer->k, at) / ih_profile_at(&layer->rho_cp, at);
        if (here > 0)
            alpha = fmin(alpha, here);
    }
    return alpha;
}

/* The least at the temperatures that the body is known to meet. */
static double typical_alpha(const ih_layers *body, const ih_layer *layer)
{
    double alpha = body->steady ? INFINITY : lower_alpha(layer, &body->initial, INFINITY);
    for (size_t f = 0; f < 2; f++) {
        const ih_face *face = &body->faces[f];
        alpha = lower_alpha(layer, face->held ? &face->temperature : &face->ambient, alpha);
    }
    if (isinf(alpha))
        alpha = lower_alpha(layer, &(ih_profile){1, (double[]){0}, (double[]){0}}, alpha);
    return isinf(alpha) ? 1e-6 : alpha;
}

/* Parts a layer at the knots of the start. A kink is milder than a jump, which has two. */
static void add_layer(outline *self, size_t layer, double from, double to)
{
    const ih_profile *initial = &self->body->initial;
    const double root_alpha = sqrt(typical_alpha(self->body, &self->body->layers[layer]));
    const double gap = 0.1 * fmin(to - from, root_alpha * self->start_scale);
    stretch next = {layer, from, to, root_alpha, {INFINITY, INFINITY}};
    const size_t knots = uneven(self->body) && initial->count < SMOOTH_KNOTS ? initial->count : 0;
    for (size_t i = 0; i < knots; i += (knots + KINK_LIMIT - 1) / KINK_LIMIT) {
        const double kink = initial->x[i];
        if (kink < next.from + gap || kink > to - gap)
            continue;
        const bool jump = i + 1 < initial->count && initial->x[i + 1] < kink + gap;
        const double scale = (jump ? 1 : 3) * self->start_scale;
        self->stretches[self->count++] =
            (stretch){layer, next.from, kink, root_alpha, {next.scale[0], scale}};
        next.from = kink;
        next.scale[0] = scale;
    }
    self->stretches[self->count++] = next;
}

/* A source or side loss acts evenly on a layer, so it starts features only at an end that cannot
 * follow suit. */
static double layer_scale(const outline *self, size_t layer)
{
    const double scale = fmin(self->scales[IH_SIDE_DRIVE], self->scales[IH_SOURCE_DRIVE + layer]);
    return uneven(self->body) || self->body->side_loss > 0 ? fmin(scale, self->start_scale) : scale;
}

static double face_scale(const outline *self, size_t f, const ih_layers_log *log)
{
    const ih_layers *body = self->body;
    const ih_face *face = &body->faces[f];
    const size_t layer = f == 0 ? 0 : body->layer_count - 1;
    double scale = fmin(self->scales[IH_FACE_DRIVE + f], self->scales[IH_AMBIENT_DRIVE + f]);
    if (face->held || face->h.count > 0 || face->emissivity > 0 || uneven(body))
        scale = fmin(fmin(scale, self->start_scale), layer_scale(self, layer));
    if (!face->held && face->h.count > 2) /* h may turn at any time */
        scale = fmin(scale, FIRST * sqrt(log->times[log->rows - 1] / (double)log->rows));
    return scale;
}

/* Carries features from one face towards the other; they widen as they go. */
static void spread(outline *self, size_t f, double scale)
{
    const ih_layers *body = self->body;
    const stretch *before = NULL;
    for (size_t i = 0; i < self->count; i++) {
        stretch *part = &self->stretches[f == 0 ? i : self->count - 1 - i];
        if (before && before->layer != part->layer)
            scale =
                fmin(scale, fmin(layer_scale(self, before->layer), layer_scale(self, part->layer)));
        if (isfinite(scale) && body->side_loss > 0) { /* a fin has a length of its own */
            const double rho_cp = ih_profile_at(&body->layers[part->layer].rho_cp, 20);
            scale = fmin(scale, sqrt(rho_cp / body->side_loss));
        }
        scale = part->scale[f] = fmin(part->scale[f], scale);
        scale += (part->to - part->from) / part->root_alpha;
        before = part;
    }
}

/* Ends are evenly spaced in log((x - from + a) / (to - x + b)), where a and b are the lengths of
 * the finest features at the two ends. */
static void divide(ih_mesh *mesh, const outline *plan, const stretch *part, double growth,
                   ih_pool *pool)
{
    const ih_layers *body = plan->body;
    const double length = part->to - part->from;
    double near[2]; /* length / a and length / b */
    for (size_t f = 0; f < 2; f++)
        near[f] = fmin(length / (part->root_alpha * part->scale[f]), 1e7);
    if (body->shape != IH_PLANE && part->from > 0) /* log r and 1 / r vary on the scale of r */
        near[0] = fmax(near[0], (double)body->shape * length / part->from);
    else if (body->shape != IH_PLANE) /* waves sharpen as they close in on the centre */
        near[0] = fmax(near[0], 1);
    const double span = log1p(near[0]) + log1p(near[1]);
    /* Even a stretch that needs no grading gains an element at each level. */
    const size_t count = (size_t)ceil(fmax(span, 0.95 * GROWTH) / growth);
    double from = part->from;
    for (size_t i = 1; i <= count; i++) {
        const double share = (double)i / (double)count, rise = expm1(span * share);
        const double along =
            span > 1e-9 ? rise * (1 + near[1]) / (near[0] * (1 + near[1]) + (1 + rise) * near[1])
                        : share;
        const double to = i == count ? part->to : part->from + length * along;
        IH_GROW(pool, mesh->elements, mesh->count);
        mesh->elements[mesh->count++] = (ih_element){.layer = part->layer, .from = from, .to = to};
        from = to;
    }
}

static void integrate(ih_mesh *self, const ih_layers *body, ih_pool *pool)
{
    ih_basis *bases = IH_NEW(pool, ih_basis, 2);
    const bool solid = body->shape != IH_PLANE && body->inner_radius == 0;
    ih_basis_make(&bases[0], false);
    if (solid)
        ih_basis_make(&bases[1], true);
    for (size_t e = 0; e < self->count; e++) {
        ih_element *element = &self->elements[e];
        element->basis = &bases[solid && e == 0];
        if (e > 0 && element->layer != element[-1].layer)
            element->resistance =
                body->layers[element->layer].contact / ih_area(body->shape, element->from);
        ih_element_integrate(element, body->shape);
    }
}

ih_mesh ih_mesh_make(const ih_layers *body, const ih_layers_log *log, int level, ih_pool *pool)
{
    ih_mesh self = {.youngest = ih_drive_ages(&(ih_profile){0}, log).youngest};
    outline plan = {body, FIRST * sqrt(self.youngest)};
    ih_drives drives;
    ih_drives_make(&drives, body);
    for (size_t d = 0; d < IH_DRIVES; d++) {
        const ih_ages ages = ih_drive_ages(&drives.profiles[d], log);
        plan.scales[d] = drives.profiles[d].count > 0 ? FIRST * sqrt(ages.resolved) : INFINITY;
        self.youngest = fmin(self.youngest, ages.youngest);
    }
    double from = body->inner_radius;
    for (size_t l = 0; l < body->layer_count; l++) {
        add_layer(&plan, l, from, from + body->layers[l].thickness);
        from += body->layers[l].thickness;
    }
    for (size_t f = 0; f < 2; f++)
        spread(&plan, f, face_scale(&plan, f, log));
    for (size_t i = 0; i < plan.count; i++)
        divide(&self, &plan, &plan.stretches[i], GROWTH / pow(1.5, level), pool);
    integrate(&self, body, pool);
    return self;
}
