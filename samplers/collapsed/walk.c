#include "samplers/collapsed/walk.h"

#include "common/linalg.h"
#include "samplers/collapsed/free.h"
#include "samplers/diagnostics/ess.h"

#include <string.h>

enum { WINDOWS = 4, PROBES = 30, STEP_LIMIT = 100 };
/* Of independence proposals: the shape is then right, and needs no blend of several parts. */
static const double good_acceptance = 0.7;

ih_walker *ih_walker_make(const ih_walk *walk, ih_pool *pool)
{
    const ih_columns *columns = walk->surrogate->columns;
    const size_t n = walk->shape.dimension;
    ih_walker *self = IH_NEW(pool, ih_walker, 1);
    *self = (ih_walker){
        ih_doubles(pool, n), ih_doubles(pool, 2 * n),
        ih_doubles_copy(pool, columns->origin, columns->structure->forward->prior->dimension),
        .conditional = ih_conditional_make(walk->surrogate, pool)};
    return self;
}

/* At its z and w, which must agree. */
static double evaluate(ih_walker *self, const ih_walk *walk)
{
    double *work = self->w + walk->shape.dimension;
    self->log_proposal = ih_blend_log_density(&walk->blend, self->w, work);
    double slope = 0;
    for (size_t i = 0; i < walk->shape.dimension; i++) {
        work[i] = ih_bend_undo(walk->bends[i], self->z[i]);
        slope += ih_bend_log_slope(walk->bends[i], work[i]);
    }
    if (!isfinite(slope))
        return self->density = -INFINITY;
    self->log_slope = slope;
    ih_surrogate_from_free(walk->surrogate, work, self->x);
    self->density = ih_conditional_factor(&self->conditional, self->x);
    return self->density + slope;
}

double ih_walker_place(ih_walker *self, const ih_walk *walk, const double *z)
{
    memmove(self->z, z, walk->shape.dimension * sizeof *z);
    ih_shape_whiten(&walk->shape, self->z, self->w);
    return evaluate(self, walk);
}

static double place_white(ih_walker *self, const ih_walk *walk)
{
    ih_shape_colour(&walk->shape, self->w, self->z);
    return evaluate(self, walk);
}

double ih_walker_scatter(ih_walker *self, const ih_walk *walk, ih_random *random)
{
    const size_t n = walk->shape.dimension;
    ih_blend_draw(&walk->blend, random, self->z, self->w);
    double log_weight = place_white(self, walk) - self->log_proposal;
    for (size_t i = 0; i < n; i++)
        log_weight += log(walk->shape.lower[i * (n + 1)]);
    return log_weight;
}

/* Scale 0 is an independence proposal. */
static bool try_step(const ih_walk *self, const ih_walker *from, ih_walker *to, double scale,
                     ih_random *random)
{
    if (scale > 0)
        ih_propose_white(self->shape.dimension, from->w, scale, random, to->w);
    else
        ih_blend_draw(&self->blend, random, to->z, to->w);
    double gain = place_white(to, self) - from->density - from->log_slope;
    gain += scale > 0 ? 0 : from->log_proposal - to->log_proposal;
    return gain >= 0 || log(ih_random_uniform(random)) < gain;
}

bool ih_walk_step(const ih_walk *self, const ih_walker *from, ih_walker *to, double boldness,
                  ih_random *random)
{
    const bool independent = boldness >= 1 && ih_random_uniform(random) < self->independence_share;
    return try_step(self, from, to, independent ? 0 : boldness * self->scale, random);
}

/* The step along one coordinate over which the log density falls by about a half. */
static double probe_width(const ih_walk *self, const ih_walker *at, ih_walker *work, size_t i)
{
    const ih_structure *structure = self->surrogate->columns->structure;
    const size_t j = self->surrogate->prior.others[i];
    const double stride = ih_stride(structure, j, at->x[j]);
    double width = stride / sqrt((double)structure->forward->readings);
    for (int probe = 0; probe < PROBES && width < stride; probe++) {
        double sides[2];
        for (int side = 0; side < 2; side++) {
            memcpy(work->z, at->z, self->shape.dimension * sizeof(double));
            work->z[i] += side ? width : -width;
            sides[side] = at->density - ih_walker_place(work, self, work->z);
        }
        const double drop =
            isfinite(sides[0] + sides[1]) ? (sides[0] + sides[1]) / 2 : fmin(sides[0], sides[1]);
        if (drop > 0.2 && drop < 1.2)
            break;
        width *= fmin(3, fmax(0.05, sqrt(0.5 / fmax(drop, 1e-3))));
    }
    return width;
}

static void first_shape(ih_walk *self, const ih_walker *at, ih_walker *work,
                        const ih_draws *earlier)
{
    IH_SCRATCH(scratch);
    const size_t n = self->shape.dimension, count = earlier ? ih_draws_count(earlier) : 0;
    double *widths = ih_doubles(&scratch, n), *points = ih_doubles(&scratch, count * n);
    for (size_t i = 0; i < n; i++)
        widths[i] = probe_width(self, at, work, i);
    ih_shape_set_diagonal(&self->shape, widths);
    memcpy(self->shape.centre, at->z, n * sizeof(double));
    for (size_t k = 0; k < count; k++)
        ih_surrogate_to_free(self->surrogate, ih_draws_point(earlier, k), points + k * n);
    if (count > 0)
        ih_shape_learn(&self->shape, count, points, (double)count / 2, 1);
}

