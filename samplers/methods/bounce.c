#include "samplers/methods/bounce.h"

#include "common/linalg.h"

#include <math.h>

typedef struct {
    size_t n;
    const double *root, *mean;
    const ih_coordinate *box;
    double *offset, *velocity; /* from the mean */
    double **covariance;       /* its rows, each made when its wall is first hit */
    ih_pool *pool;
} trajectory;

/* When a cos t + v sin t first falls to `wall`, as u = tan(t / 2), which makes it a quadratic:
 * gap + 2 v u - (a + wall) u^2 = 0. Infinite when it never does. */
static inline double arrival(double a, double v, double wall)
{
    const double gap = a > wall ? a - wall : 0, pull = a + wall, square = v * v + gap * pull;
    if (!(square >= 0) || (v >= 0 && pull <= 0))
        return INFINITY;
    return v < 0 ? gap / (sqrt(square) - v) : (sqrt(square) + v) / pull;
}

static size_t first_wall(const trajectory *self, double *u)
{
    size_t wall = self->n;
    for (size_t i = 0; i < self->n; i++) {
        const double a = self->offset[i], v = self->velocity[i];
        const double low = self->box[i].low - self->mean[i],
                     high = self->box[i].high - self->mean[i];
        const double down = low > -INFINITY ? arrival(a, v, low) : INFINITY;
        const double up = high < INFINITY ? arrival(-a, -v, -high) : INFINITY;
        if (down < *u || up < *u) {
            *u = down < up ? down : up;
            wall = i;
        }
    }
    return wall;
}

static void turn(const trajectory *self, double u)
{
    const double cosine = (1 - u * u) / (1 + u * u), sine = 2 * u / (1 + u * u);
#pragma omp simd
    for (size_t i = 0; i < self->n; i++) {
        const double a = self->offset[i], v = self->velocity[i];
        self->offset[i] = cosine * a + sine * v;
        self->velocity[i] = cosine * v - sine * a;
    }
}

static void reflect(const trajectory *self, size_t wall)
{
    double *row = self->covariance[wall];
    if (!row) {
        row = self->covariance[wall] = ih_doubles(self->pool, self->n);
        row[wall] = 1;
        ih_solve_lower(self->n, self->root, IH_AS_IS, row);
        ih_solve_lower(self->n, self->root, IH_TRANSPOSED, row);
    }
    ih_add_scaled(self->n, -2 * self->velocity[wall] / row[wall], row, self->velocity);
}

bool ih_bounce(size_t n, const double *root, const double *mean, const ih_coordinate *box,
               ih_random *random, double *x)
{
    IH_SCRATCH(scratch);
    const trajectory self = {n,
                             root,
                             mean,
                             box,
                             ih_doubles_copy(&scratch, x, n),
                             ih_doubles(&scratch, n),
                             IH_NEW(&scratch, double *, n),
                             &scratch};
    ih_add_scaled(n, -1, mean, self.offset);
    ih_random_normals(random, n, self.velocity);
    ih_solve_lower(n, root, IH_TRANSPOSED, self.velocity);
    double remaining = 1; /* tan(pi / 4) */
    for (size_t bounces = 0; bounces < 10000 + 100 * n; bounces++) {
        double u = remaining;
        const size_t wall = first_wall(&self, &u);
        turn(&self, u);
        if (wall == n) {
            for (size_t i = 0; i < n; i++)
                x[i] = fmin(box[i].high, fmax(box[i].low, mean[i] + self.offset[i]));
            return true;
        }
        reflect(&self, wall);
        remaining = (remaining - u) / (1 + remaining * u);
    }
    return false;
}
