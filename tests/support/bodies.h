/* Layered bodies for the solver's tests. */
#ifndef IH_TEST_BODIES_H
#define IH_TEST_BODIES_H

#include "models/layers/layers.h"
#include "tests/support/test.h"

typedef struct {
    ih_layers body;
    ih_layers_log log;
} test_body;

enum { REFERENCE_BODIES = 6 };
/* The cases of tests/data/layers. */
extern const char *const reference_body_names[REFERENCE_BODIES];

/* POINTS(x, y, x, y, ...) */
#define POINTS(...) \
    test_points(sizeof((double[]){__VA_ARGS__}) / sizeof(double) / 2, (double[]){__VA_ARGS__})
#define LEVEL(value) POINTS(0, value)
/* SENSORS(&log, {place}, {place, true}, ...) */
#define SENSORS(log, ...)                                                                   \
    test_sensors(log, sizeof((ih_layers_sensor[]){__VA_ARGS__}) / sizeof(ih_layers_sensor), \
                 (ih_layers_sensor[]){__VA_ARGS__})

ih_profile test_points(size_t count, const double *pairs);
void test_sensors(ih_layers_log *log, size_t count, const ih_layers_sensor *sensors);
/* Rows at step, 2 step, and so on. */
ih_layers_log test_even_rows(size_t rows, double step);
test_body reference_body(size_t which);
/* One to three layers of any shape, with faces, drives, start and sensors of every kind. */
test_body random_body(ih_random *random, bool linear);
double *test_solve_body(const test_body *self);
/* The largest difference between two sets of readings, as a share of that sensor's range. */
double test_miss(const ih_layers_log *log, const double *found, const double *wanted);

#endif
