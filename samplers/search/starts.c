#include "samplers/search/starts.h"

#include "common/statistics.h"

#include <string.h>

/* A Latin hypercube of the prior: along each coordinate, the starts are evenly spaced order
 * statistics of many draws, shuffled. Independent starts would often leave several decades empty.
 */
static void draw_hypercube(const ih_structure *structure, const double *base, size_t round,
                           double *points)
{
    IH_SCRATCH(scratch);
    enum { DRAWS = IH_STARTS_DRAWN * IH_DRAWS_PER_START };
    const size_t n = structure->forward->prior->dimension;
    ih_random random = ih_random_stream(structure->settings->seed, IH_STREAM_SEARCH, 3 + round, 0);
    double *drawn = ih_doubles(&scratch, DRAWS * n), column[DRAWS], keys[IH_STARTS_DRAWN];
    size_t ranked[DRAWS], strata[IH_STARTS_DRAWN];
    for (size_t k = 0; k < DRAWS; k++)
        ih_prior_draw(structure->forward->prior, &random,
                      memcpy(drawn + k * n, base, n * sizeof *base));
    for (size_t j = 0; j < n; j++) {
        for (size_t k = 0; k < DRAWS; k++)
            column[k] = drawn[k * n + j];
        ih_order(DRAWS, column, ranked);
        ih_random_uniforms(&random, IH_STARTS_DRAWN, keys);
        ih_order(IH_STARTS_DRAWN, keys, strata);
        const size_t offset = (size_t)(IH_DRAWS_PER_START * ih_random_uniform(&random));
        for (size_t i = 0; i < IH_STARTS_DRAWN; i++)
            points[i * n + j] = column[ranked[strata[i] * IH_DRAWS_PER_START + offset]];
    }
}

/* A function under a roughness prior starts level: a draw of each node is too ragged to start from.
 * Any other may change between its nodes by a natural unit for each round that has passed, since a
 * conductivity that leaps by decades takes a thousand times as long to solve for. Runs start at
 * their common value. The noise, the weights and the linear inputs stay as they are, since the
 * search refits them. */
static void tame_start(const ih_structure *structure, const double *base, size_t round, double *x)
{
    IH_SCRATCH(scratch);
    const ih_prior *prior = structure->forward->prior;
    const ih_effect *effects = structure->forward->effects;
    double *drawn = ih_doubles_copy(&scratch, x, prior->dimension);
    for (const ih_roughness *r = prior->roughness; r != prior->roughness + prior->roughness_count;
         r++)
        for (size_t j = r->first; j < r->first + r->count; j++)
            drawn[j] = drawn[r->first];
    for (size_t j = 1; effects && j < structure->forward->inputs; j++) {
        if (!effects[j].later_node)
            continue;
        const double most = (double)round * ih_natural_unit(structure, j, drawn[j - 1]),
                     step = ih_step_between(structure, j, drawn[j - 1], drawn[j]);
        drawn[j] = ih_clamped(
            structure, j, ih_stepped(structure, j, drawn[j - 1], fmax(-most, fmin(most, step))));
    }
    for (size_t j = 0; j < prior->dimension; j++)
        x[j] = j < structure->forward->inputs && !structure->linear[j] ? drawn[j] : base[j];
    for (const ih_scatter *s = prior->scatters; s != prior->scatters + prior->scatter_count; s++)
        for (size_t j = s->first; !structure->linear[s->first] && j < s->first + s->count; j++)
            x[j] = x[s->common] = drawn[s->common];
}

double *ih_prior_starts(const ih_structure *structure, const double *base, size_t round,
                        ih_pool *pool)
{
    const size_t n = structure->forward->prior->dimension;
    double *points = ih_doubles(pool, IH_STARTS_DRAWN * n);
    draw_hypercube(structure, base, round, points);
    for (size_t i = 0; i < IH_STARTS_DRAWN; i++)
        tame_start(structure, base, round, points + i * n);
    return points;
}
