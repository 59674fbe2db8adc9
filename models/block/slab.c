#include "models/block/slab.h"

#include <math.h>
#include <stdbool.h>

/* The images that are left out lie a length or more away: exp(-83 / 4) = 1e-9. */
static const double crossover = 1.0 / 83;

static bool is_plane(const ih_slab *self)
{
    return self->from == self->to;
}

/* An insulated slab heated all over stays uniform. */
static bool is_uniform(const ih_slab *self)
{
    return self->loss == 0 && self->from <= 0 && self->to >= self->length;
}

/* The root of z = m pi + 2 atan(biot / z). Newton's method climbs to it from below. */
static double eigenvalue(size_t m, double biot)
{
    const double base = (double)m * M_PI;
    double z = m > 0 ? base : fmin(1, sqrt(biot));
    for (int step = 0; step < 60 && biot > 0; step++) {
        const double change =
            (base + 2 * atan2(biot, z) - z) / (1 + 2 * biot / (z * z + biot * biot));
        z += change;
        if (fabs(change) < 1e-8 * z)
            break;
    }
    return z;
}

void ih_slab_prepare(ih_slab *self, double longest)
{
    const double length = self->length, loss = self->loss;
    const double half = (self->to - self->from) / 2, middle = self->from + half;
    self->terms = is_uniform(self) || longest <= crossover * length * length ? 0 : IH_SLAB_TERMS;
    for (size_t m = 0; m < self->terms; m++) {
        const double wave = eigenvalue(m, loss * length) / length;
        const double phase = loss > 0 ? atan2(loss, wave) : 0;
        const double norm =
            length / 2 + (wave > 0 ? loss / (wave * wave + loss * loss) : length / 2);
        const double breadth = is_plane(self) ? 1
                               : wave > 0     ? 2 * sin(wave * half) / wave
                                              : 2 * half;
        self->rates[m] = wave * wave;
        self->weights[m] =
            breadth * cos(wave * middle - phase) * cos(wave * self->place - phase) / norm;
    }
}

/* exp(w^2) erfc(w), for w >= 0 */
static double scaled_erfc(double w)
{
    if (w < 25)
        return exp(w * w) * erfc(w);
    const double u = 1 / (2 * w * w);
    return (1 - u * (1 - 3 * u * (1 - 5 * u * (1 - 7 * u)))) * M_2_SQRTPI / (2 * w);
}

/* The source's share beyond z, in units of 2 sqrt(s). */
static double beyond(double z)
{
    return fabs(z) > 6 ? z < 0 : erfc(z) / 2;
}

/* The same for its reflection in a face that loses heat; `leak` is loss sqrt(s). */
static double reflected_beyond(double z, double leak)
{
    if (leak == 0 || z > 6)
        return beyond(z);
    return exp(-z * z) * scaled_erfc(z + leak) - beyond(z);
}

static double by_images(const ih_slab *self, double s)
{
    const double root = sqrt(s), per = 1 / (2 * root), leak = self->loss * root;
    const double x = self->place, a = self->from, b = self->to, twice = 2 * self->length;
    if (is_plane(self)) {
        const double z = (self->length - x) * per;
        return exp(-z * z) *
               (M_2_SQRTPI * per - (leak > 0 ? self->loss * scaled_erfc(z + leak) : 0));
    }
    return beyond((a - x) * per) - beyond((b - x) * per) + reflected_beyond((x + a) * per, leak) -
           reflected_beyond((x + b) * per, leak) + reflected_beyond((twice - x - b) * per, leak) -
           reflected_beyond((twice - x - a) * per, leak);
}

double ih_slab_green(const ih_slab *self, double s)
{
    if (is_uniform(self))
        return 1;
    if (self->terms == 0 || s <= crossover * self->length * self->length)
        return by_images(self, s);
    double sum = 0;
    for (size_t m = 0; m < self->terms && (self->rates[m] - self->rates[0]) * s < 23; m++)
        sum += self->weights[m] * (self->rates[m] > 0 ? exp(-self->rates[m] * s) : 1);
    return sum;
}

double ih_slab_gap(const ih_slab *self)
{
    return fmax(0, fmax(self->from - self->place, self->place - self->to));
}

double ih_slab_finest_length(const ih_slab *self)
{
    if (is_uniform(self))
        return INFINITY;
    const double x = self->place;
    const double lengths[] = {fabs(x - self->from), fabs(x - self->to), x, self->length - x,
                              self->length};
    double finest = self->loss > 0 ? 4 / self->loss : INFINITY;
    for (size_t i = 0; i < sizeof lengths / sizeof *lengths; i++)
        finest = lengths[i] > 0 ? fmin(finest, lengths[i]) : finest;
    return finest;
}
