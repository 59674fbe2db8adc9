#include "samplers/methods/student.h"

#include "common/linalg.h"
#include "common/statistics.h"

#include <gsl/gsl_sf_gamma.h>
#include <math.h>

/* Of the density: half the freedom and the dimension. The freedom grows with that, as in shape.c.
 */
static int power_of(const ih_student_mixture *self)
{
    return 3 + 3 * (int)self->dimension / 2;
}

static double freedom_of(const ih_student_mixture *self)
{
    return 2 * power_of(self) - (double)self->dimension;
}

static void set_shares(ih_student_mixture *self, const double *shares)
{
    const size_t n = self->dimension;
    for (size_t k = 0; k < self->count; k++) {
        self->cumulative[k] = shares[k] + (k ? self->cumulative[k - 1] : 0);
        self->heights[k] = shares[k];
        for (size_t i = 0; k > 0 && i < n; i++)
            self->heights[k] /= self->parts[k].lower[i * (n + 1)];
    }
}

static void reset(ih_shape *part, const double *centre, size_t stride, double width)
{
    const size_t n = part->dimension;
    for (size_t i = 0; i < n * n; i++)
        part->lower[i] = i % (n + 1) ? 0 : width;
    for (size_t i = 0; i < n; i++)
        part->centre[i] = centre[i * stride];
    ih_shape_refresh(part);
}

ih_student_mixture ih_student_mixture_make(size_t dimension, ih_pool *pool)
{
    ih_student_mixture self = {dimension, 1};
    for (size_t k = 1; k < IH_STUDENT_PARTS && dimension <= IH_TRANSPORT_DIMENSIONS; k++)
        self.parts[k] = ih_shape_make(dimension, pool);
    const double freedom = freedom_of(&self);
    self.log_constant = gsl_sf_lngamma(power_of(&self)) - gsl_sf_lngamma(freedom / 2) -
                        (double)dimension / 2 * log(freedom * M_PI);
    set_shares(&self, (double[]){1});
    return self;
}

static double part_density(const ih_student_mixture *self, size_t k, const double *point,
                           double *work)
{
    if (k > 0)
        ih_shape_whiten(&self->parts[k], point, work);
    const double *white = k > 0 ? work : point, squares = ih_dot(self->dimension, white, white);
    return self->heights[k] * __builtin_powi(1 / (1 + squares / freedom_of(self)), power_of(self));
}

double ih_student_mixture_log_density(const ih_student_mixture *self, const double *point,
                                      double *work)
{
    if (self->count == 1)
        return self->log_constant -
               power_of(self) * log1p(ih_dot(self->dimension, point, point) / freedom_of(self));
    double sum = 0;
    for (size_t k = 0; k < self->count; k++)
        sum += part_density(self, k, point, work);
    return self->log_constant + log(sum);
}

void ih_student_mixture_draw(const ih_student_mixture *self, ih_random *random, double *work,
                             double *point)
{
    const size_t k = self->count > 1 ? ih_random_pick(random, self->count, self->cumulative) : 0;
    const double freedom = freedom_of(self),
                 stretch = sqrt(freedom / (2 * ih_random_gamma(random, freedom / 2)));
    double *white = k > 0 ? work : point;
    ih_random_normals(random, self->dimension, white);
    for (size_t i = 0; i < self->dimension; i++)
        white[i] *= stretch;
    if (k > 0)
        ih_shape_colour(&self->parts[k], work, point);
}

/* A Student-t point is a normal one over the root of a gamma-distributed precision. The step draws
 * that precision given the point, and keeps the normal density given it. */
double ih_student_crank_nicolson(const ih_student_mixture *self, const double *from, double step,
                                 ih_random *random, double *to)
{
    const size_t n = self->dimension;
    const double before = freedom_of(self) + ih_dot(n, from, from),
                 stretch = step * sqrt(before / (2 * ih_random_gamma(random, power_of(self)))),
                 kept = sqrt(1 - step * step);
    ih_random_normals(random, n, to);
    for (size_t i = 0; i < n; i++)
        to[i] = kept * from[i] + stretch * to[i];
    return power_of(self) * log((freedom_of(self) + ih_dot(n, to, to)) / before);
}

