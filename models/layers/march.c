#include "models/layers/march.h"

#include "common/linalg.h"
#include "models/layers/corners.h"
#include "models/layers/limits.h"

#include <math.h>
#include <string.h>

/* Of the third-order estimate, as a share of the range; the fourth-order result is far better. */
static const double TOLERANCE = 1e-5;
/* Changes of less than this many K are not worth following to that share. */
static const double LEAST_RANGE = 1e-4;
/* A step ends this many K past a knot of h, so that the next surely starts on the next arc. */
static const double PAST_KNOT = 1e-7;
/* Steps allowed between two corners or rows. */
enum { STEP_LIMIT = 200000 };

typedef struct {
    ih_solution *solution;
    ih_step step;
    double tolerance;
    double range;     /* the furthest that any node has moved from the start */
    double roughness; /* in K */
} march;

IH_INLINE void keep_larger(ih_nodal *largest, const ih_nodal *values)
{
    const ih_nodal size = (ih_nodal)((ih_nodal_bits)*values & INT64_MAX);
    *largest = IH_CHOOSE(IH_NEGATIVE(*largest - size), size, *largest);
}

IH_INLINE double largest_of(const ih_nodal *values, double largest)
{
    for (size_t i = 0; i < IH_NODES; i++)
        largest = (*values)[i] > largest ? (*values)[i] : largest;
    return largest;
}

/* The step's error over what is allowed, and the range with it. An error in a thin skin spreads
 * and fades before the next row, as the root of the time; one in the body's heat stays. */
IH_VECTORISED static double judge(const march *self, double *range)
{
    const ih_step *step = &self->step;
    const ih_solution *solution = self->solution;
    const ih_nodal *errors = step->stages[IH_STAGES - 1];
    ih_nodal worst = {0}, furthest = {0}, heat = {0}, capacity = {0};
    for (size_t e = 0; e < step->balance->mesh.count; e++) {
        const ih_nodal moved = step->last[e] - solution->temperature[e];
        keep_larger(&worst, &errors[e]);
        keep_larger(&furthest, &moved);
        heat += step->capacity[e] * errors[e] * errors[e];
        capacity += step->capacity[e];
    }
    *range = largest_of(&furthest, self->range);
    const double wait = solution->log->times[solution->row] - step->time;
    const double skin = largest_of(&worst, 0) * sqrt(step->length < wait ? step->length / wait : 1);
    const double bulk = sqrt(ih_nodal_sum(&heat) / ih_nodal_sum(&capacity));
    return (skin > bulk ? skin : bulk) / (self->tolerance * *range);
}

static bool off_arc(const ih_step *step, size_t face, double share)
{
    const ih_arc *arc = step->balance->h_arcs[face];
    ih_nodal temperature;
    ih_step_at(step, ih_face_element(step->balance, face), share, &temperature);
    const double value = temperature[face * IH_LAST_NODE];
    return value < arc->low - PAST_KNOT || value > arc->high + PAST_KNOT;
}

/* A step follows one arc of h, continued smoothly, and counts only until a face leaves it. */
static double valid_share(const ih_step *step)
{
    double share = 1;
    for (size_t f = 0; f < 2; f++) {
        if (step->balance->h[f].count == 1)
            continue;
        if (off_arc(step, f, share / 2))
            share /= 2;
        else if (!off_arc(step, f, share))
            continue;
        double inside = 0;
        for (int i = 0; i < 36; i++) {
            const double middle = (inside + share) / 2;
            *(off_arc(step, f, middle) ? &share : &inside) = middle;
        }
    }
    return share;
}

