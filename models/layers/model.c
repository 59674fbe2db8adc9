/* The layers model as the command sees it. */
#include "models/layers/curve.h"
#include "models/layers/keys.h"

#include "common/text.h"

#include <math.h>
#include <stdlib.h>

static ih_extent extent(const ih_inputs *inputs)
{
    const double first = ih_input(inputs, IH_LAYERS_INNER_RADIUS)->number;
    double last = first;
    for (size_t layer = 0; layer < IH_LAYER_LIMIT; layer++)
        last += ih_input(inputs, IH_LAYER_KEY(layer, IH_THICKNESS))->number;
    return (ih_extent){{-INFINITY, INFINITY}, {{first, last}}, {0, INFINITY}};
}

typedef struct {
    double place, temperature;
} point;

static int by_place(const void *a, const void *b)
{
    const point *left = a, *right = b;
    return (left->place > right->place) - (left->place < right->place);
}

/* Straight lines through the sensors and the held faces; those at one place are averaged. */
static ih_profile start_of(const ih_layers *body, const ih_layout *layout, ih_pool *pool)
{
    point *points = IH_NEW(pool, point, layout->sensors + 2);
    size_t count = 0, knots = 0;
    for (size_t s = 0; layout->start && s < layout->sensors; s++)
        if (!isnan(layout->start[s]) && !(layout->flux && layout->flux[s]))
            points[count++] = (point){layout->places[s][0], layout->start[s]};
    for (size_t end = 0; end < 2; end++)
        if (body->faces[end].held)
            points[count++] = (point){end ? ih_layers_end(body) : body->inner_radius,
                                      ih_profile_at(&body->faces[end].temperature, 0)};
    qsort(points, count, sizeof *points, by_place);
    double *x = ih_doubles(pool, count), *y = ih_doubles(pool, count);
    for (size_t i = 0; i < count; knots++) {
        const size_t first = i;
        x[knots] = points[first].place;
        for (; i < count && points[i].place - x[knots] <= 1e-9 * ih_layers_end(body); i++)
            y[knots] += points[i].temperature;
        y[knots] /= (double)(i - first);
    }
    return (ih_profile){knots, x, y};
}

/* Rows before time 0 read the start. */
static ih_layers_log log_of(const ih_layout *layout, ih_pool *pool)
{
    ih_layers_sensor *sensors = IH_NEW(pool, ih_layers_sensor, layout->sensors);
    for (size_t s = 0; s < layout->sensors; s++)
        sensors[s] = (ih_layers_sensor){layout->places[s][0], layout->flux && layout->flux[s]};
    ih_layers_log log = {layout->rows, layout->axis, layout->sensors, sensors};
    if (layout->rows > 0 && layout->axis[0] < 0) {
        double *times = ih_doubles_copy(pool, layout->axis, layout->rows);
        for (size_t row = 0; row < layout->rows && times[row] < 0; row++)
            times[row] = 0;
        log.times = times;
    }
    return log;
}

static bool starts_from_readings(const ih_inputs *inputs)
{
    return ih_same(ih_input(inputs, IH_LAYERS_INITIAL)->text, "readings");
}

/* The solver does not know where its body came from. */
static int blame(int status, const ih_inputs *inputs, ih_error *error)
{
    if (status != IH_OK)
        ih_error_set(error, ih_input(inputs, IH_LAYERS_NAME)->where, "%s", error->message);
    return status;
}

static int check(const ih_inputs *inputs, const ih_layout *layout, ih_error *error)
{
    IH_SCRATCH(scratch);
    if (!inputs->accepted)
        IH_TRY(ih_layers_check_keys(inputs, error));
    ih_layers body;
    ih_layers_fill(&body, inputs, &scratch);
    if (starts_from_readings(inputs) && start_of(&body, layout, &scratch).count == 0)
        return ih_refuse(error, ih_input(inputs, IH_LAYERS_INITIAL)->where,
                         "initial = readings needs a temperature sensor or a held face");
    return blame(ih_layers_check(&body, &(ih_layers_log){0}, error), inputs, error);
}

static int solve_near(size_t count, const ih_solve_task *tasks, ih_error *error)
{
    IH_SCRATCH(scratch);
    ih_layers *bodies = IH_NEW(&scratch, ih_layers, count);
    ih_layers_log *logs = IH_NEW(&scratch, ih_layers_log, count);
    ih_layers_task *solves = IH_NEW(&scratch, ih_layers_task, count);
    for (size_t i = 0; i < count; i++) {
        ih_layers_fill(&bodies[i], tasks[i].inputs, &scratch);
        if (starts_from_readings(tasks[i].inputs))
            bodies[i].initial = start_of(&bodies[i], tasks[i].layout, &scratch);
        logs[i] = log_of(tasks[i].layout, &scratch);
        solves[i] = (ih_layers_task){&bodies[i], &logs[i], tasks[i].readings};
    }
    return blame(ih_layers_solve_near(count, solves, error), tasks->inputs, error);
}

static int solve(const ih_inputs *inputs, const ih_layout *layout, double *readings,
                 ih_error *error)
{
    return solve_near(1, &(ih_solve_task){inputs, layout, readings}, error);
}

static bool stays_linear(const ih_inputs *inputs, const size_t *unknown_values, size_t key)
{
    for (size_t i = 0; i < IH_LAYERS_KEYS; i++) {
        const ih_profile *profile = &ih_input(inputs, i)->profile;
        if (ih_layers_keys[i].argument == IH_OF_TEMPERATURE &&
            (unknown_values[i] ? unknown_values[i] > 1 : !ih_profile_level(profile)))
            return false;
    }
    for (size_t face = 0; face < 4; face++) {
        const size_t emissivity = IH_FACE_KEY(face, IH_EMISSIVITY);
        if (unknown_values[emissivity] || ih_input(inputs, emissivity)->number > 0)
            return false;
    }
    /* The linear numbers are scales, each of the function before it. */
    return ih_layers_keys[key].kind == IH_FUNCTION || !unknown_values[key - 1];
}

const ih_model ih_layers_model = {
    .name = "layers",
    .summary = "a wall, rod, cylinder or sphere of layers, with any condition on each face",
    .table = {"model", ih_layers_keys, IH_LAYERS_KEYS},
    .axis_column = "time_s",
    .axis_label = "time (s)",
    .reading_label = "temperature (°C)",
    .function_label = "time (s)",
    .coordinates = "x",
    .extent = extent,
    .check = check,
    .solve = solve,
    .many_keys = true,
    .flux_sensors = true,
    .sensors_on_faces = true,
    .refinement = "refinement",
    .stays_linear = stays_linear,
    .derive = ih_layers_derive,
    .solve_near = solve_near,
    .true_units = true,
};
