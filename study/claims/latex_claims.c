/* The table of every claim, and the tally by cause. */
#include "study/claims/latex.h"

#include <math.h>

static void write_statement(const ih_ruling *ruling, FILE *file)
{
    fputs("\\claimstatement{", file);
    if (ruling->result && ih_result_replicated(ruling->result))
        fprintf(file, "true in %.0f of %zu replicates",
                ruling->holds * (double)(ruling->result->count - 1), ruling->result->count - 1);
    else if (ruling->result)
        fputs(ruling->holds == 1 ? "true" : "false", file);
    fputc('}', file);
}

/* Those that the band's width makes meaningful, and more where the verdict hangs on them. */
static int digits_for(const ih_claim *claim)
{
    const ih_band band = claim->rulings->band;
    const double margin =
        fmin(fabs(claim->published - band.low), fabs(claim->published - band.high));
    const double size = fmax(fabs(band.low), fabs(band.high));
    const double for_width = log10(size / (band.high - band.low)) + 1.3;
    const double for_margin = margin > 0 ? log10(fabs(claim->published) / margin) + 0.7 : 0;
    return (int)fmin(6, fmax(2, ceil(fmax(for_width, for_margin))));
}

static void write_comparison(const ih_claim *claim, FILE *file)
{
    const ih_ruling *ruling = claim->rulings;
    fputc('$', file);
    ih_latex_write_decimal(claim->printed, file);
    fputs("$ & ", file);
    if (!ruling->result) {
        fputs(" & ", file);
        return;
    }
    /* The allowance for rounding must not show a variance's band as starting below zero. */
    const double least =
        claim->published >= 0 && ih_result_band(ruling->result).low >= 0 ? 0 : -INFINITY;
    const double values[] = {ruling->result->values[0], fmax(least, ruling->band.low),
                             ruling->band.high};
    const char *const after[] = {"$ & ", "$\\bandto ", "$"};
    const int digits = digits_for(claim);
    for (size_t i = 0; i < IH_LENGTH(values); i++) {
        fputc('$', file);
        ih_latex_write_number(values[i], digits, file);
        fputs(after[i], file);
    }
}

/* The readings that give another verdict, after its mark. */
static void write_others(const ih_claims *claims, const ih_claim *claim, FILE *file)
{
    IH_SCRATCH(scratch);
    for (ih_verdict verdict = 0; verdict < IH_VERDICTS; verdict++) {
        const char *labels = "";
        for (size_t r = 1; r < claims->evidence->count; r++)
            if (claim->rulings[r].verdict == verdict && verdict != claim->rulings->verdict)
                labels = ih_format(&scratch, "%s%s\\allowbreak{}", labels,
                                   ih_reading_label(r, &scratch));
        if (*labels)
            fprintf(file, "\\otherwise{%s}{%s}", ih_verdict_names[verdict], labels);
    }
}

/* Notes are numbered in the order they first appear; claims with one note share its number. */
static size_t number_note(const ih_claim *claim, ih_words *notes, ih_pool *pool)
{
    char *note = claim->cause ? ih_format(pool, "Cause: %s. %s", claim->cause->title, claim->reason)
                              : ih_format(pool, "%s", claim->reason);
    size_t index = 0;
    while (index < notes->count && !ih_same(notes->word[index], note))
        index++;
    if (index == notes->count)
        notes->word[notes->count++] = note;
    return index + 1;
}

static void write_claim(const ih_claims *claims, const ih_claim *claim, size_t note, FILE *file)
{
    fputs("\\relax ", file);
    ih_latex_write_prose(claim->meaning, file);
    if (*claim->unit && !claim->statement && !ih_same(claim->unit, "count")) {
        fputs(", in \\mbox{", file);
        ih_latex_write_unit(claim->unit, file);
        fputc('}', file);
    }
    fputs(" & ", file);
    if (claim->statement)
        write_statement(claim->rulings, file);
    else
        write_comparison(claim, file);
    fprintf(file, " & \\verdict{%s}", ih_verdict_names[claim->rulings->verdict]);
    if (note)
        fprintf(file, "\\textsuperscript{%zu}", note);
    fprintf(file, " & \\controls{%s}{%s} & ", ih_control_names[claim->without_data],
            ih_control_names[claim->wrong_model]);
    write_others(claims, claim, file);
    fputs("\\tabularnewline\n", file);
}

void ih_latex_write_table(const ih_claims *claims, bool abridged, FILE *file)
{
    IH_SCRATCH(scratch);
    ih_words notes = {IH_NEW(&scratch, char *, claims->count)};
    const char *source = "";
    fputs("\\begin{claims}\n", file);
    for (const ih_claim *claim = claims->items; claim < claims->items + claims->count; claim++) {
        if (abridged && claim->rulings->verdict >= IH_ASSUMED)
            continue;
        if (!ih_same(source, claim->source)) {
            source = claim->source;
            fputs("\\claimsource{", file);
            ih_latex_write_prose(claim->source, file);
            fputs("}\n", file);
        }
        const bool noted = claim->cause || *claim->reason;
        write_claim(claims, claim, noted ? number_note(claim, &notes, &scratch) : 0, file);
    }
    fputs("\\end{claims}\n", file);
    for (size_t i = 0; i < notes.count; i++) {
        fprintf(file, "\\claimreason{%zu}{", i + 1);
        ih_latex_write_prose(notes.word[i], file);
        fputs("}\n", file);
    }
}

void ih_latex_write_causes(const ih_claims *claims, const ih_record *record, FILE *file)
{
    fputs("\\begin{causes}\n", file);
    for (ih_verdict verdict = IH_DIFFERS; verdict < IH_VERDICTS; verdict++) {
        for (size_t i = 0; i <= record->cause_count; i++) {
            const ih_cause *cause = i < record->cause_count ? &record->causes[i] : NULL;
            const size_t count = ih_cause_count(claims, cause, verdict);
            if (count == 0)
                continue;
            fprintf(file, "\\causerow{%s}{%zu}{", ih_verdict_names[verdict], count);
            ih_latex_write_prose(cause ? cause->title : "no cause recorded", file);
            fputs("}{", file);
            ih_latex_write_prose(cause ? cause->explanation : "", file);
            fputs("}\n", file);
        }
    }
    fputs("\\end{causes}\n", file);
}
