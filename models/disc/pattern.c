#include "models/disc/pattern.h"

/* A ring source needs some ten thousand Bessel functions, for which the C library would take most
 * of a solve. So they are summed here, many at once: by their power series up to this argument, and
 * by their asymptotic one from there. */
static const double ASYMPTOTIC = 12;
enum { POWER_TERMS = 24 };

static ih_pattern empty_pattern(int order, size_t count, ih_pool *pool)
{
    double *numbers = ih_doubles(pool, 2 * count);
    return (ih_pattern){order, count, numbers, numbers + count};
}

ih_pattern ih_pattern_of_circle(double radius, ih_pool *pool)
{
    const ih_pattern self = empty_pattern(0, 1, pool);
    self.radii[0] = radius;
    self.sizes[0] = 1;
    return self;
}

ih_pattern ih_pattern_of_spot(double radius, ih_pool *pool)
{
    ih_pattern self = ih_pattern_of_circle(radius, pool);
    if (radius > 0) {
        self.order = 1;
        self.sizes[0] = 2 / radius;
    }
    return self;
}

/* An edge at r, beyond which the density falls by q, has the size 2 pi r q. */
static ih_pattern rings(const ih_disc_source *source, ih_pool *pool)
{
    const ih_pattern self = empty_pattern(1, 2 * source->rings, pool);
    const double width = source->ring_width, pitch = source->radius / (double)source->rings,
                 area = M_PI * width * source->radius * (double)(source->rings + 1);
    for (size_t edge = 0; edge < self.count; edge++) {
        const size_t ring = edge / 2 + 1;
        const double side = edge % 2 ? 1 : -1;
        self.radii[edge] = (double)ring * pitch + side * width / 2;
        self.sizes[edge] = 2 * M_PI * self.radii[edge] * side / area;
    }
    return self;
}

ih_pattern ih_pattern_of_source(const ih_disc_source *source, ih_pool *pool)
{
    if (source->shape == IH_RING_SOURCE)
        return rings(source, pool);
    if (source->shape == IH_DISC_SOURCE)
        return ih_pattern_of_spot(source->radius, pool);
    ih_pattern self = ih_pattern_of_circle(0, pool);
    self.blur = source->radius;
    return self;
}

IH_INLINE double by_powers(int order, double x)
{
    double sum = 1;
#pragma GCC unroll 24
    for (int k = POWER_TERMS; k > 0; k--)
        sum = 1 - x * x * (0.25 / (k * (k + order))) * sum;
    return order ? sum * x / 2 : sum;
}

IH_INLINE double asymptotically(int order, double x, double inverse)
{
    return ih_hankel_modulus(order, inverse) * ih_phasor(ih_hankel_phase(order, x, inverse)).re;
}

/* Ascending arguments, padded with the last, and the roots of their reciprocals. */
typedef struct {
    size_t count;
    double *x, *roots;
} arguments;

IH_INLINE double power_term(int order, double x)
{
    return ih_by_sign(x - ASYMPTOTIC, by_powers(order, ih_at_most(x, ASYMPTOTIC)), 0);
}

/* Adds size J(radius x). The vector in which the two series meet goes through both. */
IH_INLINE void add_term(int order, double radius, double size, arguments at, double *values)
{
    size_t near = 0;
    while (near < at.count && at.x[near] * radius < ASYMPTOTIC)
        near += IH_WIDEST;
#pragma omp simd
    for (size_t i = 0; i < near; i++)
        values[i] += size * power_term(order, at.x[i] * radius);
    const size_t far = near > 0 && at.x[near - 1] * radius >= ASYMPTOTIC ? near - IH_WIDEST : near;
    const double per_radius = 1 / radius, scale = size * sqrt(M_2_PI * per_radius);
#pragma omp simd
    for (size_t i = far; i < at.count; i++) {
        const double x = at.x[i] * radius, root = at.roots[i];
        values[i] += ih_by_sign(x - ASYMPTOTIC, 0,
                                scale * root * asymptotically(order, x, root * root * per_radius));
    }
}

IH_VECTORISED static void add_terms(const ih_pattern *self, arguments at, double *values)
{
    for (size_t term = 0; term < self->count; term++) {
        if (self->order)
            add_term(1, self->radii[term], self->sizes[term], at, values);
        else
            add_term(0, self->radii[term], self->sizes[term], at, values);
    }
}

IH_VECTORISED static arguments arguments_of(size_t count, const double *x, ih_pool *pool)
{
    const size_t padded = ih_padded(count);
    double *numbers = ih_pool_reserve(pool, 2 * padded, sizeof *numbers);
    for (size_t i = 0; i < padded; i++)
        numbers[i] = x[i < count ? i : count - 1];
#pragma omp simd
    for (size_t i = 0; i < padded; i++)
        numbers[padded + i] = 1 / sqrt(numbers[i]);
    return (arguments){padded, numbers, numbers + padded};
}

ih_bessels ih_bessels_at(size_t count, const double *x, ih_pool *pool)
{
    const arguments at = arguments_of(count, x, pool);
    double *values = ih_doubles(pool, 2 * at.count), one = 1;
    add_terms(&(ih_pattern){0, 1, &one, &one}, at, values);
    add_terms(&(ih_pattern){1, 1, &one, &one}, at, values + at.count);
    return (ih_bessels){values, values + at.count};
}

double *ih_pattern_transform(const ih_pattern *self, size_t count, const double *wavenumbers,
                             ih_pool *pool)
{
    const arguments at = arguments_of(count, wavenumbers, pool);
    double *values = ih_doubles(pool, at.count);
    add_terms(self, at, values);
    for (size_t i = 0; self->order && i < count; i++)
        values[i] *= at.roots[i] * at.roots[i];
    for (size_t i = 0; self->blur > 0 && i < count; i++)
        values[i] *= exp(-pow(wavenumbers[i] * self->blur, 2) / 8);
    return values;
}
