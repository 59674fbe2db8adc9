#include "tool/results/table.h"

#include "common/statistics.h"
#include "common/text.h"

enum { NODES_SHOWN = 9, TERMS_SHOWN = 4 };

/* Adds up the inputs from `first` on that are shown as one, and returns how many they are. */
static size_t gather(const ih_budget *budget, const ih_budget_line *line, size_t first,
                     const char **name, double *percent)
{
    const ih_budget_input *inputs = budget->inputs;
    size_t kin = 0, before = 0;
    while (first + kin < budget->input_count && inputs[first + kin].family == inputs[first].family)
        kin++;
    while (kin > 0 && before < first && inputs[first - before - 1].family == inputs[first].family)
        before++;
    const bool pooled = kin + before > TERMS_SHOWN && inputs[first].family;
    *name = kin == 0 ? "noise" : pooled ? inputs[first].family : inputs[first].name;
    for (size_t j = first; j < first + (pooled ? kin : 1); j++)
        *percent += 100 * line->terms[j].share;
    return pooled ? kin : 1;
}

static const char *largest_shares(const ih_budget *budget, const ih_budget_line *line,
                                  ih_pool *pool)
{
    const size_t terms = budget->input_count + 1;
    const char **names = IH_NEW(pool, const char *, terms), *text = "";
    double *percents = ih_doubles(pool, terms), rest = 100;
    size_t *order = IH_NEW(pool, size_t, terms), count = 0;
    for (size_t j = 0; j < terms; count++)
        j += gather(budget, line, j, &names[count], &percents[count]);
    ih_order(count, percents, order);
    for (size_t k = 0; k < count && k < TERMS_SHOWN && percents[order[count - 1 - k]] >= 0.5; k++) {
        const size_t j = order[count - 1 - k];
        text = ih_format(pool, "%s%s%s %.0f %%", text, k ? ", " : "",
                         ih_same(names[j], line->name) ? "its prior" : names[j], percents[j]);
        rest -= percents[j];
    }
    return rest < 0.5 ? text : ih_format(pool, "%s%sothers %.0f %%", text, *text ? ", " : "", rest);
}

static const char *rounded(double value, double sd, ih_pool *pool)
{
    return ih_format(pool, "%.*g", ih_digits(value, sd), value);
}

static void add_row(ih_table *self, const ih_fit *fit, const char *name, ih_table_row row,
                    ih_pool *pool)
{
    const ih_summary *s = row.summary;
    row.budget = "";
    if (s) {
        row.mean = rounded(s->mean, s->sd, pool);
        row.sd = rounded(s->sd, s->sd, pool);
        row.low = rounded(s->low, s->sd, pool);
        row.high = rounded(s->high, s->sd, pool);
    }
    for (size_t i = 0; s && i < fit->findings.line_count; i++)
        if (ih_same(fit->findings.lines[i].name, name))
            row.budget = largest_shares(&fit->findings.budget, &fit->findings.lines[i], pool);
    IH_GROW(pool, self->rows, self->count);
    self->rows[self->count++] = row;
}

static void add_unknown(ih_table *self, const ih_fit *fit, const ih_unknown *u, ih_pool *pool)
{
    const size_t shown = u->count < NODES_SHOWN ? u->count : NODES_SHOWN;
    for (size_t k = 0; k < shown; k++) {
        const size_t node = shown > 1 ? k * (u->count - 1) / (shown - 1) : 0;
        const char *name = fit->problem->names[u->first + node];
        const char *label =
            u->count > 1 ? ih_format(pool, "%s at %.4g", u->name, u->nodes[node]) : name;
        add_row(self, fit, name,
                (ih_table_row){label, u->unit, &fit->summaries[1 + u->first + node]}, pool);
    }
    const char *remark = ih_format(pool, "(%zu of the %zu nodes of %s)", shown, u->count, u->name);
    if (shown < u->count)
        add_row(self, fit, "", (ih_table_row){remark}, pool);
}

static void add_estimates(ih_table *self, const ih_fit *fit, size_t most_alike, ih_pool *pool)
{
    const ih_unknown *end = fit->problem->unknowns + fit->problem->unknown_count;

    size_t alike = 0;
    for (const ih_unknown *u = fit->problem->unknowns; u < end; u++) {
        if (++alike <= most_alike)
            add_unknown(self, fit, u, pool);
        if (u + 1 < end && u->entry && u[1].entry == u->entry)
            continue;
        if (alike > most_alike)
            add_row(self, fit, "",
                    (ih_table_row){
                        ih_format(pool, "(and %zu more in summary.csv)", alike - most_alike)},
                    pool);
        alike = 0;
    }
    self->first_derived = self->count;
    for (size_t q = 0; q < fit->findings.derived_count; q++) {
        const ih_derived_estimate *derived = &fit->findings.derived[q];
        add_row(self, fit, derived->name,
                (ih_table_row){derived->name, derived->unit, &derived->summary}, pool);
    }
}

/* A mean between modes would describe neither, so each has its own rows. */
ih_table ih_table_of(const ih_fit *fit, size_t most_alike, ih_pool *pool)
{
    ih_table self = {0};
    if (fit->mode_count == 0)
        add_estimates(&self, fit, most_alike, pool);
    for (size_t k = 0; k < fit->mode_count; k++) {
        ih_fit own = ih_fit_of_mode(fit, k, pool);
        /* The budget is of all the draws together. */
        own.findings.line_count = 0;
        add_row(&self, fit, "",
                (ih_table_row){ih_format(pool, "Mode %zu, with %.3g %% of the posterior:", k + 1,
                                         100 * fit->modes[k].share)},
                pool);
        add_estimates(&self, &own, most_alike, pool);
        self.first_derived = self.count;
    }
    return self;
}

const char *ih_fit_heading(const ih_fit *fit, ih_pool *pool)
{
    const ih_problem *problem = fit->problem;
    return ih_format(
        pool, "%s model on %s%s; method %s, %zu x %zu draws, seed %llu", problem->model->name,
        problem->simulated ? "SIMULATED readings" : problem->data_path,
        problem->run_count > 1 ? " and further runs" : "", fit->sampler->name, fit->draws.chains,
        fit->draws.length, (unsigned long long)problem->settings.seed);
}
