/* What the user is told of a posterior with several modes. */
#include "tool/fit/route.h"

#include "common/statistics.h"

/* R-hat stays that of all the draws, since only they are in chains. */
static ih_summary summarise_mode(const ih_fit_mode *mode, const double *all, ih_summary pooled)
{
    IH_SCRATCH(scratch);
    double *values = ih_doubles(&scratch, mode->count);
    for (size_t k = 0; k < mode->count; k++)
        values[k] = all[mode->draws[k]];
    ih_summary summary = ih_summarise(1, mode->count, values);
    summary.rhat = pooled.rhat;
    return summary;
}

ih_fit ih_fit_of_mode(const ih_fit *self, size_t mode, ih_pool *pool)
{
    ih_fit copy = *self;
    copy.mode_count = 0;
    copy.summaries = IH_NEW(pool, ih_summary, self->draws.width);
    for (size_t j = 0; j < self->draws.width; j++) {
        IH_SCRATCH(scratch);
        copy.summaries[j] = summarise_mode(
            &self->modes[mode], ih_draws_column(&self->draws, j, &scratch), self->summaries[j]);
    }
    copy.findings.derived = IH_NEW(pool, ih_derived_estimate, self->findings.derived_count);
    for (size_t q = 0; q < self->findings.derived_count; q++) {
        ih_derived_estimate *derived = &copy.findings.derived[q];
        *derived = self->findings.derived[q];
        derived->summary = summarise_mode(&self->modes[mode], derived->draws, derived->summary);
    }
    return copy;
}

/* The nonlinear input that tells two modes apart best, in their own sds. */
static size_t telling_input(const ih_structure *structure, const ih_fit *first,
                            const ih_fit *second)
{
    size_t best = 0;
    double furthest = 0;
    for (size_t l = structure->linear_count; l < structure->shared_count; l++) {
        const size_t j = structure->shared[l];
        const ih_summary *a = &first->summaries[1 + j], *b = &second->summaries[1 + j];
        const double distance = fabs(a->mean - b->mean) / hypot(a->sd, b->sd);
        best = distance > furthest ? j : best;
        furthest = fmax(furthest, distance);
    }
    return best;
}

/* The heaviest first. One with too few draws to describe is left out. */
static size_t list_modes(const ih_collapse *collapse, size_t total, ih_fit_mode *modes,
                         ih_pool *pool)
{
    double lightness[IH_MOST_MODES];
    size_t order[IH_MOST_MODES], listed = 0;
    for (size_t k = 0; k < collapse->count; k++)
        lightness[k] = -collapse->modes[k].share;
    ih_order(collapse->count, lightness, order);
    for (size_t k = 0; k < collapse->count; k++) {
        size_t *draws = IH_NEW(pool, size_t, total), count = 0;
        for (size_t row = 0; row < total; row++)
            if (collapse->owners[row] == order[k])
                draws[count++] = row;
        if (count > 1 && -lightness[order[k]] > ih_least_share)
            modes[listed++] = (ih_fit_mode){-lightness[order[k]], draws, count};
    }
    return listed;
}

void ih_fit_describe_modes(ih_fit *fit, const ih_collapse *collapse, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    fit->modes = IH_NEW(pool, ih_fit_mode, collapse->count);
    const size_t count = list_modes(collapse, ih_draws_count(&fit->draws), fit->modes, pool);
    if (count < 2)
        return;
    fit->mode_count = count;
    ih_fit *each = IH_NEW(&scratch, ih_fit, count);
    for (size_t k = 0; k < count; k++)
        each[k] = ih_fit_of_mode(fit, k, &scratch);
    const size_t j = telling_input(collapse->structure, &each[0], &each[1]);
    const char *list = "";
    for (size_t k = 0; k < count; k++)
        list = ih_format(&scratch, "%s%s%.4g (%.0f %%)", list, k ? ", " : "",
                         each[k].summaries[1 + j].median, 100 * fit->modes[k].share);
    ih_fit_warn(fit,
                ih_format(pool,
                          "the posterior has %zu modes, with %s near %s. modes.csv gives each its "
                          "own estimates; the other files span them all, so narrow the prior if "
                          "you know which holds",
                          count, fit->problem->names[j], list),
                pool);
}
