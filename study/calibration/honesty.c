/* The noise is drawn, and the analysis that knows it is made, in ways that share no
 * code with the filter that the fits use. */
#include "study/calibration/honesty.h"

#include "common/linalg.h"
#include "study/paper/study.h"
#include "tool/problem/slow_noise.h"

#include <math.h>

static const double z95 = 1.959963984540054;

/* Power falls as 1 / f, from a quarter of a cycle in the log to one in two rows. */
static double flicker(double unused, size_t row, size_t other, size_t rows)
{
    (void)unused;
    double sum = 0, total = 0;
    for (size_t k = 1; k <= 2 * rows; k++) {
        sum +=
            cos(M_PI * (double)k * ((double)row - (double)other) / (double)(2 * rows)) / (double)k;
        total += 1 / (double)k;
    }
    return sum / total;
}

/* Beside white noise; the walk's sd reaches `reach` by the last row. */
static double random_walk(double reach, size_t row, size_t other, size_t rows)
{
    return (row == other) + reach * reach * (double)(row < other ? row : other) / (double)rows;
}

#define ROWS(count) "data.at=-5 to 60 count " #count

const honesty_noise honesty_noises[HONESTY_NOISES] = {
    {"white", HONESTY_MODELLED, "", NULL, 0},
    [HONESTY_SPIKES] = {"spikes", HONESTY_MODELLED, "", NULL, 0, 0.02},
    [HONESTY_SHORT_LOG] = {"ar-90-short", HONESTY_TOO_SHORT, "", NULL, 0.9},
    {"ar-99-short", HONESTY_TOO_SHORT, "", NULL, 0.99},
    {"lag", HONESTY_MODELLED, "instruments.lag=1;unknowns.lag=loguniform 0.01 10", NULL, 0},
    {"ar-50", HONESTY_MODELLED, "", NULL, 0.5},
    {"ar-90", HONESTY_MODELLED, ROWS(500), NULL, 0.9},
    {"ar-99", HONESTY_MODELLED, ROWS(5000), NULL, 0.99},
    {"flicker", HONESTY_OTHER, ROWS(260), flicker, 0},
    {"walk", HONESTY_OTHER, ROWS(260), random_walk, 3},
    {"hidden-lag", HONESTY_FAULTS, "noise.faults=auto", .lag = 3},
    {"faultless", HONESTY_FAULTS, "noise.faults=auto"},
};

typedef struct {
    const ih_problem *problem;
    const honesty_noise *noise;
    uint64_t seed;
    double *exact;
    double *root; /* the Cholesky factor of a sensor's covariance; NULL for autoregressive noise */
    double *derivatives; /* of the readings, a row for each input */
    double *white_covariance, known_sds[HONESTY_WATCHED];
} experiment;

/* Turns a sensor's standard normals into its noise, or back. Autoregressive noise has a recursion,
 * which spares a long log its dense factor. */
static void colour(const experiment *self, bool back, double *values)
{
    const size_t rows = self->problem->layout.rows;
    const double sd = self->problem->sensors->sd, keep = self->noise->parameter,
                 fresh = sd * sqrt(1 - keep * keep);
    if (self->root && back)
        ih_solve_lower(rows, self->root, IH_AS_IS, values);
    for (size_t row = rows; self->root && !back && row-- > 0;)
        values[row] = ih_dot(row + 1, self->root + row * rows, values);
    double before = 0;
    for (size_t row = 0; !self->root && row < rows; row++) {
        const double given = values[row], scale = row ? fresh : sd;
        values[row] = back ? (given - keep * before) / scale : keep * before + scale * given;
        before = back ? given : values[row];
    }
}

/* The inverse of rows rows', for a matrix with a row for each input. */
static double *inverse_product(const ih_problem *problem, const double *rows, ih_pool *pool)
{
    const size_t n = problem->model_dimension;
    double *root = ih_doubles(pool, n * n), *inverse = ih_doubles(pool, n * n);
    ih_multiply(n, n, problem->readings, rows, IH_AS_IS, rows, IH_TRANSPOSED, root);
    if (!ih_cholesky(n, root) || !ih_invert_lower(n, root))
        IH_MUST(ih_fail(error, "%s: the readings do not fix the unknowns", problem->source->path));
    ih_multiply(n, n, n, root, IH_TRANSPOSED, root, IH_AS_IS, inverse);
    return inverse;
}

static void linearise(experiment *self, ih_pool *pool)
{
    const ih_problem *problem = self->problem;
    const size_t n = problem->model_dimension, m = problem->readings, rows = problem->layout.rows,
                 sensors = problem->layout.sensors;
    double *white = ih_doubles(pool, n * m);
    self->derivatives = ih_doubles(pool, n * m);
    for (size_t j = 0; j < n; j++) {
        double *x = ih_doubles_copy(pool, problem->nominal, problem->dimension),
               *row = self->derivatives + j * m;
        const double step = 1e-5 * x[j];
        x[j] += step;
        IH_MUST(ih_problem_predict(problem, x, row, error));
        for (size_t i = 0; i < m; i++)
            white[j * m + i % sensors * rows + i / sensors] = row[i] =
                (row[i] - self->exact[i]) / step;
        for (size_t s = 0; s < sensors; s++)
            colour(self, true, white + j * m + s * rows);
    }
    self->white_covariance = inverse_product(problem, self->derivatives, pool);
    const double *known = inverse_product(problem, white, pool);
    for (size_t j = 0; j < HONESTY_WATCHED; j++)
        self->known_sds[j] = sqrt(known[j * (n + 1)] / (1 - self->noise->spikes));
}

