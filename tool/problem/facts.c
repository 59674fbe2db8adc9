#include "tool/problem/fact_plan.h"

#include "common/text.h"

#include <string.h>

ih_problem *ih_problem_holding(const ih_problem *self, const double *values, ih_pool *pool)
{
    return ih_hold(self, values, IH_MOVE_ALL, pool);
}

/* By a coordinate, a derived quantity, or the samplers, whose columns end in two underscores. */
static bool is_taken(const ih_problem *self, const ih_derived *derived, const char *column)
{
    const size_t length = strlen(column);
    bool taken = length >= 2 && ih_same(column + length - 2, "__");
    for (size_t i = 0; i < self->dimension; i++)
        taken |=
            strcspn(self->names[i], ".") == length && strncmp(self->names[i], column, length) == 0;
    for (size_t i = 0; i < derived->quantity_count; i++)
        taken |= ih_same(derived->quantities[i].name, column);
    return taken;
}

static void add_coordinate(ih_problem *self, size_t index, const ih_derived *derived, ih_pool *pool)
{
    const ih_fact *fact = &self->facts[index];
    ih_entry *entry = IH_NEW(pool, ih_entry, 1);
    ih_unknown unknown = {fact->name, fact->unit, fact->where,    entry,
                          IH_FACT,    index,      .run = IH_NONE, .count = 1};
    while (is_taken(self, derived, ih_column_name(&unknown, 0, pool)))
        unknown.name = ih_format(pool, "%s_given", unknown.name);
    *entry =
        (ih_entry){"unknowns", unknown.name,
                   ih_format(pool, "normal %.6g %.3g", fact->value, fact->sd), fact->where, ""};
    ih_prior_add_marginal(&self->prior,
                          (ih_marginal){self->dimension, IH_NORMAL, fact->value, fact->sd}, pool);
    ih_add_unknown(self, unknown, pool);
    self->nominal[self->dimension - 1] = fact->value;
}

ih_problem *ih_problem_with_facts(const ih_problem *self, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    ih_problem *copy = ih_problem_copy(self, pool);
    copy->matrix = copy->offset = NULL;
    copy->prior.context = copy;
    if (self->fact_count == 0)
        return copy;
    ih_derived derived = {0};
    if (self->model->derive)
        self->model->derive(&self->inversion, &derived, &scratch);
    for (size_t f = 0; f < self->fact_count; f++)
        add_coordinate(copy, f, &derived, pool);
    ih_holding *holding = IH_NEW(pool, ih_holding, 1);
    *holding = self->holding ? *self->holding : (ih_holding){0};
    holding->first = self->dimension;
    copy->holding = holding;
    copy->prior.allows = ih_makes_sense;
    ih_prior_finish(&copy->prior, copy->dimension, pool);
    return copy;
}
