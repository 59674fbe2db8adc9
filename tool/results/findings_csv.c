#include "tool/results/findings_csv.h"

#include "common/output.h"

#include <math.h>

static void write_texts(FILE *file, const char *first, const char *second)
{
    ih_csv_write_text(file, first);
    putc_unlocked(',', file);
    ih_csv_write_text(file, second);
    putc_unlocked(',', file);
}

size_t ih_run_of_row(const ih_problem *problem, size_t row, size_t from)
{
    while (row >= problem->runs[from].first_row + problem->runs[from].rows)
        from++;
    return from;
}

bool ih_has_derived(const ih_fit *fit)
{
    return fit->findings.derived_count > 0;
}

void ih_write_derived(const ih_fit *fit, FILE *file)
{
    fputs("variable,unit,mean,sd,q2.5,q50,q97.5,mcse_mean,ess_bulk,ess_tail,rhat\n", file);
    for (size_t q = 0; q < fit->findings.derived_count; q++) {
        const ih_derived_estimate *derived = &fit->findings.derived[q];
        const ih_summary *s = &derived->summary;
        write_texts(file, derived->name, derived->unit);
        IH_CSV_ROW(file, s->mean, s->sd, s->low, s->median, s->high, s->mcse_mean, s->ess_bulk,
                   s->ess_tail, s->rhat);
    }
}

bool ih_has_histories(const ih_fit *fit)
{
    return fit->findings.place_count > 0;
}

void ih_write_histories(const ih_fit *fit, FILE *file)
{
    const ih_problem *problem = fit->problem;
    const ih_findings *found = &fit->findings;
    fprintf(file, "quantity,unit,%s,mean,q2.5,q97.5,run\n", problem->model->axis_column);
    for (size_t p = 0; p < found->place_count; p++) {
        for (size_t row = 0, run = 0; row < problem->layout.rows; row++) {
            run = ih_run_of_row(problem, row, run);
            const ih_credible_band *band = &found->histories[row * found->place_count + p];
            write_texts(file, found->places[p].name, found->places[p].unit);
            IH_CSV_ROW(file, problem->layout.axis[row], band->mean, band->low, band->high,
                       (double)run + 1);
        }
    }
}

bool ih_has_budget(const ih_fit *fit)
{
    return fit->findings.line_count > 0;
}

void ih_write_budget(const ih_fit *fit, FILE *file)
{
    const ih_findings *found = &fit->findings;
    const ih_budget_input noise = {"noise", "", NULL, NAN, NAN};
    fputs("variable,unit,input,input_unit,input_value,input_sd,sensitivity,contribution,percent\n",
          file);
    for (const ih_budget_line *line = found->lines; line < found->lines + found->line_count;
         line++) {
        for (size_t j = 0; j <= found->budget.input_count; j++) {
            const ih_budget_input *input =
                j < found->budget.input_count ? &found->budget.inputs[j] : &noise;
            write_texts(file, line->name, line->unit);
            write_texts(file, input->name, input->unit);
            IH_CSV_ROW(file, input->logarithmic ? exp(input->value) : input->value,
                       ih_budget_input_sd(input), line->terms[j].sensitivity,
                       line->terms[j].contribution, 100 * line->terms[j].share);
        }
    }
}

bool ih_has_checks(const ih_fit *fit)
{
    return fit->check_count > 0;
}

void ih_write_checks(const ih_fit *fit, FILE *file)
{
    fputs("variable,unit,check,estimate,q2.5,q97.5,z\n", file);
    for (const ih_fit_check *c = fit->checks; c < fit->checks + fit->check_count; c++) {
        write_texts(file, fit->problem->names[c->coordinate], c->unit);
        ih_csv_write_text(file, c->name);
        putc_unlocked(',', file);
        IH_CSV_ROW(file, c->estimate, c->low, c->high, c->z);
    }
}

bool ih_has_modes(const ih_fit *fit)
{
    return fit->mode_count > 0;
}

static void write_mode_row(const ih_fit *fit, size_t mode, const char *name, const char *unit,
                           const ih_summary *s, FILE *file)
{
    write_texts(file, name, unit);
    IH_CSV_ROW(file, (double)mode + 1, fit->modes[mode].share, s->mean, s->sd, s->low, s->median,
               s->high, s->ess_bulk);
}

void ih_write_modes(const ih_fit *fit, FILE *file)
{
    const ih_problem *problem = fit->problem;
    fputs("variable,unit,mode,share,mean,sd,q2.5,q50,q97.5,ess_bulk\n", file);
    for (size_t k = 0; k < fit->mode_count; k++) {
        IH_SCRATCH(scratch);
        const ih_fit own = ih_fit_of_mode(fit, k, &scratch);
        for (const ih_unknown *u = problem->unknowns;
             u < problem->unknowns + problem->unknown_count; u++)
            for (size_t i = u->first; i < u->first + u->count; i++)
                write_mode_row(fit, k, problem->names[i], u->unit, &own.summaries[1 + i], file);
        for (size_t q = 0; q < own.findings.derived_count; q++) {
            const ih_derived_estimate *derived = &own.findings.derived[q];
            write_mode_row(fit, k, derived->name, derived->unit, &derived->summary, file);
        }
    }
}

bool ih_has_outliers(const ih_fit *fit)
{
    return fit->outlier_count > 0;
}

void ih_write_outliers(const ih_fit *fit, FILE *file)
{
    const ih_problem *problem = fit->problem;
    fprintf(file, "file,line,sensor,%s,reading,predicted\n", problem->model->axis_column);
    for (size_t k = 0; k < fit->outlier_count; k++) {
        const size_t i = fit->outliers[k], row = i / problem->layout.sensors;
        const ih_run *run = &problem->runs[ih_run_of_row(problem, row, 0)];
        ih_csv_write_text(file, run->path ? run->path : "");
        fputc(',', file);
        ih_csv_write_number(file, run->lines ? (double)run->lines[row - run->first_row] : NAN);
        fputc(',', file);
        ih_csv_write_text(file, problem->sensors[i % problem->layout.sensors].name);
        fputc(',', file);
        IH_CSV_ROW(file, problem->layout.axis[row], fit->observed[i], fit->predicted[i].mean);
    }
}
