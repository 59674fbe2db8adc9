/* [given]: constants that the user knows, such as a power and a diameter, and arithmetic on them.
 */
#ifndef IH_GIVEN_H
#define IH_GIVEN_H

#include "tool/case/case.h"

/* Replaces the case by a copy whose arithmetic is worked out. One without [given] stays as it is.
 */
int ih_work_out(const ih_case **source, ih_pool *pool, ih_error *error);

#endif
