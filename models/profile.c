#include "models/profile.h"

#include <math.h>

static size_t knots_up_to(const ih_profile *self, double x)
{
    size_t low = 0, high = self->count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (self->x[middle] <= x)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The line that ends at knot `next`. */
static double along(const ih_profile *self, size_t next, double x)
{
    if (next == 0)
        return self->y[0];
    if (next == self->count)
        return self->y[next - 1];
    const double share = (x - self->x[next - 1]) / (self->x[next] - self->x[next - 1]);
    return self->y[next - 1] + share * (self->y[next] - self->y[next - 1]);
}

double ih_profile_at(const ih_profile *self, double x)
{
    const size_t next = knots_up_to(self, x);
    if (next >= 2 && self->x[next - 2] == x)
        return (self->y[next - 2] + self->y[next - 1]) / 2;
    return along(self, next, x);
}

ih_piece ih_profile_piece(const ih_profile *self, double from, double limit)
{
    const size_t next = knots_up_to(self, from);
    const double to = next < self->count ? fmin(self->x[next], limit) : limit;
    return (ih_piece){from, to, along(self, next, from), along(self, next, to)};
}

double ih_profile_mean(const ih_profile *self, double from, double to)
{
    double area = 0;
    for (ih_piece piece = {.to = from}; piece.to < to;) {
        piece = ih_profile_piece(self, piece.to, to);
        area += (piece.to - piece.from) * (piece.first + piece.last) / 2;
    }
    return area / (to - from);
}

double ih_piece_decayed(const ih_piece *self, double rate)
{
    const double width = self->to - self->from, z = rate * width;
    /* level = (1 - e^-z) / z and ramp = (1 - level) / z, by series where they would cancel. */
    double level = 0, ramp = 0;
    if (z < 1e-2) {
        ramp = 0.5 - z * (1.0 / 6 - z * (1.0 / 24 - z * (1.0 / 120 - z / 720)));
        level = 1 - z * ramp;
    } else {
        level = -expm1(-z) / z;
        ramp = (1 - level) / z;
    }
    return width * (self->first * level + (self->last - self->first) * ramp);
}
