#include "study/claims/latex.h"

static void define(const char *paper, const char *name, const char *field, double value, FILE *file)
{
    fprintf(file, "\\defineresult{%s}{%s%s}", paper, name, field);
    for (int digits = 2; digits <= 5; digits++) {
        fputc('{', file);
        ih_latex_write_number(value, digits, file);
        fputc('}', file);
    }
    fputc('\n', file);
}

static void define_result(const char *paper, const char *name, const ih_result *result, FILE *file)
{
    define(paper, name, "", result->values[0], file);
    if (result->count == 1)
        return;
    const ih_band band = ih_result_band(result);
    define(paper, name, ".low", band.low, file);
    define(paper, name, ".high", band.high, file);
    define(paper, name, ".mean", ih_result_mean(result), file);
    define(paper, name, ".median", ih_result_median(result), file);
    if (band.low > -1 && band.high < 2)
        define(paper, name, ".percent", 100 * ih_result_mean(result), file);
}

static void define_check(const ih_claims *claims, const char *name, FILE *file)
{
    size_t count = 0;
    fprintf(file, "\\definecheck{%s}{%s}\n", claims->paper, name);
    if (ih_evidence_survivals(claims->evidence, name, &count))
        fprintf(file, "\\definesurvival{%s}{%s}{%zu}{%zu}\n", claims->paper, name, count,
                claims->evidence->count);
}

static void define_outcome(const ih_claims *claims, const ih_outcome *outcome, FILE *file)
{
    IH_SCRATCH(scratch);
    const bool is_main = outcome == claims->evidence->readings;
    for (size_t i = 0; i < outcome->results.count; i++) {
        const ih_result *result = &outcome->results.items[i];
        const char *name = is_main
                               ? result->name
                               : ih_format(&scratch, "%s:%s", outcome->reading->name, result->name);
        if (result->kind != IH_CHECK)
            define_result(claims->paper, name, result, file);
        else if (is_main)
            define_check(claims, name, file);
    }
}

static void define_counts(const ih_claims *claims, FILE *file)
{
    IH_SCRATCH(scratch);
    for (size_t r = 0; r < claims->evidence->count; r++) {
        const char *name = claims->evidence->readings[r].reading->name;
        const char *stem = r ? ih_format(&scratch, "%s:claims/", name) : "claims/";
        for (ih_verdict verdict = 0; verdict < IH_VERDICTS; verdict++)
            define(claims->paper, stem, ih_verdict_names[verdict],
                   (double)ih_claims_count(claims, r, verdict), file);
    }
    static const char *const tested[] = {
        [IH_NO_MEANING] = "uncontrolled", [IH_FAILS] = "test-model", [IH_PASSES] = "test-sampler"};
    double reproduced[IH_LENGTH(tested)] = {0}, dependent = 0, vacuous = 0, noisy = 0;
    for (const ih_claim *claim = claims->items; claim < claims->items + claims->count; claim++) {
        const ih_ruling *ruling = claim->rulings;
        reproduced[claim->wrong_model] += ruling->verdict == IH_REPRODUCED;
        dependent += ih_claim_depends(claims, claim);
        vacuous += claim->without_data == IH_PASSES;
        noisy += ih_claim_is_noisy(claim);
    }
    for (size_t i = 0; i < IH_LENGTH(tested); i++)
        define(claims->paper, "claims/", tested[i], reproduced[i], file);
    define(claims->paper, "claims/", "dependent", dependent, file);
    define(claims->paper, "claims/", "pass-without-data", vacuous, file);
    define(claims->paper, "claims/", "noisy", noisy, file);
    define(claims->paper, "claims/", "readings", (double)claims->evidence->count, file);
    define(claims->paper, "claims/", "all", (double)claims->count, file);
}

/* For page 1: "TITLE (COUNT); ...". */
static void define_causes(const ih_claims *claims, const ih_record *record, ih_verdict verdict,
                          FILE *file)
{
    fprintf(file, "\\definecauses{%s}{%s}{", claims->paper, ih_verdict_names[verdict]);
    const char *separator = "";
    for (size_t i = 0; i <= record->cause_count; i++) {
        const ih_cause *cause = i < record->cause_count ? &record->causes[i] : NULL;
        const size_t count = ih_cause_count(claims, cause, verdict);
        if (count == 0)
            continue;
        fputs(separator, file);
        ih_latex_write_prose(cause ? cause->title : "see the table", file);
        fprintf(file, "~(%zu)", count);
        separator = "; ";
    }
    fputs("}\n", file);
}

void ih_latex_write_macros(const ih_claims *claims, const ih_record *record, FILE *file)
{
    IH_SCRATCH(scratch);
    const ih_evidence *evidence = claims->evidence;
    for (size_t r = 0; r < evidence->count; r++) {
        define_outcome(claims, &evidence->readings[r], file);
        fprintf(file, "\\definereading{%s}{%s}{%s}\n", claims->paper,
                evidence->readings[r].reading->name, ih_reading_label(r, &scratch));
    }
    define_outcome(claims, &evidence->without_data, file);
    define_outcome(claims, &evidence->wrong_model, file);
    for (const ih_claim *claim = claims->items; claim < claims->items + claims->count; claim++) {
        fprintf(file, "\\definepublished{%s}{%s}{", claims->paper, claim->item);
        ih_latex_write_decimal(claim->printed, file);
        fputs("}\n", file);
    }
    define_counts(claims, file);
    define_causes(claims, record, IH_DIFFERS, file);
    define_causes(claims, record, IH_INCONCLUSIVE, file);
}
