#include "study/claims/claims.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const ih_verdict_names[] = {"reproduced", "differs", "inconclusive", "assumed",
                                        "unverifiable"};
const char *const ih_control_names[] = {"", "fails", "passes"};

enum { SOURCE, ITEM, PUBLISHED, UNIT, MEANING };

int ih_table_check(const ih_csv *table, const char *header, ih_error *error)
{
    IH_SCRATCH(scratch);
    const ih_words names = ih_words_split(header, &scratch);
    bool same = table->columns == names.count;
    for (size_t c = 0; same && c < names.count; c++)
        same = ih_same(table->header[c], names.word[c]);
    return same ? IH_OK
                : ih_refuse(error, NULL, "%s:%zu: the columns must be: %s", table->path,
                            table->header_line, header);
}

int ih_table_read(ih_csv *table, const char *path, const char *header, ih_pool *pool,
                  ih_error *error)
{
    IH_TRY(ih_csv_read(table, path, pool, error));
    return ih_table_check(table, header, error);
}

size_t ih_table_find(const ih_csv *table, size_t column, const char *text)
{
    size_t row = 0;
    while (row < table->rows && !ih_same(ih_csv_cell(table, row, column), text))
        row++;
    return row;
}

const char *ih_published_text(const ih_csv *published, const char *item)
{
    const size_t row = ih_table_find(published, ITEM, item);
    return row < published->rows ? ih_csv_cell(published, row, PUBLISHED) : NULL;
}

double ih_printed_rounding(const char *printed)
{
    const char *point = strchr(printed, '.'), *exponent = strpbrk(printed, "eE");
    const double decimals = point ? (double)strspn(point + 1, "0123456789") : 0;
    return 0.5 * pow(10, (exponent ? strtod(exponent + 1, NULL) : 0) - decimals);
}

static double share_equal_to(const ih_result *result, double value)
{
    size_t count = 0;
    for (size_t i = 1; i < result->count; i++)
        count += result->values[i] == value;
    return (double)count / (double)(result->count - 1);
}

/* The verdict on agreement alone, before asking whether the agreement proves anything. */
static ih_ruling compare(const ih_claim *claim, const ih_result *result)
{
    if (!result)
        return (ih_ruling){.holds = NAN, .verdict = IH_UNVERIFIABLE};
    /* A number printed to few digits stands for all that round to it; a count is exact. */
    const bool whole = claim->statement || ih_same(claim->unit, "count");
    const double slack = whole ? 0 : ih_printed_rounding(claim->printed);
    const ih_band ours = ih_result_band(result), band = {ours.low - slack, ours.high + slack};
    double holds = claim->published >= band.low && claim->published <= band.high;
    if (claim->statement && ih_result_replicated(result))
        holds = share_equal_to(result, claim->published);
    const ih_verdict verdict = holds >= 0.95   ? IH_REPRODUCED
                               : holds <= 0.05 ? IH_DIFFERS
                                               : IH_INCONCLUSIVE;
    return (ih_ruling){result, band, claim->statement ? holds : NAN, verdict};
}

/* A control says nothing of arithmetic that it leaves as it was. */
static ih_control try_control(const ih_claims *self, const ih_claim *claim,
                              const ih_outcome *control)
{
    const ih_result *usual = ih_evidence_find(self->evidence, 0, claim->item);
    const ih_result *result = ih_results_find(&control->results, claim->item);
    if (!usual || !result || (!ih_result_replicated(result) && *result->values == *usual->values))
        return IH_NO_MEANING;
    return compare(claim, result).verdict == IH_REPRODUCED ? IH_PASSES : IH_FAILS;
}

static ih_ruling rule(const ih_claims *self, const ih_claim *claim, size_t reading)
{
    const ih_result *result = ih_evidence_find(self->evidence, reading, claim->item);
    ih_ruling ruling = compare(claim, result);
    if (!result || ruling.verdict != IH_REPRODUCED)
        return ruling;
    if (result->assumed ||
        ih_reading_assumes(self->evidence->readings[reading].reading, claim->item))
        ruling.verdict = IH_ASSUMED;
    else if (claim->without_data == IH_PASSES)
        ruling.verdict = IH_INCONCLUSIVE;
    return ruling;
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
    if (ih_table_find(published, ITEM, claim->item) != row)
        return ih_refuse(error, NULL, "%s:%zu: a second item named '%s'", published->path,
                         published->lines[row], claim->item);
    return IH_OK;
}

static int check_assumed(const ih_claims *self, const ih_reading *reading, ih_error *error)
{
    for (size_t i = 0; i < reading->assumed.count; i++) {
        const char *pattern = reading->assumed.word[i] + (reading->assumed.word[i][0] == '!');
        bool found = false;
        for (size_t c = 0; c < self->count; c++)
            found |= ih_glob_matches(pattern, self->items[c].item);
        if (!found)
            return ih_refuse(error, reading->where, "assumed: '%s' matches no item of %s", pattern,
                             self->path);
    }
    return IH_OK;
}

int ih_claims_judge(ih_claims *self, const char *paper, const char *published_path,
                    const ih_evidence *evidence, ih_pool *pool, ih_error *error)
{
    ih_csv published;
    IH_TRY(ih_table_read(&published, published_path, "source item published unit meaning", pool,
                         error));
    *self = (ih_claims){paper, published_path, evidence, IH_NEW(pool, ih_claim, published.rows),
                        published.rows};
    for (size_t row = 0; row < published.rows; row++) {
        ih_claim *claim = &self->items[row];
        IH_TRY(read_claim(claim, &published, row, error));
        claim->without_data = try_control(self, claim, &evidence->without_data);
        claim->wrong_model = try_control(self, claim, &evidence->wrong_model);
        claim->rulings = IH_NEW(pool, ih_ruling, evidence->count);
        for (size_t r = 0; r < evidence->count; r++)
            claim->rulings[r] = rule(self, claim, r);
    }
    for (size_t r = 0; r < evidence->count; r++)
        IH_TRY(check_assumed(self, evidence->readings[r].reading, error));
    return IH_OK;
}

size_t ih_claims_count(const ih_claims *self, size_t reading, ih_verdict verdict)
{
    size_t count = 0;
    for (size_t c = 0; c < self->count; c++)
        count += self->items[c].rulings[reading].verdict == verdict;
    return count;
}

bool ih_claim_is_noisy(const ih_claim *self)
{
    return self->rulings->verdict <= IH_DIFFERS && !self->statement &&
           ih_result_replicated(self->rulings->result);
}

bool ih_claim_depends(const ih_claims *self, const ih_claim *claim)
{
    bool depends = false;
    for (size_t r = 1; r < self->evidence->count; r++)
        depends |= claim->rulings[r].verdict != claim->rulings->verdict;
    return depends;
}
