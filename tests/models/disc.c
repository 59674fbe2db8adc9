/* The disc model against closed forms, the layers model and the energy balance. */
#include "tests/support/test.h"

#include "common/linalg.h"
#include "models/disc/disc.h"
#include "models/layers/layers.h"

#include <gsl/gsl_integration.h>
#include <gsl/gsl_sf_bessel.h>

/* The model's promise, as a share of the signal. */
static const double PROMISE = 1e-4;

static ih_profile level(double value)
{
    return (ih_profile){1, ih_doubles(pool, 1), ih_doubles_copy(pool, &value, 1)};
}

static ih_profile pulse(double height, double duration)
{
    return (ih_profile){2, ih_doubles_copy(pool, (double[]){duration, duration}, 2),
                        ih_doubles_copy(pool, (double[]){height, 0}, 2)};
}

static double spread_between(ih_random *random, double low, double high)
{
    return exp(ih_random_between(random, log(low), log(high)));
}

static double *history(const ih_disc *disc, size_t form, double r, double z, size_t rows,
                       const double *times)
{
    double *readings = ih_doubles(pool, rows);
    ih_disc_solve(disc, &(ih_layout){rows, times, 1, (const double[][3]){{r, z}}, .forms = &form},
                  readings);
    return readings;
}

static double reading(const ih_disc *disc, size_t form, double r, double z, double t)
{
    return *history(disc, form, r, z, 1, &t);
}

static double *geometric_times(size_t rows, double first, double last)
{
    double *times = ih_doubles(pool, rows);
    for (size_t row = 0; row < rows; row++)
        times[row] = exp(ih_spaced(log(first), log(last), rows, row));
    return times;
}

typedef struct {
    size_t count;
    double *x, *weights;
} gauss_rule;

static gauss_rule gauss(size_t count, double from, double to)
{
    const gauss_rule rule = {count, ih_doubles(pool, count), ih_doubles(pool, count)};
    gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc(count);
    for (size_t i = 0; i < count; i++)
        gsl_integration_glfixed_point(from, to, i, &rule.x[i], &rule.weights[i], table);
    gsl_integration_glfixed_table_free(table);
    return rule;
}

/* Of unit conductivity and heat capacity, under a watt on a source of unit radius. */
static ih_disc half_space(ih_source_shape shape)
{
    return (ih_disc){
        {{INFINITY, 1, 1, 1}}, 1, INFINITY, .source = {shape, 1, .power = level(1), .scale = 1}};
}

static double ierfc(double x)
{
    return exp(-x * x) / sqrt(M_PI) - x * erfc(x);
}

TEST(a_disc_and_a_gaussian_on_a_half_space_have_their_closed_forms)
{
    enum { ROWS = 30 };
    const double *t = geometric_times(ROWS, 1e-6, 1e4);
    const ih_disc disc = half_space(IH_DISC_SOURCE), spot = half_space(IH_GAUSSIAN_SOURCE);
    const double *centre = history(&disc, IH_POINT_SENSOR, 0, 0, ROWS, t),
                 *below = history(&disc, IH_POINT_SENSOR, 0, 0.5, ROWS, t),
                 *peak = history(&spot, IH_POINT_SENSOR, 0, 0, ROWS, t);
    for (size_t i = 0; i < ROWS; i++) {
        const double reach = 2 * sqrt(t[i]);
        EXPECT_NEAR(centre[i], reach / M_PI * (ierfc(0) - ierfc(1 / reach)), PROMISE * centre[i]);
        EXPECT_NEAR(below[i], reach / M_PI * (ierfc(0.5 / reach) - ierfc(hypot(1, 0.5) / reach)),
                    PROMISE * below[ROWS - 1]);
        EXPECT_NEAR(peak[i], M_SQRT2 / pow(M_PI, 1.5) * atan(sqrt(8 * t[i])), PROMISE * peak[i]);
    }
    /* Settled, the disc's mean is 8 / (3 pi) of its centre, and its edge 2 / pi. */
    EXPECT_NEAR(reading(&disc, IH_SOURCE_SENSOR, 0, 0, 1e12) * M_PI, 8 / (3 * M_PI), PROMISE);
    EXPECT_NEAR(reading(&disc, IH_POINT_SENSOR, 1, 0, 1e12) * M_PI, 2 / M_PI, PROMISE);
}

/* Gustafsson's (1991) sum over pairs of circles, with several circles across each ring. */
static double ring_warming(const ih_disc_source *source, double t)
{
    const gauss_rule across = gauss(6, -source->ring_width / 2, source->ring_width / 2);
    const size_t count = source->rings * across.count;
    double *radii = ih_doubles(pool, count), *shares = ih_doubles(pool, count), total = 0, sum = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t ring = i / across.count + 1;
        radii[i] = (double)ring / (double)source->rings + across.x[i % across.count];
        total += shares[i] = radii[i] * across.weights[i % across.count];
    }
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < count; j++)
            sum += shares[i] * shares[j] * exp(-pow(radii[i] - radii[j], 2) / (4 * t)) *
                   gsl_sf_bessel_I0_scaled(radii[i] * radii[j] / (2 * t));
    return 2 * sum / (total * total * pow(4 * M_PI * t, 1.5));
}