IH_VECTORISED static void read_rows(march *self, double until)
{
    ih_solution *solution = self->solution;
    const ih_layers_log *log = solution->log;
    const ih_step *step = &self->step;
    ih_balance *balance = solution->balance;
    double share = -1;
    ih_nodal temperature;
    for (; solution->row < log->rows && log->times[solution->row] * (1 - IH_SAME_TIME) <= until;
         solution->row++) {
        const double time = log->times[solution->row];
        share = (time - step->time) / step->length;
        ih_drives_move(&balance->drives, time, false);
        for (size_t s = 0; s < log->sensor_count; s++) {
            const ih_probe *probe = &solution->probes[s];
            ih_step_at(step, probe->element, share, &temperature);
            solution->readings[solution->row * log->sensor_count + s] =
                ih_probe_read(probe, balance, &temperature);
        }
    }
    for (size_t e = 0; share >= 0 && e < balance->mesh.count; e++) {
        const ih_element *element = &balance->mesh.elements[e];
        ih_nodal_curve k;
        ih_step_at(step, e, share, &temperature);
        ih_curve_at(&balance->k[element->layer], &balance->arcs[e].k, &temperature, &k);
        /* The last Chebyshev term is the leading coefficient over 2^6. */
        const double term = fabs(ih_nodal_dot(&element->basis->leading, &k.integral)) / 64 /
                            (ih_nodal_sum(&k.value) / IH_NODES);
        self->roughness = term > self->roughness ? term : self->roughness;
    }
}

/* Starts the next step where this one ends, with held faces at their next values. */
static void move_on(ih_step *step, double share, double time)
{
    ih_balance *balance = step->balance;
    for (size_t e = 0; e < balance->mesh.count; e++)
        ih_step_at(step, e, share, &step->first[e]);
    step->time = time;
    ih_drives_move(&balance->drives, time, true);
    for (size_t f = 0; f < 2; f++)
        if (balance->body->faces[f].held)
            step->first[ih_face_element(balance, f)][f * IH_LAST_NODE] =
                balance->drives.now.value[IH_FACE_DRIVE + f];
}

static double tolerance_for(const ih_solution *solution)
{
    double tolerance = TOLERANCE / pow(8, solution->balance->body->refinement);
    for (size_t s = 0; s < solution->log->sensor_count; s++)
        if (solution->probes[s].flux)
            return tolerance / 10;
    return tolerance;
}

static int give_up(const march *self, const ih_limits *limits, ih_error *error)
{
    IH_TRY(ih_limits_check(limits, self->step.first, 0.02 * self->range, error));
    return ih_refuse(error, NULL, "the temperatures run away at %.6g s", self->step.time);
}

int ih_march(ih_solution *solution, const ih_step_watcher *watcher, double *roughness,
             ih_pool *pool, ih_error *error)
{
    ih_balance *balance = solution->balance;
    const ih_layers_log *log = solution->log;
    march self = {solution, ih_step_make(balance, pool), tolerance_for(solution), LEAST_RANGE};
    ih_step *step = &self.step;
    ih_corners corners = ih_corners_make(&balance->drives);
    const ih_limits limits = ih_limits_make(balance, solution->temperature);
    memcpy(step->first, solution->temperature, balance->mesh.count * sizeof(ih_nodal));
    move_on(step, 0, 0);
    double wanted = 1e-3 * log->times[solution->row];
    for (size_t tries = 0; solution->row < log->rows; tries++) {
        IH_TRY(ih_limits_check(&limits, step->first, 0, error));
        if (tries > STEP_LIMIT || !(wanted > 4 * IH_SAME_TIME * step->time + 1e-100))
            return give_up(&self, &limits, error);
        const double stop = fmin(ih_corners_after(&corners, step->time), log->times[log->rows - 1]);
        const bool arrives = wanted >= stop - step->time;
        step->length = arrives ? stop - step->time : wanted;
        ih_balance_turn(balance, step->first);
        ih_step_take(step);
        double range = 0;
        const double excess = judge(&self, &range), best = step->length * 0.8 / sqrt(sqrt(excess));
        if (!(excess <= 1.5)) {
            wanted = fmax(best, 0.1 * step->length);
            continue;
        }
        const double share = valid_share(step);
        const double until = arrives && share == 1 ? stop : step->time + share * step->length;
        const size_t row = solution->row;
        self.range = range;
        if (watcher)
            watcher->see(watcher->context, step, share);
        read_rows(&self, until);
        move_on(step, share, until);
        /* The error of a step that a corner cut short is mostly rounding. */
        wanted = step->length < 0.01 * wanted ? wanted : fmin(best, fmax(wanted, 5 * step->length));
        tries = arrives || solution->row > row ? 0 : tries;
    }
    *roughness = self.roughness / self.range;
    return ih_limits_check(&limits, step->first, 0, error);
}
