#include "tests/support/test.h"
#include "tool/library/invheat.h"

#include <string.h>

/* Two sensors read a + b t and a - b t at t = -1, 0, 1: the estimates are independent. */
static const double observed[] = {0.1, 1.8, 1.2, 0.9, 2.1, -0.1};

static int lines(void *context, const double *unknowns, double *readings)
{
    (void)context;
    for (int row = 0; row < 3; row++) {
        *readings++ = unknowns[0] + unknowns[1] * (row - 1);
        *readings++ = unknowns[0] - unknowns[1] * (row - 1);
    }
    return 0;
}

static const char *const methods[] = {"exact", "gibbs", "adaptive", "smc", "metropolis", "auto"};

TEST_EACH(every_sampler_fits_the_callers_model, IH_LENGTH(methods))
{
    invheat *fit = invheat_new(lines, NULL, 3, 2, observed);
    invheat_unknown(fit, "c", 2, 0, "normal 0 1");
    invheat_set(fit, "noise.sigma=0.5");
    invheat_set(fit, ih_format(pool, "sampler.method=%s", methods[_i]));
    invheat_set(fit, "sampler.step=0.3");
    invheat_set(fit, _i == 4 ? "sampler.thin=10" : "sampler.thin=");
    if (_i < 2)
        invheat_linear(fit);
    EXPECT(invheat_run(fit) == INVHEAT_OK);
    EXPECT_NEAR(invheat_summary(fit, "c.1", "mean"), 4 * 6.0 / 25,
                4.5 * invheat_summary(fit, "c.1", "mcse_mean"));
    EXPECT_NEAR(invheat_summary(fit, "c.2", "mean"), 4 * 3.9 / 17,
                4.5 * invheat_summary(fit, "c.2", "mcse_mean"));
    EXPECT_NEAR(invheat_summary(fit, "c.1", "sd"), 0.2,
                4.5 * 0.2 / sqrt(2 * invheat_summary(fit, "c.1", "ess_tail")));
    size_t count = 0;
    const double *draws = invheat_draws(fit, "c.2", &count);
    EXPECT_NEAR(ih_mean(count, draws), invheat_summary(fit, "c.2", "mean"), 1e-12);
    EXPECT(!isnan(invheat_log_evidence(fit, NULL)) == (_i == 3));
    EXPECT(isnan(invheat_summary(fit, "d", "mean")) && !invheat_draws(fit, "d", &count));
    const char *folder = ih_format(pool, "%s-fit", test_file("own", ""));
    EXPECT(invheat_write(fit, folder) == INVHEAT_OK);
    ih_csv summary;
    EXPECT_OK(ih_csv_read(&summary, ih_format(pool, "%s/summary.csv", folder), pool, error));
    invheat_free(fit);
}

TEST(a_fault_in_setting_up_comes_back_from_the_run)
{
    const char *const faults[][4] = {{"a", "uniform 2 1", "noise.sigma=1", "unknowns.a"},
                                     {"sigma", "uniform 0 1", "noise.sigma=1", "taken"},
                                     {"a", "uniform 0 1", "model.a=1", "can be set"},
                                     {"a", "uniform 0 1", "sampler.seed=2", "no noise sd"}};
    for (size_t i = 0; i < IH_LENGTH(faults); i++) {
        invheat *fit = invheat_new(lines, NULL, 3, 2, observed);
        invheat_unknown(fit, faults[i][0], 2, 0.5, faults[i][1]);
        invheat_set(fit, faults[i][2]);
        EXPECT(invheat_run(fit) == INVHEAT_BAD_INPUT);
        EXPECT(strstr(invheat_message(fit), faults[i][3]));
        invheat_free(fit);
    }
}

static int square(void *context, const double *unknowns, double *readings)
{
    (void)context;
    readings[0] = unknowns[0] * unknowns[0];
    return 0;
}

TEST(auto_notices_a_second_mode_and_weighs_it)
{
    invheat *fit = invheat_new(square, NULL, 1, 1, (double[]){25});
    invheat_unknown(fit, "x", 1, 4, "uniform -10 10");
    invheat_set(fit, "noise.sigma=0.1");
    EXPECT(invheat_run(fit) == INVHEAT_OK);
    EXPECT_NEAR(invheat_summary(fit, "x", "mean"), 0, 4.5 * invheat_summary(fit, "x", "mcse_mean"));
    EXPECT_NEAR(invheat_summary(fit, "x", "sd"), 5, 0.1);
    invheat_free(fit);
}