static const double ring_cases[][2] = {{1, 0.5}, {4, 0.5}, {4, 0.05}, {7, 1}, {16, 0.5}, {16, 0.9}};

TEST_EACH(rings_warm_as_the_ring_source_does, IH_LENGTH(ring_cases))
{
    enum { ROWS = 8 };
    ih_disc disc = half_space(IH_RING_SOURCE);
    disc.source.rings = (size_t)ring_cases[_i][0];
    disc.source.ring_width = ring_cases[_i][1] / ring_cases[_i][0];
    const double width = disc.source.ring_width, *t = geometric_times(ROWS, width * width / 4, 3),
                 *found = history(&disc, IH_SOURCE_SENSOR, 0, 0, ROWS, t);
    double wanted = found[0];
    for (size_t row = 1; row < ROWS; row++) {
        const gauss_rule ages = gauss(6, log(t[row - 1]), log(t[row]));
        for (size_t i = 0; i < ages.count; i++)
            wanted += ages.weights[i] * exp(ages.x[i]) * ring_warming(&disc.source, exp(ages.x[i]));
        EXPECT_NEAR(found[row], wanted, PROMISE * wanted);
    }
    /* At first each ring is a half space of its own, less what passes its two edges. */
    const double early = 1e-3 * width * width,
                 area = M_PI * width * (double)(disc.source.rings + 1),
                 rise = 2 * (sqrt(early / M_PI) - early / (M_PI * width)) / area;
    EXPECT(ring_cases[_i][1] > 0.5 ||
           fabs(reading(&disc, IH_SOURCE_SENSOR, 0, 0, early) / rise - 1) < PROMISE);
}

static double root_between(double (*f)(double x, double biot), double biot, double low, double high)
{
    for (int halving = 0; halving < 60; halving++) {
        const double middle = (low + high) / 2;
        *(f(middle, biot) * f(high, biot) > 0 ? &high : &low) = middle;
    }
    return low;
}

static double slab_condition(double x, double biot)
{
    return (x * x - biot * biot) * sin(x) - 2 * biot * x * cos(x);
}

static double rim_condition(double x, double biot)
{
    return x * j1(x) - biot * j0(x);
}

/* Watt's (1966) double series, for a pulse over the whole face of a disc of unit thickness. */
TEST_EACH(a_flash_with_losses_is_the_double_series, 6)
{
    enum { ROWS = 25, AXIAL = 40, RADIAL = 120 };
    ih_random random = test_random(_i);
    const double radius = spread_between(&random, 1, 10), h = spread_between(&random, 0.003, 3),
                 spot = radius * ih_random_uniform(&random),
                 duration = spread_between(&random, 1e-6, 5e-3),
                 *t = geometric_times(ROWS, 0.02, 3);
    const ih_disc disc = {{{1, 1, 1, 1}},
                          1,
                          radius,
                          h,
                          h,
                          h,
                          .source = {IH_DISC_SOURCE, radius,
                                     .power = pulse(M_PI * radius * radius / duration, duration),
                                     .scale = 1}};
    double *wanted = ih_doubles(pool, ROWS);
    for (int m = 0; m < RADIAL; m++) {
        const double biot = h * radius,
                     x = root_between(rim_condition, biot, m * M_PI, (m + 1) * M_PI),
                     y = x * spot / radius,
                     radial = 2 * biot / ((x * x + biot * biot) * j0(x)) * 2 * j1(y) / y;
        for (int n = 0; n < AXIAL; n++) {
            const double b = root_between(slab_condition, h, n * M_PI, (n + 1) * M_PI),
                         rate = b * b + pow(x / radius, 2),
                         axial = 2 * b * (b * cos(b) + h * sin(b)) / (b * b + h * h + 2 * h);
            for (size_t i = 0; i < ROWS; i++)
                wanted[i] -= radial * axial * exp(-rate * (t[i] - duration)) *
                             expm1(-rate * duration) / (rate * duration);
        }
    }
    const double *found = history(&disc, IH_SPOT_SENSOR, spot, 1, ROWS, t);
    for (size_t i = 0; i < ROWS; i++)
        EXPECT_NEAR(found[i], wanted[i], PROMISE * ih_maximum(ROWS, wanted));
}

