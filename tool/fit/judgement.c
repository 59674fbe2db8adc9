/* Judges the answer rather than the residuals. */
#include "tool/fit/fit.h"

#include "common/statistics.h"
#include "tool/faults/weighing.h"
#include "tool/problem/slow_noise.h"

/* In the combined sds of the two estimates. */
static const double contradicted = 3;
/* An estimate means little once the faults alone leave it this uncertain, as a share of itself, and
 * are most of its variance. Nor do the shapes of a discrepancy reach beyond this share of the
 * signal. */
static const double meaningless = 0.2;

static const char advice[] = "Look at the residuals, then check the boundaries, the start, the "
                             "timing and the sensors' places";

static const double reach = 1.959963984540054; /* of a Gaussian's central 95 %, in sds */

/* Of a coordinate's draws, or of their logarithms. */
static double spread_of(const ih_draws *draws, size_t coordinate, bool logarithm)
{
    IH_SCRATCH(scratch);
    double *values = ih_draws_column(draws, 1 + coordinate, &scratch);
    for (size_t k = 0; logarithm && k < ih_draws_count(draws); k++)
        values[k] = log(values[k]);
    return ih_sd(ih_draws_count(draws), values);
}

static const ih_unknown *owner_of(const ih_problem *problem, size_t coordinate)
{
    const ih_unknown *unknown = problem->unknowns;
    while (coordinate >= unknown->first + unknown->count)
        unknown++;
    return unknown;
}

/* A start or an ambient temperature is there to be integrated over, as is a stated input. */
static bool is_wanted(const ih_problem *problem, const ih_unknown *unknown)
{
    return ih_is_of_model(unknown) && !ih_is_stated_input(problem, unknown);
}

static void list_checks(ih_fit *self, ih_pool *pool)
{
    const ih_weighing *weighing = self->weighing;
    self->checks = IH_NEW(pool, ih_fit_check, weighing->check_count);
    for (size_t j = 0; j < self->problem->model_dimension; j++) {
        const ih_unknown *unknown = owner_of(self->problem, j);
        const bool logarithm = weighing->logarithmic[j];
        const double whole = self->summaries[1 + j].median;
        double sd = NAN;
        for (const ih_check *check = weighing->checks;
             check < weighing->checks + weighing->check_count; check++) {
            if (check->input != j || !is_wanted(self->problem, unknown))
                continue;
            sd = isnan(sd) ? spread_of(&self->draws, j, logarithm) : sd;
            double values[3];
            for (int k = 0; k < 3; k++) {
                const double step = check->step + (k - 1) * reach * check->sd;
                values[k] = logarithm ? whole * exp(step) : whole + step;
            }
            self->checks[self->check_count++] = (ih_fit_check){check->name,
                                                               unknown->unit,
                                                               j,
                                                               values[1],
                                                               values[0],
                                                               values[2],
                                                               check->step / hypot(check->sd, sd)};
        }
    }
}

static const char *contradiction(const ih_fit *self, ih_pool *pool)
{
    const ih_fit_check *worst = NULL;
    for (size_t k = 0; k < self->check_count; k++)
        if (fabs(self->checks[k].z) > (worst ? fabs(worst->z) : contradicted))
            worst = &self->checks[k];
    if (!worst)
        return NULL;
    return ih_format(pool,
                     "the model does not describe the data: the check '%s' gives %s = %.3g, which "
                     "is %.1f sd from the whole log's %.3g. Look at checks.csv and the residuals",
                     worst->name, self->problem->names[worst->coordinate], worst->estimate,
                     fabs(worst->z), self->summaries[1 + worst->coordinate].median);
}

/* The answer is the estimate that the readings would have determined best, or IH_NONE. */
static size_t find_answer(const ih_fit *self, double *least)
{
    const ih_problem *problem = self->problem;
    size_t answer = IH_NONE;
    *least = INFINITY;
    for (size_t j = 0; j < problem->model_dimension; j++) {
        if (!is_wanted(problem, owner_of(problem, j)) || !self->weighing->logarithmic[j])
            continue;
        const double spread = spread_of(&self->faultless, j, true);
        answer = spread < *least ? j : answer;
        *least = fmin(*least, spread);
    }
    return answer;
}

/* The rms of the residuals' smooth part, as a share of the signal. White noise drops out of the
 * products of neighbours. */
static double unnamed_share(const ih_fit *fit)
{
    const size_t sensors = fit->problem->layout.sensors;
    double products = 0, count = 0;
    for (size_t i = sensors; i < fit->problem->readings; i++) {
        const double range = fit->weighing->catalogue.ranges[i % sensors],
                     product = (fit->observed[i] - fit->predicted[i].mean) *
                               (fit->observed[i - sensors] - fit->predicted[i - sensors].mean);
        if (isnan(fit->posterior->observed[i] + fit->posterior->observed[i - sensors]) ||
            range == 0)
            continue;
        products += product / (range * range);
        count++;
    }
    return products > 0 ? sqrt(products / count) : 0;
}

/* What is said of it depends on whether it `matters` to the answer. */
static void report_discrepancy(ih_fit *self, bool matters, ih_pool *pool)
{
    const double share = unnamed_share(self);
    const char *size =
        share > 0 ? ih_format(pool, "a discrepancy of %.2g %% of the signal (rms)", 100 * share)
                  : "a discrepancy that changes from row to row";
    if (matters)
        ih_fit_report(
            self,
            ih_format(pool,
                      "%s, from a cause that has no name here; the residuals show it, and "
                      "the error bars count it",
                      size),
            pool);
    else
        ih_fit_note(self, ih_format(pool, "%s adds little to the error bars", size), pool);
}

void ih_fit_judge_answer(ih_fit *self, ih_pool *pool)
{
    if (!ih_allows_faults(self->problem))
        return;
    list_checks(self, pool);
    self->misfit = contradiction(self, pool);
    double least = 0;
    const size_t answer = find_answer(self, &least);
    const double whole = answer == IH_NONE ? NAN : spread_of(&self->draws, answer, true);
    if (self->has_discrepancy && !self->misfit && unnamed_share(self) > meaningless)
        self->misfit =
            ih_format(pool,
                      "the model does not describe the data: it misses them by %.0f %% of "
                      "their signal, which is more than any error bar allows for. %s",
                      100 * unnamed_share(self), advice);
    if (self->has_discrepancy)
        report_discrepancy(self, !(whole * whole < 2 * least * least), pool);
    /* The faultless draws have the misfit too, as coarser or slower noise. */
    const double lost = whole * whole - least * least / fmax(1, self->excess);
    if (!self->misfit && (self->has_discrepancy || self->excess > 1) &&
        lost > fmax(meaningless * meaningless, whole * whole / 2))
        self->misfit = ih_format(pool,
                                 "the model does not describe the data: what it misses leaves %s "
                                 "uncertain by %.0f %%. %s",
                                 self->problem->names[answer], 100 * whole, advice);
}
