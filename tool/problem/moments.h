/* Dates and clock times as the values of time_zero and window. What they are in seconds is known
 * only once the log has been read. */
#ifndef IH_MOMENTS_H
#define IH_MOMENTS_H

#include "tool/log/log.h"
#include "tool/problem/problem.h"

/* Puts 0 in their place in the problem's case, before its arithmetic is worked out. */
int ih_set_moments_aside(ih_problem *problem, ih_pool *pool, ih_error *error);
/* Leaves *zero, in the log's seconds, as it is unless time_zero is a stamp. */
int ih_find_time_zero(const ih_problem *problem, const ih_log *log, double *zero, ih_error *error);
/* Puts the window's stamps into the model's time, in the problem and in its case. `log` may be
 * NULL. */
int ih_find_window(ih_problem *problem, const ih_log *log, double zero, ih_pool *pool,
                   ih_error *error);
/* Whether the text has a date such as 2016-06-01, which arithmetic would take for 2009. */
bool ih_has_iso_date(const char *text);

#endif
