/* The marginal mode of the noise's and the prior's own coordinates, by Nelder-Mead: a slow part's
 * size and shape together, and any other coordinate alone. */
#include "samplers/search/gauss_newton.h"

#include "common/statistics.h"

#include <gsl/gsl_multimin.h>
#include <string.h>

enum { BLOCK_LIMIT = 2 };

typedef struct {
    size_t count, coordinates[BLOCK_LIMIT];
    const ih_group *group; /* whose slow part they are, or NULL */
    ih_conditional *conditional;
    double *x, *start;
    double *best, lowest; /* of the costs so far */
} block;

static const ih_structure *structure_of(const block *self)
{
    return self->conditional->surrogate->columns->structure;
}

/* Beyond a bound the cost rises gently, which leads the simplex back. */
static double put(block *self, size_t j, double wanted)
{
    const ih_structure *structure = structure_of(self);
    self->x[j] = ih_clamped(structure, j, wanted);
    return fabs(ih_step_between(structure, j, wanted, self->x[j])) /
           ih_stride(structure, j, self->x[j]);
}

static double log_likelihood(block *self)
{
    if (!(ih_conditional_factor(self->conditional, self->x) > -INFINITY))
        return -INFINITY;
    return self->conditional->log_peak + self->conditional->log_volume;
}

/* Scaling both parts of a group's noise by c needs no new pass over the readings, and changes the
 * log likelihood by -n ln c - m (1 / c^2 - 1): so one trial tells the best c. */
static void rescale(block *self)
{
    const ih_structure *structure = structure_of(self);
    const size_t white = self->group->scale.index, slow = self->group->slow.sd.index;
    const double n = self->group->readings, before = log_likelihood(self),
                 sds[] = {self->x[white], self->x[slow]};
    const ih_coordinate *ranges = structure->forward->prior->coordinates;
    const double least = fmax(ranges[white].low / sds[0], ranges[slow].low / sds[1]),
                 most = fmin(ranges[white].high / sds[0], ranges[slow].high / sds[1]);
    double c = most > 1.1 ? 1.0625 : 0.9375;
    self->x[white] = c * sds[0];
    self->x[slow] = c * sds[1];
    const double m = (before - log_likelihood(self) - n * log(c)) / (1 / (c * c) - 1);
    c = m > 0 && isfinite(m) ? fmin(most, fmax(least, sqrt(2 * m / n))) : 1;
    put(self, white, c * sds[0]);
    put(self, slow, c * sds[1]);
}

static double cost(const gsl_vector *steps, void *context)
{
    block *self = context;
    const ih_structure *structure = structure_of(self);
    const size_t dimension = structure->forward->prior->dimension;
    double wanted[BLOCK_LIMIT], excess = 0;
    memcpy(self->x, self->start, dimension * sizeof(double));
    for (size_t i = 0; i < self->count; i++) {
        const size_t j = self->coordinates[i];
        wanted[i] = ih_stepped(structure, j, self->x[j],
                               ih_stride(structure, j, self->x[j]) * gsl_vector_get(steps, i));
        excess += put(self, j, wanted[i]);
    }
    const ih_group *group = self->group;
    if (group && group->slow.sd.index != IH_NONE) {
        /* The data fix what the slow part gains in a row, so a change of shape keeps that. */
        const double keep = sqrt(
            ih_group_renewal(structure, group, ih_parameter_at(group->slow.shape, self->start)) /
            ih_group_renewal(structure, group, ih_parameter_at(group->slow.shape, self->x)));
        excess += put(self, group->slow.sd.index, keep * self->x[group->slow.sd.index]);
        if (group->scale.index != IH_NONE)
            rescale(self);
    }
    const double value = fmin(1e300, excess - ih_conditional_factor(self->conditional, self->x));
    if (value < self->lowest) {
        self->lowest = value;
        memcpy(self->best, self->x, dimension * sizeof(double));
    }
    return value;
}

