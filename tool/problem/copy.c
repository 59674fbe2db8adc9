/* A problem that can be extended without changing the original. */
#include "tool/problem/sections.h"

#include "tool/problem/slow_noise.h"

#include <string.h>

/* A copy with room for IH_GROW to go on from. */
static void *regrown(const void *array, size_t count, size_t size, ih_pool *pool)
{
    return count ? memcpy(ih_pool_take(pool, 2 * count + 16, size), array, count * size) : NULL;
}

ih_problem *ih_problem_copy(const ih_problem *self, ih_pool *pool)
{
    ih_problem *copy = IH_NEW(pool, ih_problem, 1);
    *copy = *self;
    copy->unknowns = regrown(self->unknowns, self->unknown_count, sizeof(ih_unknown), pool);
    copy->names = regrown(self->names, self->dimension, sizeof(const char *), pool);
    copy->nominal = regrown(self->nominal, self->dimension, sizeof(double), pool);
    copy->prior.marginals =
        regrown(self->prior.marginals, self->prior.marginal_count, sizeof(ih_marginal), pool);
    copy->noise = regrown(self->noise, 1, sizeof(ih_noise_plan), pool);
    copy->noise->slow.parts = copy->noise->parts =
        regrown(self->noise->parts, self->layout.sensors, sizeof(ih_slow_part), pool);
    return copy;
}
