#include "samplers/surrogate/kriging.h"

#include "common/linalg.h"
#include "samplers/tuning.h"

#include <math.h>
#include <string.h>

ih_kernel ih_kernel_make(size_t inputs, double length, ih_pool *pool)
{
    const ih_kernel self = {inputs, ih_doubles(pool, inputs), ih_doubles(pool, inputs),
                            ih_least_nugget};
    for (size_t j = 0; j < inputs; j++)
        self.scales[j] = 1 / length;
    return self;
}

static double box_cox(const ih_kernel *self, size_t j, double u)
{
    const double power = self->powers[j];
    return self->scales[j] * (power == 0 ? u : expm1(power * u) / power);
}

static double *transformed(const ih_kernel *self, size_t count, const double *points, ih_pool *pool)
{
    double *centres = ih_doubles(pool, self->inputs * count);
    for (size_t i = 0; i < self->inputs * count; i++)
        centres[i] = box_cox(self, i / count, points[i]);
    return centres;
}

/* Between each of the centres and w, whose numbers are `stride` apart. */
IH_VECTORISED static void kernels(size_t inputs, size_t count, const double *centres,
                                  const double *w, size_t stride, double *restrict row)
{
#pragma omp simd
    for (size_t i = 0; i < count; i++)
        row[i] = 1;
    for (size_t j = 0; j < inputs; j++, centres += count) {
        const double at = w[j * stride];
#pragma omp simd
        for (size_t i = 0; i < count; i++)
            row[i] += (centres[i] - at) * (centres[i] - at);
    }
#pragma omp simd
    for (size_t i = 0; i < count; i++)
        row[i] = 1 / row[i];
}

/* The kernels' matrix is K = L L', and the trend's functions at the points are the rows of F. The
 * rows of Q = T F L'^-1 are orthonormal, and T is lower triangular. Then values y have the trend
 * T' Q L^-1 y, and the kernels' weights P y, where P = L'^-1 (I - Q'Q) L^-1. */
typedef struct {
    size_t count, trends;
    double *centres, *lower, *q, *t;
} factors;

/* Takes the first `rows` of Q out of v, and adds that much of each row of T to `shares`. Twice
 * over, since once leaves too much where v nearly lies among them. */
static void project_out(const factors *self, size_t rows, double *v, double sign, double *shares)
{
    for (size_t pass = 0; pass < 2 * rows; pass++) {
        const size_t a = pass % rows;
        const double along = ih_dot(self->count, self->q + a * self->count, v);
        ih_add_scaled(self->count, -along, self->q + a * self->count, v);
        ih_add_scaled(self->trends, sign * along, self->t + a * self->trends, shares);
    }
}

static bool factor(factors *self, const ih_kernel *kernel, ih_sample_values table, ih_pool *pool)
{
    const size_t count = table.count, trends = kernel->inputs + 1;
    *self = (factors){count,
                      trends,
                      transformed(kernel, count, table.points, pool),
                      ih_doubles(pool, count * count),
                      ih_doubles(pool, trends * count),
                      ih_doubles(pool, trends * trends)};
    for (size_t i = 0; i < count; i++) {
        kernels(kernel->inputs, count, self->centres, self->centres + i, count,
                self->lower + i * count);
        self->lower[i * (count + 1)] += kernel->nugget + ih_rounding_nugget * (double)count;
        self->q[i] = 1;
    }
    memcpy(self->q + count, self->centres, kernel->inputs * count * sizeof(double));
    if (count < trends || !ih_cholesky(count, self->lower))
        return false;
    for (size_t a = 0; a < trends; a++) {
        double *q = self->q + a * count, *t = self->t + a * trends;
        ih_solve_lower(count, self->lower, IH_AS_IS, q);
        const double before = ih_dot(count, q, q);
        t[a] = 1;
        project_out(self, a, q, -1, t);
        const double after = ih_dot(count, q, q), scale = 1 / sqrt(after);
        if (!(after > 1e-24 * before))
            return false;
        for (size_t i = 0; i < count; i++)
            q[i] *= scale;
        for (size_t b = 0; b <= a; b++)
            t[b] *= scale;
    }
    return true;
}

bool ih_kriging_fit(ih_kriging *self, const ih_kernel *kernel, ih_sample_values table,
                    ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const size_t n = kernel->inputs, count = table.count, width = count + n;
    factors parts;
    if (!factor(&parts, kernel, table, &scratch))
        return false;
    double *weights = ih_doubles(&scratch, table.outputs * width),
           *offsets = ih_doubles(pool, table.outputs);
    for (size_t o = 0; o < table.outputs; o++) {
        const double *values = table.values + o * count;
        double *row = weights + o * width, *trend = ih_doubles(&scratch, n + 1);
        /* Less the first value, so that a constant output is exact. */
        for (size_t i = 0; i < count; i++)
            row[i] = values[i] - *values;
        ih_solve_lower(count, parts.lower, IH_AS_IS, row);
        project_out(&parts, n + 1, row, 1, trend);
        ih_solve_lower(count, parts.lower, IH_TRANSPOSED, row);
        memcpy(row + count, trend + 1, n * sizeof *row);
        offsets[o] = *values + *trend;
    }
    *self = (ih_kriging){{n, ih_doubles_copy(pool, kernel->scales, n),
                          ih_doubles_copy(pool, kernel->powers, n), kernel->nugget},
                         count,
                         ih_doubles_copy(pool, parts.centres, n * count),
                         offsets,
                         ih_packed_make(table.outputs, width, weights, pool)};
    return true;
}