static experiment prepare(const ih_problem *problem, const honesty_noise *noise, uint64_t seed,
                          ih_pool *pool)
{
    const size_t rows = problem->layout.rows;
    experiment self = {problem, noise, seed, ih_doubles(pool, problem->readings),
                       noise->covariance ? ih_doubles(pool, rows * rows) : NULL};
    IH_MUST(ih_problem_predict(problem, problem->nominal, self.exact, error));
    for (size_t i = 0; self.root && i < rows * rows; i++)
        self.root[i] = pow(problem->sensors->sd, 2) *
                       noise->covariance(noise->parameter, i / rows, i % rows, rows);
    if (self.root && !ih_cholesky(rows, self.root))
        IH_MUST(ih_fail(error, "%s is no covariance", noise->name));
    linearise(&self, pool);
    return self;
}

static double *draw_noise(const experiment *self, ih_random *random, ih_pool *pool)
{
    const size_t rows = self->problem->layout.rows, sensors = self->problem->layout.sensors;
    double *noise = ih_doubles(pool, rows * sensors), *normals = ih_doubles(pool, rows);
    for (size_t s = 0; s < sensors; s++) {
        ih_random_normals(random, rows, normals);
        colour(self, false, normals);
        for (size_t row = 0; row < rows; row++) {
            noise[row * sensors + s] = normals[row];
            if (ih_random_uniform(random) < self->noise->spikes)
                noise[row * sensors + s] +=
                    copysign(5 * self->problem->sensors->sd * pow(600, ih_random_uniform(random)),
                             normals[row]);
        }
    }
    return noise;
}

/* A first-order lag leaves a reading behind by e, where e' = -e / lag - T'. */
static void add_lag(const experiment *self, double *noise)
{
    const ih_layout *layout = &self->problem->layout;
    const double lag = self->noise->lag;
    for (size_t s = 0; lag > 0 && s < layout->sensors; s++) {
        double behind = 0;
        for (size_t row = 1, i = s + layout->sensors; row < layout->rows;
             row++, i += layout->sensors) {
            const double step = layout->axis[row] - layout->axis[row - 1], keep = exp(-step / lag);
            const double slope = (self->exact[i] - self->exact[i - layout->sensors]) / step;
            behind = keep * behind - (1 - keep) * lag * slope;
            noise[i] += behind;
        }
    }
}

static void score_least_squares(const experiment *self, const double *noise, honesty *score)
{
    IH_SCRATCH(scratch);
    const size_t n = self->problem->model_dimension, m = self->problem->readings;
    double *projected = ih_doubles(&scratch, n), *errors = ih_doubles(&scratch, n);
    ih_apply(n, m, self->derivatives, noise, projected);
    ih_apply(n, n, self->white_covariance, projected, errors);
    const double variance =
        (ih_dot(m, noise, noise) - ih_dot(n, projected, errors)) / (double)(m - n);
    for (size_t j = 0; j < HONESTY_WATCHED; j++)
        score->white_coverage[j] =
            fabs(errors[j]) < z95 * sqrt(variance * self->white_covariance[j * (n + 1)]);
}

static honesty replicate(const experiment *self, size_t index)
{
    IH_SCRATCH(scratch);
    ih_random random = ih_random_stream(self->seed, IH_STREAM_NOISE, 2, index);
    honesty score = {0};
    double *readings = draw_noise(self, &random, &scratch);
    add_lag(self, readings);
    score_least_squares(self, readings, &score);
    ih_add_scaled(self->problem->readings, 1, self->exact, readings);
    ih_problem problem = *self->problem;
    problem.settings.seed = ih_random_bits(&random);
    problem.settings.threads = 1;
    ih_fit fit = {&problem};
    IH_MUST(ih_posterior_make(&fit.posterior, &problem, readings, &scratch, error));
    IH_MUST(ih_fit_sample(&fit, NULL, &scratch, error));
    if (fit.weighing)
        ih_fit_spread(&fit, &scratch);
    for (size_t j = 0; j < HONESTY_WATCHED; j++) {
        const ih_summary *found = &fit.summaries[1 + j];
        score.coverage[j] = found->low <= problem.nominal[j] && problem.nominal[j] <= found->high;
        score.width[j] = (found->high - found->low) / (2 * z95 * self->known_sds[j]);
    }
    score.slow_share = fit.posterior->forward.slow != NULL;
    score.fault_share = fit.found_count > 0;
    score.outlier_share = fit.outlier_count > 0;
    return score;
}

honesty honesty_measure(const ih_problem *problem, const honesty_noise *noise, size_t replicates,
                        uint64_t seed)
{
    IH_SCRATCH(scratch);
    const experiment self = prepare(problem, noise, seed, &scratch);
    honesty *scores = IH_NEW(&scratch, honesty, replicates), mean = {0};
#pragma omp parallel for schedule(dynamic) num_threads((int)problem->settings.threads)
    for (size_t r = 0; r < replicates; r++)
        scores[r] = replicate(&self, r);
    const double share = 1 / (double)replicates;
    for (const honesty *score = scores; score != scores + replicates; score++) {
        ih_add_scaled(HONESTY_WATCHED, share, score->coverage, mean.coverage);
        ih_add_scaled(HONESTY_WATCHED, share, score->white_coverage, mean.white_coverage);
        ih_add_scaled(HONESTY_WATCHED, share, score->width, mean.width);
        mean.slow_share += share * score->slow_share;
        mean.fault_share += share * score->fault_share;
        mean.outlier_share += share * score->outlier_share;
    }
    return mean;
}
