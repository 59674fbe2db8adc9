/* The faults' evidence and shapes, against dense matrices and closed forms. */
#include "tests/support/cases.h"

#include "common/linalg.h"
#include "tool/faults/weighing.h"

enum { ROWS = 40, SENSORS = 2, READINGS = ROWS * SENSORS };

static const double sigma = 0.03, slow_sigma = 0.02, slow_time = 5;

/* The unknowns are a start and an offset, both linear and with normal priors. The readings are far
 * quieter than is stated, so the noise's size stays as stated. */
static ih_view linear_view(const ih_weighing **weighing)
{
    ih_problem *problem = test_case(
        "data/examples/block.ini",
        ih_format(pool,
                  "data.at=0 to 60 count %d;unknowns.k=;unknowns.alpha=;unknowns.sigma=;"
                  "unknowns.initial=normal 20.3 1;unknowns.offset.T2=normal 0.1 0.2;noise.sigma=%g;"
                  "noise.slow_sigma=%g;noise.slow_time=%g;sampler.draws=100",
                  ROWS, sigma, slow_sigma, slow_time),
        IH_FOR_FITTING);
    ih_random random = test_random(0);
    problem->simulated = false;
    problem->observed = ih_doubles(pool, READINGS);
    EXPECT_OK(ih_problem_solve(problem, problem->observed, error));
    for (size_t i = 0; i < READINGS; i++)
        problem->observed[i] += sigma / 2 * ih_random_normal(&random);
    ih_fit fit;
    EXPECT_OK(ih_fit_run(&fit, problem, NULL, pool, error));
    ih_evidence *evidence = &fit.weighing->evidence;
    evidence->settings = &problem->settings;
    ih_view view = {0};
    EXPECT(ih_view_make(&view, evidence, &fit.weighing->centres[IH_SHARP]));
    *weighing = fit.weighing;
    return view;
}

static double *column_of(const ih_view *view, size_t index)
{
    double *factors = ih_doubles(pool, ih_column_count(view->linearisation)),
           *column = ih_doubles(pool, READINGS);
    factors[index] = 1;
    ih_combine_columns(view->linearisation, factors, column);
    return column;
}

static void add_variance(double sd, const double *column, double *covariance)
{
    for (size_t i = 0; i < READINGS; i++)
        ih_add_scaled(READINGS, sd * sd * column[i], column, covariance + i * READINGS);
}

/* The log of the readings' normal density, with everything integrated out, times the prior. */
static double dense_log_weight(const ih_view *view, const uint8_t *levels)
{
    const ih_linearisation *at = view->linearisation;
    const ih_catalogue *catalogue = at->evidence->catalogue;
    const double *times = at->posterior->problem->layout.axis, means[] = {20.3, 0.1},
                 sds[] = {1, 0.2};
    double *covariance = ih_doubles(pool, (size_t)READINGS * READINGS), residuals[READINGS],
           sum = 0;
    for (size_t i = 0; i < READINGS; i++) {
        residuals[i] = at->evidence->observed[i] - at->predicted[i];
        for (size_t j = i % SENSORS; j < READINGS; j += SENSORS)
            covariance[i * READINGS + j] =
                (i == j ? sigma * sigma : 0) +
                pow(slow_sigma, 2) *
                    exp(-fabs(times[i / SENSORS] - times[j / SENSORS]) / slow_time);
    }
    for (size_t j = 0; j < 2; j++) {
        add_variance(sds[j], column_of(view, j), covariance);
        ih_add_scaled(READINGS, at->centre.x[j] - means[j], column_of(view, j), residuals);
    }
    for (size_t f = 0; f < catalogue->count; f++) {
        const ih_fault *fault = &catalogue->faults[f];
        sum += fault->log_chances[levels[f]];
        for (size_t t = fault->first; t < fault->first + fault->count; t++)
            add_variance(fault->sds[levels[f]], column_of(view, 2 + t), covariance);
    }
    EXPECT(ih_cholesky(READINGS, covariance));
    ih_solve_lower(READINGS, covariance, IH_AS_IS, residuals);
    for (size_t i = 0; i < READINGS; i++)
        sum -= residuals[i] * residuals[i] / 2 + log(covariance[i * (READINGS + 1)]);
    return sum;
}

TEST(the_odds_of_any_explanation_are_those_of_dense_covariances)
{
    const ih_weighing *weighing = NULL;
    ih_view view = linear_view(&weighing);
    const ih_catalogue *catalogue = &weighing->catalogue;
    ih_explanation explanation = ih_explanation_make(catalogue, pool);
    uint8_t *levels = ih_plainest_levels(catalogue, IH_SHARP, pool);
    ih_explain(&explanation, &view.reduction, levels);
    const double offset = explanation.log_weight - dense_log_weight(&view, levels);
    ih_random random = test_random(1);
    for (int repeat = 0; repeat < 20; repeat++) {
        for (size_t f = 0; catalogue->faults[f].kind < IH_LAGGING; f++)
            levels[f] = (uint8_t)(ih_random_bits(&random) % catalogue->faults[f].levels);
        ih_explain(&explanation, &view.reduction, levels);
        EXPECT_NEAR(explanation.log_weight - offset, dense_log_weight(&view, levels), 1e-6);
    }
    ih_pool_free(&view.pool);
}

/* With few enough faults left to choose from, every explanation can be counted. */
TEST(the_window_gives_a_fault_the_chance_of_a_full_count)
{
    const ih_weighing *weighing = NULL;
    ih_view view = linear_view(&weighing);
    ih_catalogue few = weighing->catalogue;
    few.count = 4;
    view.reduction.catalogue = &few;
    const ih_reduction reductions[] = {view.reduction, view.reduction, view.reduction};
    const ih_window window = ih_window_find(reductions, (uint8_t *[IH_SMOOTHINGS]){0}, pool);
    ih_explanation explanation = ih_explanation_make(&few, pool);
    double total = 0, present[4] = {0}, first = NAN;
    for (uint8_t levels[5] = {0}; !levels[4];) {
        ih_explain(&explanation, reductions, levels);
        first = isnan(first) ? explanation.log_weight : first;
        total += exp(explanation.log_weight - first);
        for (size_t f = 0; f < 4; f++)
            present[f] += levels[f] ? exp(explanation.log_weight - first) : 0;
        for (size_t f = 0; ++levels[f] == (f < 4 ? few.faults[f].levels : 2); f++)
            levels[f] = 0;
    }
    for (size_t f = 0; f < 4; f++)
        EXPECT_NEAR(ih_window_chance(&window, f, f), present[f] / total, 2e-3);
    ih_pool_free(&view.pool);
}

/* A random walk's variance is the time gone, of which ten terms leave out 2 / (10 pi^2) at most. */
TEST(wander_has_the_variance_of_a_random_walk)
{
    const ih_weighing *weighing = NULL;
    ih_view view = linear_view(&weighing);
    const ih_fault *wander = ih_catalogue_find(&weighing->catalogue, IH_WANDER);
    double variances[ROWS] = {0};
    for (size_t t = wander->first; t < wander->first + wander->count; t++) {
        const double *column = column_of(&view, 2 + t);
        for (size_t row = 0; row < ROWS; row++)
            variances[row] += pow(column[row * SENSORS] / weighing->catalogue.ranges[0], 2);
    }
    for (size_t row = 0; row < ROWS; row++)
        EXPECT_NEAR(variances[row], (double)row / (ROWS - 1), 0.021);
    ih_pool_free(&view.pool);
}
