#include "samplers/posterior/forward.h"

#include "samplers/posterior/likelihood.h"

#include <math.h>

size_t ih_forward_scale(const ih_forward *self, size_t reading)
{
    return self->period ? self->scales[reading % self->period] : IH_NONE;
}

double ih_forward_sd(const ih_forward *self, size_t reading, const double *x)
{
    const size_t scale = ih_forward_scale(self, reading);
    return self->sds[reading] * (scale == IH_NONE ? 1 : x[scale]);
}

bool ih_forward_scales_alike(const ih_forward *self)
{
    for (size_t i = 1; i < self->period; i++)
        if (self->scales[i] != self->scales[0])
            return false;
    return true;
}

ih_filter ih_forward_filter(const ih_forward *self, size_t sensor, const double *x, double scale)
{
    if (!self->slow)
        return ih_filter_make((ih_process){0});
    const ih_slow_part *part = &self->slow->parts[sensor];
    return ih_filter_make(ih_process_make(self->slow, part->power_law,
                                          ih_parameter_at(part->sd, x) / scale,
                                          ih_parameter_at(part->shape, x)));
}

static double correlated_log_likelihood(const ih_forward *self, const double *x,
                                        const double *predicted)
{
    double sum = 0;
    for (size_t s = 0; s < self->period; s++) {
        const double scale = self->scales[s] == IH_NONE ? 1 : x[self->scales[s]];
        ih_filter filter = ih_forward_filter(self, s, x, scale);
        if (!(scale > 0 && ih_parameter_at(self->slow->parts[s].shape, x) > 0))
            return -INFINITY;
        double squares = 0, state[IH_SLOW_TERMS] = {0};
        size_t count = 0;
        for (size_t i = s, row = 0; i < self->readings; i += self->period, row++) {
            ih_filter_pass(&filter, self->slow->gaps[row]);
            if (isnan(self->observed[i]))
                continue;
            ih_filter_step(&filter, self->sds[i]);
            squares += pow(ih_filter_whiten(&filter, state, self->observed[i] - predicted[i]), 2);
            count++;
        }
        sum +=
            ih_gaussian_log_density(count, squares, scale) - ih_filter_log_determinant(&filter) / 2;
    }
    return sum;
}

double ih_forward_whiten(const ih_forward *self, const double *x, size_t width, double *rows)
{
    double log_determinant = 0;
    for (size_t s = 0; s < self->period; s++) {
        IH_SCRATCH(scratch);
        ih_filter filter = ih_forward_filter(self, s, x, 1);
        double *state = ih_doubles(&scratch, width * IH_SLOW_TERMS);
        const double scale = self->scales[s] == IH_NONE ? 1 : x[self->scales[s]];
        for (size_t i = s, row = 0; i < self->readings; i += self->period, row++) {
            ih_filter_pass(&filter, ih_forward_gap(self, row));
            if (isnan(self->observed[i]))
                continue;
            ih_filter_step(&filter, self->sds[i] * scale);
            for (size_t c = 0; c < width; c++)
                rows[i * width + c] =
                    ih_filter_whiten(&filter, state + c * IH_SLOW_TERMS, rows[i * width + c]);
        }
        log_determinant += ih_filter_log_determinant(&filter);
    }
    return log_determinant;
}

double ih_forward_squares(const ih_forward *self, const double *x, const double *values)
{
    IH_SCRATCH(scratch);
    double *white = ih_doubles_copy(&scratch, values, self->readings), sum = 0;
    ih_forward_whiten(self, x, 1, white);
    for (size_t i = 0; i < self->readings; i++)
        sum += isnan(self->observed[i]) ? 0 : white[i] * white[i];
    return sum;
}

double ih_forward_log_likelihood(const ih_forward *self, const double *x, const double *predicted)
{
    if (self->slow)
        return correlated_log_likelihood(self, x, predicted);
    const size_t period = self->period ? self->period : 1;
    double sum = 0;
    for (size_t first = 0; first < period; first++) {
        const size_t index = ih_forward_scale(self, first);
        const double scale = index == IH_NONE ? 1 : x[index];
        double squares = 0;
        size_t count = 0;
        for (size_t i = first; i < self->readings; i += period) {
            if (isnan(self->observed[i]))
                continue;
            squares += pow((self->observed[i] - predicted[i]) / self->sds[i], 2);
            count++;
        }
        if (!(scale > 0))
            return -INFINITY;
        sum += ih_gaussian_log_density(count, squares, scale);
    }
    return sum;
}

bool ih_forward_derivatives(const ih_forward *self, const double *x, const double *predicted,
                            double *rows)
{
    IH_SCRATCH(scratch);
    double *moved = ih_doubles_copy(&scratch, x, self->prior->dimension);
    for (size_t j = 0; j < self->inputs; j++) {
        const ih_coordinate *range = &self->prior->coordinates[j];
        double *row = rows + j * self->readings;
        double step =
            fmax(1e-4, self->difference_step) *
            fmin(range->spread, range->logarithmic ? 1 : fmax(fabs(x[j]), 1e-3 * range->spread));
        bool solved = false;
        for (int side = 0; side < 2 && !solved; side++) {
            step = side ? -step : step;
            moved[j] = range->logarithmic ? x[j] * exp(step) : x[j] + step;
            solved = self->predict(self->context, moved, row);
        }
        if (!solved)
            return false;
        moved[j] = x[j];
        for (size_t i = 0; i < self->readings; i++)
            row[i] = (row[i] - predicted[i]) / step;
    }
    return true;
}
