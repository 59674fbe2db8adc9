/* Bodies of very unequal scales, against closed forms and transforms. */
#include "tests/support/test.h"

#include "tests/support/bodies.h"

#include <complex.h>
#include <gsl/gsl_sf_bessel.h>
#include <gsl/gsl_sf_gamma.h>

typedef double exact(double time, size_t sensor);

/* Each case goes through both solvers: modes when `stepped` is 0. */
static void expect_exact(test_body self, int stepped, exact *reading, double tolerance)
{
    const size_t sensors = self.log.sensor_count;
    double *wanted = ih_doubles(pool, self.log.rows * sensors);
    for (size_t i = 0; i < self.log.rows * sensors; i++)
        wanted[i] = reading(self.log.times[i / sensors], i % sensors);
    const double k = self.body.layers[0].k.y[0];
    if (stepped)
        self.body.layers[0].k = POINTS(1e6, k, 2e6, 2 * k);
    EXPECT_NEAR(test_miss(&self.log, test_solve_body(&self), wanted), 0, tolerance);
}

static ih_layers_log spreading_rows(size_t rows, double first, double last)
{
    double *times = ih_doubles(pool, rows);
    for (size_t i = 0; i < rows; i++)
        times[i] = first * pow(last / first, (double)i / (double)(rows - 1));
    return (ih_layers_log){rows, times};
}

/* The transform of the face, the interface or the back of 4 um of paint on 10 mm of steel, per
 * unit of flux: temperature and flux are carried forwards from the insulated back. */
static double complex coated_transform(double complex s, size_t sensor)
{
    const double complex coat = csqrt(s * 1.5e6 / 0.2), steel = csqrt(s * 3.7e6 / 45);
    const double complex into_steel = 45 * steel * ctanh(steel * 0.01), t = ctanh(coat * 4e-6);
    const double complex face = 1 + into_steel * t / (0.2 * coat),
                         flux = 0.2 * coat * t + into_steel;
    if (sensor == 0)
        return face / flux;
    const double complex across = cexp(-coat * 4e-6), beyond = cexp(-steel * 0.01);
    return 2 * across / (1 + across * across) / flux *
           (sensor == 1 ? 1 : 2 * beyond / (1 + beyond * beyond));
}

/* Its response to a step, by Talbot's contour (Abate & Valko 2004). */
static double coated_step(double time, size_t sensor)
{
    enum { TERMS = 20 };
    if (time <= 0)
        return 0;
    const double r = 0.4 * TERMS / time;
    double sum = creal(coated_transform(r, sensor)) / r * exp(r * time) / 2;
    for (int i = 1; i < TERMS; i++) {
        const double angle = i * M_PI / TERMS, cot = 1 / tan(angle);
        const double complex s = r * angle * (cot + I);
        sum += creal(cexp(s * time) * coated_transform(s, sensor) / s *
                     (1 + I * (angle + (angle * cot - 1) * cot)));
    }
    return r / TERMS * sum;
}

static double coated_pulse(double time, size_t sensor)
{
    return 20 + 5e6 * (coated_step(time, sensor) - coated_step(time - 1e-3, sensor));
}

TEST_EACH(a_millisecond_pulse_on_four_microns_of_paint, 4)
{
    test_body self = {{IH_PLANE,
                       0,
                       2,
                       {{4e-6, LEVEL(0.2), LEVEL(1.5e6)}, {0.01, LEVEL(45), LEVEL(3.7e6)}},
                       {{.flux = POINTS(1e-3, 5e6, 1e-3, 0)}},
                       .initial = LEVEL(20)},
                      _i < 2 ? spreading_rows(200, 1e-6, 20) : test_even_rows(200, 0.05)};
    SENSORS(&self.log, {0}, {4e-6}, {0.010004});
    expect_exact(self, _i % 2, coated_pulse, 1e-4);
}

/* A steel needle that makes 1e7 W/m3, in endless still water: its centre, its skin, and 5 mm out.
 */
static double needle_transform(double s, size_t sensor)
{
    const double a = 5e-4, steel = sqrt(s * 3.9e6 / 15), water = sqrt(s * 4.2e6 / 0.6);
    const double i0 = gsl_sf_bessel_I0(steel * a), k0 = gsl_sf_bessel_K0_scaled(water * a);
    const double inside = 15 * steel * gsl_sf_bessel_I1(steel * a) / i0;
    const double outside = 0.6 * water * gsl_sf_bessel_K1_scaled(water * a) / k0;
    const double alone = 1e7 / (3.9e6 * s * s), skin = alone * inside / (inside + outside);
    if (sensor < 2)
        return sensor == 0 ? alone + (skin - alone) / i0 : skin;
    return skin * gsl_sf_bessel_K0_scaled(water * 5e-3) / k0 * exp(-water * (5e-3 - a));
}

/* Stehfest's (1970) inversion, which needs the transform only on the real axis. */
static double needle(double time, size_t sensor)
{
    enum { HALF = 8 };
    double sum = 0;
    for (unsigned i = 1; i <= 2 * HALF; i++) {
        double weight = 0;
        for (unsigned j = (i + 1) / 2; j <= i && j <= HALF; j++)
            weight += pow(j, HALF + 1) * gsl_sf_choose(HALF, j) * gsl_sf_choose(2 * j, j) *
                      gsl_sf_choose(j, i - j);
        sum += (i % 2 ? -weight : weight) * needle_transform(i * M_LN2 / time, sensor);
    }
    return sum / gsl_sf_fact(HALF) * M_LN2 / time;
}

