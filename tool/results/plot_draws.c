/* The data for the pages of marginals, pairs and traces. */
#include "tool/results/plots.h"

#include "common/statistics.h"

#include <math.h>

enum { MARGINAL_LIMIT = 12, PAIRED_LIMIT = 6, TRACE_LIMIT = 1000, BINS = 30, NODES = 3 };

typedef struct {
    const char *name, *unit, *prior;
    size_t coordinate; /* IH_NONE for a derived quantity */
    double *values;
    bool decades; /* the values are log10 of the draws */
} variable;

typedef struct {
    variable of[MARGINAL_LIMIT];
    size_t count, draws;
    ih_pool *pool;
} selection;

static void add(selection *self, variable next)
{
    const double least = ih_minimum(self->draws, next.values);
    next.decades = least > 0 && ih_maximum(self->draws, next.values) >
                                    8 * ih_quantile(self->draws, next.values, 0.5);
    for (size_t k = 0; next.decades && k < self->draws; k++)
        next.values[k] = log10(next.values[k]);
    if (next.decades)
        next.name = ih_format(self->pool, "log10 %s", next.name);
    self->of[self->count++] = next;
}

/* The model's numbers, then the noise, a few nodes of each function, and the sensors' unknowns. */
static int rank(const ih_problem *problem, const ih_unknown *unknown)
{
    if (unknown->count > 1)
        return 2;
    return ih_is_of_model(unknown) || unknown->role == IH_COMMON ? 0
           : unknown->first >= problem->model_dimension          ? 1
                                                                 : 3;
}

static void add_unknowns(selection *self, const ih_fit *fit, int wanted)
{
    const ih_problem *problem = fit->problem;
    const size_t derived = fit->findings.derived_count;
    const size_t room =
        derived < MARGINAL_LIMIT - PAIRED_LIMIT ? MARGINAL_LIMIT - derived : PAIRED_LIMIT;
    for (const ih_unknown *u = problem->unknowns; u < problem->unknowns + problem->unknown_count;
         u++) {
        const size_t nodes = rank(problem, u) != wanted ? 0 : u->count < NODES ? u->count : NODES;
        for (size_t k = 0; k < nodes && self->count < room; k++) {
            const size_t i = u->first + (2 * k + 1) * u->count / (2 * nodes);
            /* A prior on roughness leaves a node with no marginal of its own. */
            const bool alone = u->count == 1 || problem->prior.roughness_count == 0;
            const bool own_prior = u->entry && alone && u->role != IH_WEIGHT;
            add(self,
                (variable){problem->names[i], u->unit, own_prior ? u->entry->value : "",
                           alone ? i : IH_NONE, ih_draws_column(&fit->draws, i + 1, self->pool)});
        }
    }
}

/* The widest round spacing that puts three ticks in the range. */
static double tick_spacing(double low, double high)
{
    static const double rounds[] = {5, 2.5, 2, 1, 0.5, 0.25, 0.2};
    const double decade = pow(10, floor(log10(high - low)));
    for (size_t i = 0; i < IH_LENGTH(rounds); i++)
        if (floor(high / (rounds[i] * decade)) - ceil(low / (rounds[i] * decade)) >= 2)
            return rounds[i] * decade;
    return decade / 5;
}

/* Its shape over the range shown, with the histogram's area. */
static void find_prior(const ih_fit *fit, const variable *shown, const double *centres,
                       double *heights)
{
    double sum = 0;
    for (size_t bin = 0; bin < BINS; bin++) {
        const double value = shown->decades ? pow(10, centres[bin]) : centres[bin];
        heights[bin] =
            shown->coordinate == IH_NONE
                ? NAN
                : ih_prior_marginal_log_density(&fit->problem->prior, shown->coordinate, value) +
                      (shown->decades ? log(value) : 0);
    }
    const double peak = ih_maximum(BINS, heights);
    for (size_t bin = 0; bin < BINS; bin++)
        sum += heights[bin] = exp(heights[bin] - peak);
    for (size_t bin = 0; bin < BINS; bin++)
        heights[bin] *= (double)ih_draws_count(&fit->draws) / sum;
}

