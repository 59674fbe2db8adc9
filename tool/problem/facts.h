/* Facts: the values that a case writes as VALUE +- U. A problem takes them as stated; these copies
 * of it take them otherwise. Each can be made from any problem or copy, which must outlive it. */
#ifndef IH_FACTS_H
#define IH_FACTS_H

#include "tool/problem/problem.h"

/* Facts are independent. One whose value is a formula of others moves with those as well, by as
 * much as they move the formula. */
typedef struct ih_fact {
    const char *name, *unit, *where; /* the name is the given's, or such as x.T1 or time_zero */
    double value, sd;
} ih_fact;

/* A shallow copy, without a matrix, whose solves take these values of the facts. It refuses every
 * point if they make no sense. */
ih_problem *ih_problem_holding(const ih_problem *self, const double *values, ih_pool *pool);
/* A copy, without a matrix, that reads each fact from a further coordinate with a normal prior.
 * ih_problem_inputs gives its numbers, but leaves empty the lists and functions that facts move. */
ih_problem *ih_problem_with_facts(const ih_problem *self, ih_pool *pool);

#endif
