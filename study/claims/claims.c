#include "study/claims/claims.h"

#include "common/output.h"
#include "common/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const ih_verdict_names[] = {"reproduced", "differs", "assumed", "unverifiable"};

enum { SOURCE, ITEM, PUBLISHED, UNIT, MEANING };
enum { RECORDED_ITEM, VERDICT, REASON };

static int read_table(ih_csv *table, const char *path, const char *header, ih_pool *pool,
                      ih_error *error)
{
    IH_TRY(ih_csv_read(table, path, pool, error));
    const ih_words names = ih_words_split(header, pool);
    bool same = table->columns == names.count;
    for (size_t c = 0; same && c < names.count; c++)
        same = ih_same(table->header[c], names.word[c]);
    return same ? IH_OK
                : ih_refuse(error, NULL, "%s:%zu: the columns must be: %s", path,
                            table->header_line, header);
}

static size_t find_row(const ih_csv *table, size_t column, const char *item)
{
    size_t row = 0;
    while (row < table->rows && !ih_same(ih_csv_cell(table, row, column), item))
        row++;
    return row;
}

static void add_fault(ih_claims *self, const char *item, const char *fault, ih_pool *pool)
{
    IH_GROW(pool, self->faults, self->fault_count);
    self->faults[self->fault_count++] = ih_format(pool, "%s: %s: %s", self->paper, item, fault);
}

const char *ih_published_text(const ih_csv *published, const char *item)
{
    const size_t row = find_row(published, ITEM, item);
    return row < published->rows ? ih_csv_cell(published, row, PUBLISHED) : NULL;
}

double ih_printed_rounding(const char *printed)
{
    const char *point = strchr(printed, '.'), *exponent = strpbrk(printed, "eE");
    const double decimals = point ? (double)strspn(point + 1, "0123456789") : 0;
    return 0.5 * pow(10, (exponent ? strtod(exponent + 1, NULL) : 0) - decimals);
}

static void judge(ih_claim *claim)
{
    const ih_result *result = claim->result;
    claim->verdict = IH_UNVERIFIABLE;
    if (!result)
        return;
    claim->band = ih_result_band(result);
    /* A number printed to few digits stands for all that round to it; a count is exact. */
    const bool whole = claim->statement || ih_same(claim->unit, "count");
    const double slack = whole ? 0 : ih_printed_rounding(claim->printed);
    claim->band = (ih_band){claim->band.low - slack, claim->band.high + slack};
    const bool inside = claim->published >= claim->band.low && claim->published <= claim->band.high;
    claim->verdict = result->assumed ? IH_ASSUMED : inside ? IH_REPRODUCED : IH_DIFFERS;
}

static const char *compare(ih_claim *claim, const ih_csv *verdicts, ih_pool *pool)
{
    const size_t row = find_row(verdicts, RECORDED_ITEM, claim->item);
    if (row == verdicts->rows)
        return ih_format(pool, "is missing from %s (it would be '%s')", verdicts->path,
                         ih_verdict_names[claim->verdict]);
    const char *recorded = ih_csv_cell(verdicts, row, VERDICT);
    claim->reason = ih_csv_cell(verdicts, row, REASON);
    const ih_result *result = claim->result;
    if (result && (result->kind == IH_NOISY || result->kind == IH_RANKED) &&
        result->count <= IH_REPLICATES)
        return ih_format(pool, "its band rests on fewer than %d replicates", IH_REPLICATES);
    if (ih_same(recorded, ih_verdict_names[claim->verdict]))
        return claim->verdict == IH_REPRODUCED || *claim->reason ? NULL : "needs a reason";
    if (!result)
        return ih_format(pool, "is recorded as '%s', but no program computes it", recorded);
    return ih_format(pool, "moved from '%s' to '%s': published %s, band %.6g to %.6g", recorded,
                     ih_verdict_names[claim->verdict], claim->printed, claim->band.low,
                     claim->band.high);
}

