/* The filter and the lattice, against dense covariances and direct passes. */
#include "common/linalg.h"
#include "samplers/surrogate/lattice.h"
#include "tests/support/test.h"

enum { ROWS = 90, SENSORS = 2, READINGS = ROWS * SENSORS, SECOND_RUN = 50 };

typedef struct {
    double times[ROWS], gaps[ROWS], observed[READINGS], sds[READINGS];
    ih_slow_part parts[SENSORS];
    size_t scales[SENSORS];
    ih_slow_noise slow;
    ih_prior prior;
    ih_forward forward;
} log_of_noise;

/* Two runs with gaps, repeated times and missing readings; even rows in one case of two. */
static log_of_noise *make_log(int member, bool power_law, double sd, double shape)
{
    ih_random random = test_random(member);
    log_of_noise *self = IH_NEW(pool, log_of_noise, 1);
    const bool even = member % 4 < 2;
    for (size_t row = 0; row < ROWS; row++) {
        const bool first = row % SECOND_RUN == 0;
        const double gap = even ? 1 : row % 7 == 3 ? 0 : 2 * ih_random_uniform(&random);
        self->gaps[row] = first ? INFINITY : gap;
        self->times[row] = first ? 0 : self->times[row - 1] + gap;
    }
    for (size_t i = 0; i < READINGS; i++) {
        self->observed[i] = i % 29 == 0 ? NAN : ih_random_normal(&random) + sin((double)i / 20);
        self->sds[i] = even ? 0.7 : 0.5 + ih_random_uniform(&random);
    }
    for (size_t s = 0; s < SENSORS; s++) {
        self->parts[s] = (ih_slow_part){{IH_NONE, sd}, {IH_NONE, shape}, power_law};
        self->scales[s] = IH_NONE;
    }
    self->slow = (ih_slow_noise){self->gaps, 1, SECOND_RUN, self->parts};
    self->forward =
        (ih_forward){&self->prior, 0,       READINGS,   .observed = self->observed, self->sds,
                     self->scales, SENSORS, &self->slow};
    return self;
}

static double covariance(const ih_process *process, double t, double other)
{
    double sum = process->walks ? process->variances[1] : 0;
    for (size_t j = 0; j < process->count; j++)
        sum += process->variances[j] * (j == 0 && process->walks
                                            ? 2 * fmin(t, other) / process->times[0]
                                            : exp(-fabs(t - other) / process->times[j]));
    return sum;
}

static double dense_log_likelihood(const log_of_noise *self, const ih_process *process)
{
    size_t kept[READINGS], n = 0;
    double values[READINGS];
    for (size_t i = 0; i < READINGS; i++)
        if (!isnan(values[n] = self->observed[i]))
            kept[n++] = i;
    double *matrix = ih_doubles(pool, n * n), sum = 0;
    for (size_t entry = 0; entry < n * n; entry++) {
        const size_t a = kept[entry / n], b = kept[entry % n];
        if (a % SENSORS == b % SENSORS && a / SENSORS / SECOND_RUN == b / SENSORS / SECOND_RUN)
            matrix[entry] =
                covariance(process, self->times[a / SENSORS], self->times[b / SENSORS]) +
                (a == b ? pow(self->sds[a], 2) : 0);
    }
    EXPECT(ih_cholesky(n, matrix));
    ih_solve_lower(n, matrix, IH_AS_IS, values);
    for (size_t i = 0; i < n; i++)
        sum -= values[i] * values[i] / 2 + log(matrix[i * (n + 1)]) + log(2 * M_PI) / 2;
    return sum;
}

TEST_EACH(the_filter_gives_the_dense_likelihood, 12)
{
    ih_random random = test_random(100 + _i);
    const bool power_law = _i % 2;
    const double sd = exp(ih_random_between(&random, -2, 3)),
                 shape = power_law ? ih_random_between(&random, 0.8, 3)
                                   : exp(ih_random_between(&random, -1, 5));
    const log_of_noise *log = make_log(_i, power_law, sd, shape);
    const ih_process process = ih_process_make(&log->slow, power_law, sd, shape);
    EXPECT_NEAR(ih_forward_log_likelihood(&log->forward, NULL, ih_doubles(pool, READINGS)),
                dense_log_likelihood(log, &process), 1e-6);
}