static void expect_refusal(invheat *fit, const char *words)
{
    EXPECT(invheat_run(fit) == INVHEAT_BAD_INPUT);
    EXPECT(strstr(invheat_message(fit), words));
    EXPECT(!invheat_variable(fit, 0) && !invheat_note(fit, 0) && !invheat_warning(fit, 0));
    EXPECT(invheat_write(fit, "unused") == INVHEAT_BAD_INPUT);
    invheat_free(fit);
}

TEST(a_call_that_does_not_suit_the_handle_is_refused)
{
    static const char example[] = "data/examples/wall-flux.ini";
    expect_refusal(invheat_open("absent.ini"), "absent.ini: cannot open");
    expect_refusal(invheat_open(NULL), "needs a case file");
    expect_refusal(invheat_new(NULL, NULL, 3, 2, observed), "needs a model");
    invheat *fit = invheat_open(example);
    invheat_unknown(fit, "a", 1, 0, "normal 0 1");
    expect_refusal(fit, "invheat_unknown: is for a model of your own");
    invheat_linear(fit = invheat_open(example));
    expect_refusal(fit, "invheat_linear: is for a model of your own");
    invheat_data(fit = invheat_open(example), "");
    expect_refusal(fit, "and a file");
    invheat_data(fit = invheat_open(example), "absent.csv");
    expect_refusal(fit, "absent.csv: cannot open");
    invheat_set(fit = invheat_open(example), "modle.k=1");
    expect_refusal(fit, "unknown section [modle]");
    invheat_data(fit = invheat_new(lines, NULL, 3, 2, observed), "log.csv");
    expect_refusal(fit, "needs a case from invheat_open");
    invheat_unknown(fit = invheat_new(lines, NULL, 3, 2, observed), "a", 0, 0, "normal 0 1");
    expect_refusal(fit, "needs a count");
}

enum { LUMP_ROWS = 200, LUMP_STEPS = 20 };

/* A lump with a time constant, under steps of heating that it follows linearly. */
static int heated_lump(void *context, const double *unknowns, double *readings)
{
    const double kept = exp(-1 / unknowns[0]);
    double temperature = 0;
    ++*(size_t *)context;
    for (size_t row = 0; row < LUMP_ROWS; row++)
        readings[row] = temperature =
            kept * temperature + (1 - kept) * unknowns[1 + row * LUMP_STEPS / LUMP_ROWS];
    return 0;
}

TEST(the_callers_linear_unknowns_are_found_and_cost_few_calls)
{
    double truth[1 + LUMP_STEPS] = {15}, readings[LUMP_ROWS];
    size_t calls = 0;
    ih_random random = test_random(0);
    for (size_t k = 0; k < LUMP_STEPS; k++)
        truth[1 + k] = 10 + 5 * sin((double)k / 2);
    heated_lump(&calls, truth, readings);
    for (size_t row = 0; row < LUMP_ROWS; row++)
        readings[row] += 0.1 * ih_random_normal(&random);
    invheat *fit = invheat_new(heated_lump, &calls, LUMP_ROWS, 1, readings);
    invheat_unknown(fit, "tau", 1, 10, "loguniform 1 100");
    invheat_unknown(fit, "q", LUMP_STEPS, 10, "normal 10 10");
    invheat_set(fit, "noise.sigma=0.1");
    invheat_threads(fit, 1);
    EXPECT(invheat_run(fit) == INVHEAT_OK && calls < 2000);
    EXPECT_NEAR(invheat_summary(fit, "tau", "mean"), 15, 4 * invheat_summary(fit, "tau", "sd"));
    invheat_free(fit);
}

enum { LOG_ROWS = 150 };

/* Two sensors that approach `rise` with the time constants tau and 2 tau. */
typedef struct {
    double times[LOG_ROWS], readings[2 * LOG_ROWS];
    size_t calls, stop_at;
    invheat *fit;
} warming;

static int warm_with_slopes(void *context, const double *unknowns, double *readings, double *slopes)
{
    warming *self = context;
    if (++self->calls == self->stop_at)
        invheat_stop(self->fit);
    for (size_t i = 0; i < IH_LENGTH(self->readings); i++) {
        const double age = self->times[i / 2] / (unknowns[0] * (double)(1 + i % 2));
        readings[i] = unknowns[1] * -expm1(-age);
        if (!slopes)
            continue;
        slopes[i] = -unknowns[1] * exp(-age) * age / unknowns[0];
        slopes[IH_LENGTH(self->readings) + i] = -expm1(-age);
    }
    return 0;
}