/* Of radius 1, with layers about 0.3 thick and diffusivities about 1. */
static ih_disc random_stack(ih_random *random, size_t layers)
{
    ih_disc disc = {.layer_count = layers,
                    .radius = 1,
                    .source = {IH_DISC_SOURCE, 1, .power = level(1), .scale = 1}};
    for (size_t l = 0; l < layers; l++) {
        const double k = spread_between(random, 0.2, 5);
        disc.layers[l] = (ih_disc_layer){
            spread_between(random, 0.05, 0.5), k, k * spread_between(random, 0.3, 3),
            spread_between(random, 0.5, 2), l % 2 ? ih_random_uniform(random) : 0};
    }
    return disc;
}

static void place_random_source(ih_disc *disc, ih_random *random, int kind)
{
    ih_disc_source *source = &disc->source;
    source->shape = (ih_source_shape)(kind % 3);
    source->radius =
        ih_random_between(random, 0.05, source->shape == IH_GAUSSIAN_SOURCE ? 0.4 : 0.7);
    source->rings = 1 + (size_t)kind % 5;
    source->ring_width = source->radius / (double)source->rings / 2;
    source->after = (size_t)(ih_random_uniform(random) * (double)(disc->layer_count + 1));
    source->capacity = spread_between(random, 1e-3, 1);
    source->resistance = spread_between(random, 1e-2, 1);
}

static ih_layers as_layers(const ih_disc *disc, ih_profile flux)
{
    ih_layers wall = {IH_PLANE, .layer_count = disc->layer_count, .initial = level(0),
                      .refinement = 2};
    for (size_t l = 0; l < disc->layer_count; l++) {
        const ih_disc_layer *layer = &disc->layers[l];
        wall.layers[l] = (ih_layer){layer->thickness, level(layer->k), level(layer->rho_cp),
                                    .contact = layer->contact};
    }
    wall.faces[0] = (ih_face){.ambient = level(0), .h = level(disc->front_h)};
    wall.faces[1] = (ih_face){.ambient = level(0), .h = level(disc->back_h)};
    wall.faces[disc->source.after > 0].flux = flux;
    return wall;
}

/* The power has a few corners or hundreds, and the rows are uneven. */
TEST_EACH(a_source_over_the_whole_face_gives_the_layers_model, 16)
{
    enum { ROWS = 200 };
    ih_random random = test_random(_i);
    ih_disc disc = random_stack(&random, 1 + (size_t)_i % IH_DISC_LAYERS);
    const size_t knots = _i % 3 ? 5 : 300;
    double *x = ih_doubles(pool, knots), *y = ih_doubles(pool, knots), *t = ih_doubles(pool, ROWS),
           depth = 0;
    for (size_t i = 1; i < knots; i++)
        x[i] = x[i - 1] + (i % 4 ? 8 * ih_random_uniform(&random) / (double)knots : 0);
    ih_random_uniforms(&random, knots, y);
    for (size_t row = 1; row < ROWS; row++)
        t[row] = t[row - 1] + 0.04 * ih_random_uniform(&random);
    for (size_t l = 0; l < disc.layer_count; l++)
        depth += disc.layers[l].thickness;
    disc.front_h = ih_random_uniform(&random);
    disc.back_h = spread_between(&random, 0.01, 100);
    disc.source.after = _i % 2 ? disc.layer_count : 0;
    disc.source.power = (ih_profile){knots, x, y};
    disc.source.scale = M_PI;
    const ih_layers wall = as_layers(&disc, disc.source.power);
    const double depths[] = {0, disc.layers[0].thickness, depth * ih_random_uniform(&random),
                             depth};
    for (size_t s = 0; s < IH_LENGTH(depths); s++) {
        double wanted[ROWS];
        EXPECT_OK(ih_layers_solve(
            &wall, &(ih_layers_log){ROWS, t, 1, &(ih_layers_sensor){depths[s]}}, wanted, error));
        const double *found = history(&disc, s % 2, ih_random_uniform(&random), depths[s], ROWS, t);
        for (size_t row = 0; row < ROWS; row++)
            EXPECT_NEAR(found[row], wanted[row], PROMISE * ih_maximum(ROWS, wanted));
    }
}

/* The integral through each layer of a reading at r = 1, times its heat capacity or else 1. */
static double through_layers(const ih_disc *disc, size_t form, bool by_capacity, double t)
{
    double sum = 0, top = 0;
    for (const ih_disc_layer *layer = disc->layers; layer < disc->layers + disc->layer_count;
         layer++) {
        const gauss_rule rule = gauss(8, top, top + layer->thickness);
        for (size_t i = 0; i < rule.count; i++)
            sum += rule.weights[i] * (by_capacity ? layer->rho_cp : 1) *
                   reading(disc, form, 1, rule.x[i], t);
        top += layer->thickness;
    }
    return sum;
}

