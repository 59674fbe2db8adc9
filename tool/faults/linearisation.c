#include "tool/faults/linearisation.h"

#include "tool/faults/priors.h"
#include "tool/problem/facts.h"
#include "tool/problem/sections.h"

static double held_size(const ih_evidence *evidence, const ih_centre *centre, ih_fault_kind kind)
{
    const ih_fault *fault = ih_catalogue_find(evidence->catalogue, kind);
    return fault ? centre->held[fault->first] * fault->unit : 0;
}

ih_problem *ih_problem_at_centre(const ih_evidence *evidence, const ih_centre *centre,
                                 ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const ih_problem *given = evidence->problem;
    double *values = ih_doubles(&scratch, given->fact_count);
    for (size_t f = 0; f < given->fact_count; f++)
        values[f] = given->facts[f].value + centre->held[f] * given->facts[f].sd;
    ih_problem *problem = ih_problem_holding(given, values, pool);
    problem->timing = (ih_timing){
        held_size(evidence, centre, IH_DELAY),
        centre->smoothing == IH_LAGGED ? held_size(evidence, centre, IH_LAGGING) : 0,
        centre->smoothing == IH_AVERAGED ? held_size(evidence, centre, IH_AVERAGING) : 0,
        evidence->catalogue->response_time / IH_TIMING_STEPS};
    problem->fine_rows =
        ih_is_mistimed(problem->timing) ? evidence->timed_rows : evidence->plain_rows;
    return problem;
}

bool ih_linearise(ih_linearisation *self, const ih_evidence *evidence, ih_centre centre,
                  ih_pool *pool)
{
    ih_error unused;
    *self = (ih_linearisation){evidence, centre};
    const ih_problem *problem = ih_problem_at_centre(evidence, &centre, pool);
    if (ih_posterior_of_fitted(&self->posterior, problem, evidence->observed, pool, &unused) !=
        IH_OK)
        return false;
    self->structure = ih_structure_make(&self->posterior->target, evidence->settings, pool);
    self->columns = ih_columns_make(&self->structure, centre.x, self->structure.shared_count, pool);
    if (!ih_columns_fill(&self->columns, 0))
        return false;
    self->predicted = ih_doubles_copy(pool, self->columns.values, problem->readings);
    for (size_t i = 0; i < problem->readings; i++)
        self->predicted[i] += isnan(evidence->observed[i]) ? 0 : evidence->observed[i];
    self->solved = ih_doubles(pool, evidence->catalogue->solved_count * problem->readings);
    return ih_solve_shapes(self);
}
