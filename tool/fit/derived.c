/* The quantities and histories that follow from the unknowns, draw by draw. */
#include "tool/fit/fit.h"

#include "common/statistics.h"
#include "common/text.h"

#include <math.h>
#include <string.h>

/* Gives `count` rows of draws. */
static int derive_all(const ih_fit *fit, size_t run, size_t count, const double **rows,
                      ih_pool *pool, ih_error *error)
{
    const bool first = run == 0 || (run == IH_NONE && fit->problem->prior.scatter_count == 0);
    if (first && fit->quantities) {
        *rows = fit->quantities;
        return IH_OK;
    }
    const size_t draws = ih_draws_count(&fit->draws);
    double *values = ih_doubles(pool, count * draws);
    ih_problem *spare =
        first && fit->problem->run_count == 1 ? ih_problem_spare(fit->problem, pool) : NULL;
    *rows = values;
    for (size_t k = 0; k < draws; k++) {
        IH_SCRATCH(scratch);
        const double *x = ih_draws_point(&fit->draws, k);
        ih_derived derived = {0};
        IH_TRY(spare
                   ? ih_problem_check_and_derive(fit->problem, x, spare, &derived, &scratch, error)
                   : ih_problem_derive(fit->problem, x, run, &derived, &scratch, error));
        for (size_t q = 0; q < count && q < derived.quantity_count; q++)
            values[q * draws + k] = derived.quantities[q].value;
    }
    return IH_OK;
}

/* A constant follows from no unknown, and an unknown is reported already. */
static void keep(ih_fit *fit, const char *name, const char *unit, const double *draws,
                 ih_pool *pool)
{
    for (size_t i = 0; i < fit->problem->dimension; i++)
        if (ih_same(fit->problem->names[i], name))
            return;
    const size_t count = ih_draws_count(&fit->draws);
    if (!(ih_sd(count, draws) > 1e-13 * fabs(ih_mean(count, draws))))
        return;
    ih_findings *found = &fit->findings;
    IH_GROW(pool, found->derived, found->derived_count);
    found->derived[found->derived_count++] = (ih_derived_estimate){name, unit, draws};
}

static bool runs_differ(const ih_problem *problem)
{
    for (size_t u = 0; u < problem->unknown_count; u++)
        if (problem->unknowns[u].run != IH_NONE && ih_is_of_model(&problem->unknowns[u]))
            return true;
    return false;
}

static int find_quantities(ih_fit *fit, const ih_derived *names, ih_pool *pool, ih_error *error)
{
    const size_t count = names->quantity_count, draws = ih_draws_count(&fit->draws);
    const size_t runs = runs_differ(fit->problem) ? fit->problem->run_count : 0;
    const double *common = NULL, **own = IH_NEW(pool, const double *, runs);
    IH_TRY(derive_all(fit, IH_NONE, count, &common, pool, error));
    for (size_t run = 0; run < runs; run++)
        IH_TRY(derive_all(fit, run, count, &own[run], pool, error));
    for (size_t q = 0; q < count; q++) {
        const ih_derived_value *quantity = &names->quantities[q];
        size_t alike = 0;
        while (alike < runs &&
               memcmp(common + q * draws, own[alike] + q * draws, draws * sizeof *common) == 0)
            alike++;
        /* Where only the first run has the common value, there is none. */
        if (alike == 0 || alike == runs)
            keep(fit, quantity->name, quantity->unit, common + q * draws, pool);
        for (size_t run = 0; alike < runs && run < runs; run++)
            keep(fit, ih_format(pool, "%s_run%zu", quantity->name, run + 1), quantity->unit,
                 own[run] + q * draws, pool);
    }
    return IH_OK;
}

static int derive(ih_fit *fit, ih_pool *pool, ih_error *error)
{
    ih_derived names = {0};
    IH_TRY(ih_problem_derive(fit->problem, ih_draws_point(&fit->draws, 0), IH_NONE, &names, pool,
                             error));
    if (names.quantity_count > 0)
        IH_TRY(find_quantities(fit, &names, pool, error));
    for (size_t q = 0; q < fit->findings.derived_count; q++) {
        ih_derived_estimate *found = &fit->findings.derived[q];
        found->summary = ih_summarise(fit->draws.chains, fit->draws.length, found->draws);
    }
    if (names.place_count == 0)
        return IH_OK;
    IH_TRY(ih_fit_find_histories(fit, names.place_count, pool, error));
    fit->findings.places = names.places;
    fit->findings.place_count = names.place_count;
    return IH_OK;
}

/* The same fit with the draws that it would have if the faults were known. They come from the same
 * chains, so the diagnostics stand. */
static ih_fit without_faults(const ih_fit *self, ih_pool *pool)
{
    ih_fit known = *self;
    ih_derived names = {0};
    ih_error unused;
    known.draws = self->faultless;
    known.quantities = self->faultless_quantities;
    known.findings = (ih_findings){0};
    if (ih_problem_derive(known.problem, ih_draws_point(&known.draws, 0), IH_NONE, &names, pool,
                          &unused) == IH_OK &&
        names.quantity_count > 0)
        find_quantities(&known, &names, pool, &unused);
    return known;
}

void ih_fit_explain(ih_fit *self, ih_pool *pool)
{
    ih_error error;
    ih_meter_show(self->meter, "finding what follows from the unknowns", -1);
    if (derive(self, pool, &error) != IH_OK)
        ih_fit_warn(self,
                    ih_format(pool, "not all that follows from the unknowns could be found: %s",
                              error.message),
                    pool);
    if (!self->faultless.values) {
        ih_fit_draw_up_budget(self, false, pool);
        return;
    }
    ih_fit known = without_faults(self, pool);
    ih_fit_draw_up_budget(&known, true, pool);
    ih_fit_add_discrepancy(self, &known.findings, pool);
}
