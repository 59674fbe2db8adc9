#include "tests/support/cases.h"

#include "common/text.h"

#include <string.h>

int test_try_case(ih_problem *problem, const char *path, const char *overrides, ih_purpose purpose)
{
    ih_case *source = IH_NEW(pool, ih_case, 1);
    IH_TRY(ih_case_read(source, path, pool, error));
    char *rest = NULL;
    for (const char *set = strtok_r(ih_format(pool, "%s", overrides), ";", &rest); set;
         set = strtok_r(NULL, ";", &rest))
        IH_TRY(ih_case_set(source, set, pool, error));
    return ih_problem_open(problem, source, purpose, pool, error);
}

ih_problem *test_case(const char *path, const char *overrides, ih_purpose purpose)
{
    ih_problem *problem = IH_NEW(pool, ih_problem, 1);
    EXPECT_OK(test_try_case(problem, path, overrides, purpose));
    return problem;
}

double *test_solve(const char *path, const char *overrides)
{
    const ih_problem *problem = test_case(path, overrides, IH_FOR_SOLVING);
    double *readings = ih_doubles(pool, problem->readings);
    EXPECT_OK(ih_problem_solve(problem, readings, error));
    return readings;
}

ih_fit test_fit(const char *path, const char *overrides)
{
    ih_fit fit;
    EXPECT_OK(ih_fit_run(&fit, test_case(path, overrides, IH_FOR_FITTING), NULL, pool, error));
    return fit;
}

ih_summary test_summary(const ih_fit *fit, const char *name)
{
    for (size_t i = 0; i < fit->problem->dimension; i++)
        if (ih_same(fit->problem->names[i], name))
            return fit->summaries[i + 1];
    test_fail(ih_format(pool, "no coordinate named %s", name), __FILE__, __LINE__);
}