static int warm(void *context, const double *unknowns, double *readings)
{
    return warm_with_slopes(context, unknowns, readings, NULL);
}

/* Through a lag L, 1 - exp(-t / T) becomes 1 - (T exp(-t / T) - L exp(-t / L)) / (T - L). */
static warming *warming_log(double lag)
{
    warming *self = IH_NEW(pool, warming, 1);
    ih_random random = test_random(0);
    for (size_t i = 0; i < IH_LENGTH(self->readings); i++) {
        const size_t row = i / 2;
        const double t = self->times[row] = 200 * pow((double)row / LOG_ROWS, 1.5),
                     tau = 30 * (double)(1 + i % 2);
        const double left =
            (tau * exp(-t / tau) - (lag > 0 ? lag * exp(-t / lag) : 0)) / (tau - lag);
        self->readings[i] = 10 * (1 - left) + 0.005 * ih_random_normal(&random);
    }
    self->fit = invheat_new(warm, self, LOG_ROWS, 2, self->readings);
    invheat_unknown(self->fit, "tau", 1, 10, "loguniform 1 1000");
    invheat_unknown(self->fit, "rise", 1, 5, "normal 0 100");
    invheat_set(self->fit, "noise.sigma=0.005");
    invheat_threads(self->fit, 1);
    return self;
}

static bool has_note(const invheat *fit, const char *words)
{
    for (size_t i = 0; invheat_note(fit, i); i++)
        if (strstr(invheat_note(fit, i), words))
            return true;
    return false;
}

TEST(with_its_times_a_callers_model_has_its_lag_found_or_fitted)
{
    const warming *log = warming_log(3);
    invheat *fit = log->fit;
    invheat_times(fit, log->times);
    invheat_sensors(fit, (const char *[]){"near", "far"});
    EXPECT(invheat_run(fit) == INVHEAT_OK && has_note(fit, "the readings lag by"));
    EXPECT_NEAR(invheat_summary(fit, "tau", "mean"), 30, 3 * invheat_summary(fit, "tau", "sd"));
    invheat_set(fit, "unknowns.lag=uniform 0 10");
    invheat_set(fit, "noise.model=white");
    EXPECT(invheat_run(fit) == INVHEAT_OK);
    EXPECT_NEAR(invheat_summary(fit, "lag_far", "mean"), 3,
                4 * invheat_summary(fit, "lag_far", "sd"));
    invheat_free(fit);
}

TEST(saying_what_is_linear_and_giving_derivatives_each_spare_calls)
{
    warming *log = warming_log(0);
    size_t calls[3];
    double means[3];
    for (size_t i = 0; i < IH_LENGTH(calls); i++) {
        if (i == 1)
            invheat_linear_in(log->fit, "rise");
        if (i == 2)
            invheat_jacobian(log->fit, warm_with_slopes);
        log->calls = 0;
        EXPECT(invheat_run(log->fit) == INVHEAT_OK);
        calls[i] = log->calls;
        means[i] = invheat_summary(log->fit, "tau", "mean");
        EXPECT_NEAR(means[i], *means, 6 * invheat_summary(log->fit, "tau", "mcse_mean"));
    }
    EXPECT(calls[2] < calls[1] && calls[1] < calls[0]);
    invheat_free(log->fit);
}

TEST_EACH(a_stopped_run_calls_the_model_no_more_and_can_be_repeated, 12)
{
    warming *log = warming_log(0);
    invheat_times(log->fit, log->times);
    EXPECT(invheat_run(log->fit) == INVHEAT_OK);
    log->stop_at = log->calls + 1 + (log->calls - 1) * (size_t)_i / 11;
    EXPECT(invheat_run(log->fit) == INVHEAT_FAILED && log->calls == log->stop_at);
    EXPECT(!invheat_variable(log->fit, 0) && strstr(invheat_message(log->fit), "stopped"));
    EXPECT(invheat_run(log->fit) == INVHEAT_OK && invheat_chains(log->fit) == 4);
    invheat_free(log->fit);
}

TEST(times_that_go_back_and_names_that_repeat_are_refused)
{
    warming *log = warming_log(0), *other = warming_log(0);
    log->times[7] = 0;
    EXPECT(invheat_times(log->fit, log->times) == INVHEAT_BAD_INPUT);
    EXPECT(strstr(invheat_message(log->fit), "row 8") != NULL);
    EXPECT(invheat_sensors(other->fit, (const char *[]){"a", "a"}) == INVHEAT_BAD_INPUT);
    invheat_free(log->fit);
    invheat_free(other->fit);
}
