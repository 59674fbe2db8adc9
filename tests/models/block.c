#include "tests/support/test.h"

#include "common/linalg.h"
#include "common/text.h"
#include "models/block/block.h"

#include <gsl/gsl_integration.h>

static const double origin[] = {0}, ten_kilowatts[] = {1e4};
static const ih_block steel = {{0.05, 0.0103, 0.05},
                               {0, 0.05, 0, 0.02067},
                               49.18,
                               1.19e-5,
                               0,
                               0,
                               {1, origin, ten_kilowatts},
                               1,
                               0,
                               INFINITY};

static double rise(const ih_block *block, double x, double y, double z, double t)
{
    double reading = 0;
    ih_block_solve(block, &(ih_layout){1, &t, 1, (const double[][3]){{x, y, z}}}, &reading);
    return reading;
}

static ih_block with_patch(ih_block block)
{
    block.heater[0] = 0.01, block.heater[1] = 0.02, block.heater[2] = 0.005;
    return block;
}

TEST(the_block_meets_the_reference)
{
    const ih_csv table = test_table("thermal-properties.csv");
    const double *x = test_column(&table, "x_m"), *y = test_column(&table, "y_m");
    const double *z = test_column(&table, "z_m"), *t = test_column(&table, "t_s");
    for (size_t i = 0; i < table.rows; i++) {
        const ih_block block =
            ih_same(ih_csv_cell(&table, i, 0), "patch") ? with_patch(steel) : steel;
        EXPECT_NEAR(rise(&block, x[i], y[i], z[i], t[i]), test_column(&table, "rise_K")[i], 1e-6);
    }
}

TEST(a_thick_block_is_a_semi_infinite_solid_at_every_time_scale)
{
    const ih_block solid = {
        {1, 1, 1}, {0, 1, 0, 1}, 45, 1.4e-5, 0, 35, {1, origin, (double[]){3.2e5}}, 1, 0, INFINITY};
    EXPECT_NEAR(rise(&solid, 0.5, 0.975, 0.5, 30), 79.3, 0.05);
    for (int power = -9; power <= 3; power++) {
        const double t = pow(10, power), reach = 2 * sqrt(solid.alpha * t),
                     peak = 3.2e5 / 45 * reach / sqrt(M_PI);
        EXPECT_NEAR(rise(&solid, 0, 1, 0.3, t) - 35, peak, 1e-7 * peak);
        EXPECT_NEAR(rise(&solid, 0, 1 - reach, 0.3, t) - 35,
                    peak * (exp(-1) - sqrt(M_PI) * erfc(1)), 1e-7 * peak);
    }
}

TEST(an_insulated_block_keeps_the_heat_of_a_pulse)
{
    ih_block block = with_patch(steel);
    block.until = 1e-3;
    const double mean =
        1e4 * 1e-3 * 0.01 * 0.01567 / (0.05 * 0.0103 * 0.05) * block.alpha / block.k;
    EXPECT_NEAR(rise(&block, 0.015, 0.0103, 0.01, 2000) / mean, 1, 1e-6);
    EXPECT_NEAR(rise(&block, 0.05, 0, 0.05, 1e5) / mean, 1, 1e-6);
}

TEST(the_mean_rise_follows_the_heat_put_in)
{
    enum { N = 24 };
    gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(N);
    double mean = 0;
    for (size_t i = 0; i < (size_t)2 * N * N; i++) {
        double y = 0, z = 0, dy = 0, dz = 0;
        const bool heated = i < (size_t)N * N;
        gsl_integration_glfixed_point(0, 0.0103, i % N, &y, &dy, rule);
        gsl_integration_glfixed_point(heated ? 0 : 0.02067, heated ? 0.02067 : 0.05, i / N % N, &z,
                                      &dz, rule);
        mean += rise(&steel, 0.02, y, z, 7) * dy * dz / (0.0103 * 0.05);
    }
    gsl_integration_glfixed_table_free(rule);
    EXPECT_NEAR(mean / (1e4 * 7 * 0.02067 / (0.0103 * 0.05) * steel.alpha / steel.k), 1, 1e-6);
}

typedef struct {
    size_t n;
    double rates[81], weights[81];
} modes;

/* One direction by finite volumes, diagonalised, for a source from node `first` to node `last`. */
static modes difference_modes(size_t n, double length, double loss, size_t first, size_t last,
                              size_t sensor)
{
    modes self = {n};
    const double dx = length / (double)(n - 1);
    double *stiffness = ih_doubles(pool, n * n), *mass = ih_doubles(pool, n * n);
    for (size_t i = 0; i < n; i++) {
        const bool end = i == 0 || i == n - 1;
        mass[i * n + i] = end ? dx / 2 : dx;
        stiffness[i * n + i] = end ? 1 / dx + loss : 2 / dx;
        if (i > 0)
            stiffness[i * n + i - 1] = stiffness[(i - 1) * n + i] = -1 / dx;
    }
    EXPECT(ih_eigen(n, stiffness, mass, self.rates));
    for (size_t m = 0; m < n; m++)
        for (size_t i = first; i <= last; i++)
            self.weights[m] += stiffness[m * n + sensor] * stiffness[m * n + i] *
                               (first == last             ? 1
                                : i == first || i == last ? dx / 2
                                                          : dx);
    return self;
}

