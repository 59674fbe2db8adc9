/* What a folder holds under the names that results have, and whether a fit may replace it. */
#ifndef IH_EARLIER_H
#define IH_EARLIER_H

#include "common/text.h"
#include "tool/problem/problem.h"

/* Those names, sorted. */
int ih_earlier_list(const char *folder, ih_words *names, ih_pool *pool, ih_error *error);
/* Refuses unless each is as an earlier fit wrote it, and is no input of this one. */
int ih_earlier_check(const char *folder, const ih_problem *problem, ih_error *error);

#endif
