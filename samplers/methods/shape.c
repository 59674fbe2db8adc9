#include "samplers/methods/shape.h"

#include "common/linalg.h"

#include <math.h>
#include <string.h>

ih_shape ih_shape_make(size_t n, ih_pool *pool)
{
    ih_shape shape = {n, ih_doubles(pool, n), ih_doubles(pool, n * n), ih_doubles(pool, n * n)};
    shape.colouring = ih_packed_make(n, n, shape.lower, pool);
    return shape;
}

ih_shape ih_shape_of_prior(const ih_prior *prior, ih_pool *pool)
{
    const size_t n = prior->dimension;
    ih_shape shape = ih_shape_make(n, pool);
    double *spreads = ih_doubles(pool, n);
    for (size_t i = 0; i < n; i++) {
        shape.centre[i] = prior->coordinates[i].centre;
        spreads[i] = prior->coordinates[i].spread;
    }
    ih_shape_set_diagonal(&shape, spreads);
    return shape;
}

void ih_shape_refresh(ih_shape *self)
{
    memcpy(self->inverse, self->lower, self->dimension * self->dimension * sizeof(double));
    ih_invert_lower(self->dimension, self->inverse);
    ih_packed_refill(&self->colouring, self->lower);
}

void ih_shape_set_diagonal(ih_shape *self, const double *spreads)
{
    const size_t n = self->dimension;
    for (size_t i = 0; i < n * n; i++)
        self->lower[i] = i / n == i % n ? spreads[i / n] : 0;
    ih_shape_refresh(self);
}

void ih_shape_update(ih_shape *self, const double *covariance, double evidence, double old_scale)
{
    IH_SCRATCH(scratch);
    const size_t n = self->dimension;
    double *blend = ih_doubles(&scratch, n * n);
    const double old_share = (double)(n + 1) / (evidence + (double)(n + 1));
    ih_multiply(n, n, n, self->lower, IH_AS_IS, self->lower, IH_TRANSPOSED, blend);
    for (size_t i = 0; i < n * n; i++)
        blend[i] = old_share * old_scale * old_scale * blend[i] + (1 - old_share) * covariance[i];
    if (ih_cholesky(n, blend))
        memcpy(self->lower, blend, n * n * sizeof *blend);
    ih_shape_refresh(self);
}

/* Sets the centre to the points' mean, and returns their covariance times `stretch` squared. */
static double *take_moments(ih_shape *self, size_t count, const double *given, double stretch,
                            ih_pool *pool)
{
    const size_t n = self->dimension;
    double *points = ih_doubles(pool, count * n), *covariance = ih_doubles(pool, n * n);
    memset(self->centre, 0, n * sizeof(double));
    for (size_t i = 0; i < count; i++)
        ih_add_scaled(n, 1 / (double)count, given + i * n, self->centre);
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < n; j++)
            points[i * n + j] =
                (given[i * n + j] - self->centre[j]) * stretch / sqrt((double)count);
    ih_multiply(n, n, count, points, IH_TRANSPOSED, points, IH_AS_IS, covariance);
    return covariance;
}

void ih_shape_learn(ih_shape *self, size_t count, const double *points, double evidence,
                    double old_scale)
{
    IH_SCRATCH(scratch);
    ih_shape_update(self, take_moments(self, count, points, 1, &scratch), evidence, old_scale);
}

void ih_shape_fit(ih_shape *self, const ih_prior *prior, const ih_draws *draws, double stretch)
{
    IH_SCRATCH(scratch);
    const size_t n = self->dimension, count = ih_draws_count(draws);
    /* The shape may span only the first coordinates; the rest then spill into the next row. */
    double *points = ih_doubles(&scratch, count * n + prior->dimension);
    for (size_t i = 0; i < count; i++)
        ih_to_free(prior, ih_draws_point(draws, i), points + i * n);
    ih_shape_update(self, take_moments(self, count, points, stretch, &scratch), INFINITY, 0);
}

void ih_shape_whiten(const ih_shape *self, const double *z, double *w)
{
    const size_t n = self->dimension;
    for (size_t i = 0; i < n; i++) {
        const double *row = self->inverse + i * n;
        double sum = 0;
        for (size_t j = 0; j <= i; j++)
            sum += row[j] * (z[j] - self->centre[j]);
        w[i] = sum;
    }
}

void ih_shape_colour(const ih_shape *self, const double *w, double *z)
{
    ih_packed_apply(&self->colouring, self->centre, w, z);
}

void ih_to_free(const ih_prior *prior, const double *x, double *z)
{
    for (size_t i = 0; i < prior->dimension; i++)
        z[i] = prior->coordinates[i].logarithmic ? log(x[i]) : x[i];
}

double ih_from_free(const ih_prior *prior, const double *z, double *x)
{
    double log_jacobian = 0;
    for (size_t i = 0; i < prior->dimension; i++) {
        x[i] = z[i];
        if (prior->coordinates[i].logarithmic) {
            log_jacobian += z[i];
            x[i] = exp(z[i]);
        }
    }
    return log_jacobian;
}

double ih_propose_white(size_t dimension, const double *w, double scale, ih_random *random,
                        double *proposed)
{
    ih_random_normals(random, dimension, proposed);
    if (scale > 0) {
        for (size_t i = 0; i < dimension; i++)
            proposed[i] = w[i] + scale * proposed[i];
        return 0;
    }
    /* Freedom grows with the dimension, so that the radius varies little more than a Gaussian's. */
    const double d = (double)dimension, freedom = 6 + 2 * d;
    const double stretch = sqrt(freedom / (2 * ih_random_gamma(random, freedom / 2)));
    for (size_t i = 0; i < dimension; i++)
        proposed[i] *= stretch;
    return (freedom + d) / 2 *
           log((freedom + ih_dot(dimension, proposed, proposed)) /
               (freedom + ih_dot(dimension, w, w)));
}

double ih_walk_scale(size_t dimension)
{
    return 2.38 / sqrt((double)dimension);
}

double ih_walk_acceptance(size_t dimension)
{
    return 0.23 + 0.21 / (double)dimension;
}
