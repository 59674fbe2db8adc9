/* Which unknowns are the inputs of a fit's budget, and which are its estimates. */
#include "tool/fit/fit.h"

#include "common/statistics.h"
#include "common/text.h"

#include <math.h>
#include <string.h>

/* In the posterior's sd over the prior's. An input owes an estimate at most the square. */
static const double negligible = 0.03, mostly_prior = 0.8;

bool ih_is_of_model(const ih_unknown *unknown)
{
    return unknown->role == IH_MODEL_NUMBER || unknown->role == IH_MODEL_FUNCTION ||
           unknown->role == IH_MODEL_SIDE;
}

bool ih_is_input_or_fact(const ih_problem *problem, size_t coordinate)
{
    const ih_unknown *last = &problem->unknowns[problem->unknown_count - 1];
    return coordinate < problem->model_dimension ||
           (last->role == IH_FACT && coordinate >= problem->dimension - problem->fact_count);
}

static bool is_an_estimate(const ih_fit *fit, const ih_unknown *unknown)
{
    static const ih_role incidental[] = {IH_SENSOR_OFFSET, IH_NOISE_SD,     IH_WEIGHT, IH_SLOW_SD,
                                         IH_SLOW_TIME,     IH_SENSOR_DRIFT, IH_FACT};
    for (size_t i = 0; i < IH_LENGTH(incidental); i++)
        if (unknown->role == incidental[i])
            return false;
    return !(ih_is_stated_input(fit->problem, unknown) &&
             ih_fit_is_mostly_prior(fit, unknown->first));
}

static double shrinkage(const ih_fit *fit, size_t i)
{
    const ih_coordinate *prior = &fit->problem->prior.coordinates[i];
    if (!prior->narrowest)
        return 0;
    IH_SCRATCH(scratch);
    /* A fault that merely may be there does not make the readings uninformative. */
    const ih_draws *draws = fit->faultless.values ? &fit->faultless : &fit->draws;
    double *values = ih_draws_column(draws, i + 1, &scratch);
    for (size_t k = 0; prior->logarithmic && k < ih_draws_count(draws); k++)
        values[k] = log(values[k]);
    return ih_sd(ih_draws_count(draws), values) / prior->spread;
}

bool ih_fit_is_mostly_prior(const ih_fit *self, size_t coordinate)
{
    return shrinkage(self, coordinate) > mostly_prior;
}

double ih_fit_pressed_bound(const ih_fit *self, size_t coordinate)
{
    const ih_coordinate *range = &self->problem->prior.coordinates[coordinate];
    const ih_summary *s = &self->summaries[coordinate + 1];
    if (range->logarithmic) {
        const double width = 0.05 * log(s->high / s->low);
        return log(s->low / range->low) < width     ? range->low
               : log(range->high / s->high) < width ? range->high
                                                    : NAN;
    }
    const double width = 0.05 * (s->high - s->low);
    return s->low - range->low < width     ? range->low
           : range->high - s->high < width ? range->high
                                           : NAN;
}

bool ih_is_stated_input(const ih_problem *problem, const ih_unknown *unknown)
{
    const ih_coordinate *prior = &problem->prior.coordinates[unknown->first];
    if (unknown->count > 1 || !prior->narrowest)
        return false;
    const double relative = prior->spread / (prior->logarithmic ? 1 : fabs(prior->centre));
    /* A temperature, an offset or a correction about zero has no size to compare its sd with. */
    const bool sizeless = !ih_is_of_model(unknown) || prior->centre == 0 || unknown->unit[0] == 'C';
    return relative <= 0.25 || (sizeless && prior->narrowest->family == IH_NORMAL);
}

/* Bounds alone say nothing about a value that the data place between them. */
static bool is_input(const ih_fit *fit, const ih_unknown *unknown)
{
    if (unknown->count > 1 || !ih_is_input_or_fact(fit->problem, unknown->first))
        return false;
    if (ih_coordinate_is_gaussian(&fit->problem->prior.coordinates[unknown->first]))
        return shrinkage(fit, unknown->first) > negligible;
    return ih_fit_is_mostly_prior(fit, unknown->first);
}

