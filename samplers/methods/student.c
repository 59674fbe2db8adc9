#include "samplers/methods/student.h"

#include "common/linalg.h"

#include <gsl/gsl_sf_gamma.h>
#include <math.h>
#include <string.h>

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

static void reset(ih_shape *part, const double *centre, double width)
{
    const size_t n = part->dimension;
    for (size_t i = 0; i < n * n; i++)
        part->lower[i] = i % (n + 1) ? 0 : width;
    for (size_t i = 0; i < n; i++)
        part->centre[i] = centre[i];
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

/* Returns the weights' sum. A part's former shape counts as a few points, which keeps it proper. */
static double refit(ih_shape *part, size_t count, const double *points, const double *weights)
{
    IH_SCRATCH(scratch);
    const size_t n = part->dimension;
    double *rows = ih_doubles(&scratch, (count + n) * n), *covariance = rows + count * n,
           total = 1e-9;
    for (size_t i = 0; i < count; i++)
        total += weights[i];
    ih_apply_transposed(count, n, points, weights, part->centre);
    for (size_t j = 0; j < n; j++)
        part->centre[j] /= total;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < n; j++)
            rows[i * n + j] = (points[i * n + j] - part->centre[j]) * sqrt(weights[i] / total);
    ih_multiply(n, n, count, rows, IH_TRANSPOSED, rows, IH_AS_IS, covariance);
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
    double *points = ih_doubles(&scratch, kept * n), *work = ih_doubles(&scratch, n),
           *weights = ih_doubles(&scratch, kept * IH_STUDENT_PARTS), shares[IH_STUDENT_PARTS];
    for (size_t i = 0; i < kept; i++)
        memcpy(points + i * n, all + i * count / kept * n, n * sizeof *points);
    self->count = affordable < IH_STUDENT_PARTS ? affordable + 1 : IH_STUDENT_PARTS;
    shares[0] = ih_student_defensive_share;
    for (size_t k = 1; k < self->count; k++) {
        reset(&self->parts[k], points + (size_t)(ih_random_uniform(random) * (double)kept) * n,
              0.7);
        shares[k] = (1 - ih_student_defensive_share) / (double)(self->count - 1);
    }
    for (int step = 0; step < IH_STUDENT_ITERATIONS; step++) {
        set_shares(self, shares);
        for (size_t i = 0; i < kept; i++) {
            double sum = 1e-300;
            for (size_t k = 1; k < self->count; k++)
                sum += weights[k * kept + i] = part_density(self, k, points + i * n, work);
            for (size_t k = 1; k < self->count; k++)
                weights[k * kept + i] /= sum;
        }
        for (size_t k = 1; k < self->count; k++)
            shares[k] = (1 - ih_student_defensive_share) *
                        refit(&self->parts[k], kept, points, weights + k * kept) / (double)kept;
    }
    set_shares(self, shares);
}
