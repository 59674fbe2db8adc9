#include "tests/support/bodies.h"

#include <math.h>
#include <string.h>

const char *const reference_body_names[REFERENCE_BODIES] = {"bar",    "board",  "borehole",
                                                            "coated", "quench", "sphere"};

ih_profile test_points(size_t count, const double *pairs)
{
    double *x = ih_doubles(pool, count), *y = ih_doubles(pool, count);
    for (size_t i = 0; i < count; i++) {
        x[i] = pairs[2 * i];
        y[i] = pairs[2 * i + 1];
    }
    return (ih_profile){count, x, y};
}

void test_sensors(ih_layers_log *log, size_t count, const ih_layers_sensor *sensors)
{
    log->sensor_count = count;
    log->sensors = memcpy(IH_NEW(pool, ih_layers_sensor, count), sensors, count * sizeof *sensors);
}

ih_layers_log test_even_rows(size_t rows, double step)
{
    double *times = ih_doubles(pool, rows);
    for (size_t i = 0; i < rows; i++)
        times[i] = (double)(i + 1) * step;
    return (ih_layers_log){rows, times};
}

/* With as many knots as a case file's functions get. */
static ih_profile tabulated(double (*function)(double), double low, double high, size_t count)
{
    double *x = ih_doubles(pool, count), *y = ih_doubles(pool, count);
    for (size_t i = 0; i < count; i++) {
        x[i] = low + (high - low) * (double)i / (double)(count - 1);
        y[i] = function(x[i]);
    }
    return (ih_profile){count, x, y};
}

static double bar_swing(double time)
{
    return 50 + 10 * sin(2 * M_PI * time / 300);
}

static double board_k(double temperature)
{
    return 0.04 + 5e-5 * temperature + 6e-8 * temperature * temperature;
}

test_body reference_body(size_t which)
{
    test_body self;
    if (which == 0) {
        self = (test_body){{IH_PLANE,
                            0,
                            1,
                            {{0.3, LEVEL(120), LEVEL(3.2e6)}},
                            {{true, tabulated(bar_swing, 0, 900, 12290)}, {true, LEVEL(26)}},
                            12 * 200,
                            LEVEL(21),
                            .initial = POINTS(0, 50, 0.3, 26)},
                           test_even_rows(60, 15)};
        SENSORS(&self.log, {0.03}, {0.09}, {0.18}, {0, true}, {0.3, true});
    } else if (which == 1) {
        self = (test_body){
            {IH_PLANE,
             0,
             1,
             {{0.025, tabulated(board_k, -273, 3000, 2049), POINTS(0, 2.2e5, 3000, 5.8e5)}},
             {{.flux = POINTS(0, 0, 10, 45000, 900, 45000),
               .ambient = LEVEL(20),
               .h = LEVEL(10),
               .emissivity = 0.92},
              {.ambient = LEVEL(20), .h = LEVEL(8)}},
             .initial = LEVEL(20)},
            test_even_rows(45, 20)};
        SENSORS(&self.log, {0}, {0.005}, {0.01}, {0.02});
    } else if (which == 2) {
        self = (test_body){{IH_CYLINDER,
                            0.02,
                            2,
                            {{0.04, LEVEL(1.2), LEVEL(3.5e6)}, {0.8, LEVEL(2.6), LEVEL(2.4e6)}},
                            {{.flux = LEVEL(450)}},
                            .initial = LEVEL(12)},
                           test_even_rows(48, 1800)};
        SENSORS(&self.log, {0.02}, {0.06}, {0.22});
    } else if (which == 3) {
        self = (test_body){
            {IH_PLANE,
             0,
             2,
             {{0.002, LEVEL(1.5), LEVEL(2.2e6)}, {0.01, LEVEL(45), LEVEL(3.7e6), .contact = 2e-4}},
             {{.flux = POINTS(0, 0, 5, 30000, 20, 30000, 25, 0, 60, 0)},
              {.ambient = LEVEL(12), .h = LEVEL(800)}},
             .initial = LEVEL(20)},
            test_even_rows(60, 1)};
        SENSORS(&self.log, {0}, {0.001}, {0.007}, {0.012});
    } else if (which == 4) {
        self = (test_body){
            {IH_CYLINDER,
             0,
             1,
             {{0.00625, POINTS(0, 14.5, 1000, 30.5), POINTS(0, 3.7e6, 1000, 5.5e6)}},
             {{0},
              {.ambient = LEVEL(50),
               .h = POINTS(60, 350, 300, 600, 450, 2600, 600, 3400, 720, 500, 850, 350)}},
             .initial = LEVEL(850)},
            test_even_rows(80, 0.5)};
        SENSORS(&self.log, {0}, {0.005});
    } else {
        self = (test_body){{IH_SPHERE,
                            0,
                            1,
                            {{0.02, LEVEL(15), LEVEL(3.9e6)}},
                            {{0}, {.ambient = LEVEL(60), .h = LEVEL(1500)}},
                            .initial = LEVEL(5)},
                           test_even_rows(50, 2)};
        SENSORS(&self.log, {0}, {0.01}, {0.02});
    }
    return self;
}

