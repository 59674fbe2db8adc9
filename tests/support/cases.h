/* Opening cases in tests. */
#ifndef IH_CASES_H
#define IH_CASES_H

#include "tests/support/test.h"
#include "tool/fit/fit.h"

/* `overrides` are section.key=value settings, separated by ';'. */
int test_try_case(ih_problem *problem, const char *path, const char *overrides, ih_purpose purpose);
ih_problem *test_case(const char *path, const char *overrides, ih_purpose purpose);
double *test_solve(const char *path, const char *overrides);
ih_fit test_fit(const char *path, const char *overrides);
/* The posterior's summary for a named coordinate. */
ih_summary test_summary(const ih_fit *fit, const char *name);

#endif
