#include "tool/results/files.h"

#include "common/checksum.h"
#include "common/output.h"
#include "common/text.h"
#include "tool/problem/record.h"
#include "tool/results/earlier.h"
#include "tool/results/findings_csv.h"
#include "tool/results/plots.h"
#include "tool/results/stan_csv.h"
#include "tool/version.h"

#include <errno.h>
#include <math.h>
#include <string.h>

enum { ROWS_A_REPORT = 4096 };

static void write_summary(const ih_fit *fit, FILE *file)
{
    IH_SCRATCH(scratch);
    const char **names = IH_NEW(&scratch, const char *, fit->draws.width);
    names[0] = "lp__";
    memcpy(names + 1, fit->problem->names, fit->problem->dimension * sizeof *names);
    ih_summary_table_write(&(ih_summary_table){names, fit->draws.width, fit->summaries}, file);
}

static void write_readings(const ih_fit *fit, FILE *file)
{
    ih_problem_write_readings(fit->problem, fit->observed, true, file);
}

static void write_predicted(const ih_fit *fit, FILE *file)
{
    const ih_problem *problem = fit->problem;
    const ih_layout *layout = &problem->layout;
    fprintf(file, "sensor,%s,reading,mean,q2.5,q97.5,residual,noise_sd,run\n",
            problem->model->axis_column);
    for (size_t s = 0; s < layout->sensors; s++) {
        for (size_t row = 0, run = 0; row < layout->rows; row++) {
            run = ih_run_of_row(problem, row, run);
            if (row % ROWS_A_REPORT == 0)
                ih_meter_show(fit->meter, "writing the predicted readings",
                              (double)(s * layout->rows + row) / (double)problem->readings);
            const size_t i = row * layout->sensors + s;
            const ih_credible_band *model = &fit->predicted[i];
            const double reading = fit->observed[i];
            ih_csv_write_text(file, problem->sensors[s].name);
            putc_unlocked(',', file);
            IH_CSV_ROW(file, layout->axis[row], reading, model->mean, model->low, model->high,
                       reading - model->mean,
                       isnan(reading) ? NAN : ih_forward_sd(&fit->posterior->forward, i, fit->mean),
                       (double)run + 1);
        }
    }
}

static void write_unknowns(const ih_fit *fit, FILE *file)
{
    const ih_problem *problem = fit->problem;
    fputs("variable,unit,at,mean,sd,q2.5,q97.5,case_value,prior_mean,prior_sd\n", file);
    for (const ih_unknown *u = problem->unknowns; u < problem->unknowns + problem->unknown_count;
         u++) {
        for (size_t i = u->first; i < u->first + u->count; i++) {
            const ih_summary *s = &fit->summaries[i + 1];
            const ih_coordinate *prior = &problem->prior.coordinates[i];
            const bool stated = prior->narrowest && !prior->logarithmic;
            fprintf(file, "%s,%s,", problem->names[i], u->unit);
            IH_CSV_ROW(file, u->count > 1 ? u->nodes[i - u->first] : NAN, s->mean, s->sd, s->low,
                       s->high, problem->nominal[i], stated ? prior->centre : NAN,
                       stated ? prior->spread : NAN);
        }
    }
}

static void write_note(FILE *file, const char *key, const char *text)
{
    fprintf(file, "; %s = ", key);
    for (; *text; text++)
        fputc(*text == '\n' || *text == '\r' ? ' ' : *text, file);
    fputc('\n', file);
}

static void write_route(const ih_fit *fit, FILE *file)
{
    IH_SCRATCH(scratch);
    const ih_route *route = &fit->draws.route;
    fprintf(file, "; route = %s\n; effort = %zu\n", ih_route_name(route), fit->effort);
    if (route->surrogate == IH_NO_SURROGATE)
        return;
    fprintf(file, "; modes = %zu\n; emulator_solves = %zu\n", route->modes, route->solves);
    if (!route->delayed_acceptance)
        fprintf(file, "; emulator_error = %.3g\n", route->error);
    write_note(file, "shortcut", ih_route_sentence(route, &scratch));
}

static void write_record(const ih_fit *fit, FILE *file)
{
    const ih_problem *problem = fit->problem;
    const ih_draws *draws = &fit->draws;
    fprintf(file, "; invheat = %s\n; format = %d\n", IH_VERSION, IH_RESULTS_FORMAT);
    write_note(file, "case", problem->source->path);
    for (size_t run = 0; run < problem->run_count; run++)
        write_note(file, "data", problem->simulated ? "simulated" : problem->runs[run].path);
    for (size_t i = 0; i < problem->note_count; i++)
        write_note(file, "note", problem->notes[i]);
    fprintf(file, "; seed = %llu\n; sampler = %s\n; warmup = %zu\n; thin = %zu\n",
            (unsigned long long)problem->settings.seed, fit->sampler->name, draws->warmup,
            draws->thin);
    if (draws->tally.proposed > 0)
        fprintf(file, "; acceptance = %.4f\n", ih_draws_acceptance(draws));
    if (draws->stages > 0)
        fprintf(file, "; stages = %zu\n; log_evidence = %.4f\n; log_evidence_error = %.4f\n",
                draws->stages, draws->log_evidence, draws->evidence_error);
    write_route(fit, file);
    if (fit->misfit)
        write_note(file, "misfit", fit->misfit);
    for (size_t i = 0; i < fit->found_count; i++)
        write_note(file, "found", fit->found[i]);
    for (size_t i = 0; i < fit->note_count; i++)
        write_note(file, "note", fit->notes[i]);
    for (size_t i = 0; i < fit->warning_count; i++)
        write_note(file, "warning", fit->warnings[i]);
    write_note(file, "trusted", fit->distrust || fit->misfit ? "no" : "yes");
    ih_case_write(problem->source, file);
}

