/* A logger that averages, and reads late or early. It sees straight lines between the fine rows,
 * which are level beyond their ends. */
#include "tool/problem/instruments.h"

typedef struct {
    const ih_fine_rows *fine;
    const double *values; /* at the fine rows, `stride` apart */
    size_t stride;
    size_t row;      /* the last that is not after the time asked for */
    double integral; /* up to that row, of the values less the first */
} reader;

/* For times that do not fall. Sets the integral of the values less the first, up to that time. */
static double read_at(reader *self, double time, double *integral)
{
    const double *times = self->fine->times, first = self->values[0];
    const double *value = self->values + self->row * self->stride;
    for (; self->row + 1 < self->fine->count && times[self->row + 1] <= time; self->row++) {
        self->integral += (times[self->row + 1] - times[self->row]) *
                          ((*value + value[self->stride]) / 2 - first);
        value += self->stride;
    }
    const double past = time - times[self->row];
    const bool inside = past > 0 && self->row + 1 < self->fine->count;
    const double rise =
        inside ? (value[self->stride] - *value) * past / (times[self->row + 1] - times[self->row])
               : 0;
    *integral = self->integral + past * (*value + rise / 2 - first);
    return *value + rise;
}

void ih_log_late(const ih_fine_rows *fine, const ih_layout *layout, size_t sensor, ih_timing timing,
                 const double *truth, double *readings)
{
    IH_SCRATCH(scratch);
    if (timing.delay == 0 && timing.averaging == 0) {
        ih_lag(fine, layout, sensor, timing.lag, truth, readings);
        return;
    }
    const size_t stride = layout->sensors;
    if (timing.lag > 0) {
        double *lagged = ih_doubles(&scratch, fine->count * stride);
        ih_lag(fine, &(ih_layout){fine->count, fine->times, stride}, sensor, timing.lag, truth,
               lagged);
        truth = lagged;
    }
    reader end = {fine, truth + sensor, stride}, start = end;
    for (size_t row = 0; row < layout->rows; row++) {
        const double time = layout->axis[row] - timing.delay;
        double until_end = 0, until_start = 0, *reading = &readings[row * stride + sensor];
        *reading = read_at(&end, time, &until_end);
        if (timing.averaging > 0) {
            read_at(&start, time - timing.averaging, &until_start);
            *reading = truth[sensor] + (until_end - until_start) / timing.averaging;
        }
    }
}
