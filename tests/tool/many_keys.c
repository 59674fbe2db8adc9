#include "tests/support/cases.h"
#include "tool/library/invheat.h"

#include <string.h>

enum { MANY = 60 };

static int identity(void *context, const double *unknowns, double *readings)
{
    memcpy(readings, unknowns, *(size_t *)context * sizeof *readings);
    return 0;
}

/* Each value is read once, with noise as wide as its prior, so its mean is half the reading. */
TEST_EACH(a_model_of_ones_own_takes_many_unknowns, 2)
{
    size_t values = MANY / (size_t)(_i + 1) + 2;
    double observed[MANY + 2];
    for (size_t i = 0; i < values; i++)
        observed[i] = (i % 2 ? 1 : -1) * (double)i / 4;
    invheat *fit = invheat_new(identity, &values, values, 1, observed);
    for (size_t i = 0; i + 2 < values; i++)
        invheat_unknown(fit, ih_format(pool, "u%zu", i), 1, 0, "normal 0 1");
    invheat_unknown(fit, "last", 2, 0, "normal 0 1");
    invheat_set(fit, "noise.sigma=1");
    if (_i == 0)
        invheat_linear(fit);
    EXPECT(invheat_run(fit) == INVHEAT_OK);
    for (size_t i = 0; i < values; i++)
        EXPECT_NEAR(invheat_summary(fit, invheat_variable(fit, i), "mean"), observed[i] / 2,
                    4.5 * invheat_summary(fit, invheat_variable(fit, i), "mcse_mean"));
    ck_assert_str_eq(invheat_variable(fit, values - 1), "last.2");
    EXPECT(!invheat_variable(fit, values));
    invheat_free(fit);
}

static ih_extent extent(const ih_inputs *inputs)
{
    (void)inputs;
    return (ih_extent){{0, INFINITY}, {{0, 1}}, {0, 1}};
}

static int sum(const ih_inputs *inputs, const ih_layout *layout, double *readings, ih_error *unused)
{
    (void)layout, (void)unused;
    *readings = 0;
    for (size_t key = 0; key < MANY; key++)
        *readings += ih_input(inputs, key)->number;
    return IH_OK;
}

TEST(a_model_with_many_keys_is_refused_until_it_says_that_it_reads_them)
{
    ih_key keys[MANY];
    for (size_t i = 0; i < MANY; i++)
        keys[i] = (ih_key){ih_format(pool, "k%zu", i), IH_NUMBER, "", "1", ""};
    ih_model model = {"wide", "",  {"model", keys, MANY}, "t",         "t", "T",
                      "x",    "x", .extent = extent,      .solve = sum};
    ih_case source;
    EXPECT_OK(ih_case_read(
        &source,
        test_file("wide.ini",
                  "[inversion]\nk40 = 11\n[sensors]\nT = 0\n[data]\nat = 1\n"
                  "[noise]\nsigma = 1\n[unknowns]\nk3 = normal 0 1\nk59 = normal 0 1\n"),
        pool, error));
    ih_problem problem;
    EXPECT(ih_problem_open_with(&problem, &model, &source, IH_FOR_DESIGNING, pool, error) ==
           IH_FAILED);
    EXPECT(strstr(error->message, "has 60 keys"));
    model.many_keys = true;
    EXPECT_OK(ih_problem_open_with(&problem, &model, &source, IH_FOR_DESIGNING, pool, error));
    const double x[] = {101, 1001};
    double reading = 0;
    EXPECT_OK(ih_problem_predict(&problem, x, &reading, error));
    EXPECT(reading == MANY + 1110);
    EXPECT(ih_input(&problem.inversion, 59)->number == 1);
    EXPECT_OK(ih_problem_solve(&problem, &reading, error));
    EXPECT(reading == MANY);
    ih_inputs inputs;
    EXPECT_OK(ih_problem_inputs(&problem, x, &inputs, error));
    EXPECT(inputs.of[3].number == 101);
}