static void add_line(ih_findings *found, ih_budget_line line, const double *draws, ih_pool *pool)
{
    line.sd = ih_sd(found->budget.draws, draws);
    line.terms = ih_budget_split(&found->budget, draws, pool);
    IH_GROW(pool, found->lines, found->line_count);
    found->lines[found->line_count++] = line;
}

void ih_fit_draw_up_budget(ih_fit *self, bool always, ih_pool *pool)
{
    const ih_problem *problem = self->problem;
    const ih_unknown *end = problem->unknowns + problem->unknown_count;
    ih_budget_input *inputs = IH_NEW(pool, ih_budget_input, problem->unknown_count);
    size_t count = 0;
    double effective = INFINITY;
    for (const ih_unknown *u = problem->unknowns; u < end; u++) {
        if (!is_input(self, u))
            continue;
        const ih_coordinate *prior = &problem->prior.coordinates[u->first];
        inputs[count++] = (ih_budget_input){problem->names[u->first],
                                            u->unit,
                                            ih_draws_column(&self->draws, u->first + 1, pool),
                                            prior->centre,
                                            prior->spread,
                                            prior->logarithmic,
                                            u->entry ? u->entry->key : NULL};
        effective = fmin(effective, self->summaries[u->first + 1].ess_bulk);
    }
    /* A regression needs many more draws than inputs. */
    if ((count == 0 && !always) || ih_draws_count(&self->draws) < 4 * count + 20)
        return;
    ih_findings *found = &self->findings;
    found->budget = ih_budget_make(count, inputs, ih_draws_count(&self->draws), effective, pool);
    for (const ih_unknown *u = problem->unknowns; u < end; u++) {
        if (!is_an_estimate(self, u))
            continue;
        for (size_t i = u->first; i < u->first + u->count; i++) {
            IH_SCRATCH(scratch);
            if (self->summaries[i + 1].sd > 0)
                add_line(found, (ih_budget_line){problem->names[i], u->unit, u->count > 1},
                         ih_draws_column(&self->draws, i + 1, &scratch), pool);
        }
    }
    for (size_t q = 0; q < found->derived_count; q++)
        add_line(found, (ih_budget_line){found->derived[q].name, found->derived[q].unit},
                 found->derived[q].draws, pool);
}

static double sd_named(const ih_fit *fit, const char *name)
{
    for (size_t i = 0; i < fit->problem->dimension; i++)
        if (ih_same(fit->problem->names[i], name))
            return fit->summaries[1 + i].sd;
    for (size_t q = 0; q < fit->findings.derived_count; q++)
        if (ih_same(fit->findings.derived[q].name, name))
            return fit->findings.derived[q].summary.sd;
    return 0;
}

void ih_fit_add_discrepancy(ih_fit *self, const ih_findings *faultless, ih_pool *pool)
{
    const size_t n = faultless->budget.input_count;
    ih_findings *found = &self->findings;
    if (faultless->line_count == 0)
        return;
    ih_budget_input *inputs =
        memcpy(IH_NEW(pool, ih_budget_input, n + 1), faultless->budget.inputs, n * sizeof *inputs);
    inputs[n] = (ih_budget_input){"discrepancy", "", NULL, NAN, NAN, .family = "discrepancy"};
    found->budget = (ih_budget){n + 1, inputs};
    found->lines = faultless->lines;
    found->line_count = faultless->line_count;
    for (ih_budget_line *line = found->lines; line < found->lines + found->line_count; line++) {
        ih_budget_term *terms =
            memcpy(IH_NEW(pool, ih_budget_term, n + 2), line->terms, n * sizeof *terms);
        const double added = fmax(0, pow(sd_named(self, line->name), 2) - line->sd * line->sd);
        terms[n] = (ih_budget_term){NAN, sqrt(added)};
        terms[n + 1] = line->terms[n];
        double total = 0;
        for (size_t j = 0; j < n + 2; j++)
            total += pow(terms[j].contribution, 2);
        for (size_t j = 0; j < n + 2; j++)
            terms[j].share = pow(terms[j].contribution, 2) / total;
        line->terms = terms;
    }
}