TEST_EACH(a_needle_in_a_large_bath, 2)
{
    test_body self = {
        {IH_CYLINDER,
         0,
         2,
         {{5e-4, LEVEL(15), LEVEL(3.9e6), LEVEL(1e7)}, {1, LEVEL(0.6), LEVEL(4.2e6)}}},
        spreading_rows(60, 0.01, 3600)};
    SENSORS(&self.log, {0}, {5e-4}, {5e-3});
    expect_exact(self, _i, needle, 1e-4);
}

/* Half a year of weather on a brick wall, whose other face is held at 0. The flux on each face is
 * a sum of sines, each carried from hour to hour; those left out have settled. */
TEST_EACH(months_of_hourly_rows, 2)
{
    enum { ROWS = 4400, TERMS = 30 };
    const double k = 0.8, capacity = 1.6e6, depth = 0.3, hour = 3600;
    double *x = ih_doubles(pool, ROWS + 1), *y = ih_doubles(pool, ROWS + 1);
    double *wanted = ih_doubles(pool, (size_t)2 * ROWS), lags[TERMS + 1] = {0};
    ih_random random = test_random(0);
    for (size_t i = 1; i <= ROWS; i++) {
        x[i] = x[i - 1] + hour * ih_random_between(&random, 0.9, 1.1);
        y[i] = 0.98 * y[i - 1] + ih_random_normal(&random);
        const double length = x[i] - x[i - 1], slope = (y[i] - y[i - 1]) / length;
        double *row = &wanted[2 * (i - 1)];
        row[0] = k * y[i] / depth + capacity * depth * slope / 3;
        row[1] = k * y[i] / depth - capacity * depth * slope / 6;
        for (size_t n = 1; n <= TERMS; n++) {
            const double rate = k / capacity * pow((double)n * M_PI / depth, 2);
            lags[n] = slope + (lags[n] - slope) * exp(-rate * length);
            const double term = 2 * k / depth * (lags[n] - slope) / rate;
            row[0] += term;
            row[1] += n % 2 ? -term : term;
        }
    }
    test_body self = {{IH_PLANE,
                       0,
                       1,
                       {{depth, POINTS(1e6, k, 2e6, k + _i), LEVEL(capacity)}},
                       {{true, {ROWS + 1, x, y}}, {true}}},
                      {ROWS, x + 1}};
    SENSORS(&self.log, {0, true}, {depth, true});
    EXPECT_NEAR(test_miss(&self.log, test_solve_body(&self), wanted), 0, 2e-5);
}

/* Where k and rho_cp rise alike, Kirchhoff's potential T + T^2 / 200 obeys the linear equation. */
static double kirchhoff(double time, size_t sensor)
{
    if (sensor == 2)
        return 1750 / sqrt(M_PI * 1e-6 * time);
    const double potential = 1750 * erfc((sensor == 0 ? 1e-3 : 8e-3) / sqrt(4e-6 * time));
    return sqrt(1e4 + 200 * potential) - 100;
}

TEST(a_half_space_whose_k_rises_sixfold)
{
    test_body self = {{IH_PLANE,
                       0,
                       1,
                       {{0.5, POINTS(-50, 0.5, 1000, 11), POINTS(-50, 5e5, 1000, 11e6)}},
                       {{true, LEVEL(500)}}},
                      spreading_rows(50, 0.1, 100)};
    SENSORS(&self.log, {1e-3}, {8e-3}, {0, true});
    expect_exact(self, 0, kirchhoff, 1e-4);
}

static double smoothed_start(double time, size_t sensor)
{
    const double x = 0.002 * (double)sensor, width = sqrt(4e-6 * time);
    return 50 * erfc(-x / width) +
           1e3 * (x * erfc(-x / width) + width * exp(-pow(x / width, 2)) / sqrt(M_PI)) / 2;
}

TEST_EACH(a_start_with_a_jump_and_a_kink, 2)
{
    test_body self = {{IH_PLANE,
                       0,
                       1,
                       {{0.2, LEVEL(1), LEVEL(1e6)}},
                       .initial = POINTS(0.1, 0, 0.1, 100, 0.2, 200)},
                      spreading_rows(40, 0.1, 60)};
    SENSORS(&self.log, {0.1}, {0.102}, {0.104});
    expect_exact(self, _i, smoothed_start, 1e-4);
}

/* A hollow sphere that takes 2e4 W/m2 inside and radiates it to 0 K, with k = 1 + T / 500. */
static double radiating(double time, size_t sensor)
{
    (void)time;
    const double skin = pow(5e3 / (0.8 * 5.670374419e-8), 0.25) - 273.15;
    const double potential = skin + skin * skin / 1000 + (sensor == 0 ? 2 * (100 - 50) : 0);
    return sqrt(25e4 + 1000 * potential) - 500;
}

TEST(a_steady_start_stays)
{
    test_body self = {{IH_SPHERE,
                       0.01,
                       1,
                       {{0.01, POINTS(-400, 0.2, 1000, 3), LEVEL(1e6)}},
                       {{.flux = LEVEL(2e4)}, {.ambient = LEVEL(-273.15), .emissivity = 0.8}},
                       .steady = true},
                      {2, (double[]){0, 500}}};
    SENSORS(&self.log, {0.01}, {0.02});
    const double *found = test_solve_body(&self);
    for (size_t i = 0; i < 4; i++)
        EXPECT_NEAR(found[i], radiating(0, i % 2), 1e-5);
}