/* It ends once a few iterations together have gained next to nothing. */
static void minimise(block *self, double size)
{
    IH_SCRATCH(scratch);
    const size_t dimension = structure_of(self)->forward->prior->dimension;
    self->start = ih_doubles_copy(&scratch, self->x, dimension);
    self->best = ih_doubles_copy(&scratch, self->x, dimension);
    self->lowest = INFINITY;
    double zeros[BLOCK_LIMIT] = {0}, sizes[BLOCK_LIMIT] = {size, size}, earlier = INFINITY;
    const gsl_vector_view first = gsl_vector_view_array(zeros, self->count),
                          steps = gsl_vector_view_array(sizes, self->count);
    gsl_multimin_function function = {cost, self->count, self};
    gsl_multimin_fminimizer *simplex =
        gsl_multimin_fminimizer_alloc(gsl_multimin_fminimizer_nmsimplex2, self->count);
    gsl_multimin_fminimizer_set(simplex, &function, &first.vector, &steps.vector);
    for (int i = 0, calm = 0; i < IH_SIMPLEX_ITERATIONS && calm < IH_CALM_ITERATIONS; i++) {
        if (gsl_multimin_fminimizer_iterate(simplex) != 0)
            break;
        calm = self->lowest < earlier - ih_least_simplex_gain || simplex->size > ih_narrow_simplex
                   ? 0
                   : calm + 1;
        earlier = calm ? earlier : self->lowest;
    }
    gsl_multimin_fminimizer_free(simplex);
    memcpy(self->x, self->best, dimension * sizeof(double));
}

/* A weight's marginal has plateaus many decades wide, on which a simplex would stall. */
static void scan(ih_conditional *conditional, size_t j, double *x)
{
    const ih_coordinate *range =
        &conditional->surrogate->columns->structure->forward->prior->coordinates[j];
    if (!range->logarithmic || !isfinite(range->high))
        return;
    double best = x[j], highest = ih_conditional_factor(conditional, x);
    for (size_t i = 0; i < IH_WEIGHT_SCAN; i++) {
        x[j] = exp(ih_spaced(log(range->low), log(range->high), IH_WEIGHT_SCAN, i));
        const double density = ih_conditional_factor(conditional, x);
        best = density > highest ? x[j] : best;
        highest = fmax(highest, density);
    }
    x[j] = best;
}

/* Returns how many. */
static size_t list_blocks(const ih_structure *structure, block *blocks)
{
    IH_SCRATCH(scratch);
    const ih_forward *forward = structure->forward;
    bool *served = IH_NEW(&scratch, bool, forward->prior->dimension);
    block *end = blocks;
    for (const ih_group *g = structure->groups; g != structure->groups + structure->group_count;
         g++) {
        const size_t own[] = {g->slow.sd.index, g->slow.shape.index};
        *end = (block){.group = g};
        for (size_t i = 0; i < IH_LENGTH(own); i++)
            if (own[i] != IH_NONE)
                served[end->coordinates[end->count++] = own[i]] = true;
        end += end->count > 0;
        const bool refitted =
            own[0] != IH_NONE || (g->slow.sd.value == 0 && ih_refits_noise(structure));
        if (g->scale.index != IH_NONE && refitted)
            served[g->scale.index] = true;
    }
    for (size_t j = forward->inputs; j < forward->prior->dimension; j++)
        if (!served[j])
            *end++ = (block){1, {j}};
    return (size_t)(end - blocks);
}

bool ih_fit_hyperparameters(ih_columns *columns, bool widely)
{
    IH_SCRATCH(scratch);
    const ih_structure *structure = columns->structure;
    block *blocks =
        IH_NEW(&scratch, block, structure->group_count + structure->forward->prior->dimension + 1);
    const size_t count = list_blocks(structure, blocks);
    if (count == 0)
        return false;
    const ih_surrogate surrogate = ih_surrogate_make(columns, false, &scratch);
    ih_conditional conditional = ih_conditional_make(&surrogate, &scratch);
    /* Groups hardly bear on each other; a weight and the noise do. */
    const int sweeps = count == 1 || blocks[count - 1].group ? 1 : 2;
    for (int sweep = 0; sweep < sweeps; sweep++) {
        for (block *each = blocks; each != blocks + count; each++) {
            each->conditional = &conditional;
            each->x = columns->origin;
            if (widely && !each->group)
                scan(&conditional, each->coordinates[0], columns->origin);
            minimise(each, widely ? ih_wide_simplex : ih_narrow_simplex);
        }
    }
    return true;
}
