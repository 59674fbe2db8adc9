#include "samplers/collapsed/columns.h"

#include "common/linalg.h"

#include <string.h>

ih_columns ih_columns_make(const ih_structure *structure, const double *x, size_t count,
                           ih_pool *pool)
{
    const ih_forward *forward = structure->forward;
    return (ih_columns){
        structure,
        ih_doubles_copy(pool, x, forward->prior->dimension),
        structure->shared,
        .collapsed_count = count,
        .terms = 1,
        .values = ih_doubles(pool, (1 + structure->shared_count) * forward->readings)};
}

/* A linear input takes a long step, which rounding cannot swamp. */
static double probe(const ih_structure *structure, size_t j, double value)
{
    const double stride = ih_stride(structure, j, value);
    if (structure->linear[j])
        return 1024 * stride;
    return 1e-4 * (structure->logarithmic[j] ? fmax(stride, 0.1)
                                             : fmin(stride, fmax(fabs(value), 1e-2 * stride)));
}

static void subtract_observed(const ih_forward *forward, double *readings)
{
    for (size_t i = 0; i < forward->readings; i++)
        readings[i] -= isnan(forward->observed[i]) ? 0 : forward->observed[i];
}

static bool differentiate(const ih_structure *structure, const double *x, size_t j,
                          const double *base, double *column)
{
    IH_SCRATCH(scratch);
    const ih_forward *forward = structure->forward;
    double *moved = ih_doubles_copy(&scratch, x, forward->prior->dimension);
    const double length = probe(structure, j, x[j]);
    for (int side = 1; side >= -1; side -= 2) {
        const double step = side * length;
        moved[j] = ih_stepped(structure, j, x[j], step);
        if (!ih_structure_predict(structure, moved, column))
            continue;
        subtract_observed(forward, column);
        for (size_t i = 0; i < forward->readings; i++)
            column[i] = (column[i] - base[i]) * (1 / step);
        return true;
    }
    return false;
}

/* The columns from `first` on, which must be of nonlinear inputs, by the model's tangents. */
static bool differentiate_together(const ih_columns *self, const double *x, size_t first,
                                   size_t stride, double *values)
{
    IH_SCRATCH(scratch);
    const ih_structure *structure = self->structure;
    const ih_forward *forward = structure->forward;
    const size_t n = forward->prior->dimension, m = forward->readings,
                 count = 2 + self->collapsed_count - first;
    double *points = ih_doubles(&scratch, count * n), *readings = ih_doubles(&scratch, count * m),
           *steps = ih_doubles(&scratch, count);
    for (size_t k = 0; k < count; k++)
        memcpy(points + k * n, x, n * sizeof *x);
    for (size_t k = 1; k < count; k++) {
        const size_t j = self->collapsed[first + k - 2];
        steps[k] = probe(structure, j, x[j]) / 10;
        points[k * n + j] = ih_stepped(structure, j, x[j], steps[k]);
    }
#pragma omp atomic
    *structure->solves += count;
    if (!forward->predict_near(forward->context, count, points, readings))
        return false;
    for (size_t k = 1; k < count; k++)
        for (size_t i = 0; i < m; i++)
            values[(first + k - 1) * stride + i] =
                (readings[k * m + i] - readings[i]) * (1 / steps[k]);
    return true;
}

bool ih_columns_solve(const ih_columns *self, const double *x, size_t first, size_t stride,
                      double *values)
{
    const ih_structure *structure = self->structure;
    if (first == 0) {
        if (!ih_structure_predict(structure, x, values))
            return false;
        subtract_observed(structure->forward, values);
        first = 1;
    }
    size_t end = 1 + self->collapsed_count;
    const size_t first_nonlinear =
        first > structure->linear_count ? first : 1 + structure->linear_count;
    if (structure->forward->predict_near && first_nonlinear < end &&
        differentiate_together(self, x, first_nonlinear, stride, values))
        end = first_nonlinear;
    size_t failures = 0;
#pragma omp parallel for reduction(+ : failures) if (end > first + 1) \
    num_threads(ih_settings_threads(structure->settings, end))
    for (size_t l = first; l < end; l++)
        failures +=
            !differentiate(structure, x, self->collapsed[l - 1], values, values + l * stride);
    return failures == 0;
}

bool ih_columns_fill(ih_columns *self, size_t first)
{
    return ih_columns_solve(self, self->origin, first, self->structure->forward->readings,
                            self->values);
}

void ih_columns_add_locals(const ih_columns *self, const double *x, double *readings)
{
    const ih_structure *structure = self->structure;
    for (size_t l = 0; l < structure->local_count; l++) {
        const size_t j = structure->locals[l];
        const ih_effect *effect = &structure->forward->effects[j];
        for (size_t row = 0; row < structure->rows; row++)
            readings[row * structure->sensors + effect->sensor] +=
                (x[j] - self->origin[j]) * effect->column[row];
    }
}

void ih_columns_move(ih_columns *self, const double *x)
{
    const ih_structure *structure = self->structure;
    const ih_forward *forward = structure->forward;
    for (size_t l = 0; l < self->collapsed_count; l++) {
        const size_t j = self->collapsed[l];
        ih_add_scaled(forward->readings, ih_step_between(structure, j, self->origin[j], x[j]),
                      self->values + (1 + l) * forward->readings, self->values);
    }
    ih_columns_add_locals(self, x, self->values);
    for (size_t j = 0; j < forward->prior->dimension; j++)
        self->origin[j] = x[j];
}
