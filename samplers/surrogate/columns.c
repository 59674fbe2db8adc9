#include "samplers/surrogate/columns.h"

#include "common/linalg.h"

#include <string.h>

ih_columns ih_columns_make(const ih_structure *structure, const double *x, size_t count,
                           ih_pool *pool)
{
    const ih_forward *forward = structure->forward;
    return (ih_columns){structure, ih_doubles_copy(pool, x, forward->prior->dimension), count,
                        ih_doubles(pool, (1 + structure->shared_count) * forward->readings)};
}

/* A linear input takes a long step, which rounding cannot swamp. */
static double probe(const ih_structure *structure, size_t j, double value)
{
    const double stride = ih_stride(structure, j, value);
    if (structure->linear[j])
        return 1024 * stride;
    if (structure->forward->difference_step > 0)
        return structure->forward->difference_step * ih_natural_unit(structure, j, value);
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

/* Columns `first` to just before `end`, from one call: the model then shares the work that they
 * have in common. Its differences are smooth, so a nonlinear input's step can be shorter. The
 * readings at x come with them, and are kept if `first` is 0. */
static bool solve_together(const ih_columns *self, const double *x, size_t first, size_t end,
                           double *values)
{
    IH_SCRATCH(scratch);
    const ih_structure *structure = self->structure;
    const ih_forward *forward = structure->forward;
    const size_t n = forward->prior->dimension, m = forward->readings,
                 skipped = first ? first - 1 : 0, count = end - skipped;
    double *points = ih_doubles(&scratch, count * n), *steps = ih_doubles(&scratch, count),
           *base = values + skipped * m,
           *displaced = ih_doubles_copy(&scratch, base, first ? m : 0);
    for (size_t k = 0; k < count; k++)
        memcpy(points + k * n, x, n * sizeof *x);
    for (size_t k = 1; k < count; k++) {
        const size_t j = structure->shared[skipped + k - 1];
        steps[k] = probe(structure, j, x[j]) /
                   (structure->linear[j] || forward->difference_step > 0 ? 1 : 10);
        points[k * n + j] = ih_stepped(structure, j, x[j], steps[k]);
    }
#pragma omp atomic
    *structure->solves += count;
    const bool solved = forward->predict_near(forward->context, count, points, base);
    for (size_t k = 1; solved && k < count; k++)
        for (size_t i = 0; i < m; i++)
            base[k * m + i] = (base[k * m + i] - base[i]) * (1 / steps[k]);
    if (first)
        memcpy(base, displaced, m * sizeof *base);
    else
        subtract_observed(forward, base);
    return solved;
}

bool ih_columns_solve(const ih_columns *self, const double *x, size_t first, double *values)
{
    const ih_structure *structure = self->structure;
    const size_t readings = structure->forward->readings, end = 1 + self->collapsed_count;
    if (first == end ||
        (structure->forward->predict_near && solve_together(self, x, first, end, values)))
        return true;
    if (first == 0) {
        if (!ih_structure_predict(structure, x, values))
            return false;
        subtract_observed(structure->forward, values);
        first = 1;
    }
    size_t failures = 0;
#pragma omp parallel for reduction(+ : failures) if (end > first + 1) \
    num_threads(ih_settings_threads(structure->settings, end))
    for (size_t l = first; l < end; l++)
        failures +=
            !differentiate(structure, x, structure->shared[l - 1], values, values + l * readings);
    return failures == 0;
}

bool ih_columns_fill(ih_columns *self, size_t first)
{
    return ih_columns_solve(self, self->origin, first, self->values);
}

static void add_locals(const ih_columns *self, const double *x, double *readings)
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
        const size_t j = structure->shared[l];
        ih_add_scaled(forward->readings, ih_step_between(structure, j, self->origin[j], x[j]),
                      self->values + (1 + l) * forward->readings, self->values);
    }
    add_locals(self, x, self->values);
    for (size_t j = 0; j < forward->prior->dimension; j++)
        self->origin[j] = x[j];
}

void ih_columns_inputs(const ih_columns *self, const double *x, double *u)
{
    const ih_structure *structure = self->structure;
    for (size_t l = structure->linear_count; l < structure->shared_count; l++) {
        const size_t j = structure->shared[l];
        *u++ = ih_step_between(structure, j, self->origin[j], x[j]) /
               ih_natural_unit(structure, j, self->origin[j]);
    }
}

void ih_columns_amplitudes(const ih_columns *self, const double *x, double *work,
                           double *amplitudes)
{
    if (!self->kriging) {
        for (size_t l = 0; l <= self->collapsed_count; l++)
            amplitudes[l] = 1;
        return;
    }
    ih_columns_inputs(self, x, work);
    ih_kriging_predict(self->kriging, work, work + self->kriging->kernel.inputs, amplitudes);
}

void ih_columns_multipliers(const ih_columns *self, const double *x, double *work, double *row)
{
    const ih_structure *structure = self->structure;
    ih_columns_amplitudes(self, x, work, row);
    for (size_t l = 0; l < self->collapsed_count; l++) {
        const size_t j = structure->shared[l];
        const double step = ih_step_between(structure, j, self->origin[j], x[j]);
        for (size_t c = ih_block_start(self, 1 + l); c < ih_block_start(self, 2 + l); c++)
            row[c] *= step;
    }
    for (size_t l = 0; l < structure->local_count; l++)
        row[ih_columns_count(self) + l] =
            x[structure->locals[l]] - self->origin[structure->locals[l]];
}
