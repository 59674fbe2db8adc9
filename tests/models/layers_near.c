#include "tests/support/test.h"

#include "tests/support/bodies.h"

static const double NUDGE = 1e-6;

/* Scales one knot, or all of them. */
static void scale(ih_profile *profile, size_t knot, double factor)
{
    double *y = ih_doubles_copy(pool, profile->y, profile->count);
    for (size_t i = 0; i < profile->count; i++)
        y[i] *= knot == SIZE_MAX || knot == i ? factor : 1;
    profile->y = y;
}

typedef test_body changer(test_body self, size_t direction, double factor);

/* Against central differences of separate, finer solves; as a share of the largest derivative. */
static void expect_derivatives(test_body base, size_t directions, changer *change, double tolerance)
{
    const size_t count = base.log.rows * base.log.sensor_count;
    test_body *bodies = IH_NEW(pool, test_body, directions + 1);
    ih_layers_task *tasks = IH_NEW(pool, ih_layers_task, directions + 1);
    for (size_t i = 0; i <= directions; i++) {
        bodies[i] = i == 0 ? base : change(base, i - 1, 1 + NUDGE);
        tasks[i] = (ih_layers_task){&bodies[i].body, &bodies[i].log, ih_doubles(pool, count)};
    }
    EXPECT_OK(ih_layers_solve_near(directions + 1, tasks, error));
    EXPECT_NEAR(test_miss(&base.log, tasks[0].readings, test_solve_body(&base)), 0, 1e-4);
    base.body.refinement = 2;
    for (size_t d = 0; d < directions; d++) {
        const test_body up = change(base, d, 1.001), down = change(base, d, 0.999);
        const double *high = test_solve_body(&up), *low = test_solve_body(&down);
        double largest = 0, miss = 0;
        for (size_t i = 0; i < count; i++) {
            const double wanted = (high[i] - low[i]) / 0.002;
            largest = fmax(largest, fabs(wanted));
            miss += pow((tasks[d + 1].readings[i] - tasks[0].readings[i]) / NUDGE - wanted, 2);
        }
        EXPECT_NEAR(sqrt(miss / (double)count) / largest, 0, tolerance);
    }
}

static test_body change_quench(test_body self, size_t direction, double factor)
{
    ih_layer *layer = &self.body.layers[0];
    if (direction < 6)
        scale(&self.body.faces[1].h, direction, factor);
    else if (direction < 8)
        scale(direction == 6 ? &layer->k : &layer->rho_cp, 1, factor);
    else if (direction == 8)
        scale(&self.body.initial, 0, factor);
    else if (direction == 9)
        layer->thickness *= factor;
    else
        SENSORS(&self.log, {0}, {0.005 * factor});
    return self;
}

TEST(nearby_quenches_give_the_derivatives)
{
    expect_derivatives(reference_body(4), 11, change_quench, 1e-3);
}

TEST(a_level_curve_has_derivatives_although_it_is_linear)
{
    test_body base = reference_body(4);
    base.body.layers[0].k = POINTS(0, 20, 1000, 20);
    base.body.layers[0].rho_cp = POINTS(0, 4e6, 1000, 4e6);
    base.body.faces[1].h = POINTS(60, 2e3, 300, 2e3, 450, 2e3, 600, 2e3, 720, 2e3, 850, 2e3);
    EXPECT(ih_layers_linear(&base.body));
    expect_derivatives(base, 8, change_quench, 1e-3);
}

static test_body change_board(test_body self, size_t direction, double factor)
{
    ih_face *front = &self.body.faces[0];
    if (direction < 2)
        scale(&front->flux, direction + 1, factor);
    else if (direction == 2)
        front->emissivity *= factor;
    else if (direction == 3)
        scale(&self.body.layers[0].k, SIZE_MAX, factor);
    else /* a knot that moves in time cannot share the steps */
        front->flux = POINTS(0, 0, 10 * factor, 45000, 900, 45000);
    return self;
}

TEST(nearby_boards_give_the_derivatives)
{
    expect_derivatives(reference_body(1), 5, change_board, 1e-3);
}

static test_body change_wall(test_body self, size_t direction, double factor)
{
    if (direction < 2)
        scale(&self.body.faces[0].temperature, 2 * direction, factor);
    else if (direction == 2)
        self.body.layers[1].contact *= factor;
    else
        scale(&self.body.layers[0].k, 1, factor);
    return self;
}

TEST(fluxes_of_a_held_wall_from_a_steady_start_have_derivatives)
{
    test_body wall = reference_body(3);
    wall.body.faces[0] = (ih_face){true, POINTS(0, 100, 10.5, 300, 10.5, 200, 40, 250)};
    wall.body.layers[0].k = POINTS(0, 1.5, 400, 2.5);
    wall.body.steady = true;
    SENSORS(&wall.log, {0, true}, {0.001, true}, {0.012, true});
    expect_derivatives(wall, 4, change_wall, 1e-4);
}

/* A step then holds many rows, which are interpolated alike for every body. */
TEST(a_long_log_has_the_same_readings_and_derivatives)
{
    const test_body sparse = reference_body(4);
    test_body dense = sparse;
    enum { FINER = 40 };
    const size_t sensors = sparse.log.sensor_count;
    dense.log = test_even_rows(FINER * sparse.log.rows, sparse.log.times[0] / FINER);
    test_sensors(&dense.log, sensors, sparse.log.sensors);
    double *found = test_solve_body(&dense);
    for (size_t i = 0; i < sparse.log.rows * sensors; i++)
        found[i] = found[((i / sensors + 1) * FINER - 1) * sensors + i % sensors];
    EXPECT_NEAR(test_miss(&sparse.log, found, test_solve_body(&sparse)), 0, 3e-5);
    expect_derivatives(dense, 8, change_quench, 1e-3);
}

/* The second and third share the first's modes. The fourth has its own. */
TEST(linear_bodies_that_are_solved_together_read_as_they_do_alone)
{
    ih_random random = test_random(0);
    for (int trial = 0; trial < 40; trial++) {
        const test_body base = random_body(&random, true);
        test_body bodies[] = {base, base, base, base};
        ih_layers_task tasks[IH_LENGTH(bodies)];
        scale(&bodies[1].body.initial, SIZE_MAX, 3);
        scale(&bodies[2].body.faces[1].flux, SIZE_MAX, -2);
        scale(&bodies[2].body.layers[0].source, SIZE_MAX, 5);
        scale(&bodies[3].body.faces[1].h, SIZE_MAX, 2);
        for (size_t i = 0; i < IH_LENGTH(bodies); i++)
            tasks[i] = (ih_layers_task){&bodies[i].body, &base.log,
                                        ih_doubles(pool, base.log.rows * base.log.sensor_count)};
        EXPECT_OK(ih_layers_solve_near(IH_LENGTH(tasks), tasks, error));
        for (size_t i = 0; i < IH_LENGTH(bodies); i++)
            EXPECT_NEAR(test_miss(&base.log, tasks[i].readings, test_solve_body(&bodies[i])), 0,
                        1e-12);
    }
}