static int read_claim(ih_claim *claim, const ih_csv *published, size_t row, ih_error *error)
{
    *claim = (ih_claim){ih_csv_cell(published, row, SOURCE),    ih_csv_cell(published, row, ITEM),
                        ih_csv_cell(published, row, MEANING),   ih_csv_cell(published, row, UNIT),
                        ih_csv_cell(published, row, PUBLISHED), .reason = ""};
    claim->statement = ih_same(claim->unit, "statement");
    if (!ih_number_parse(claim->printed, &claim->published))
        return ih_refuse(error, NULL, "%s:%zu: '%s' is not a number", published->path,
                         published->lines[row], claim->printed);
    if (find_row(published, ITEM, claim->item) != row)
        return ih_refuse(error, NULL, "%s:%zu: a second item named '%s'", published->path,
                         published->lines[row], claim->item);
    return IH_OK;
}

int ih_claims_judge(ih_claims *self, const char *paper, const char *published_path,
                    const char *verdicts_path, const ih_results *results, ih_pool *pool,
                    ih_error *error)
{
    ih_csv published, verdicts;
    IH_TRY(
        read_table(&published, published_path, "source item published unit meaning", pool, error));
    IH_TRY(read_table(&verdicts, verdicts_path, "item verdict reason", pool, error));
    *self = (ih_claims){paper, IH_NEW(pool, ih_claim, published.rows), published.rows, NULL, 0};
    for (size_t row = 0; row < published.rows; row++) {
        ih_claim *claim = &self->items[row];
        IH_TRY(read_claim(claim, &published, row, error));
        claim->result = ih_results_find(results, claim->item);
        judge(claim);
        const char *fault = compare(claim, &verdicts, pool);
        if (fault)
            add_fault(self, claim->item, fault, pool);
    }
    for (size_t row = 0; row < verdicts.rows; row++) {
        const char *item = ih_csv_cell(&verdicts, row, RECORDED_ITEM);
        if (find_row(&published, ITEM, item) == published.rows)
            add_fault(self, item, ih_format(pool, "is missing from %s", published_path), pool);
        if (find_row(&verdicts, RECORDED_ITEM, item) != row)
            add_fault(self, item, "has two verdicts", pool);
    }
    for (size_t i = 0; i < results->count; i++)
        if (results->items[i].kind == IH_CHECK && results->items[i].values[0] != 1)
            add_fault(self, results->items[i].name, "the sentence tied to this check is false",
                      pool);
    return IH_OK;
}

void ih_claims_write_csv(const ih_claims *self, FILE *file)
{
    IH_SCRATCH(scratch);
    fputs("paper,source,item,published,ours,low,high,verdict,note\n", file);
    for (const ih_claim *claim = self->items; claim < self->items + self->count; claim++) {
        const ih_result *result = claim->result;
        const char *note = claim->meaning;
        if (claim->statement && result && ih_result_replicated(result))
            note = ih_format(&scratch, "%s (holds in %.1f %% of %zu replicates)", note,
                             100 * ih_result_mean(result), result->count - 1);
        const char *const fields[] = {
            self->paper,
            claim->source,
            claim->item,
            claim->printed,
            result ? ih_format(&scratch, "%.9g", result->values[0]) : "",
            result ? ih_format(&scratch, "%.9g", claim->band.low) : "",
            result ? ih_format(&scratch, "%.9g", claim->band.high) : "",
            ih_verdict_names[claim->verdict],
            *claim->reason ? ih_format(&scratch, "%s. %s", note, claim->reason) : note};
        ih_csv_write_header(file, IH_LENGTH(fields), fields);
    }
}

void ih_claims_write_bands(const ih_claims *self, FILE *file)
{
    fputs("item,position\n", file);
    for (const ih_claim *claim = self->items; claim < self->items + self->count; claim++) {
        if (claim->verdict > IH_DIFFERS || claim->statement || !ih_result_replicated(claim->result))
            continue;
        const ih_band band = claim->band;
        ih_csv_write_text(file, claim->item);
        fprintf(file, ",%.6g\n",
                (2 * claim->published - band.low - band.high) / (band.high - band.low));
    }
}
