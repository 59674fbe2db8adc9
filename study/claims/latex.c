#include "study/claims/latex.h"

#include "common/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void ih_latex_write_text(const char *text, FILE *file)
{
    for (; *text; text++) {
        if (strchr("#$%&_{}", *text))
            fprintf(file, "\\%c", *text);
        else if (strchr("\\^~<>|\"`[]", *text))
            fprintf(file, "\\symbol{%d}", *text);
        else
            fputc(*text, file);
    }
}

static void write_decimal(const char *text, FILE *file)
{
    const char *exponent = strpbrk(text, "eE");
    if (exponent)
        fprintf(file, "%.*s{\\times}10^{%ld}", (int)(exponent - text), text,
                strtol(exponent + 1, NULL, 10));
    else
        fputs(text, file);
}

void ih_latex_write_number(double value, int digits, FILE *file)
{
    char text[64];
    snprintf(text, sizeof text, "%.*e", digits - 1, value);
    const long power = strtol(strchr(text, 'e') + 1, NULL, 10);
    if (power >= -3 && power < 6)
        snprintf(text, sizeof text, "%.*f",
                 value == round(value) ? 0 : (int)fmax(0, (double)(digits - 1 - power)),
                 value + 0.0);
    write_decimal(text, file);
}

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

static void define_result(const char *paper, const ih_result *result, FILE *file)
{
    if (result->kind == IH_CHECK) {
        fprintf(file, "\\definecheck{%s}{%s}\n", paper, result->name);
        return;
    }
    define(paper, result->name, "", result->values[0], file);
    if (result->count == 1)
        return;
    const ih_band band = ih_result_band(result);
    define(paper, result->name, ".low", band.low, file);
    define(paper, result->name, ".high", band.high, file);
    define(paper, result->name, ".mean", ih_result_mean(result), file);
    define(paper, result->name, ".median", ih_result_median(result), file);
    if (band.low > -1 && band.high < 2)
        define(paper, result->name, ".percent", 100 * ih_result_mean(result), file);
}

void ih_latex_write_macros(const ih_claims *claims, const ih_results *results, FILE *file)
{
    for (size_t i = 0; i < results->count; i++)
        define_result(claims->paper, &results->items[i], file);
    double counts[IH_VERDICTS] = {0};
    for (const ih_claim *claim = claims->items; claim < claims->items + claims->count; claim++) {
        counts[claim->verdict]++;
        fprintf(file, "\\definepublished{%s}{%s}{", claims->paper, claim->item);
        write_decimal(claim->printed, file);
        fputs("}\n", file);
    }
    for (size_t verdict = 0; verdict < IH_VERDICTS; verdict++)
        define(claims->paper, "claims/", ih_verdict_names[verdict], counts[verdict], file);
    define(claims->paper, "claims/", "all", (double)claims->count, file);
}

static void write_statement(const ih_claim *claim, FILE *file)
{
    const ih_result *result = claim->result;
    fprintf(file, "holds & %s & ", !result ? "" : result->values[0] == 1 ? "holds" : "fails");
    if (result && ih_result_replicated(result))
        fprintf(file, "in %.0f of %zu", ih_result_mean(result) * (double)(result->count - 1),
                result->count - 1);
}

/* Ours and its band, to the digits that the band's width makes meaningful. */
static void write_comparison(const ih_claim *claim, FILE *file)
{
    fputc('$', file);
    write_decimal(claim->printed, file);
    fputs("$ & ", file);
    if (!claim->result) {
        fputs(" & ", file);
        return;
    }
    const double values[] = {claim->result->values[0], claim->band.low, claim->band.high};
    const char *const after[] = {"$ & ", "$\\bandto ", "$"};
    const double size = fmax(fabs(values[1]), fabs(values[2])) / (values[2] - values[1]);
    const int digits = (int)fmin(6, fmax(2, ceil(log10(size) + 1.3)));
    for (size_t i = 0; i < IH_LENGTH(values); i++) {
        fputc('$', file);
        ih_latex_write_number(values[i], digits, file);
        fputs(after[i], file);
    }
}

/* Reasons are numbered in the order they first appear; claims with one reason share its number. */
static size_t number_reason(const char *reason, const char **reasons, size_t *count)
{
    size_t index = 0;
    while (index < *count && !ih_same(reasons[index], reason))
        index++;
    if (index == *count)
        reasons[(*count)++] = reason;
    return index + 1;
}

void ih_latex_write_table(const ih_claims *claims, bool abridged, FILE *file)
{
    IH_SCRATCH(scratch);
    const char **reasons = IH_NEW(&scratch, const char *, claims->count);
    size_t reason_count = 0;
    const char *source = "";
    fputs("\\begin{claims}\n", file);
    for (const ih_claim *claim = claims->items; claim < claims->items + claims->count; claim++) {
        if (abridged && claim->verdict != IH_REPRODUCED && claim->verdict != IH_DIFFERS)
            continue;
        if (!ih_same(source, claim->source)) {
            source = claim->source;
            fputs("\\claimsource{", file);
            ih_latex_write_text(claim->source, file);
            fputs("}\n", file);
        }
        ih_latex_write_text(claim->meaning, file);
        if (*claim->unit && !claim->statement && !ih_same(claim->unit, "count"))
            ih_latex_write_text(ih_format(&scratch, " (%s)", claim->unit), file);
        fputs(" & ", file);
        (claim->statement ? write_statement : write_comparison)(claim, file);
        fprintf(file, " & \\verdict{%s}", ih_verdict_names[claim->verdict]);
        if (*claim->reason)
            fprintf(file, "\\textsuperscript{%zu}",
                    number_reason(claim->reason, reasons, &reason_count));
        fputs(" \\\\\n", file);
    }
    fputs("\\end{claims}\n", file);
    for (size_t i = 0; i < reason_count; i++) {
        fprintf(file, "\\claimreason{%zu}{", i + 1);
        ih_latex_write_text(reasons[i], file);
        fputs("}\n", file);
    }
}
