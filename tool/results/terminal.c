/* The short table that ends a fit. */
#include "tool/results/residual_sizes.h"
#include "tool/results/table.h"

static void print_estimates(const ih_table *table, FILE *file)
{
    for (size_t i = 0; i < table->count; i++) {
        const ih_table_row *row = &table->rows[i];
        if (i == 0 || i == table->first_derived)
            fprintf(file, "\n%-20s %11s %9s %11s %11s %7s %6s  %s\n", i ? "derived" : "unknown",
                    "mean", "sd", "2.5 %", "97.5 %", "ESS", "R-hat", "unit");
        if (row->summary)
            fprintf(file, "%-20s %11s %9s %11s %11s %7.0f %6.3f  %s\n", row->label, row->mean,
                    row->sd, row->low, row->high, row->summary->ess_bulk, row->summary->rhat,
                    row->unit);
        else
            fprintf(file, "%s\n", row->label);
    }
}

/* Indented, so that a search for the line that starts with a name finds only its estimate. */
static void print_budget(const ih_table *table, FILE *file)
{
    fputs("\nWhere the variance comes from (budget.csv has the sensitivities):\n", file);
    for (size_t i = 0; i < table->count; i++)
        if (*table->rows[i].budget)
            fprintf(file, "  %-18s %s\n", table->rows[i].label, table->rows[i].budget);
}

void ih_fit_print(const ih_fit *self, FILE *file)
{
    IH_SCRATCH(scratch);
    const ih_table table = ih_table_of(self, SIZE_MAX, &scratch);
    if (self->misfit)
        fprintf(file, "DO NOT TRUST THESE RESULTS: %s\n\n", self->misfit);
    fprintf(file, "%s\n", ih_fit_heading(self, &scratch));
    print_estimates(&table, file);
    fprintf(file, "\n%s\n", ih_residuals_sentence(self, &scratch));
    if (self->findings.line_count > 0 && self->mode_count == 0)
        print_budget(&table, file);
    const char *shortcut = ih_route_sentence(&self->draws.route, &scratch);
    if (self->draws.stages > 0 || shortcut || self->note_count > 0)
        fputc('\n', file);
    if (self->draws.stages > 0)
        fprintf(file, "Log evidence %.2f +- %.2f, from %zu stages\n", self->draws.log_evidence,
                self->draws.evidence_error, self->draws.stages);
    if (shortcut)
        fprintf(file, "%s\n", shortcut);
    for (size_t i = 0; i < self->found_count; i++)
        fprintf(file, "Found: %s\n", self->found[i]);
    for (size_t i = 0; i < self->note_count; i++)
        fprintf(file, "Note: %s\n", self->notes[i]);
}
