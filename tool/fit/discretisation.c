/* A finer model multiplies the posterior by the ratio of the two likelihoods. Where both are nearly
 * normal, the sd of that ratio's logarithm over the draws is how far the mean moves, in sds. */
#include "tool/fit/discretisation.h"

#include "common/statistics.h"
#include "samplers/tuning.h"
#include "tool/faults/weighing.h"
#include "tool/problem/sections.h"

#include <math.h>

/* In noise sds. No estimate can move by more of its own. */
static double distance(const ih_forward *forward, const double *x, const double *a, const double *b)
{
    double sum = 0;
    for (size_t i = 0; i < forward->readings; i++)
        if (!isnan(forward->observed[i]))
            sum += pow((a[i] - b[i]) / ih_forward_sd(forward, i, x), 2);
    return sqrt(sum);
}

static int find_shift(const ih_fit *fit, const ih_draws *draws, const ih_problem *finer,
                      double *shift, ih_error *error)
{
    IH_SCRATCH(scratch);
    const ih_forward *forward = &fit->posterior->forward;
    double *coarse = ih_doubles(&scratch, finer->readings),
           *fine = ih_doubles(&scratch, finer->readings), ratios[IH_REFINEMENT_CHECKS];
    for (size_t i = 0; i < IH_REFINEMENT_CHECKS; i++) {
        const double *x = ih_draws_point(draws, i * ih_draws_count(draws) / IH_REFINEMENT_CHECKS);
        IH_TRY(ih_problem_predict(fit->problem, x, coarse, error));
        IH_TRY(ih_problem_predict(finer, x, fine, error));
        *shift = distance(forward, x, coarse, fine);
        if (i == 0 && *shift <= ih_tolerated_shift)
            return IH_OK;
        ratios[i] = ih_forward_log_likelihood(forward, x, fine) -
                    ih_forward_log_likelihood(forward, x, coarse);
    }
    *shift = ih_sd(IH_REFINEMENT_CHECKS, ratios);
    return IH_OK;
}

int ih_fit_check_discretisation(ih_fit *fit, const ih_draws *draws, ih_pool *pool, ih_error *error)
{
    ih_refinement *refinement = fit->refinement;
    ih_problem *finer = NULL;
    if (!refinement || fit->problem->prior_only)
        return IH_OK;
    IH_TRY(ih_problem_refine(refinement->given, ih_draws_point(draws, 0), &finer, pool, error));
    /* The draws' own problem may hold faults, which the finer one must then hold too. */
    ih_problem *alike = finer;
    if (finer && fit->weighing && fit->weighing->holds)
        IH_TRY(ih_problem_refine(fit->problem, ih_draws_point(draws, 0), &alike, pool, error));
    if (alike)
        IH_TRY(find_shift(fit, draws, alike, &refinement->shift, error));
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
