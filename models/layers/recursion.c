/* Carries the modes from each knot or row to the next, exactly, since the inputs are straight in
 * between. */
#include "models/layers/modes.h"

#include "common/linalg.h"
#include "models/layers/decay.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Factors are kept for this many lengths of interval. A logger's clock repeats a few, and bodies
 * with the same rates meet the same ones within a batch of rows. */
enum { KEPT_LENGTHS = 16 };
/* Rows are read a vector at a time. */
enum { BATCH = IH_NODES };
static const ih_nodal counting = {1, 2, 3, 4, 5, 6, 7, 8};

/* The straight piece of a drive that holds now. */
typedef struct {
    const ih_profile *profile;
    size_t next;
    double from, until, first, slope;
    double value;      /* as the modes last saw it */
    ih_nodal batch[2]; /* values and slopes */
} input;

typedef struct {
    double lengths[KEPT_LENGTHS];
    ih_decay *kept;
    size_t current, oldest;
} factors;

typedef struct {
    const ih_modes *modes;
    size_t varying;
    input inputs[IH_DRIVES];
    double time;
    ih_nodal *state, *batch;
    factors *factors;
} recursion;

/* Lengths that differ by the rounding of the time are the same. */
IH_INLINE const ih_decay *factors_for(factors *self, const ih_modes *modes, double length,
                                      double time)
{
    const size_t width = modes->width;
    for (size_t i = 0; i < KEPT_LENGTHS; i++) {
        const size_t slot = (self->current + i) % KEPT_LENGTHS;
        if (fabs(self->lengths[slot] - length) <= 2 * DBL_EPSILON * time) {
            self->current = slot;
            return &self->kept[slot * width];
        }
    }
    self->current = self->oldest++ % KEPT_LENGTHS;
    self->lengths[self->current] = length;
    ih_decay *found = &self->kept[self->current * width];
    for (size_t v = 0; v < width; v++)
        ih_decay_over(&modes->rates[v], length, &found[v]);
    return found;
}

/* T is continuous, so w takes up the opposite of a jump in g u. */
IH_INLINE void jump(recursion *self, size_t which, double size)
{
    const size_t width = self->modes->width;
    for (size_t v = 0; v < width; v++)
        self->state[v] -= size * self->modes->shares[which * width + v];
}

/* Moves an input to the piece that follows the time. */
IH_INLINE void turn(recursion *self, size_t which, double time)
{
    input *in = &self->inputs[which];
    const double *x = in->profile->x, *y = in->profile->y;
    const size_t count = in->profile->count, before = in->next;
    while (in->next < count && x[in->next] <= time * (1 + IH_SAME_TIME))
        in->next++;
    const size_t last = in->next > 0 ? in->next - 1 : 0;
    in->from = x[last];
    in->first = y[last];
    in->until = in->next < count ? x[in->next] : INFINITY;
    in->slope =
        in->next > 0 && in->next < count ? (y[in->next] - y[last]) / (in->until - in->from) : 0;
    if (time == 0 || in->next > before + 1) {
        const double value = in->first + in->slope * (time - in->from);
        jump(self, which, value - in->value);
        in->value = value;
    }
}

