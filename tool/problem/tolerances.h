/* VALUE +- U: where it may be written, and the fact that it makes. */
#ifndef IH_TOLERANCES_H
#define IH_TOLERANCES_H

#include "tool/problem/fact_plan.h"

/* The first sign of a tolerance outside brackets, or NULL; *after is past it and its blanks.
 * Without a blank on each side, +- is arithmetic. */
const char *ih_find_tolerance(const char *text, const char **after);
/* Makes a term a fact, unless its sd is 0. `stated` is its entry's value without tolerances. */
int ih_add_fact(ih_problem *self, ih_term *term, double sd, const char *stated, ih_pool *pool,
                ih_error *error);

#endif