TEST_EACH(a_power_law_has_its_slope, 3)
{
    const double exponent = 1 + 0.25 * _i, frequencies[] = {1e-4, 1e-2};
    const ih_process process = ih_process_make(&(ih_slow_noise){NULL, 1, 1e6}, true, 1, exponent);
    double powers[2] = {0};
    for (size_t f = 0; f < 2; f++)
        for (size_t j = 1; j < process.count; j++)
            powers[f] += process.variances[j] * process.times[j] /
                         (1 + pow(frequencies[f] * process.times[j], 2));
    EXPECT_NEAR(log(powers[0] / powers[1]) / log(100), exponent, 0.1);
}

TEST_EACH(draws_of_a_slow_part_have_its_covariance, 2)
{
    enum { DRAWS = 4000 };
    const ih_process process = ih_process_make(&(ih_slow_noise){NULL, 1, 50}, _i, 2, _i ? 1.6 : 20);
    ih_random random = test_random(_i);
    double products = 0, terms[IH_SLOW_TERMS] = {0};
    for (int draw = 0; draw < DRAWS; draw++) {
        ih_process_draw(&process, INFINITY, &random, terms);
        const double earlier = ih_process_draw(&process, 20, &random, terms);
        products += earlier * ih_process_draw(&process, 10, &random, terms) / DRAWS;
    }
    EXPECT_NEAR(products, covariance(&process, 20, 30), 4 * 6 / sqrt(DRAWS));
}

/* 4 a.b = |a + b|^2 - |a - b|^2, in one block of columns, in several, and through BLAS. */
TEST_EACH(the_products_of_many_columns_follow_from_the_dense_likelihood, 6)
{
    const bool power_law = _i % 2;
    const size_t columns = (size_t[]){3, 19, 30}[_i / 2];
    log_of_noise *log = make_log(_i, power_law, 1, 1.5);
    const ih_process process = ih_process_make(&log->slow, power_law, 1, 1.5);
    const ih_settings settings = ih_settings_default();
    const ih_structure structure =
        ih_structure_make(&(ih_target){&log->prior, .forward = &log->forward}, &settings, pool);
    double *values = ih_doubles(pool, columns * READINGS);
    ih_random random = test_random(_i);
    ih_random_normals(&random, columns * READINGS, values);
    const ih_multiplicands from = {&structure, values, columns};
    double *products = ih_doubles(pool, ih_products_size(from, structure.groups));
    ih_products(from, structure.groups, 1, 1.5, products);
    for (size_t a = 0; a < columns; a++) {
        const size_t b = (7 * a + 2) % columns;
        double densities[2];
        for (int side = 0; side < 2; side++) {
            for (size_t i = 0; i < READINGS; i++)
                if (!isnan(log->observed[i]))
                    log->observed[i] =
                        values[a * READINGS + i] + (2 * side - 1) * values[b * READINGS + i];
            densities[side] = dense_log_likelihood(log, &process);
        }
        EXPECT_NEAR(products[a * columns + b] / exp(products[columns * columns]),
                    (densities[0] - densities[1]) / 2, 1e-6);
    }
}

TEST_EACH(the_lattice_follows_a_direct_pass, 4)
{
    const bool power_law = _i % 2;
    const log_of_noise *log = make_log(_i, power_law, 1, power_law ? 1.5 : 5);
    const ih_settings settings = ih_settings_default();
    const ih_structure structure =
        ih_structure_make(&(ih_target){&log->prior, .forward = &log->forward}, &settings, pool);
    const ih_multiplicands from = {&structure, log->observed, 1};
    ih_lattice *lattice = ih_lattice_make(from, structure.groups, NULL, log->observed, pool);
    ih_random random = test_random(_i);
    for (int trial = 0; trial < 20; trial++) {
        const double ratio = exp(ih_random_between(&random, -2, _i < 2 ? 4 : 1)),
                     shape = ih_random_between(&random, 1, power_law ? 3 : 40);
        double direct[2], interpolated[2];
        ih_products(from, structure.groups, ratio, shape, direct);
        ih_lattice_products(lattice, ratio, shape, interpolated);
        EXPECT_NEAR(interpolated[0] / direct[0], 1, 1e-3);
        EXPECT_NEAR(interpolated[1], direct[1], 3e-3);
    }
}
