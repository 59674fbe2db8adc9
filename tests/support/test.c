#include "tests/support/test.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static ih_pool test_pool;
static ih_error test_error;
ih_pool *const pool = &test_pool;
ih_error *const error = &test_error;

static SRunner *runner;
static char *folder;

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status, (void)type, (void)walk;
    return remove(path);
}

static void tidy(void)
{
    if (folder)
        nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
    folder = NULL;
    ih_pool_free(pool);
}

void test_register(const TTest *test, int repeats)
{
    static Suite *suite;
    static const char *suite_file;
    if (!runner)
        runner = srunner_create(NULL);
    if (!suite || strcmp(suite_file, test->file) != 0) {
        suite_file = test->file;
        suite = suite_create(suite_file);
        srunner_add_suite(runner, suite);
    }
    TCase *group = tcase_create(test->name);
    tcase_set_timeout(group, 300);
    tcase_add_checked_fixture(group, NULL, tidy);
    tcase_add_loop_test(group, test, 0, repeats);
    suite_add_tcase(suite, group);
}

void test_fail(const char *message, const char *file, int line)
{
    _ck_assert_failed(file, line, message, NULL);
    abort();
}

void test_expect_near(double found, double wanted, double tolerance, const char *what,
                      const char *file, int line)
{
    if (!(fabs(found - wanted) <= tolerance))
        test_fail(ih_format(pool, "%s is %.12g, not %.12g +- %.3g", what, found, wanted, tolerance),
                  file, line);
}

void test_expect_refusal(int status, const char *words, const char *file, int line)
{
    if (status != IH_BAD_INPUT || !strstr(error->message, words))
        test_fail(ih_format(pool, "wanted a refusal with '%s'; got status %d, '%s'", words, status,
                            status == IH_OK ? "" : error->message),
                  file, line);
}

ih_random test_random(int member)
{
    return ih_random_stream(2024, IH_STREAM_STUDY, 0, (uint64_t)member);
}

ih_csv test_table(const char *name)
{
    ih_csv table;
    EXPECT_OK(ih_csv_read(&table, ih_format(pool, "tests/data/%s", name), pool, error));
    EXPECT(table.rows > 0);
    return table;
}

double *test_column(const ih_csv *table, const char *name)
{
    size_t column = 0;
    double *values = ih_doubles(pool, table->rows);
    EXPECT_OK(ih_csv_find(table, name, &column, error));
    EXPECT_OK(ih_csv_numbers(table, column, values, error));
    return values;
}

const char *test_bytes(const char *name, const void *bytes, size_t size)
{
    const char *base = getenv("TMPDIR");
    if (!folder)
        folder = mkdtemp(ih_format(pool, "%s/invheat-XXXXXX", base ? base : "/tmp"));
    EXPECT(folder != NULL);
    const char *path = ih_format(pool, "%s/%s", folder, name);
    FILE *file = fopen(path, "wb");
    EXPECT(file != NULL);
    fwrite(bytes, 1, size, file);
    EXPECT(fclose(file) == 0);
    return path;
}

const char *test_file(const char *name, const char *text)
{
    return test_bytes(name, text, strlen(text));
}

int main(void)
{
    srunner_run_all(runner, CK_ENV);
    const bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