static double by_differences(const ih_block *block, size_t per, const size_t node[3], double t)
{
    const double loss = block->h / block->k;
    const modes x = difference_modes(10 * per + 1, 0.05, loss, 0, 4 * per, node[0] * per);
    const modes y = difference_modes(4 * per + 1, 0.02, loss, 4 * per, 4 * per, node[1] * per);
    const modes z = difference_modes(8 * per + 1, 0.04, loss, 2 * per, 6 * per, node[2] * per);
    double sum = 0;
    for (size_t i = 0; i < x.n; i++) {
        for (size_t j = 0; j < y.n; j++) {
            for (size_t l = 0; l < z.n; l++) {
                const double rate = x.rates[i] + y.rates[j] + z.rates[l];
                sum -= x.weights[i] * y.weights[j] * z.weights[l] *
                       expm1(-rate * block->alpha * t) / rate;
            }
        }
    }
    return 1e4 * sum / block->k;
}

TEST_EACH(with_losses_it_meets_extrapolated_finite_volumes, 3)
{
    const ih_block block = {{0.05, 0.02, 0.04},
                            {0, 0.02, 0.01, 0.03},
                            15,
                            4e-6,
                            10 * pow(20, _i),
                            0,
                            {1, origin, ten_kilowatts},
                            1,
                            0,
                            INFINITY};
    const size_t nodes[][3] = {{0, 4, 4}, {2, 4, 4}, {7, 4, 0}, {3, 0, 8}, {5, 2, 3}};
    for (int power = 0; power < 3; power++) {
        const double t = 5 * pow(30, power), peak = rise(&block, 0.01, 0.02, 0.02, t);
        for (size_t s = 0; s < IH_LENGTH(nodes); s++) {
            const size_t *n = nodes[s];
            const double limit =
                (64 * by_differences(&block, 8, n, t) - 20 * by_differences(&block, 4, n, t) +
                 by_differences(&block, 2, n, t)) /
                45;
            EXPECT_NEAR(
                rise(&block, 0.005 * (double)n[0], 0.005 * (double)n[1], 0.005 * (double)n[2], t),
                limit, 5e-6 * peak);
        }
    }
}

/* Even and held; uneven and held; uneven and sloping; crowded and sloping. */
TEST_EACH(long_histories_equal_the_sum_of_their_pieces, 8)
{
    enum { ROWS = 700 };
    ih_random random = test_random(_i);
    const bool held = _i % 4 < 2;
    double times[ROWS], x[2 * ROWS], q[2 * ROWS], readings[ROWS];
    for (size_t i = 0; i < ROWS; i++) {
        const double gaps[] = {0.25, ih_random_uniform(&random), ih_random_uniform(&random),
                               exp(4 * ih_random_normal(&random) - 6)};
        times[i] = i ? times[i - 1] + gaps[_i % 4] : -3;
        x[2 * i] = x[2 * i + 1] = times[i];
        q[2 * i + 1] = 1e4 * (1 + ih_random_normal(&random));
        q[2 * i] = held && i ? q[2 * i - 1] : q[2 * i + 1];
    }
    ih_block block = with_patch(steel);
    block.h = _i < 4 ? 0 : 300;
    block.from = times[0];
    block.flux = (ih_profile){(size_t)2 * ROWS, x, q};
    const double z = _i < 4 ? 0.01 : 0.022;
    ih_block_solve(&block, &(ih_layout){ROWS, times, 1, (const double[][3]){{0.015, 0.0103, z}}},
                   readings);
    for (size_t row = 1; row < ROWS; row += 77) {
        double sum = 0;
        for (size_t i = 0; i < row; i++) {
            block.from = times[i];
            block.until = times[i + 1];
            sum += rise(&block, 0.015, 0.0103, z, times[row]);
        }
        EXPECT_NEAR(readings[row], sum, 2e-7 * ih_maximum(ROWS, readings));
    }
    EXPECT(readings[0] == 0);
}

TEST(a_ramp_is_the_integral_of_a_step)
{
    enum { STEPS = 400 };
    ih_block ramp = steel;
    ramp.flux = (ih_profile){2, (double[]){0, 20}, (double[]){0, 20e4}};
    double integral = 0;
    for (size_t i = 0; i < STEPS; i++)
        integral += rise(&steel, 0.02, 0.005, 0.025, 20 * ((double)i + 0.5) / STEPS) * 20 / STEPS;
    EXPECT_NEAR(rise(&ramp, 0.02, 0.005, 0.025, 20) / integral, 1, 2e-6);
}
