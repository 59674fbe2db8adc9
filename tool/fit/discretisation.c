/* A finer model changes the readings by d. That moves the peak by P^-1 J' d, where J and d are
 * whitened by the noise and P is the posterior's precision. No draw comes into it, so the seed does
 * not decide which solver is used. */
#include "tool/fit/discretisation.h"

#include "common/linalg.h"
#include "samplers/surrogate/conditional.h"
#include "tool/faults/weighing.h"
#include "tool/problem/sections.h"

#include <math.h>

/* In the posterior's sds; NaN where there is no linearisation. */
static double move_of_peak(const ih_structure *structure, const double *x, const double *change)
{
    IH_SCRATCH(scratch);
    ih_columns columns = ih_columns_make(structure, x, structure->shared_count, &scratch);
    ih_conditional conditionals[2];
    ih_surrogate surrogates[2];
    if (!ih_columns_fill(&columns, 0))
        return NAN;
    for (size_t k = 0; k < 2; k++) {
        surrogates[k] = ih_surrogate_make(&columns, false, &scratch);
        conditionals[k] = ih_conditional_make(&surrogates[k], &scratch);
        if (!(ih_conditional_factor(&conditionals[k], x) > -INFINITY))
            return NAN;
        ih_add_scaled(structure->forward->readings, 1, change, columns.values);
    }
    return ih_conditional_distance(&conditionals[0], &conditionals[1]);
}

/* The move is no longer than d itself, which mostly settles it. */
static int find_shift(const ih_fit *fit, const ih_settings *settings, const double *x,
                      const ih_problem *finer, double *shift, ih_error *error)
{
    IH_SCRATCH(scratch);
    double *coarse = ih_doubles(&scratch, finer->readings),
           *change = ih_doubles(&scratch, finer->readings);
    IH_TRY(ih_problem_predict(fit->problem, x, coarse, error));
    IH_TRY(ih_problem_predict(finer, x, change, error));
    ih_add_scaled(finer->readings, -1, coarse, change);
    *shift = sqrt(ih_forward_squares(&fit->posterior->forward, x, change));
    if (*shift > ih_tolerated_shift) {
        const ih_structure structure =
            ih_structure_make(&fit->posterior->target, settings, &scratch);
        *shift = fmin(*shift, move_of_peak(&structure, x, change));
    }
    return IH_OK;
}

int ih_fit_check_discretisation(ih_fit *fit, const ih_settings *settings, const double *x,
                                ih_pool *pool, ih_error *error)
{
    ih_refinement *refinement = fit->refinement;
    ih_problem *finer = NULL;
    if (!refinement || fit->problem->prior_only)
        return IH_OK;
    IH_TRY(ih_problem_refine(refinement->given, x, &finer, pool, error));
    /* The fit's own problem may hold faults, which the finer one must then hold too. */
    ih_problem *alike = finer;
    if (finer && fit->weighing && fit->weighing->holds)
        IH_TRY(ih_problem_refine(fit->problem, x, &alike, pool, error));
    if (alike)
        IH_TRY(find_shift(fit, settings, x, alike, &refinement->shift, error));
    refinement->finer =
        finer && refinement->shift > ih_tolerated_shift && finer->refinements < IH_MOST_REFINEMENTS
            ? finer
            : NULL;
    return IH_OK;
}

int ih_fit_sample_finely(ih_fit *fit, const double *observed, ih_pool *pool, ih_error *error)
{
    for (;;) {
        ih_refinement refinement = {fit->problem};
        IH_TRY(ih_posterior_make(&fit->posterior, fit->problem, observed, pool, error));
        fit->refinement = &refinement;
        const int status = ih_fit_sample(fit, fit->meter, pool, error);
        fit->refinement = NULL;
        IH_TRY(status);
        if (!refinement.finer && refinement.shift > ih_tolerated_shift)
            ih_fit_warn(fit,
                        ih_format(pool,
                                  "the readings are more precise than the solver: a finer "
                                  "discretisation would move the estimates by up to %.1f sd",
                                  refinement.shift),
                        pool);
        if (!refinement.finer)
            return IH_OK;
        IH_TRY(ih_prepare_fit(refinement.finer, pool, error));
        *fit = (ih_fit){.problem = refinement.finer, .meter = fit->meter};
        ih_fit_note(fit,
                    ih_format(pool,
                              "fitted again with a finer discretisation, as that was worth %.1f sd",
                              refinement.shift),
                    pool);
        ih_meter_explain(
            fit->meter,
            "the readings are more precise than the solver, so fitting again with a finer one");
    }
}