/* A part's density at all the points at once. They are laid out coordinate by coordinate. */
IH_VECTORISED static void part_densities(const ih_student_mixture *self, size_t k, size_t count,
                                         const double *coordinates, double *densities)
{
    IH_SCRATCH(scratch);
    const ih_shape *part = &self->parts[k];
    const size_t n = self->dimension;
    const double freedom = freedom_of(self), height = self->heights[k];
    double *white = ih_doubles(&scratch, count), *base = ih_doubles(&scratch, count);
    for (size_t a = 0; a < n; a++) {
        const double *row = part->inverse + a * n, level = -ih_dot(a + 1, row, part->centre);
        ih_apply_transposed(a + 1, count, coordinates, row, white);
#pragma omp simd
        for (size_t i = 0; i < count; i++)
            base[i] += (white[i] + level) * (white[i] + level);
    }
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        base[i] = freedom / (freedom + base[i]);
        densities[i] = height;
    }
    for (int power = power_of(self); power > 0; power /= 2)
#pragma omp simd
        for (size_t i = 0; i < count; i++) {
            densities[i] *= power % 2 ? base[i] : 1;
            base[i] *= base[i];
        }
}

/* Each fitted part's share of each point's density. */
static void find_responsibilities(const ih_student_mixture *self, size_t count,
                                  const double *coordinates, double *weights)
{
    IH_SCRATCH(scratch);
    double *sums = ih_doubles(&scratch, count);
    for (size_t k = 1; k < self->count; k++) {
        part_densities(self, k, count, coordinates, weights + k * count);
        ih_add_scaled(count, 1, weights + k * count, sums);
    }
    for (size_t k = 1; k < self->count; k++)
#pragma omp simd
        for (size_t i = 0; i < count; i++)
            weights[k * count + i] /= sums[i] + 1e-300;
}

/* Returns the weights' sum. A part's former shape counts as a few points, which keeps it proper. */
static double refit(ih_shape *part, size_t count, const double *coordinates, const double *weights)
{
    IH_SCRATCH(scratch);
    const size_t n = part->dimension;
    const double total = 1e-9 + (double)count * ih_mean(count, weights);
    double *offsets = ih_doubles(&scratch, n * count), *weighted = ih_doubles(&scratch, count),
           *covariance = ih_doubles(&scratch, n * n);
    for (size_t a = 0; a < n; a++) {
        const double centre = part->centre[a] =
            ih_dot(count, coordinates + a * count, weights) / total;
#pragma omp simd
        for (size_t i = 0; i < count; i++) {
            offsets[a * count + i] = coordinates[a * count + i] - centre;
            weighted[i] = weights[i] * offsets[a * count + i];
        }
        for (size_t b = 0; b <= a; b++)
            covariance[a * n + b] = covariance[b * n + a] =
                ih_dot(count, weighted, offsets + b * count) / total;
    }
    ih_shape_update(part, covariance, total / 8, 1);
    return total;
}

void ih_student_mixture_fit(ih_student_mixture *self, size_t count, const double *all,
                            ih_random *random)
{
    IH_SCRATCH(scratch);
    const size_t n = self->dimension, kept = count < IH_STUDENT_POINTS ? count : IH_STUDENT_POINTS,
                 affordable = count / (IH_STUDENT_POINTS_PER_NUMBER * (n + 1) * (n + 2) / 2);
    self->count = 1;
    set_shares(self, (double[]){1});
    if (affordable < 2 || n > IH_TRANSPORT_DIMENSIONS)
        return;
    double *coordinates = ih_doubles(&scratch, n * kept),
           *weights = ih_doubles(&scratch, kept * IH_STUDENT_PARTS), shares[IH_STUDENT_PARTS];
    for (size_t i = 0; i < kept; i++)
        for (size_t j = 0; j < n; j++)
            coordinates[j * kept + i] = all[i * count / kept * n + j];
    self->count = affordable < IH_STUDENT_PARTS ? affordable + 1 : IH_STUDENT_PARTS;
    shares[0] = ih_student_defensive_share;
    for (size_t k = 1; k < self->count; k++) {
        const size_t picked = (size_t)(ih_random_uniform(random) * (double)kept);
        reset(&self->parts[k], coordinates + picked, kept, 0.7);
        shares[k] = (1 - ih_student_defensive_share) / (double)(self->count - 1);
    }
    for (int step = 0; step < IH_STUDENT_ITERATIONS; step++) {
        set_shares(self, shares);
        find_responsibilities(self, kept, coordinates, weights);
        for (size_t k = 1; k < self->count; k++)
            shares[k] = (1 - ih_student_defensive_share) *
                        refit(&self->parts[k], kept, coordinates, weights + k * kept) /
                        (double)kept;
    }
    set_shares(self, shares);
}
