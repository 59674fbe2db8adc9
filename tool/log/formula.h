/* A column that is derived from others, such as "mean(inlet, outlet)" or "{4} * 1056 / 7.24". */
#ifndef IH_FORMULA_H
#define IH_FORMULA_H

#include "common/pool.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    size_t rows;
    /* Fills in the column of that name or number. */
    int (*column)(void *context, const char *name, double *values);
    void *context;
    bool constant;    /* it need use no column */
    const char *path; /* of the rows, and the line of each, for messages; or NULL */
    const uint32_t *lines;
} ih_formula_source;

/* Such as "sqrt(" or "mean(". */
bool ih_starts_with_function(const char *text);
/* Whether the text could be meant as one, rather than as a name. */
bool ih_may_be_formula(const char *text);
bool ih_formula_mentions(const char *text, const char *name);
/* A row with a missing operand is missing. Messages do not say where the text came from. */
int ih_formula_evaluate(const char *text, const ih_formula_source *source, double *values,
                        ih_error *error);

/* One step of a formula in reverse Polish order. */
typedef struct {
    enum { IH_STEP_NUMBER, IH_STEP_NAME, IH_STEP_OPERATION } kind;
    double number;
    const char *name;
    bool braced;
    size_t variable; /* that the name stands for; left to the caller */
    char operation;
} ih_formula_step;

/* A formula that has been parsed once, to be worked out many times. */
typedef struct {
    ih_formula_step *steps;
    size_t count;
} ih_formula;

int ih_formula_compile(ih_formula *self, const char *text, ih_pool *pool, ih_error *error);
double ih_formula_value(const ih_formula *self, const double *variables);

#endif