double ih_longest_memory(size_t count, size_t width, const double *rows)
{
    IH_SCRATCH(scratch);
    double *series = ih_doubles(&scratch, count), longest = 1;
    for (size_t i = 0; i < width; i++) {
        for (size_t k = 0; k < count; k++)
            series[k] = rows[k * width + i];
        const double ess = ih_ess(1, count, series);
        longest = fmax(longest, (double)count / (isnan(ess) ? 1 : ess));
    }
    return longest;
}

static void fit_blend(ih_walk *self, ih_random *random)
{
    IH_SCRATCH(scratch);
    const size_t n = self->shape.dimension;
    double *white = ih_doubles(&scratch, self->state_count * n);
    for (size_t k = 0; k < self->state_count; k++)
        ih_shape_whiten(&self->shape, self->states + k * n, white + k * n);
    ih_blend_fit(&self->blend, self->state_count, white, random);
}

/* Tunes the walk's scale and the share of independence proposals, then learns the shape. Returns
 * the acceptance rate of those proposals. */
static double explore(ih_walk *self, ih_walker **now, ih_walker **next, ih_random *random)
{
    const size_t n = self->shape.dimension;
    double log_scale = log(ih_walk_scale(n)), walks = 0, proposed = 1, taken = 0, moves = 0;
    ih_walker_place(*now, self, (*now)->z);
    for (size_t k = 0; k < self->state_count; k++) {
        const bool independent = ih_random_uniform(random) < self->independence_share;
        const bool accepted = try_step(self, *now, *next, independent ? 0 : exp(log_scale), random);
        if (independent) {
            proposed++;
            taken += accepted;
        } else {
            log_scale += (accepted - ih_walk_acceptance(n)) / sqrt(++walks);
        }
        if (accepted) {
            ih_walker *earlier = *now;
            *now = *next;
            *next = earlier;
            moves++;
        }
        memcpy(self->states + k * n, (*now)->z, n * sizeof(double));
    }
    const double stretch = exp(log_scale) / ih_walk_scale(n);
    ih_shape_learn(&self->shape, self->state_count, self->states, moves, stretch);
    self->scale = ih_walk_scale(n) * fmin(1, stretch);
    /* The walk's efficiency is about 0.3 / n. */
    const double advantage = taken / proposed * (double)n / 0.3;
    self->independence_share = fmin(0.85, fmax(0.2, advantage / (advantage + 0.5)));
    return taken / proposed;
}

/* The slow noise's coordinates are straight already. */
static bool straighten(ih_walk *self, ih_walker *now)
{
    IH_SCRATCH(scratch);
    const ih_structure *structure = self->surrogate->columns->structure;
    const size_t n = self->shape.dimension, count = self->state_count;
    bool *marked = IH_NEW(&scratch, bool, n), any = false;
    for (size_t i = 0; i < n; i++) {
        const size_t j = self->surrogate->prior.others[i];
        any |= marked[i] = structure->logarithmic[j] && j < structure->forward->inputs;
    }
    if (!any || !ih_straighten(n, marked, self->bends, count, self->states))
        return false;
    ih_shape_learn(&self->shape, count, self->states, INFINITY, 0);
    memcpy(now->z, self->states + (count - 1) * n, n * sizeof(double));
    return true;
}

/* Rounding could take a point on a bound over it, on its way to free coordinates and back. */
static void move_inside(const ih_surrogate *surrogate, double *x)
{
    for (size_t i = 0; i < surrogate->prior.other_count; i++) {
        const size_t j = surrogate->prior.others[i];
        const ih_coordinate *range = &surrogate->columns->structure->forward->prior->coordinates[j];
        const double hair = 1e-9 * fabs(x[j]);
        x[j] = fmin(range->high - hair, fmax(range->low + hair, x[j]));
    }
}

bool ih_walk_learn(ih_walk *self, const ih_surrogate *surrogate, const ih_draws *earlier,
                   size_t effort, ih_random *random, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const size_t n = surrogate->prior.other_count, first_window = effort * (40 + 8 * n * n);
    *self = (ih_walk){surrogate,
                      ih_shape_make(n, pool),
                      ih_blend_make(n, pool),
                      IH_NEW(pool, ih_bend, n),
                      .independence_share = earlier ? 0.5 : 0.2,
                      .states = ih_doubles(pool, n * (first_window << (WINDOWS - 2))),
                      .state_count = 1};
    ih_walker *now = ih_walker_make(self, &scratch), *next = ih_walker_make(self, &scratch);
    move_inside(surrogate, now->x);
    ih_surrogate_to_free(surrogate, now->x, self->states);
    if (!(ih_walker_place(now, self, self->states) > -INFINITY))
        return false;
    if (n == 0)
        return true;
    first_shape(self, now, next, earlier);
    for (int window = 0, windows = WINDOWS; window < windows; window++) {
        ih_meter_show(surrogate->columns->structure->settings->meter, "warming up",
                      (double)window / windows);
        self->state_count = first_window << (window < WINDOWS - 1 ? window : WINDOWS - 2);
        const double acceptance = explore(self, &now, &next, random);
        if (window > 0 && acceptance > good_acceptance && self->blend.count == 1)
            break;
        /* A curved ridge is the sign of long tails, which a short warm-up has not seen. */
        if (window > 0 && window < windows - 1 && straighten(self, now))
            windows = 2 * WINDOWS;
        if (window > 0)
            fit_blend(self, random);
    }
    /* Draws two fifths as good as independent ones pass the diagnostics with room to spare. */
    const double memory = ih_longest_memory(self->state_count, n, self->states);
    self->steps = (size_t)fmin(STEP_LIMIT, ceil(memory / 2.5));
    return true;
}
