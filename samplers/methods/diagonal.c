#include "samplers/methods/diagonal.h"

#include "common/linalg.h"

#include <math.h>

static double trace(const ih_quadratic *form)
{
    double sum = 0;
    for (size_t i = 0; i < form->n; i++)
        sum += form->precision[i * (form->n + 1)];
    return sum;
}

/* A singular precision can pass a factorisation by the luck of rounding. Some variance then comes
 * out near 1 / (precision x the machine's epsilon), and means nothing. */
static bool is_rounding(size_t n, const double *basis, const double *diagonal)
{
    double worst = 0;
    for (size_t i = 0; i < n; i++) {
        double variance = 0;
        for (size_t k = 0; k < n; k++)
            variance += basis[k * n + i] * basis[k * n + i];
        worst = fmax(worst, variance * diagonal[i]);
    }
    return worst > 1e13;
}

bool ih_diagonal_make(ih_diagonal *self, ih_quadratic form, const ih_roughness *penalised,
                      ih_pool *pool)
{
    const size_t n = form.n;
    *self = (ih_diagonal){n, form.precision, ih_doubles(pool, n), ih_doubles(pool, n), 1};
    if (penalised) {
        ih_quadratic penalty = ih_quadratic_zero(n, pool);
        self->reference = trace(&form) / (6 * (double)penalised->count);
        ih_quadratic_add_smoothness(&form, penalised, self->reference);
        ih_quadratic_add_smoothness(&penalty, penalised, self->reference);
        self->basis = penalty.precision;
    }
    double *diagonal = ih_doubles(pool, n);
    for (size_t i = 0; i < n; i++)
        diagonal[i] = form.precision[i * (n + 1)];
    if (penalised ? !ih_eigen(n, self->basis, form.precision, self->stiff)
                  : !ih_cholesky(n, self->basis) || !ih_invert_lower(n, self->basis))
        return false;
    /* The penalty leaves n - (count - 2) directions free: make that exact. */
    for (size_t k = 0; penalised && k < n; k++)
        self->stiff[k] = k + penalised->count < n + 2 ? 0 : fmin(1, fabs(self->stiff[k]));
    ih_apply(n, n, self->basis, form.shift, self->shift);
    return !is_rounding(n, self->basis, diagonal);
}
