/* Arithmetic on the thesis's printed values, with the band that their rounding allows. */
#ifndef THESIS_ROUNDING_H
#define THESIS_ROUNDING_H

#include "study/paper/study.h"

typedef double formula(const double *x, size_t count);

#define FORMULA(name, expression)                     \
    static double name(const double *x, size_t count) \
    {                                                 \
        (void)count;                                  \
        return expression;                            \
    }

/* `items` names the published numbers that are the formula's x, separated by spaces. */
ih_result *compute(ih_study *study, const char *name, formula *of, const char *items);

#endif