/* Over one interval, or over a whole batch of equal ones, whose states it keeps. */
IH_INLINE void advance(recursion *self, size_t varying, size_t intervals, double to)
{
    const double length = (to - self->time) / (double)intervals;
    const size_t width = self->modes->width;
    const ih_decay *by = factors_for(self->factors, self->modes, length, to);
    const double shifted = self->modes->shift * length;
    const ih_nodal *shares = self->modes->shares;
    double levels[IH_DRIVES], ramps[IH_DRIVES];
#pragma GCC unroll 2
    for (size_t i = 0; i < varying; i++) {
        input *in = &self->inputs[i];
        const double value = in->first + in->slope * (to - in->from);
        const double rise = (value - in->value) / (double)intervals;
        levels[i] = shifted * in->value - rise;
        ramps[i] = shifted * rise;
        if (intervals == BATCH) {
            in->batch[0] = in->value + rise * counting;
            in->batch[1] = in->slope + (ih_nodal){0};
        }
        in->value = value;
    }
    for (size_t v = 0; v < width; v++) {
        const double *decay = IH_LANES(&by[v].decay), *of_level = IH_LANES(&by[v].level),
                     *of_ramp = IH_LANES(&by[v].ramp);
        double level[IH_NODES], ramp[IH_NODES], *state = IH_LANES(&self->state[v]),
                                                *batch = IH_LANES(&self->batch[v * BATCH]);
        IH_EACH_LANE (l) {
            /* The speck keeps a dying mode from the slow subnormal numbers. */
            level[l] = shifted * IH_LANES(&shares[varying * width + v])[l] + 1e-200;
            ramp[l] = 0;
        }
#pragma GCC unroll 2
        for (size_t i = 0; i < varying; i++)
            IH_EACH_LANE (l) {
                level[l] += levels[i] * IH_LANES(&shares[i * width + v])[l];
                ramp[l] += ramps[i] * IH_LANES(&shares[i * width + v])[l];
            }
        IH_EACH_LANE (l) {
            const double gain = of_level[l] * level[l] + of_ramp[l] * ramp[l],
                         growth = of_level[l] * ramp[l], kept = decay[l];
            double now = state[l];
#pragma GCC unroll 8
            for (size_t i = 0; i < intervals; i++) {
                now = kept * now + (i > 0 ? gain + (double)i * growth : gain);
                if (intervals == BATCH)
                    batch[i * IH_NODES + l] = now;
            }
            state[l] = now;
        }
    }
    self->time = to;
}

/* Goes to a row by way of the knots before it, and keeps what its sensors will need. */
IH_INLINE void reach(recursion *self, size_t varying, double target, size_t slot)
{
    while (self->time < target * (1 - IH_SAME_TIME)) {
        double to = target;
        for (size_t i = 0; i < varying; i++) {
            if (self->inputs[i].until <= self->time * (1 + IH_SAME_TIME))
                turn(self, i, self->time);
            to = self->inputs[i].until < to ? self->inputs[i].until : to;
        }
        advance(self, varying, 1, to);
    }
    for (size_t v = 0; v < self->modes->width; v++)
        IH_EACH_LANE (l)
            IH_LANES(&self->batch[v * BATCH + slot])[l] = IH_LANES(&self->state[v])[l];
    for (size_t i = 0; i < varying; i++) {
        self->inputs[i].batch[0][slot] = self->inputs[i].value;
        self->inputs[i].batch[1][slot] = self->inputs[i].slope;
    }
}

/* Whether a batch of rows follows evenly, with no knot among them. */
IH_INLINE bool plain_ahead(const recursion *self, const double *times)
{
    const double last = times[BATCH - 1];
    for (size_t i = 0; i < self->varying; i++)
        if (self->inputs[i].until < last)
            return false;
    ih_nodal miss;
    memcpy(&miss, times, sizeof miss);
    miss -= self->time + (last - self->time) / BATCH * counting;
    return last > self->time && sqrt(ih_nodal_dot(&miss, &miss)) <= 4 * DBL_EPSILON * last;
}

/* The sums of neighbouring lanes, first of one vector and then of the other. */
#define PAIRS(a, b)                                             \
    (__builtin_shufflevector(a, b, 0, 2, 4, 6, 8, 10, 12, 14) + \
     __builtin_shufflevector(a, b, 1, 3, 5, 7, 9, 11, 13, 15))

