/* The fit again from its linearisation, on each half of the log and without each sensor. */
#include "tool/faults/priors.h"
#include "tool/faults/weighing.h"

#include "common/linalg.h"
#include "tool/problem/sections.h"

/* A node of a smooth function is set by its neighbours where a part of the log says nothing. */
static bool is_checked(const ih_problem *problem, const ih_unknown *unknown)
{
    for (size_t r = 0; r < problem->prior.roughness_count; r++)
        if (problem->prior.roughness[r].first == unknown->first)
            return false;
    return ih_frees_key(unknown) &&
           (unknown->count == 1 ||
            problem->model->table.keys[unknown->key].argument == IH_OF_TEMPERATURE);
}

typedef struct {
    ih_weighing *weighing;
    const ih_linearisation *held;
    size_t size;
    double *whole_steps;
    ih_pool *pool;
} checker;

/* Fills the steps from the centre, and the variances of the inputs that are checked. */
static bool estimate(const checker *self, const double *products, double *steps, double *variances)
{
    IH_SCRATCH(scratch);
    const ih_catalogue *catalogue = &self->weighing->catalogue;
    const ih_problem *problem = self->held->posterior->problem;
    ih_reduction reduction;
    if (!ih_reduce(&reduction, self->held, ih_doubles_copy(&scratch, products, self->size), 0,
                   &scratch))
        return false;
    ih_explanation best = ih_explanation_make(catalogue, &scratch);
    double *coefficients = ih_doubles(&scratch, catalogue->term_count);
    ih_explain(&best, &reduction, self->weighing->window.levels[0]);
    ih_explanation_draw(&best, catalogue->term_count, NULL, coefficients);
    ih_reduction_steps(&reduction, coefficients, steps);
    for (const ih_unknown *u = problem->unknowns; u < problem->unknowns + problem->unknown_count;
         u++)
        for (size_t j = u->first; variances && is_checked(problem, u) && j < u->first + u->count;
             j++)
            variances[j] = ih_explanation_variance(&best, &reduction, j);
    return best.log_weight > -INFINITY;
}

static void add_check(const checker *self, const char *name, const double *products)
{
    IH_SCRATCH(scratch);
    ih_weighing *weighing = self->weighing;
    const size_t n = self->held->structure.forward->inputs;
    double *steps = ih_doubles(&scratch, 2 * n), *variances = steps + n;
    if (!estimate(self, products, steps, variances))
        return;
    for (size_t j = 0; j < n; j++) {
        if (!(variances[j] > 0))
            continue;
        IH_GROW(self->pool, weighing->checks, weighing->check_count);
        weighing->checks[weighing->check_count++] =
            (ih_check){name, j, steps[j] - self->whole_steps[j], sqrt(variances[j])};
    }
}

static void add_check_without(const checker *self, const char *name, const double *whole,
                              const double *part)
{
    IH_SCRATCH(scratch);
    double *rest = ih_doubles_copy(&scratch, whole, self->size);
    ih_add_scaled(self->size, -1, part, rest);
    add_check(self, name, rest);
}

void ih_make_checks(ih_weighing *self, const ih_linearisation *held, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const ih_problem *problem = held->posterior->problem;
    const size_t sensors = problem->layout.sensors,
                 size = ih_column_count(held) * ih_column_count(held),
                 suspects = sensors >= 2 && sensors <= IH_MOST_SUSPECTS ? sensors : 0;
    bool any = false;
    for (size_t u = 0; u < problem->unknown_count; u++)
        any |= is_checked(problem, &problem->unknowns[u]);
    self->checks = NULL;
    self->check_count = 0;
    if (!any)
        return;
    const checker by = {self, held, size, ih_doubles(&scratch, problem->model_dimension), pool};
    double *whole = ih_doubles(&scratch, (2 + suspects) * size), *half = whole + size,
           *own = half + size;
    for (size_t s = 0; s < suspects; s++) {
        ih_add_products(held, (ih_part){s}, own + s * size);
        ih_add_scaled(size, 1, own + s * size, whole);
    }
    if (suspects == 0)
        ih_add_products(held, (ih_part){IH_NONE}, whole);
    if (!estimate(&by, whole, by.whole_steps, NULL))
        return;
    ih_add_products(held, (ih_part){IH_NONE, true}, half);
    add_check(&by, "first half", half);
    add_check_without(&by, "second half", whole, half);
    for (size_t s = 0; s < suspects; s++)
        add_check_without(&by, ih_format(pool, "without %s", problem->sensors[s].name), whole,
                          own + s * size);
}
