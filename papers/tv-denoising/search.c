/* A search for the settings that give Table 1, and that put case 2 below the true flux. Each
 * variant changes the main reading, and is run on all the noise draws.
 * Inputs: cases 1 to 3; their results; the published numbers. */
#include "common/statistics.h"
#include "papers/tv-denoising/measures.h"

#include <math.h>
#include <string.h>

enum { CASES = 3 };

typedef struct {
    const char *name, *title;
    const char *cases; /* those that it changes; the others are the first variant's */
    const char *overrides;
} variant;

/* Four states, the fewest that a case may keep; they differ by a step or two at most. */
#define LAST_STATE "sampler.warmup=49996;sampler.thin=1;sampler.draws=4;"
#define THRICE "data.at=400 800 1200;"

static const variant variants[] = {
    {"main", "the main reading", "123", ""},
    {"three", "three instants", "123", THRICE},
    {"zero", "chains start at 0", "123", "sampler.start=0"},
    {"grid", "data simulated on the 50 nodes", "123", "model.solver=explicit;model.nodes=50"},
    {"last", "last state as estimate", "123", LAST_STATE},
    {"last-three", "last state and three instants", "123", LAST_STATE THRICE},
    {"variance", "steps of variance (not sd) 5", "123", "sampler.step=2.236"},
    {"data", "data filtered with λ = 0.1", "13", "data.denoise=0.1"},
    {"strong", "candidates with λ = 9", "23", "sampler.denoise=9"},
    {"long", "chains four times as long", "123", "sampler.warmup=40000;sampler.thin=40"},
};

static ih_result result_of(ih_study *study, const variant *of, int c, const char *measure)
{
    const char *name = strchr(of->cases, '0' + c) ? of->name : variants->name;
    return *ih_study_result(study, IH_NAME(study, "%s-%d-%s", name, c, measure));
}

static bool in_band(ih_study *study, ih_result result, const char *item)
{
    double rounding = 0;
    const double printed = ih_study_published(study, item, &rounding);
    const ih_band band = ih_result_band(&result);
    return printed >= band.low - rounding && printed <= band.high + rounding;
}

/* How often case 3 gains as much on case 2 as in Table 1. Every draw of one is paired with every
 * draw of the other, since the authors may have drawn fresh noise for each case. */
static double share_with_published_gain(ih_study *study, const variant *of)
{
    const ih_result two = result_of(study, of, 2, "rms-q"),
                    three = result_of(study, of, 3, "rms-q");
    const double ratio =
        ih_study_published(study, "3/rms-q", NULL) / ih_study_published(study, "2/rms-q", NULL);
    double found = 0;
    for (size_t i = 1; i < two.count; i++)
        for (size_t j = 1; j < three.count; j++)
            found += three.values[j] <= ratio * two.values[i];
    return found / (double)((two.count - 1) * (three.count - 1));
}

/* Writes the variant's row, and returns how many of Table 1's six numbers lie in their bands. */
static int tabulate(ih_study *study, const variant *of, FILE *table)
{
    int inside = 0;
    fprintf(table, "\"%s\"", of->title);
    for (int c = 1; c <= CASES; c++) {
        const ih_result error = result_of(study, of, c, "rms-q");
        const ih_band band = ih_result_band(&error);
        fprintf(table, ",%g,%g,%g", ih_result_median(&error), band.low, band.high);
        inside += in_band(study, error, IH_NAME(study, "%d/rms-q", c));
        inside += in_band(study, result_of(study, of, c, "exact-rms"),
                          IH_NAME(study, "compare/%d-rms-t", c));
    }
    const ih_result below = result_of(study, of, 2, "mostly-below");
    fprintf(table, ",%d,%g\n", inside, 100 * ih_result_mean(&below));
    return inside;
}

static bool gives_rms_q(ih_study *study, const char *name, int c)
{
    return in_band(study, *ih_study_result(study, IH_NAME(study, "%s-%d-rms-q", name, c)),
                   IH_NAME(study, "%d/rms-q", c));
}

static void check_findings(ih_study *study)
{
    ih_study_check(study, "last-spans-both",
                   gives_rms_q(study, "last-three", 2) && gives_rms_q(study, "last-three", 3));
    ih_study_check(study, "strong-gives-case-3",
                   gives_rms_q(study, "strong", 3) && !gives_rms_q(study, "strong", 2) &&
                       ih_study_mean(study, "strong-2-mostly-below") > 0.5);
    ih_study_check(study, "case-1-still-wanders",
                   ih_study_mean(study, "long-1-rms-q") > 1.5 * ih_study_mean(study, "1/rms-q"));
    ih_study_check(
        study, "length-no-help",
        fabs(ih_study_mean(study, "long-3-coverage") - ih_study_mean(study, "3/coverage")) < 0.03);
}

/* The largest gap between the stand-in's means and the library's, in standard errors. */
static double stand_in_gap(ih_study *study)
{
    const char *const measures[] = {"rms-q", "exact-rms", "measured-rms", "coverage",
                                    "width", "cold",      "hot",          "acceptance"};
    double worst = 0;
    for (int c = 1; c <= CASES; c++) {
        for (size_t m = 0; m < IH_LENGTH(measures); m++) {
            const ih_result quick = result_of(study, variants, c, measures[m]);
            const ih_result *own = ih_study_result(study, IH_NAME(study, "%d/%s", c, measures[m]));
            double gaps[IH_REPLICATES];
            for (size_t i = 0; i < IH_REPLICATES; i++)
                gaps[i] = quick.values[i + 1] - own->values[i + 1];
            worst = fmax(worst, fabs(ih_mean(IH_REPLICATES, gaps)) * sqrt(IH_REPLICATES) /
                                    ih_sd(IH_REPLICATES, gaps));
        }
    }
    return worst;
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    FILE *table = ih_study_table(
        study, "variants",
        "title,median1,low1,high1,median2,low2,high2,median3,low3,high3,inside,below");
    int most_inside = 0;
    double gain = 0;
    for (const variant *each = variants; each < variants + IH_LENGTH(variants); each++) {
        for (const char *c = each->cases; *c; c++)
            measure_case_quickly(study,
                                 ih_study_open(study, (size_t)(*c - '1'), "%s", each->overrides),
                                 IH_NAME(study, "%s-%c-", each->name, *c));
        const int inside = tabulate(study, each, table);
        most_inside = inside > most_inside ? inside : most_inside;
        gain = fmax(gain, share_with_published_gain(study, each));
    }
    check_findings(study);
    ih_study_check(study, "none-gives-all", most_inside < 2 * CASES);
    ih_study_number(study, "gain-percent", 100 * gain);
    const double gap = stand_in_gap(study);
    ih_study_number(study, "stand-in-gap", gap);
    ih_study_check(study, "stand-in-agrees", gap < 4);
    return ih_study_end(study);
}