typedef struct {
    ih_random *random;
    bool linear;
    double duration, conductance; /* typical of the body */
} dice;

static double between(dice *self, double low, double high)
{
    return low + (high - low) * ih_random_uniform(self->random);
}

static double decades(dice *self, double low, double high)
{
    return exp(between(self, log(low), log(high)));
}

static bool chance(dice *self, double share)
{
    return between(self, 0, 1) < share;
}

/* A constant, or two ramps with a jump between them. */
static ih_profile random_drive(dice *self, double size)
{
    double y[4];
    for (size_t i = 0; i < 4; i++)
        y[i] = between(self, 0, size);
    const double jump = between(self, 0.1, 0.5) * self->duration;
    return chance(self, 0.4) ? LEVEL(y[0])
                             : POINTS(0, y[0], jump, y[1], jump, y[2], 1.7 * jump, y[3]);
}

static ih_profile random_property(dice *self, double typical)
{
    const double middle = decades(self, 0.7, 1.4), hot = decades(self, 0.5, 2);
    return self->linear ? LEVEL(typical)
                        : POINTS(0, typical, 200, middle * typical, 500, hot * typical);
}

static ih_face random_face(dice *self, bool sheds)
{
    if (chance(self, 0.3))
        return (ih_face){true, random_drive(self, 400)};
    ih_face face = {0};
    if (chance(self, 0.6))
        face.flux = random_drive(self, 200 * self->conductance);
    if (sheds || chance(self, 0.6)) {
        face.ambient = random_drive(self, 400);
        face.h = random_property(self, decades(self, 0.3, 30) * self->conductance);
        face.emissivity = self->linear ? 0 : between(self, 0, 1);
    }
    return face;
}

test_body random_body(ih_random *random, bool linear)
{
    dice die = {random, linear};
    ih_layers body = {.shape = (ih_body_shape)between(&die, 0, 3)};
    body.layer_count = (size_t)between(&die, 1, 4);
    body.inner_radius = body.shape != IH_PLANE && chance(&die, 0.5) ? decades(&die, 1e-3, 0.1) : 0;
    double resistance = 0, capacity = 0;
    for (size_t l = 0; l < body.layer_count; l++) {
        const double thickness = decades(&die, 1e-3, 0.03), k = decades(&die, 0.3, 100);
        const double rho_cp = decades(&die, 5e5, 4e6);
        body.layers[l] = (ih_layer){thickness, random_property(&die, k)};
        body.layers[l].rho_cp = random_property(&die, rho_cp);
        body.layers[l].contact = chance(&die, 0.5) ? decades(&die, 0.01, 1) * thickness / k : 0;
        resistance += thickness / k;
        capacity += thickness * rho_cp;
    }
    const double from = body.inner_radius, end = ih_layers_end(&body), depth = end - from;
    die.duration = decades(&die, 0.2, 3) * resistance * capacity;
    die.conductance = 1 / resistance;
    if (body.shape == IH_PLANE || from > 0)
        body.faces[0] = random_face(&die, false);
    body.faces[1] = random_face(&die, true);
    if (chance(&die, 0.3))
        body.layers[0].source = random_drive(&die, 200 * die.conductance / depth);
    if (chance(&die, 0.3)) {
        body.side_loss = decades(&die, 0.1, 10) * die.conductance / depth;
        body.side_ambient = random_drive(&die, 400);
    }
    body.initial =
        chance(&die, 0.6) ? LEVEL(20) : POINTS(from, 20, from + 0.4 * depth, 150, end, 90);
    body.steady =
        body.faces[1].temperature.count + body.faces[1].ambient.count > 1 && chance(&die, 0.3);
    test_body self = {body, test_even_rows(40, die.duration / 40)};
    const double inside = between(&die, from, end);
    if (chance(&die, 0.5))
        SENSORS(&self.log, {from}, {inside}, {from + body.layers[0].thickness}, {end});
    else
        SENSORS(&self.log, {inside}, {inside, true}, {from, true}, {end, true});
    return self;
}

double *test_solve_body(const test_body *self)
{
    double *readings = ih_doubles(pool, self->log.rows * self->log.sensor_count);
    EXPECT_OK(ih_layers_solve(&self->body, &self->log, readings, error));
    return readings;
}

double test_miss(const ih_layers_log *log, const double *found, const double *wanted)
{
    double worst = 0;
    for (size_t s = 0; s < log->sensor_count; s++) {
        double low = INFINITY, high = -INFINITY, miss = 0;
        for (size_t i = s; i < log->rows * log->sensor_count; i += log->sensor_count) {
            low = fmin(low, wanted[i]);
            high = fmax(high, wanted[i]);
            miss = isfinite(found[i]) ? fmax(miss, fabs(found[i] - wanted[i])) : INFINITY;
        }
        /* A sensor that never moves is judged by its size. */
        worst = fmax(worst, miss / (high - low + 1e-6 * fabs(high) + 1e-9));
    }
    return worst;
}