TEST_EACH(an_insulated_stack_and_its_source_hold_all_the_heat, 12)
{
    ih_random random = test_random(_i);
    ih_disc disc = random_stack(&random, 1 + (size_t)_i % 4);
    place_random_source(&disc, &random, _i);
    disc.radiation_h = _i % 2 ? spread_between(&random, 0.1, 10) : 0;
    disc.source.power = pulse(5, 0.2);
    const double t = ih_random_between(&random, 0.05, 0.5),
                 held = M_PI * through_layers(&disc, IH_SPOT_SENSOR, true, t) +
                        disc.source.capacity * reading(&disc, IH_SOURCE_SENSOR, 0, 0, t);
    EXPECT_NEAR(held / fmin(1, 5 * t), 1, PROMISE);
}

/* Unlike layers share the rim's loss unevenly, so this holds only with its correction. */
TEST_EACH(a_settled_stack_loses_all_the_power, 6)
{
    ih_random random = test_random(_i);
    ih_disc disc = random_stack(&random, 1 + (size_t)_i % 3);
    place_random_source(&disc, &random, _i / 2);
    disc.front_h = ih_random_between(&random, 0.05, 0.3);
    disc.back_h = ih_random_between(&random, 0.05, 0.3);
    disc.rim_h = ih_random_between(&random, 0.3, 2);
    disc.radiation_h = _i % 2;
    double depth = 0;
    for (size_t l = 0; l < disc.layer_count; l++)
        depth += disc.layers[l].thickness;
    const double t = 300,
                 lost = M_PI * (disc.front_h * reading(&disc, IH_SPOT_SENSOR, 1, 0, t) +
                                disc.back_h * reading(&disc, IH_SPOT_SENSOR, 1, depth, t) +
                                2 * disc.rim_h * through_layers(&disc, IH_POINT_SENSOR, false, t));
    EXPECT_NEAR(lost, 1, PROMISE);
}

/* Settled, the heat crosses by conduction and radiation side by side, and leaves at the back. */
TEST(radiation_is_a_second_path_between_the_faces)
{
    const ih_disc disc = {{{0.5, 2, 2, 1}},
                          1,
                          1,
                          .back_h = 3,
                          .radiation_h = 6,
                          .source = {IH_DISC_SOURCE, 1, .power = level(M_PI), .scale = 1}};
    EXPECT_NEAR(reading(&disc, IH_POINT_SENSOR, 0, 0, 100), 1.0 / 3 + 1.0 / (2 / 0.5 + 6), 1e-5);
    /* At first the rear face gets h times the front's 2 sqrt(t / (pi k rho_cp)). */
    EXPECT_NEAR(reading(&disc, IH_POINT_SENSOR, 0, 0.5, 1e-10), 6 * 1e-10 / 2, 1e-3 * 3e-10);
}

TEST(a_resistance_with_no_capacity_is_a_step_that_ends_with_the_power)
{
    const double t[] = {-1, 0, 1e-9, 0.3, 1, 1 + 1e-15, 1.001, 4};
    ih_disc disc = half_space(IH_DISC_SOURCE);
    disc.source.power = pulse(2, 1);
    const double *bare = history(&disc, IH_SOURCE_SENSOR, 0, 0, IH_LENGTH(t), t);
    disc.source.resistance = 3;
    const double *behind = history(&disc, IH_SOURCE_SENSOR, 0, 0, IH_LENGTH(t), t);
    for (size_t i = 0; i < IH_LENGTH(t); i++)
        EXPECT_NEAR(behind[i] - bare[i], t[i] > 0 && t[i] <= 1 ? 6 : 0, 6 * PROMISE);
}

/* One is a sum over modes, and the other an integral. A late row makes the rim count. */
TEST_EACH(a_rim_changes_nothing_before_the_heat_gets_there, 12)
{
    ih_random random = test_random(_i);
    ih_disc disc = random_stack(&random, 1 + (size_t)_i % 3);
    place_random_source(&disc, &random, _i);
    disc.source.after = 0;
    disc.radius = spread_between(&random, 5, 100);
    const double t[] = {0.02, 1e4}, r = disc.source.radius * (1 + pow(-0.1, 1 + _i % 4));
    for (size_t form = IH_POINT_SENSOR; form <= IH_SOURCE_SENSOR; form++) {
        const double endless = reading(&disc, form, r, 0, t[0]);
        EXPECT_NEAR(history(&disc, form, r, 0, 2, t)[0], endless, PROMISE * endless);
    }
}

/* The rim's Biot number is infinite, so no wavenumber is a number. */
TEST(values_that_overflow_give_no_finite_reading)
{
    ih_disc disc = half_space(IH_DISC_SOURCE);
    disc.layers[0] = (ih_disc_layer){1, 1e-300, 1e-300, 1e-300};
    disc.radius = 1;
    disc.rim_h = 1e300;
    EXPECT(!isfinite(reading(&disc, IH_POINT_SENSOR, 0, 1, 1)));
}