void ih_kriging_predict(const ih_kriging *self, const double *u, double *work, double *outputs)
{
    double *w = work + self->count;
    for (size_t j = 0; j < self->kernel.inputs; j++)
        w[j] = box_cox(&self->kernel, j, u[j]);
    kernels(self->kernel.inputs, self->count, self->centres, w, 1, work);
    ih_packed_apply(&self->weights, self->offsets, work, outputs);
}

/* Left out, point i is missed by (P y)_i / P_ii (Dubrule 1983). With M = (I - Q'Q) L^-1, P is M'M.
 */
double ih_kernel_cross_validate(const ih_kernel *kernel, ih_sample_values table)
{
    IH_SCRATCH(scratch);
    const size_t count = table.count, outputs = table.outputs;
    factors parts;
    if (!factor(&parts, kernel, table, &scratch) || !ih_invert_lower(count, parts.lower))
        return INFINITY;
    double *m = parts.lower, *along = ih_doubles(&scratch, (parts.trends + outputs) * count),
           *misses = ih_doubles(&scratch, (count + outputs) * count), sum = 0;
    ih_multiply(parts.trends, count, count, parts.q, IH_AS_IS, m, IH_AS_IS, along);
    ih_multiply(count, count, parts.trends, parts.q, IH_TRANSPOSED, along, IH_AS_IS, misses);
    ih_add_scaled(count * count, -1, misses, m);
    ih_multiply(outputs, count, count, table.values, IH_AS_IS, m, IH_TRANSPOSED, along);
    ih_multiply(count, outputs, count, m, IH_TRANSPOSED, along, IH_TRANSPOSED, misses);
    for (size_t i = 0; i < count; i++) {
        double diagonal = 0;
        for (size_t k = 0; k < count; k++)
            diagonal += m[k * count + i] * m[k * count + i];
        sum += log(1e-20 + ih_dot(outputs, misses + i * outputs, misses + i * outputs) /
                               (diagonal * diagonal));
    }
    return isnan(sum) ? INFINITY : sum / (double)count;
}

/* Returns `count` when none is left. */
static size_t least_sure(size_t count, const double *variances, const double *weights,
                         const bool *taken)
{
    size_t best = count;
    for (size_t i = 0; i < count; i++)
        if (!taken[i] && weights[i] > 0 &&
            (best == count ||
             fabs(variances[i]) * weights[i] > fabs(variances[best]) * weights[best]))
            best = i;
    return best;
}

/* Cholesky's factorisation with pivoting, of the kernel plus one for the trend. Its remaining
 * diagonal is the variance (De Marchi, Schaback and Wendland 2005). */
size_t ih_kernel_pick(const ih_kernel *self, size_t known, size_t count, const double *points,
                      const double *weights, size_t wanted, size_t *picked, double *variances)
{
    IH_SCRATCH(scratch);
    const double *centres = transformed(self, count, points, &scratch);
    double *rows = ih_doubles(&scratch, (known + wanted) * count);
    for (size_t i = 0; i < count; i++) {
        variances[i] = 1;
        for (size_t j = 0; j < self->inputs; j++)
            variances[i] += ih_trend_variance * pow(centres[j * count + i], 2);
    }
    bool *taken = IH_NEW(&scratch, bool, count);
    for (size_t t = 0; t < known + wanted; t++) {
        const size_t pivot = t < known ? t
                                       : known + least_sure(count - known, variances + known,
                                                            weights, taken + known);
        double *row = rows + t * count;
        if (pivot == count)
            return t - known;
        if (t >= known)
            picked[t - known] = pivot - known;
        kernels(self->inputs, count, centres, centres + pivot, count, row);
        /* A chain repeats its states. */
        for (size_t i = 0; i < count; i++)
            taken[i] |= row[i] == 1;
        for (size_t j = 0; j < self->inputs; j++)
            ih_add_scaled(count, ih_trend_variance * centres[j * count + pivot],
                          centres + j * count, row);
        for (const double *earlier = rows; earlier != row; earlier += count)
            ih_add_scaled(count, -earlier[pivot], earlier, row);
        const double scale = 1 / sqrt(fabs(variances[pivot]) + self->nugget +
                                      ih_rounding_nugget * (double)(known + wanted));
        for (size_t i = 0; i < count; i++) {
            row[i] *= scale;
            variances[i] -= row[i] * row[i];
        }
    }
    return wanted;
}
