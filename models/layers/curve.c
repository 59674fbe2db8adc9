#include "models/layers/curve.h"

#include "models/layers/drives.h"

#include <math.h>

/* A jump becomes a ramp this wide, in K, on which a face can rest when both sides push it back. */
static const double JUMP_WIDTH = 1e-4;
/* A long table is mostly a polynomial's. One parabola replaces all the knots that it meets to this
 * share, which is less than their chords miss the polynomial by. */
static const double PARABOLA_MISS = 1e-8;

bool ih_profile_level(const ih_profile *self)
{
    for (size_t i = 1; i < self->count; i++)
        if (self->y[i] != self->y[0])
            return false;
    return true;
}

/* The parabola through two knots and the one halfway; false if it misses another. */
static bool fit_parabola(const ih_profile *profile, size_t first, size_t last, ih_arc *arc)
{
    const double *x = profile->x, *y = profile->y;
    const size_t middle = (first + last) / 2;
    if (!(x[first] < x[middle] && x[middle] < x[last]))
        return false;
    const double early = (y[middle] - y[first]) / (x[middle] - x[first]);
    const double late = (y[last] - y[middle]) / (x[last] - x[middle]);
    const double bend = (late - early) / (x[last] - x[first]);
    *arc = (ih_arc){.origin = x[first],
                    .value = y[first],
                    .slope = early - bend * (x[middle] - x[first]),
                    .bend = bend};
    const double allowed = PARABOLA_MISS * (fabs(y[first]) + fabs(y[last]));
    for (size_t i = first + 1; i < last; i++)
        if (fabs(IH_ARC_VALUE(arc, x[i] - x[first]) - y[i]) > allowed)
            return false;
    return true;
}

/* The arc that starts at a knot; returns the knot at which it ends. */
static size_t next_arc(const ih_profile *profile, size_t first, double low, ih_arc *arc)
{
    const size_t left = profile->count - 1 - first;
    for (size_t span = left; profile->count > IH_FEW_KNOTS && span >= 4; span /= 2)
        if (fit_parabola(profile, first, first + span, arc)) {
            arc->high = fmax(profile->x[first + span], low);
            return first + span;
        }
    const double high = fmax(profile->x[first + 1], low + JUMP_WIDTH);
    *arc = (ih_arc){.high = high,
                    .origin = low,
                    .value = profile->y[first],
                    .slope = (profile->y[first + 1] - profile->y[first]) / (high - low)};
    return first + 1;
}

static void append(ih_curve *self, ih_arc arc, ih_pool *pool)
{
    const ih_arc *before = &self->arcs[self->count - 1];
    arc.low = before->high;
    arc.integral = IH_ARC_INTEGRAL(before, arc.origin - before->origin);
    IH_GROW(pool, self->arcs, self->count);
    self->arcs[self->count++] = arc;
}

ih_curve ih_curve_make(const ih_profile *profile, ih_pool *pool)
{
    ih_curve self = {1, ih_pool_grow(pool, NULL, 0, sizeof(ih_arc))};
    self.arcs[0] = (ih_arc){-INFINITY, INFINITY, .value = profile->count ? profile->y[0] : 0};
    /* A few level knots stay, since they are where a nearby body's curve turns. */
    if (ih_profile_level(profile) && (profile->count <= 2 || profile->count > IH_FEW_KNOTS))
        return self;
    self.arcs[0].high = profile->x[0];
    for (size_t knot = 0; knot + 1 < profile->count;) {
        ih_arc arc;
        knot = next_arc(profile, knot, self.arcs[self.count - 1].high, &arc);
        append(&self, arc, pool);
    }
    append(&self,
           (ih_arc){.high = INFINITY,
                    .origin = self.arcs[self.count - 1].high,
                    .value = profile->y[profile->count - 1]},
           pool);
    return self;
}

void ih_nodal_arcs_find(ih_nodal_arcs *self, const ih_curve *curve, const ih_nodal *temperature)
{
    for (size_t i = 0; i < IH_NODES; i++) {
        const ih_arc *arc =
            ih_arc_find(self->arcs[i] ? self->arcs[i] : curve->arcs, (*temperature)[i]);
        if (arc == self->arcs[i])
            continue;
        self->arcs[i] = arc;
        self->low[i] = arc->low;
        self->high[i] = arc->high;
        self->origin[i] = arc->origin;
        self->integral[i] = arc->integral;
        self->value[i] = arc->value;
        self->slope[i] = arc->slope;
        self->bend[i] = arc->bend;
    }
}
