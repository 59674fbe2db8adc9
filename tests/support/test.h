/* Check, with tests that register themselves: each file is a suite, and none can be forgotten. */
#ifndef IH_TEST_H
#define IH_TEST_H

#include "common/csv.h"
#include "common/random.h"
#include "common/statistics.h"

#include <check.h>
#include <math.h>
#include <stdbool.h>

/* Freed after each test. */
extern ih_pool *const pool;
extern ih_error *const error;

void test_register(const TTest *test, int repeats);

/* The body sees `_i`, from 0 to repeats - 1. */
#define TEST_EACH(name, repeats)                                     \
    static void name(int _i);                                        \
    __attribute__((constructor)) static void register_##name(void)   \
    {                                                                \
        static const TTest test = {#name, name, __FILE__, __LINE__}; \
        test_register(&test, (int)(repeats));                        \
    }                                                                \
    static void name(int _i __attribute__((unused)))
#define TEST(name) TEST_EACH(name, 1)

/* Functions rather than Check's macros, which expand to much branching in every test. */
#define EXPECT(condition) test_expect(condition, #condition, __FILE__, __LINE__)
#define EXPECT_OK(call) test_expect_ok(call, __FILE__, __LINE__)
#define EXPECT_NEAR(found, wanted, tolerance) \
    test_expect_near(found, wanted, tolerance, #found, __FILE__, __LINE__)
#define EXPECT_REFUSAL(call, words) test_expect_refusal(call, words, __FILE__, __LINE__)

void test_fail(const char *message, const char *file, int line) __attribute__((noreturn));
void test_expect_near(double found, double wanted, double tolerance, const char *what,
                      const char *file, int line);
void test_expect_refusal(int status, const char *words, const char *file, int line);

static inline void test_expect(bool holds, const char *what, const char *file, int line)
{
    if (!holds)
        test_fail(what, file, line);
}

static inline void test_expect_ok(int status, const char *file, int line)
{
    if (status != IH_OK)
        test_fail(error->message, file, line);
}

ih_random test_random(int member);
/* A file of tests/data. */
ih_csv test_table(const char *name);
double *test_column(const ih_csv *table, const char *name);
/* Writes a file in a folder that is removed after the test, and returns its path. */
const char *test_file(const char *name, const char *text);
const char *test_bytes(const char *name, const void *bytes, size_t size);

#endif