static const struct {
    const char *name;
    void (*write)(const ih_fit *fit, FILE *file);
    bool (*wanted)(const ih_fit *fit); /* NULL: always */
} tables[] = {
    {"summary.csv", write_summary},
    {"unknowns.csv", write_unknowns},
    {"predicted.csv", write_predicted},
    {IH_FITTED_READINGS_NAME, write_readings},
    {"derived.csv", ih_write_derived, ih_has_derived},
    {"histories.csv", ih_write_histories, ih_has_histories},
    {"budget.csv", ih_write_budget, ih_has_budget},
    {"checks.csv", ih_write_checks, ih_has_checks},
    {"modes.csv", ih_write_modes, ih_has_modes},
    {"outliers.csv", ih_write_outliers, ih_has_outliers},
};

static bool is_numbered(const char *name, const char *stem, const char *ending)
{
    if (strncmp(name, stem, strlen(stem)) != 0)
        return false;
    const char *number = name + strlen(stem);
    const size_t digits = strspn(number, "0123456789");
    return digits > 0 && ih_same(number + digits, ending);
}

bool ih_is_result_file(const char *name)
{
    for (size_t i = 0; i < IH_LENGTH(tables); i++)
        if (ih_same(name, tables[i].name))
            return true;
    return ih_same(name, IH_RECORD_NAME) || ih_same(name, "plots.pdf") ||
           is_numbered(name, "draws-", ".csv") || is_numbered(name, "warmup-", ".csv") ||
           is_numbered(name, "plots-", ".png") || is_numbered(name, "plots-", ".svg");
}

static int write_chain(const ih_fit *fit, size_t chain, bool warmup, const char *folder,
                       ih_error *error)
{
    IH_SCRATCH(scratch);
    ih_output output;
    const char *stem = warmup ? "warmup" : "draws";
    IH_TRY(ih_output_open_staged(
        &output, ih_format(&scratch, "%s/%s-%zu.csv", folder, stem, chain + 1), error));
    ih_stan_csv_write(fit, chain, warmup, output.file);
    return ih_output_close(&output, error);
}

static int write_numbers(const ih_fit *fit, const char *folder, ih_error *error)
{
    IH_SCRATCH(scratch);
    for (size_t chain = 0; chain < fit->draws.chains; chain++) {
        ih_meter_show(fit->meter, "writing the draws", (double)chain / (double)fit->draws.chains);
        IH_TRY(write_chain(fit, chain, false, folder, error));
        if (fit->draws.burn > 0)
            IH_TRY(write_chain(fit, chain, true, folder, error));
    }
    for (size_t i = 0; i < IH_LENGTH(tables); i++) {
        if (tables[i].wanted && !tables[i].wanted(fit))
            continue;
        ih_meter_show(fit->meter, ih_format(&scratch, "writing %s", tables[i].name), -1);
        ih_output output;
        IH_TRY(ih_output_open_staged(&output, ih_format(&scratch, "%s/%s", folder, tables[i].name),
                                     error));
        tables[i].write(fit, output.file);
        IH_TRY(ih_output_close(&output, error));
    }
    return IH_OK;
}

static int write_sums(size_t count, char *const *names, ih_file_sum *files, FILE *record,
                      ih_error *error)
{
    IH_SCRATCH(scratch);
    ih_checksum_files(count, files);
    for (size_t i = 0; i < count; i++) {
        if (files[i].failure)
            return ih_fail(error, "%s: cannot write: %s", files[i].path,
                           strerror(files[i].failure));
        fputs(ih_record_checksum_line(names[i], files[i].sum, &scratch), record);
    }
    return IH_OK;
}

static int write_checksums(const char *folder, const ih_output *record, ih_error *error)
{
    IH_SCRATCH(scratch);
    ih_words names;
    IH_TRY(ih_earlier_list(folder, &names, &scratch, error));
    ih_file_sum *files = IH_NEW(&scratch, ih_file_sum, names.count);
    for (size_t i = 0; i < names.count; i++)
        files[i].path = ih_format(&scratch, "%s/%s", folder, names.word[i]);
    fputc('\n', record->file);
    IH_TRY(write_sums(names.count, names.word, files, record->file, error));
    if (fflush(record->file) != 0)
        return ih_fail(error, "%s: cannot write: %s", record->temporary, strerror(errno));
    return write_sums(1, (char *[]){IH_RECORD_NAME}, &(ih_file_sum){record->temporary},
                      record->file, error);
}

int ih_fit_write_files(ih_fit *fit, ih_gnuplot *gnuplot, const char *folder, ih_pool *pool,
                       ih_error *error)
{
    /* gnuplot draws while the numbers are written. */
    if (gnuplot && gnuplot->script)
        ih_fit_plot(fit, gnuplot);
    IH_TRY(write_numbers(fit, folder, error));
    ih_error trouble;
    ih_meter_show(fit->meter, gnuplot ? "drawing the plots" : "finishing", -1);
    if (gnuplot &&
        ih_gnuplot_finish(gnuplot, ih_format(pool, "%s/plots", folder), &trouble) != IH_OK)
        ih_fit_warn(fit, ih_format(pool, "no plots: %s", trouble.message), pool);
    ih_output record;
    IH_TRY(ih_output_open(&record, ih_format(pool, "%s/" IH_RECORD_NAME, folder), pool, error));
    write_record(fit, record.file);
    const int status = write_checksums(folder, &record, error);
    IH_TRY(ih_output_close(&record, error));
    return status;
}
