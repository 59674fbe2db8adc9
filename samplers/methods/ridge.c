/* A transport map extrapolates poorly, so a walk only creeps along a thin ridge beyond the states
 * that it learnt from, and may never see a plateau at its end. This follows the ridge by Newton's
 * method instead, in slices across a wide coordinate, and weighs each by Laplace's method. */
#include "samplers/methods/walk.h"

#include "common/linalg.h"
#include "common/statistics.h"

#include <string.h>

/* The walk's density where one coordinate is fixed, as a Gaussian. */
typedef struct {
    double *z;    /* its peak */
    double *axes; /* one sd along each of the n - 1 principal axes, an axis to a row */
    double log_height, log_volume;
} slice;

typedef struct {
    const ih_walk *walk;
    size_t n, fixed;
    ih_walker *walker;
    double log_whole; /* the mass that the walk has seen, as a height times a volume */
    slice slices[2 * IH_RIDGE_SLICES];
    double cumulative[2 * IH_RIDGE_SLICES]; /* their shares, summed */
    size_t count;
    ih_pool *pool;
} ridge;

static void point_at(const ridge *self, const slice *from, const double *steps, double *z)
{
    ih_apply_transposed(self->n - 1, self->n, from->axes, steps, z);
    ih_add_scaled(self->n, 1, from->z, z);
}

static double log_height(const ridge *self, const slice *from, const double *steps)
{
    const ih_density *density = &self->walk->density;
    point_at(self, from, steps, self->walker->z);
    return self->walk->power *
           density->log_at(density->context, self->walker->z, self->walker->work);
}

/* The gradient and the negative Hessian along the axes. False at a bound. */
static bool differentiate(const ridge *self, const slice *at, double *gradient, double *curvature)
{
    const size_t m = self->n - 1;
    const double h = ih_ridge_difference;
    double steps[IH_TRANSPORT_DIMENSIONS] = {0}, rises[IH_TRANSPORT_DIMENSIONS];
    for (size_t a = 0; a < m; steps[a++] = 0) {
        steps[a] = -h;
        const double back = log_height(self, at, steps) - at->log_height;
        steps[a] = h;
        rises[a] = log_height(self, at, steps) - at->log_height;
        gradient[a] = (rises[a] - back) / (2 * h);
        curvature[a * m + a] = -(rises[a] + back) / (h * h);
        for (size_t b = 0; b < a; steps[b++] = 0) {
            steps[b] = h;
            curvature[a * m + b] = curvature[b * m + a] =
                (rises[a] + rises[b] + at->log_height - log_height(self, at, steps)) / (h * h);
        }
    }
    return isfinite(ih_dot(m * m, curvature, curvature));
}

/* Turns the axes to the principal ones, and gives Newton's step along those. An axis may double,
 * and one that curves upwards counts as curving down. */
static bool turn_axes(const ridge *self, slice *at, double *steps)
{
    IH_SCRATCH(scratch);
    const size_t m = self->n - 1;
    double *vectors = ih_doubles(&scratch, m * m), *gradient = ih_doubles(&scratch, m),
           *values = ih_doubles(&scratch, m);
    if (!differentiate(self, at, gradient, vectors) || !ih_eigen(m, vectors, NULL, values))
        return false;
    for (size_t a = 0; a < m; a++) {
        const double sd = fmin(2, 1 / sqrt(fabs(values[a])));
        for (size_t b = 0; b < m; b++)
            vectors[a * m + b] *= sd;
        at->log_volume += log(sd);
    }
    ih_apply(m, m, vectors, gradient, steps);
    ih_multiply(m, self->n, m, vectors, IH_AS_IS, ih_doubles_copy(&scratch, at->axes, m * self->n),
                IH_AS_IS, at->axes);
    return true;
}

/* Moves the slice to its peak. */
static bool climb(const ridge *self, slice *at)
{
    const size_t m = self->n - 1;
    double steps[IH_TRANSPORT_DIMENSIONS] = {0};
    at->log_height = log_height(self, at, steps);
    for (size_t k = 0; k < IH_RIDGE_STEPS && turn_axes(self, at, steps); k++) {
        const bool near = ih_dot(m, steps, steps) < 1;
        double height = log_height(self, at, steps);
        while (!(height > at->log_height) && ih_dot(m, steps, steps) > 0.01) {
            for (size_t a = 0; a < m; a++)
                steps[a] /= 2;
            height = log_height(self, at, steps);
        }
        if (height > at->log_height) {
            memcpy(at->z, self->walker->z, self->n * sizeof(double));
            at->log_height = height;
        }
        if (near)
            return true;
    }
    return false;
}

/* Near a state, the walk's map gives n axes. They are turned so that the last alone changes the
 * fixed coordinate: that one, over its change, is the ridge's `tangent`. */