static void send_marginal(const ih_fit *fit, const variable *shown, size_t k, FILE *script)
{
    const size_t count = ih_draws_count(&fit->draws);
    const double low = ih_minimum(count, shown->values);
    const double span = fmax(ih_maximum(count, shown->values) - low, 1e-8 * fabs(low) + 1e-100);
    double centres[BINS], heights[BINS] = {0}, prior[BINS];
    for (size_t i = 0; i < count; i++)
        heights[(size_t)fmin(BINS - 1, (shown->values[i] - low) / span * BINS)]++;
    for (size_t bin = 0; bin < BINS; bin++)
        centres[bin] = low + ((double)bin + 0.5) * span / BINS;
    find_prior(fit, shown, centres, prior);
    fprintf(script, "low[%zu] = %.14e; high[%zu] = %.14e; tick[%zu] = %.3e\n$histogram%zu << END\n",
            k + 1, low, k + 1, low + span, k + 1, tick_spacing(low, low + span), k + 1);
    for (size_t bin = 0; bin < BINS; bin++)
        fprintf(script, "%.14g,%g,%.4g\n", centres[bin], heights[bin],
                isnan(prior[bin]) ? 0 : prior[bin]);
    fputs("END\n", script);
}

static void send_chains(const ih_draws *draws, const selection *shown, size_t paired, FILE *script)
{
    const size_t stride = 1 + (ih_draws_count(draws) - 1) / TRACE_LIMIT;
    fputs("$draws << END\n", script);
    for (size_t chain = 0; chain < draws->chains; chain++) {
        for (size_t row = 0; row < draws->length; row += stride) {
            fprintf(script, "%zu", row + 1);
            for (size_t k = 0; k < paired; k++)
                fprintf(script, ",%.11g", shown->of[k].values[chain * draws->length + row]);
            fputc('\n', script);
        }
        fputs("\n\n", script);
    }
    fputs("END\n", script);
}

void ih_plot_send_draws(const ih_fit *fit, const ih_gnuplot *gnuplot)
{
    IH_SCRATCH(scratch);
    selection shown = {.draws = ih_draws_count(&fit->draws), .pool = &scratch};
    for (int wanted = 0; wanted <= 3; wanted++)
        add_unknowns(&shown, fit, wanted);
    const size_t paired = shown.count < PAIRED_LIMIT ? shown.count : PAIRED_LIMIT;
    for (size_t q = 0; q < fit->findings.derived_count && shown.count < MARGINAL_LIMIT; q++) {
        const ih_derived_estimate *derived = &fit->findings.derived[q];
        add(&shown, (variable){derived->name, derived->unit, "", IH_NONE,
                               ih_doubles_copy(&scratch, derived->draws, shown.draws)});
    }
    fprintf(gnuplot->script,
            "shown = %zu; paired = %zu; chains = %zu\narray name[shown]; array label[shown]\n"
            "array prior[shown]; array low[shown]; array high[shown]; array tick[shown]\n",
            shown.count, paired, fit->draws.chains);
    for (size_t k = 0; k < shown.count; k++) {
        const variable *v = &shown.of[k];
        ih_plot_assign_element(gnuplot, "name", k, ih_shortened(v->name, 16, &scratch));
        ih_plot_assign_element(
            gnuplot, "label", k,
            ih_with_unit(ih_shortened(v->name, 30, &scratch), v->unit, &scratch));
        ih_plot_assign_element(gnuplot, "prior", k, ih_shortened(v->prior, 36, &scratch));
        send_marginal(fit, v, k, gnuplot->script);
    }
    send_chains(&fit->draws, &shown, paired, gnuplot->script);
}
