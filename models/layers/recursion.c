/* Carries the modes from each knot or row to the next, exactly, since the inputs are straight in
 * between. */
#include "models/layers/modes.h"

#include "common/linalg.h"

#include <float.h>
#include <math.h>

/* Factors are kept for this many lengths of interval: a logger's clock repeats a few. */
enum { KEPT_LENGTHS = 8 };

/* With z = rate x length: e^-z, (1 - e^-z) / z and (1 - level) / z. */
typedef struct {
    ih_nodal decay, level, ramp;
} factors;

/* The straight piece of a drive that holds now. */
typedef struct {
    const ih_profile *profile;
    size_t next;
    double from, until, first, slope;
    double value; /* as the modes last saw it */
} input;

typedef struct {
    const ih_modes *modes;
    size_t varying;
    input inputs[IH_DRIVES];
    ih_nodal *state;
    double lengths[KEPT_LENGTHS];
    factors *kept;
    size_t current, oldest;
} recursion;

/* (e^-z - 1 + z) / z^2 to rounding, for |z| < 0.35. */
IH_INLINE void ramp_series(const ih_nodal *z, ih_nodal *sum)
{
    static const double terms[] = {1.0 / 6227020800, 1.0 / 479001600, 1.0 / 39916800, 1.0 / 3628800,
                                   1.0 / 362880,     1.0 / 40320,     1.0 / 5040,     1.0 / 720,
                                   1.0 / 120,        1.0 / 24,        1.0 / 6,        1.0 / 2};
    *sum = (ih_nodal){0};
#pragma GCC unroll 12
    for (size_t i = 0; i < IH_LENGTH(terms); i++)
        *sum = terms[i] - *z * *sum;
}

/* e^-z = 2^-n e^-r with r small; where n is 0, the series also gives what would cancel. */
IH_INLINE void find_factors(const ih_nodal *rates, double length, factors *found)
{
    const double rounder = 0x1.8p52; /* adding it leaves the nearest integer in the low bits */
    const ih_nodal z = *rates * length, most = (ih_nodal){0} + 80;
    const ih_nodal bounded = IH_CHOOSE(IH_NEGATIVE(z - most), z, most);
    const ih_nodal rounded = bounded * M_LOG2E + rounder, n = rounded - rounder;
    const ih_nodal r = bounded - n * M_LN2;
    ih_nodal ramp;
    ramp_series(&r, &ramp);
    const ih_nodal level = 1 - r * ramp;
    found->decay = (1 - r * level) * (ih_nodal)((1023 - ((ih_nodal_bits)rounded & 255)) << 52);
    const ih_nodal_bits small = IH_NEGATIVE(n - 0.5);
    const ih_nodal inverse = 1 / IH_CHOOSE(small, most, z);
    found->level = IH_CHOOSE(small, level, (1 - found->decay) * inverse);
    found->ramp = IH_CHOOSE(small, ramp, (1 - found->level) * inverse);
}

/* Lengths that differ by the rounding of the time are the same. */
IH_INLINE const factors *factors_for(recursion *self, double length, double time)
{
    const size_t width = self->modes->width;
    for (size_t i = 0; i < KEPT_LENGTHS; i++) {
        const size_t slot = (self->current + i) % KEPT_LENGTHS;
        if (fabs(self->lengths[slot] - length) <= 2 * DBL_EPSILON * time) {
            self->current = slot;
            return &self->kept[slot * width];
        }
    }
    self->current = self->oldest++ % KEPT_LENGTHS;
    self->lengths[self->current] = length;
    factors *found = &self->kept[self->current * width];
    for (size_t v = 0; v < width; v++)
        find_factors(&self->modes->rates[v], length, &found[v]);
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

IH_INLINE void advance(recursion *self, double from, double to)
{
    const size_t width = self->modes->width, varying = self->varying;
    const factors *by = factors_for(self, to - from, to);
    const double shifted = self->modes->shift * (to - from);
    const ih_nodal *shares = self->modes->shares;
    double levels[IH_DRIVES], ramps[IH_DRIVES];
    for (size_t i = 0; i < varying; i++) {
        input *in = &self->inputs[i];
        const double value = in->first + in->slope * (to - in->from), rise = value - in->value;
        levels[i] = shifted * in->value - rise;
        ramps[i] = shifted * rise;
        in->value = value;
    }
    ih_nodal *state = self->state;
    for (size_t v = 0; v < width; v++) {
        /* The speck keeps a dying mode from the slow subnormal numbers. */
        ih_nodal level = shifted * shares[varying * width + v] + 1e-200, ramp = {0};
        for (size_t i = 0; i < varying; i++) {
            level += levels[i] * shares[i * width + v];
            ramp += ramps[i] * shares[i * width + v];
        }
        state[v] = by[v].decay * state[v] + (by[v].level * level + by[v].ramp * ramp);
    }
}

IH_INLINE void read_row(const recursion *self, size_t sensors, double *restrict row)
{
    const ih_modes *modes = self->modes;
    const size_t width = modes->width, varying = self->varying;
    for (size_t s = 0; s < sensors; s++) {
        double(*direct)[2] = &modes->direct[s * modes->inputs];
        double reading = direct[varying][0];
        for (size_t i = 0; i < varying; i++)
            reading += direct[i][0] * self->inputs[i].value + direct[i][1] * self->inputs[i].slope;
        ih_nodal sum = {0};
        for (size_t v = 0; v < width; v++)
            sum += modes->weights[s * width + v] * self->state[v];
        row[s] = reading + ih_nodal_sum(&sum);
    }
}

IH_VECTORISED static void follow(recursion *self, ih_solution *solution)
{
    const ih_layers_log *log = solution->log;
    double time = 0;
    jump(self, self->varying, 1);
    for (size_t row = solution->row; row < log->rows; row++) {
        const double target = log->times[row];
        while (time < target * (1 - IH_SAME_TIME)) {
            double to = target;
            for (size_t i = 0; i < self->varying; i++) {
                if (self->inputs[i].until <= time * (1 + IH_SAME_TIME))
                    turn(self, i, time);
                to = self->inputs[i].until < to ? self->inputs[i].until : to;
            }
            advance(self, time, to);
            time = to;
        }
        read_row(self, log->sensor_count, &solution->readings[row * log->sensor_count]);
    }
    solution->row = log->rows;
}

void ih_modes_follow(const ih_modes *self, ih_solution *solution, ih_pool *pool)
{
    const ih_drives *drives = &solution->balance->drives;
    recursion work = {self, drives->varying_count, .state = IH_NEW(pool, ih_nodal, self->width),
                      .kept = IH_NEW(pool, factors, KEPT_LENGTHS * self->width)};
    for (size_t v = 0; v < self->width; v++)
        work.state[v] = self->start[v];
    for (size_t i = 0; i < KEPT_LENGTHS; i++)
        work.lengths[i] = -INFINITY;
    for (size_t i = 0; i < work.varying; i++)
        work.inputs[i].profile = &drives->profiles[drives->varying[i]];
    follow(&work, solution);
}