IH_INLINE void read_batch(const recursion *self, size_t rows, size_t sensors, double *readings)
{
    const ih_modes *modes = self->modes;
    for (size_t s = 0; s < sensors; s++) {
        ih_nodal sums[BATCH];
#pragma GCC unroll 8
        for (size_t row = 0; row < BATCH; row++)
            sums[row] = (ih_nodal){0};
        for (size_t v = 0; v < modes->width; v++)
#pragma GCC unroll 8
            for (size_t row = 0; row < BATCH; row++)
                IH_EACH_LANE (l)
                    IH_LANES(&sums[row])
        [l] += IH_LANES(&modes->weights[s * modes->width + v])[l] *
               IH_LANES(&self->batch[v * BATCH + row])[l];
        const ih_nodal early = PAIRS(PAIRS(sums[0], sums[1]), PAIRS(sums[2], sums[3]));
        const ih_nodal late = PAIRS(PAIRS(sums[4], sums[5]), PAIRS(sums[6], sums[7]));
        double(*direct)[2] = &modes->direct[s * modes->inputs];
        ih_nodal found = PAIRS(early, late) + direct[self->varying][0];
        for (size_t i = 0; i < self->varying; i++)
            found +=
                direct[i][0] * self->inputs[i].batch[0] + direct[i][1] * self->inputs[i].batch[1];
#pragma GCC unroll 8
        for (size_t row = 0; row < rows; row++)
            readings[row * sensors + s] = found[row];
    }
}

IH_INLINE void follow_batch(recursion *self, const ih_solution *solution, size_t first)
{
    const ih_layers_log *log = solution->log;
    const size_t rows = log->rows - first < BATCH ? log->rows - first : BATCH;
    const bool plain = rows == BATCH && plain_ahead(self, &log->times[first]);
    if (plain)
        advance(self, self->varying, BATCH, log->times[first + BATCH - 1]);
    for (size_t slot = 0; !plain && slot < rows; slot++) {
        /* The usual counts get loops of their own. */
        if (self->varying == 1)
            reach(self, 1, log->times[first + slot], slot);
        else if (self->varying == 2)
            reach(self, 2, log->times[first + slot], slot);
        else
            reach(self, self->varying, log->times[first + slot], slot);
    }
    read_batch(self, rows, log->sensor_count, &solution->readings[first * log->sensor_count]);
}

/* The bodies take turns, so that the factors which one has found are still kept for the next. */
IH_VECTORISED static void follow_modes(size_t count, recursion *bodies,
                                       const ih_solution *solutions)
{
    for (size_t i = 0; i < count; i++)
        jump(&bodies[i], bodies[i].varying, 1);
    for (size_t done = 0, unread = count; unread > 0; done += BATCH) {
        unread = 0;
        for (size_t i = 0; i < count; i++) {
            if (solutions[i].row + done >= solutions[i].log->rows)
                continue;
            follow_batch(&bodies[i], &solutions[i], solutions[i].row + done);
            unread++;
        }
    }
}

static factors *factors_make(size_t width, ih_pool *pool)
{
    factors *self = IH_NEW(pool, factors, 1);
    self->kept = IH_NEW(pool, ih_decay, KEPT_LENGTHS * width);
    for (size_t i = 0; i < KEPT_LENGTHS; i++)
        self->lengths[i] = -INFINITY;
    return self;
}

static bool have_same_rates(const ih_modes *a, const ih_modes *b)
{
    bool same = a->width == b->width;
    for (size_t i = 0; same && i < a->width * IH_NODES; i++)
        same = a->rates[i / IH_NODES][i % IH_NODES] == b->rates[i / IH_NODES][i % IH_NODES];
    return same;
}

void ih_modes_follow(size_t count, const ih_modes *modes, const ih_solution *solutions)
{
    IH_SCRATCH(scratch);
    recursion *bodies = IH_NEW(&scratch, recursion, count);
    for (size_t i = 0; i < count; i++) {
        const ih_drives *drives = &solutions[i].balance->drives;
        const size_t width = modes[i].width;
        bodies[i] = (recursion){&modes[i], drives->varying_count,
                                .state = IH_NEW(&scratch, ih_nodal, width),
                                .batch = IH_NEW(&scratch, ih_nodal, BATCH * width),
                                .factors = i > 0 && have_same_rates(&modes[i - 1], &modes[i])
                                               ? bodies[i - 1].factors
                                               : factors_make(width, &scratch)};
        for (size_t v = 0; v < width; v++)
            bodies[i].state[v] = modes[i].start[v];
        for (size_t d = 0; d < drives->varying_count; d++)
            bodies[i].inputs[d].profile = &drives->profiles[drives->varying[d]];
    }
    follow_modes(count, bodies, solutions);
}
