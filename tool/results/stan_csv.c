#include "tool/results/stan_csv.h"

#include "common/csv.h"
#include "common/output.h"
#include "common/text.h"
#include "tool/version.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Readers of Stan CSV count rows from num_samples and thin, so these are in Stan's terms. */
static void write_preamble(const ih_fit *fit, size_t chain, size_t rows, FILE *file)
{
    const ih_draws *draws = &fit->draws;
    fprintf(file, "# invheat_version = %s\n# invheat_format = %d\n", IH_VERSION, IH_RESULTS_FORMAT);
    fprintf(file, "# model = %s\n# method = sample\n", fit->problem->model->name);
    fprintf(file, "# num_samples = %zu\n# num_warmup = %zu\n# save_warmup = 0\n# thin = %zu\n",
            rows * draws->thin, draws->warmup, draws->thin);
    fprintf(file, "# sampler = %s\n# id = %zu\n# seed = %llu\n", fit->sampler->name, chain + 1,
            (unsigned long long)fit->problem->settings.seed);
}

void ih_stan_csv_write(const ih_fit *fit, size_t chain, bool warmup, FILE *file)
{
    const ih_draws *draws = &fit->draws;
    const size_t first = warmup ? 0 : draws->burn, rows = warmup ? draws->burn : draws->length;
    write_preamble(fit, chain, rows, file);
    fputs("lp__,", file);
    ih_csv_write_header(file, draws->width - 1, fit->problem->names);
    for (size_t row = first; row < first + rows; row++)
        ih_csv_write_row(file, draws->width, ih_draws_row(draws, chain, row));
}

/* The number after "# key =" in the comments, with true as 1. */
static double setting(const ih_csv *file, const char *key, double fallback)
{
    for (size_t i = 0; i < file->comment_count; i++) {
        const char *text = file->comments[i] + strspn(file->comments[i], "# ");
        if (strncmp(text, key, strlen(key)) != 0 || !strchr(" =", text[strlen(key)]))
            continue;
        text += strlen(key) + strspn(text + strlen(key), " =");
        return strncmp(text, "true", 4) == 0 ? 1 : strtod(text, NULL);
    }
    return fallback;
}

static size_t warmup_rows(const ih_csv *file)
{
    const double states = setting(file, "num_warmup", setting(file, "warmup", 0));
    const double rows = ceil(states / fmax(1, setting(file, "thin", 1)));
    return setting(file, "save_warmup", 0) == 0 ? 0
                                                : (size_t)fmax(0, fmin(rows, (double)file->rows));
}

static int check_alike(const ih_csv *file, const ih_csv *first, ih_error *error)
{
    bool same = file->columns == first->columns;
    for (size_t c = 0; same && c < file->columns; c++)
        same = ih_same(file->header[c], first->header[c]);
    if (!same)
        return ih_refuse(error, NULL, "%s:%zu: the columns differ from those of %s", file->path,
                         file->header_line, first->path);
    const size_t length = file->rows - warmup_rows(file), wanted = first->rows - warmup_rows(first);
    if (length == 0)
        return ih_refuse(error, file->path, "has no draws");
    if (length != wanted)
        return ih_refuse(error, file->path, "has %zu draws, but %s has %zu", length, first->path,
                         wanted);
    return IH_OK;
}

/* Our own files have no columns of the sampler's, though a sensor's name may look like one. */
static bool is_variable(const ih_csv *file, const char *name)
{
    const size_t length = strlen(name);
    return setting(file, "invheat_format", 0) > 0 || length < 2 ||
           !ih_same(name + length - 2, "__") || ih_same(name, "lp__");
}

static int summarise_column(const ih_csv *files, size_t chains, size_t column, ih_summary *summary,
                            ih_error *error)
{
    IH_SCRATCH(scratch);
    const size_t length = files[0].rows - warmup_rows(files);
    double *values = ih_doubles(&scratch, chains * length);
    for (size_t c = 0; c < chains; c++) {
        double *all = ih_doubles(&scratch, files[c].rows);
        IH_TRY(ih_csv_numbers(&files[c], column, all, error));
        memcpy(values + c * length, all + files[c].rows - length, length * sizeof *all);
    }
    *summary = ih_summarise(chains, length, values);
    return IH_OK;
}

int ih_stan_csv_summarise(ih_summary_table *table, size_t chains, const char *const *paths,
                          ih_pool *pool, ih_error *error)
{
    ih_csv *files = IH_NEW(pool, ih_csv, chains);
    for (size_t c = 0; c < chains; c++) {
        IH_TRY(ih_csv_read(&files[c], paths[c], pool, error));
        IH_TRY(check_alike(&files[c], &files[0], error));
    }
    *table = (ih_summary_table){IH_NEW(pool, const char *, files->columns), 0,
                                IH_NEW(pool, ih_summary, files->columns)};
    for (size_t column = 0; column < files->columns; column++) {
        double number = 0;
        if (ih_number_parse(files->header[column], &number))
            return ih_refuse(error, NULL, "%s:%zu: expected a header of variable names",
                             files->path, files->header_line);
        if (!is_variable(files, files->header[column]))
            continue;
        table->names[table->count] = files->header[column];
        IH_TRY(summarise_column(files, chains, column, &table->summaries[table->count++], error));
    }
    return IH_OK;
}

static const struct {
    const char *name;
    size_t offset;
} summary_columns[] = {
    {"mean", offsetof(ih_summary, mean)},         {"sd", offsetof(ih_summary, sd)},
    {"q2.5", offsetof(ih_summary, low)},          {"q50", offsetof(ih_summary, median)},
    {"q97.5", offsetof(ih_summary, high)},        {"mcse_mean", offsetof(ih_summary, mcse_mean)},
    {"ess_bulk", offsetof(ih_summary, ess_bulk)}, {"ess_tail", offsetof(ih_summary, ess_tail)},
    {"rhat", offsetof(ih_summary, rhat)},
};

double ih_summary_cell(const ih_summary *summary, const char *column)
{
    double cell = NAN;
    for (size_t c = 0; c < IH_LENGTH(summary_columns); c++)
        if (ih_same(column, summary_columns[c].name))
            memcpy(&cell, (const char *)summary + summary_columns[c].offset, sizeof cell);
    return cell;
}

void ih_summary_table_write(const ih_summary_table *self, FILE *file)
{
    fputs("variable", file);
    for (size_t c = 0; c < IH_LENGTH(summary_columns); c++)
        fprintf(file, ",%s", summary_columns[c].name);
    fputc('\n', file);
    for (size_t i = 0; i < self->count; i++) {
        ih_csv_write_text(file, self->names[i]);
        for (size_t c = 0; c < IH_LENGTH(summary_columns); c++) {
            fputc(',', file);
            ih_csv_write_number(file,
                                ih_summary_cell(&self->summaries[i], summary_columns[c].name));
        }
        fputc('\n', file);
    }
}
