/* KEY.runs: whether repeated runs share an unknown, each have their own, or vary about one. */
#include "tool/problem/sections.h"

#include "common/text.h"

#include <math.h>

enum { DIMENSION_LIMIT = 5000 };

/* The usual prior of a scatter is log-normal, and holds 95 % within a factor of 20 of its median:
 * this share of a positive quantity, or of another's prior sd. */
static const double RELATIVE_SCATTER = 0.03, SHARE_OF_PRIOR = 0.1, LOG_SPREAD = 1.5;

static bool runs_are(const ih_problem *self, const ih_unknown *unknown, const char *word)
{
    const ih_entry *runs = ih_unknown_option(self, unknown->entry, "runs");
    return ih_same(runs ? runs->value : "shared", word);
}

bool ih_varies(const ih_problem *self, const ih_unknown *unknown)
{
    return unknown->first < self->model_dimension && unknown->run != IH_NONE &&
           runs_are(self, unknown, "vary");
}

int ih_add_for_runs(ih_problem *self, ih_unknown unknown, ih_pool *pool, ih_error *error)
{
    const ih_entry *runs = ih_unknown_option(self, unknown.entry, "runs"),
                   *scatter = ih_unknown_option(self, unknown.entry, "scatter");
    const bool shared = runs_are(self, &unknown, "shared"), vary = runs_are(self, &unknown, "vary");
    if (!shared && !vary && !runs_are(self, &unknown, "separate"))
        return ih_refuse(error, runs->where, "%s cannot be '%s'; choose from: shared separate vary",
                         runs->key, runs->value);
    if (scatter && !vary)
        return ih_refuse(error, scatter->where, "%s needs %s.runs = vary", scatter->key,
                         unknown.entry->key);
    if (vary && unknown.count > 1)
        return ih_refuse(error, runs->where,
                         "only a number can vary about a common value; for a function, choose "
                         "shared or separate");
    /* One run says nothing of the scatter, so it varies only by one that the case states. */
    const bool several = !shared && (self->run_count > 1 || scatter);
    for (size_t run = 0; run < (several ? self->run_count : 1); run++) {
        unknown.run = several ? run : IH_NONE;
        if (self->dimension + unknown.count > DIMENSION_LIMIT)
            return ih_refuse(error, unknown.where, "more than %d unknown values", DIMENSION_LIMIT);
        ih_add_unknown(self, unknown, pool);
    }
    return IH_OK;
}

static bool must_be_positive(const ih_problem *self, const ih_unknown *unknown)
{
    return ih_frees_key(unknown) ? self->model->table.keys[unknown->key].sign != IH_ANY
                                 : unknown->role == IH_SENSOR_LAG;
}

/* By value, because the array of unknowns grows. */
static int tie(ih_problem *self, ih_unknown first_run, ih_pool *pool, ih_error *error)
{
    IH_SCRATCH(scratch);
    ih_scatter factor = {first_run.first, self->run_count, self->dimension, self->dimension + 1};
    ih_unknown added = {first_run.name, first_run.unit, first_run.where, first_run.entry,
                        IH_COMMON,      .run = IH_NONE, .count = 1};
    ih_add_unknown(self, added, pool);
    self->nominal[factor.common] = self->nominal[factor.first];
    IH_TRY(ih_read_prior(self, self->unknown_count - 1, pool, error));
    ih_prior so_far = self->prior;
    ih_prior_finish(&so_far, self->dimension, &scratch);
    const ih_coordinate *common = &so_far.coordinates[factor.common];
    factor.logarithmic = common->logarithmic || must_be_positive(self, &first_run);

    const ih_entry *stated = ih_unknown_option(self, first_run.entry, "scatter");
    added.name = ih_format(pool, "%s_scatter", first_run.name);
    added.unit = factor.logarithmic ? "relative" : first_run.unit;
    added.role = IH_SCATTER;
    added.entry = stated ? stated : first_run.entry;
    added.where = added.entry->where;
    ih_add_unknown(self, added, pool);
    const double usual = factor.logarithmic ? RELATIVE_SCATTER : SHARE_OF_PRIOR * common->spread;
    if (stated)
        IH_TRY(ih_read_prior(self, self->unknown_count - 1, pool, error));
    ih_prior_add_marginal(&self->prior,
                          stated ? (ih_marginal){factor.sd, IH_UNIFORM, 0, INFINITY}
                                 : (ih_marginal){factor.sd, IH_LOGNORMAL, log(usual), LOG_SPREAD},
                          pool);
    self->nominal[factor.sd] = usual;
    ih_prior_add_scatter(&self->prior, factor, pool);
    return IH_OK;
}

int ih_tie_runs(ih_problem *self, ih_pool *pool, ih_error *error)
{
    for (size_t u = 0; u < self->unknown_count; u++)
        if (self->unknowns[u].run == 0 && ih_varies(self, &self->unknowns[u]))
            IH_TRY(tie(self, self->unknowns[u], pool, error));
    return IH_OK;
}
