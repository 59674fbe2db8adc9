#include "tool/results/unsummed.h"

#include "common/csv.h"
#include "tool/results/stan_csv.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

enum { DEFAULT_CHAINS = 4, PDF_LIMIT = 64 << 20 };
/* A fit writes its files, and a copy copies them, within moments; an edit comes later. */
static const double seconds_apart = 120;

typedef struct {
    const ih_record_file *record;
    const char *folder, *path;
    ih_pool *pool;
} inquiry;

static const char *noted(const inquiry *self, const char *key)
{
    const ih_words notes = ih_record_notes(self->record, key, self->pool);
    return notes.count == 1 ? notes.word[0] : "";
}

static size_t chains(const inquiry *self)
{
    static const char key[] = "\nchains = ";
    const char *section = strstr(self->record->text.bytes, "\n[sampler]\n");
    const char *line = section ? strstr(section, key) : NULL;
    return line ? (size_t)fmin(1000, fmax(1, strtod(line + strlen(key), NULL))) : DEFAULT_CHAINS;
}

/* After its notes, a record has only the lines that ih_case_write gives. */
static bool is_record(const inquiry *self)
{
    const char *line = strstr(self->record->text.bytes, "\n; trusted = ");
    while (line && (line = strchr(line + 1, '\n')) && line[1]) {
        const size_t length = strcspn(line + 1, "\n");
        if (length > 0 && line[1] != '[' &&
            (strchr(";#", line[1]) || !memmem(line + 1, length, " = ", 3)))
            return false;
    }
    return line && ih_same(noted(self, "format"), "1");
}

/* Numbers or gaps, after the first columns of text. */
static bool read_table(const inquiry *self, size_t text_columns, ih_csv *table)
{
    ih_error unused;
    if (ih_csv_read(table, self->path, self->pool, &unused) != IH_OK || table->rows == 0)
        return false;
    double *numbers = ih_doubles(self->pool, table->rows);
    for (size_t column = text_columns; column < table->columns; column++)
        if (ih_csv_numbers(table, column, numbers, &unused) != IH_OK)
            return false;
    return true;
}

static bool is_table(const inquiry *self, size_t text_columns, const char *last_column,
                     ih_csv *table)
{
    return read_table(self, text_columns, table) && table->comment_count == 0 &&
           (!last_column || ih_same(table->header[table->columns - 1], last_column));
}

static bool has_comment(const ih_csv *table, const char *line)
{
    for (size_t i = 0; i < table->comment_count; i++)
        if (ih_same(table->comments[i], line))
            return true;
    return false;
}

static bool is_chain(const inquiry *self, const char *number)
{
    enum { PREAMBLE_LINES = 11 };
    ih_csv table;
    const double thin = strtod(noted(self, "thin"), NULL);
    if (strtod(number, NULL) > (double)chains(self) || !read_table(self, 0, &table))
        return false;
    const char *const lines[] = {
        "# invheat_format = 1\n",
        ih_format(self->pool, "# id = %.*s\n", (int)strcspn(number, "."), number),
        ih_format(self->pool, "# seed = %s\n", noted(self, "seed")),
        ih_format(self->pool, "# sampler = %s\n", noted(self, "sampler")),
        ih_format(self->pool, "# num_samples = %.0f\n", (double)table.rows * thin)};
    for (size_t i = 0; i < IH_LENGTH(lines); i++)
        if (!has_comment(&table, lines[i]))
            return false;
    return table.comment_count == PREAMBLE_LINES;
}

/* Where the draws are still there, a summary must be theirs. */
static bool agrees_with_draws(const inquiry *self, const ih_csv *summary)
{
    static const char *const columns[] = {"mean", "sd", "q2.5", "q50", "q97.5"};
    const size_t count = chains(self);
    const char **paths = IH_NEW(self->pool, const char *, count);
    for (size_t c = 0; c < count; c++)
        paths[c] = ih_format(self->pool, "%s/draws-%zu.csv", self->folder, c + 1);
    ih_summary_table again;
    ih_error unused;
    if (ih_stan_csv_summarise(&again, count, paths, self->pool, &unused) != IH_OK)
        return true;
    bool same = again.count == summary->rows && summary->columns > IH_LENGTH(columns);
    for (size_t row = 0; same && row < again.count; row++) {
        const ih_summary *s = &again.summaries[row];
        /* The draws were rounded to twelve digits. */
        const double tolerance = 1e-9 * (fabs(s->mean) + s->sd);
        same = ih_same(ih_csv_cell(summary, row, 0), again.names[row]);
        for (size_t c = 0; c < IH_LENGTH(columns); c++)
            same &= !(fabs(strtod(ih_csv_cell(summary, row, c + 1), NULL) -
                           ih_summary_cell(s, columns[c])) > tolerance);
    }
    return same;
}

/* Only a fit leaves blanks where cairo wrote the date. A later cairo packs both out of sight. */
static bool is_plots(const inquiry *self)
{
    static const char producer[] = "/Producer (cairo ", packed[] = "/Type /ObjStm",
                      end[] = "%%EOF\n";
    ih_text pdf;
    ih_error unused;
    if (ih_text_read(&pdf, self->path, PDF_LIMIT, self->pool, &unused) != IH_OK ||
        pdf.size < strlen(end) || !ih_same(pdf.bytes + pdf.size - strlen(end), end))
        return false;
    const char *info = memmem(pdf.bytes, pdf.size, producer, strlen(producer));
    if (!info)
        return memmem(pdf.bytes, pdf.size, packed, strlen(packed)) &&
               strncmp(pdf.bytes, "%PDF-1.7\n%\xB5\xED\xAE\xFB", 14) == 0;
    const char *blanks = strstr(info, "                ");
    return blanks && blanks < info + strcspn(info, ">");
}

static bool is_of_an_age(const inquiry *self, const char *name)
{
    const char *other = ih_same(name, IH_RECORD_NAME)
                            ? ih_format(self->pool, "%s/summary.csv", self->folder)
                            : self->record->path;
    struct stat own, others;
    return stat(self->path, &own) == 0 &&
           (stat(other, &others) != 0 || difftime(own.st_mtime, others.st_mtime) < seconds_apart);
}

bool ih_unsummed_is_result(const ih_record_file *record, const char *folder, const char *name)
{
    IH_SCRATCH(scratch);
    const inquiry self = {record, folder, ih_format(&scratch, "%s/%s", folder, name), &scratch};
    ih_csv table;
    if (!is_of_an_age(&self, name))
        return false;
    if (ih_same(name, IH_RECORD_NAME))
        return is_record(&self);
    if (ih_same(name, "summary.csv"))
        return is_table(&self, 1, "rhat", &table) && agrees_with_draws(&self, &table);
    if (ih_same(name, "unknowns.csv"))
        return is_table(&self, 2, "prior_sd", &table);
    if (ih_same(name, "predicted.csv"))
        return is_table(&self, 1, "run", &table);
    if (ih_same(name, IH_FITTED_READINGS_NAME))
        return is_table(&self, 0, NULL, &table);
    if (ih_same(name, "plots.pdf"))
        return is_plots(&self);
    if (strncmp(name, "warmup", 6) == 0 && !ih_same(noted(&self, "sampler"), "metropolis"))
        return false;
    return is_chain(&self, name + strcspn(name, "0123456789"));
}
