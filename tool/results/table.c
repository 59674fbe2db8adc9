#include "tool/results/table.h"

#include "common/statistics.h"
#include "common/text.h"

enum { NODES_SHOWN = 9, TERMS_SHOWN = 4 };

static const char *largest_shares(const ih_budget *budget, const ih_budget_line *line,
                                  ih_pool *pool)
{
    const size_t count = budget->input_count + 1;
    double *shares = ih_doubles(pool, count), rest = 100;
    size_t *order = IH_NEW(pool, size_t, count);
    for (size_t j = 0; j < count; j++)
        shares[j] = 100 * line->terms[j].share;
    ih_order(count, shares, order);
    const char *text = "";
    for (size_t k = 0; k < count && k < TERMS_SHOWN && shares[order[count - 1 - k]] >= 0.5; k++) {
        const size_t j = order[count - 1 - k];
        const char *name = j < budget->input_count ? budget->inputs[j].name : "noise";
        text = ih_format(pool, "%s%s%s %.0f %%", text, k ? ", " : "",
                         ih_same(name, line->name) ? "its prior" : name, shares[j]);
        rest -= shares[j];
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

ih_table ih_table_of(const ih_fit *fit, ih_pool *pool)
{
    const ih_problem *problem = fit->problem;
    ih_table self = {0};
    for (const ih_unknown *u = problem->unknowns; u < problem->unknowns + problem->unknown_count;
         u++) {
        const size_t shown = u->count < NODES_SHOWN ? u->count : NODES_SHOWN;
        for (size_t k = 0; k < shown; k++) {
            const size_t node = shown > 1 ? k * (u->count - 1) / (shown - 1) : 0;
            const char *name = problem->names[u->first + node];
            const char *label =
                u->count > 1 ? ih_format(pool, "%s at %.4g", u->name, u->nodes[node]) : name;
            add_row(&self, fit, name,
                    (ih_table_row){label, u->unit, &fit->summaries[1 + u->first + node]}, pool);
        }
        if (shown < u->count)
            add_row(&self, fit, "",
                    (ih_table_row){
                        ih_format(pool, "(%zu of the %zu nodes of %s)", shown, u->count, u->name)},
                    pool);
    }
    self.first_derived = self.count;
    for (size_t q = 0; q < fit->findings.derived_count; q++) {
        const ih_derived_estimate *derived = &fit->findings.derived[q];
        add_row(&self, fit, derived->name,
                (ih_table_row){derived->name, derived->unit, &derived->summary}, pool);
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
