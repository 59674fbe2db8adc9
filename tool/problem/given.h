/* [given]: constants that the user knows, such as a power and a diameter, and arithmetic on them.
 */
#ifndef IH_GIVEN_H
#define IH_GIVEN_H

#include "tool/problem/problem.h"

/* Replaces the problem's case by a copy whose arithmetic is worked out, and whose tolerances have
 * become facts. Without [given], only a value that has a tolerance is touched. */
int ih_work_out(ih_problem *problem, ih_pool *pool, ih_error *error);

#endif