static bool slice_through(const ridge *self, const double *state, slice *found, double *tangent)
{
    const ih_walk *walk = self->walk;
    ih_walker *walker = self->walker;
    const size_t n = self->n, j = self->fixed;
    memcpy(walker->z, state, n * sizeof *state);
    ih_walker_whiten(walker, walk);
    *found = (slice){ih_doubles_copy(self->pool, state, n), ih_doubles(self->pool, n * n)};
    for (size_t a = 0; a < n; a++) {
        walker->w[a] += ih_ridge_difference;
        ih_shape_colour(&walk->shape, walker->w, walker->y);
        ih_transport_apply(&walk->transport, walker->y, walker->z);
        walker->w[a] -= ih_ridge_difference;
        for (size_t i = 0; i < n; i++)
            found->axes[a * n + i] = (walker->z[i] - state[i]) / ih_ridge_difference;
    }
    double *last = found->axes + (n - 1) * n;
    for (double *axis = found->axes; axis != last; axis += n) {
        const double angle = atan2(axis[j], last[j]);
        for (size_t i = 0; i < n; i++) {
            const double earlier = axis[i];
            axis[i] = cos(angle) * earlier - sin(angle) * last[i];
            last[i] = sin(angle) * earlier + cos(angle) * last[i];
        }
    }
    for (size_t i = 0; i < n; i++)
        tangent[i] = last[i] / last[j];
    found->log_volume = walker->log_volume - log(last[j]);
    return climb(self, found);
}

static double total_share(const ridge *self)
{
    return self->count ? self->cumulative[self->count - 1] : 0;
}

static double share_per_length(const ridge *self, const slice *of)
{
    return exp(of->log_height + of->log_volume - self->log_whole);
}

/* From a state at the end, first by a step of that length, until little is left. */
static void follow(ridge *self, const double *end, double length)
{
    const size_t n = self->n;
    const double unit = self->walk->density.units[self->fixed];
    double tangent[IH_TRANSPORT_DIMENSIONS];
    slice last;
    if (!slice_through(self, end, &last, tangent))
        return;
    for (size_t k = 0;
         k < IH_RIDGE_SLICES && share_per_length(self, &last) * unit > ih_ridge_least_share; k++) {
        slice next = {ih_doubles_copy(self->pool, last.z, n),
                      ih_doubles_copy(self->pool, last.axes, (n - 1) * n),
                      .log_volume = last.log_volume};
        ih_add_scaled(n, length, tangent, next.z);
        if (!climb(self, &next)) {
            if (fabs(length /= 4) < ih_ridge_least_length * unit)
                return;
            continue;
        }
        self->cumulative[self->count] =
            total_share(self) +
            fabs(length) * (share_per_length(self, &last) + share_per_length(self, &next)) / 2;
        self->slices[self->count++] = next;
        for (size_t i = 0; i < n; i++)
            tangent[i] = (next.z[i] - last.z[i]) / length;
        last = next;
        length = fmax(-unit / 2, fmin(2 * length, unit / 2));
    }
}

/* Holds draws of the slices beside the walk's own states. They number the square root of their
 * share, so that a map learns of a small share too; the next warm-up sets the balance right. */
static void hold_slices(const ridge *self, ih_walk *walk)
{
    const size_t n = self->n, own = walk->held,
                 added = (size_t)(fmin(1, sqrt(total_share(self))) * (double)own);
    double *states = ih_doubles(self->pool, (own + added) * n), steps[IH_TRANSPORT_DIMENSIONS];
    memcpy(states, walk->states, own * n * sizeof *states);
    ih_random *random = &walk->chains[0]->random;
    for (size_t k = own; k < own + added; k++) {
        ih_random_normals(random, n - 1, steps);
        point_at(self, &self->slices[ih_random_pick(random, self->count, self->cumulative)], steps,
                 states + k * n);
    }
    const double evidence = walk->evidence;
    ih_walk_hold(walk, own + added, states);
    walk->evidence = evidence;
    ih_walk_reassess(walk);
    ih_walk_learn(walk, true);
}

/* Half of the states lie between the quartiles, which tells the share of the median's slice. */
static void follow_both_ways(ridge *self)
{
    IH_SCRATCH(scratch);
    const size_t n = self->n, count = self->walk->held;
    const double *states = self->walk->states;
    double *column = ih_doubles(&scratch, count);
    size_t *order = IH_NEW(&scratch, size_t, count);
    for (size_t k = 0; k < count; k++)
        column[k] = states[k * n + self->fixed];
    ih_order(count, column, order);
    const double quartiles = column[order[3 * count / 4]] - column[order[count / 4]];
    slice middle;
    if (!slice_through(self, states + order[count / 2] * n, &middle, ih_doubles(&scratch, n)))
        return;
    self->log_whole = middle.log_height + middle.log_volume + log(2 * quartiles);
    follow(self, states + order[0] * n, -quartiles / 8);
    follow(self, states + order[count - 1] * n, quartiles / 8);
}

/* One coordinate after another, so that an arm along two of them counts once. */
void ih_walk_follow_ridge(ih_walk *self)
{
    if (!self->transport.curved)
        return;
    const size_t n = self->density.dimension;
    double narrowness[IH_TRANSPORT_DIMENSIONS] = {0};
    size_t order[IH_TRANSPORT_DIMENSIONS];
    for (size_t j = 0; j < n; j++)
        narrowness[j] = 1 / ih_walk_width(self, j);
    ih_order(n, narrowness, order);
    for (size_t i = 0; i < n && i < IH_PROBED_INPUTS; i++) {
        IH_SCRATCH(scratch);
        ridge along = {self, n, order[i], ih_walker_make(self, &scratch), .pool = &scratch};
        follow_both_ways(&along);
        if (along.count > 0 && total_share(&along) > ih_ridge_missed_share)
            hold_slices(&along, self);
    }
}
