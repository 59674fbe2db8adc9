/* A finer model multiplies the posterior by the ratio of the two likelihoods. Where both are nearly
 * normal, the sd of that ratio's logarithm over the draws is how far the mean moves, in sds. */
#include "tool/fit/discretisation.h"

#include "common/statistics.h"
#include "tool/problem/sections.h"

#include <math.h>

enum { TRIED_DRAWS = 12, REFINEMENT_LIMIT = 3 };

/* A shift of this many sds takes a 95 % interval's coverage to 94.3 %. */
static const double TOLERATED_SHIFT = 0.25;

/* In noise sds. No estimate can move by more of its own. */
static double distance(const ih_forward *forward, const double *x, const double *a, const double *b)
{
    double sum = 0;
    for (size_t i = 0; i < forward->readings; i++)
        if (!isnan(forward->observed[i]))
            sum += pow((a[i] - b[i]) / ih_forward_sd(forward, i, x), 2);
    return sqrt(sum);
}

static int find_shift(const ih_fit *fit, const ih_problem *finer, double *shift, ih_error *error)
{
    IH_SCRATCH(scratch);
    const ih_forward *forward = &fit->posterior->forward;
    double *coarse = ih_doubles(&scratch, finer->readings),
           *fine = ih_doubles(&scratch, finer->readings), ratios[TRIED_DRAWS];
    for (size_t i = 0; i < TRIED_DRAWS; i++) {
        const double *x =
            ih_draws_point(&fit->draws, i * ih_draws_count(&fit->draws) / TRIED_DRAWS);
        IH_TRY(ih_problem_predict(fit->problem, x, coarse, error));
        IH_TRY(ih_problem_predict(finer, x, fine, error));
        *shift = distance(forward, x, coarse, fine);
        if (i == 0 && *shift <= TOLERATED_SHIFT)
            return IH_OK;
        ratios[i] = ih_forward_log_likelihood(forward, x, fine) -
                    ih_forward_log_likelihood(forward, x, coarse);
    }
    *shift = ih_sd(TRIED_DRAWS, ratios);
    return IH_OK;
}

int ih_fit_sample_finely(ih_fit *fit, const double *observed, ih_pool *pool, ih_error *error)
{
    for (;;) {
        const ih_problem *problem = fit->problem;
        ih_problem *finer = NULL;
        double shift = 0;
        IH_TRY(ih_posterior_make(&fit->posterior, problem, observed, pool, error));
        fit->observed = fit->posterior->observed;
        IH_TRY(ih_fit_sample(fit, fit->meter, pool, error));
        if (!fit->distrust && !problem->prior_only)
            IH_TRY(ih_problem_refine(problem, ih_draws_point(&fit->draws, 0), &finer, pool, error));
        if (finer)
            IH_TRY(find_shift(fit, finer, &shift, error));
        if (!finer || shift <= TOLERATED_SHIFT)
            return IH_OK;
        if (finer->refinements == REFINEMENT_LIMIT) {
            ih_fit_warn(fit,
                        ih_format(pool,
                                  "the readings are more precise than the solver: a finer "
                                  "discretisation would move the estimates by up to %.1f sd",
                                  shift),
                        pool);
            return IH_OK;
        }
        IH_TRY(ih_prepare_fit(finer, pool, error));
        *fit = (ih_fit){.problem = finer, .meter = fit->meter};
        ih_fit_note(fit,
                    ih_format(pool,
                              "fitted again with a finer discretisation, as that was worth %.1f sd",
                              shift),
                    pool);
    }
}
