/* The short table that ends a fit. */
#include "tool/fit/fit.h"

#include <math.h>

enum { NODES_SHOWN = 9 };

/* As many digits of a value as reach the second digit of its sd. */
static int digits(double value, double sd)
{
    const double needed = floor(log10(fabs(value))) - floor(log10(sd)) + 2;
    return isfinite(needed) ? (int)fmin(12, fmax(fabs(value) < 1e4 ? log10(fabs(value)) + 1 : 2,
                                                 fmax(2, needed)))
                            : 3;
}

static void print_row(const ih_fit *self, const ih_unknown *unknown, size_t node, FILE *file)
{
    IH_SCRATCH(scratch);
    const ih_summary *s = &self->summaries[1 + unknown->first + node];
    const char *label = unknown->count > 1
                            ? ih_format(&scratch, "%s at %.4g", unknown->name, unknown->nodes[node])
                            : self->problem->names[unknown->first];
    fprintf(file, "%-20s %11.*g %9.*g %11.*g %11.*g %7.0f %6.3f  %s\n", label,
            digits(s->mean, s->sd), s->mean, digits(s->sd, s->sd), s->sd, digits(s->low, s->sd),
            s->low, digits(s->high, s->sd), s->high, s->ess_bulk, s->rhat, unknown->unit);
}

void ih_fit_print(const ih_fit *self, FILE *file)
{
    const ih_problem *problem = self->problem;
    if (self->misfit)
        fprintf(file, "DO NOT TRUST THESE RESULTS: %s\n\n", self->misfit);
    fprintf(file, "%s model on %s%s; method %s, %zu x %zu draws, seed %llu\n\n",
            problem->model->name, problem->simulated ? "SIMULATED readings" : problem->data_path,
            problem->run_count > 1 ? " and further runs" : "", self->sampler->name,
            self->draws.chains, self->draws.length, (unsigned long long)problem->settings.seed);
    fprintf(file, "%-20s %11s %9s %11s %11s %7s %6s  %s\n", "unknown", "mean", "sd", "2.5 %",
            "97.5 %", "ESS", "R-hat", "unit");
    for (const ih_unknown *u = problem->unknowns; u < problem->unknowns + problem->unknown_count;
         u++) {
        const size_t shown = u->count < NODES_SHOWN ? u->count : NODES_SHOWN;
        for (size_t i = 0; i < shown; i++)
            print_row(self, u, shown > 1 ? i * (u->count - 1) / (shown - 1) : 0, file);
        if (shown < u->count)
            fprintf(file, "(%zu of the %zu nodes of %s)\n", shown, u->count, u->name);
    }
    if (self->draws.stages > 0 || self->emulator || self->shortcut || self->note_count > 0)
        fputc('\n', file);
    if (self->draws.stages > 0)
        fprintf(file, "Log evidence %.2f +- %.2f, from %zu stages\n", self->draws.log_evidence,
                self->draws.evidence_error, self->draws.stages);
    if (self->shortcut)
        fprintf(file, "%s\n", self->shortcut);
    else if (self->emulator)
        fprintf(
            file,
            "Emulated from %zu solves; worst error on posterior draws %.2g %% of the noise sd\n",
            self->emulator->solves, 100 * self->emulator_error);
    for (size_t i = 0; i < self->note_count; i++)
        fprintf(file, "Note: %s\n", self->notes[i]);
}
