#include "models/disc/disc.h"

#include "models/convolution.h"
#include "models/disc/rim.h"

#include <string.h>

/* Nothing that lies d away is felt before sqrt(alpha t) = d / UNFELT. */
static const double UNFELT = 8.5;

static double quickest_spread(const ih_disc *self, double t)
{
    double alpha = 0;
    for (size_t l = 0; l < self->layer_count; l++)
        alpha = fmax(alpha, self->layers[l].k_radial / self->layers[l].rho_cp);
    return sqrt(alpha * t);
}

/* The Laplace transform of the sensor's rise, for a joule that enters the body at t = 0. */
static void find_transfer(const ih_stack *stack, const ih_pattern *source, const ih_pattern *sensor,
                          const ih_contour *contour, ih_transform *transfer)
{
    IH_SCRATCH(scratch);
    const ih_disc *disc = stack->disc;
    const double spread = quickest_spread(disc, contour->last);
    const bool feels_rim = 2 * disc->radius - ih_radial_span(source, sensor) < UNFELT * spread;
    const ih_radial_problem radial = {source,
                                      sensor,
                                      feels_rim ? disc->radius : INFINITY,
                                      ih_rim_mean_loss(disc),
                                      spread,
                                      ih_stack_separation(stack).length};
    memset(transfer, 0, sizeof *transfer);
    ih_stack_add_transfer(stack, ih_wavenumbers_choose(&radial, &scratch), contour, transfer);
    if (feels_rim)
        ih_rim_add_correction(stack, source, sensor, contour, transfer);
}

/* The same for the source's own mean, which lies behind its resistance. */
static void find_own_transfer(const ih_disc *self, const ih_pattern *source,
                              const ih_contour *contour, ih_transform *transfer)
{
    const ih_stack stack = ih_stack_make(self, ih_disc_depth_after(self, self->source.after));
    find_transfer(&stack, source, source, contour, transfer);
    for (size_t node = 0; node < contour->count; node++)
        transfer->re[node] += self->source.resistance;
}

/* Of a joule that is released in the source, 1 / (1 + capacity s own) enters the body. */
static void hold_back(double capacity, const ih_contour *contour, const ih_transform *own,
                      ih_transform *transfer)
{
    for (size_t node = 0; node < contour->count; node++) {
        const ih_complex stored = ih_scaled(
            capacity, ih_times(ih_transform_at(&contour->s, node), ih_transform_at(own, node)));
        ih_transform_set(transfer, node,
                         ih_times(ih_transform_at(transfer, node),
                                  ih_reciprocal((ih_complex){1 + stored.re, stored.im})));
    }
}

/* From a corner of the power to the next row. */
static double shortest_lag(const ih_history *history)
{
    double shortest = INFINITY;
    size_t row = 0;
    for (size_t corner = 0; corner <= history->count; corner++) {
        const double t = corner ? history->pieces[corner - 1].to : history->pieces->from;
        while (row < history->rows && history->times[row] <= t)
            row++;
        if (row < history->rows && history->times[row] - t < shortest)
            shortest = history->times[row] - t;
    }
    return shortest;
}

static size_t form_of(const ih_layout *layout, size_t sensor)
{
    return layout->forms ? layout->forms[sensor] : IH_POINT_SENSOR;
}

static double depth_of(const ih_disc *self, const ih_layout *layout, size_t sensor)
{
    return form_of(layout, sensor) == IH_SOURCE_SENSOR
               ? ih_disc_depth_after(self, self->source.after)
               : layout->places[sensor][1];
}

static double first_arrival(const ih_disc *self, const ih_layout *layout)
{
    double root_time = INFINITY;
    for (size_t s = 0; s < layout->sensors; s++) {
        const ih_stack stack = ih_stack_make(self, depth_of(self, layout, s));
        root_time = fmin(root_time, ih_stack_separation(&stack).root_time);
    }
    return pow(root_time / UNFELT, 2);
}

static void set_readings(const ih_disc *self, const ih_layout *layout, const double *rises,
                         double *readings)
{
    const double initial = self->initial, scale = self->source.scale;
    const size_t rows = layout->rows, sensors = layout->sensors;
#pragma omp simd
    for (size_t row = 0; row < rows; row++)
        readings[row * sensors] = initial + scale * rises[row];
}

static void find_rises(const ih_disc *self, const ih_layout *layout, const ih_history *history,
                       double *readings)
{
    IH_SCRATCH(scratch);
    const ih_convolution convolution = ih_convolution_plan(*history, &scratch);
    const ih_pattern source = ih_pattern_of_source(&self->source, &scratch);
    const double lag = shortest_lag(history), arrival = first_arrival(self, layout);
    ih_contour contour;
    ih_contour_make(&contour, fmax(lag, arrival),
                    layout->axis[layout->rows - 1] - history->pieces->from, arrival >= lag);
    bool needs_own = self->source.capacity > 0;
    for (size_t s = 0; s < layout->sensors; s++)
        needs_own |= form_of(layout, s) == IH_SOURCE_SENSOR;
    ih_transform own = {0}, transfer;
    if (needs_own)
        find_own_transfer(self, &source, &contour, &own);
    double *rises = ih_pool_reserve(&scratch, layout->rows, sizeof *rises);
    for (size_t s = 0; s < layout->sensors; s++) {
        const size_t form = form_of(layout, s);
        if (form == IH_SOURCE_SENSOR) {
            transfer = own;
        } else {
            const ih_stack stack = ih_stack_make(self, layout->places[s][1]);
            const ih_pattern sensor =
                (form == IH_SPOT_SENSOR ? ih_pattern_of_spot : ih_pattern_of_circle)(
                    fmax(0, fmin(layout->places[s][0], self->radius)), &scratch);
            find_transfer(&stack, &source, &sensor, &contour, &transfer);
        }
        hold_back(self->source.capacity, &contour, &own, &transfer);
        ih_response response;
        ih_contour_invert(&contour, &transfer, &response);
        ih_convolve(&convolution, &response, rises);
        set_readings(self, layout, rises, readings + s);
    }
}

void ih_disc_solve(const ih_disc *self, const ih_layout *layout, double *readings)
{
    IH_SCRATCH(scratch);
    const ih_history history = ih_history_of(&self->source.power, 0, INFINITY, layout, &scratch);
    if (history.count > 0)
        find_rises(self, layout, &history, readings);
    else
        for (size_t i = 0; i < layout->rows * layout->sensors; i++)
            readings[i] = self->initial;
}
