/* All that can be recomputed from the thesis's printed values, but for its t tests.
 * Input: the published numbers. */
#include "common/text.h"
#include "papers/thermal-properties/rounding.h"

#include <math.h>

FORMULA(deviation, 100 * (x[0] / x[1] - 1))
FORMULA(distance, 100 * fabs(x[0] / x[1] - 1))
FORMULA(deviation_of_new, 100 * (1 - x[1] / x[0]))
FORMULA(root, sqrt(x[0]))
FORMULA(root_in_alpha_units, sqrt(x[0]) / 1e-5)
FORMULA(product, x[0] * x[1])
FORMULA(quotient, x[0] / x[1])
/* Grooves of 0.15 mm stand between lands of 0.35 mm. */
FORMULA(land_area, x[0] * x[1] * 0.35 / 0.5)

/* Eq. 5.1 and 5.2, expanded by 2. */
static double expanded(const double *x, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += x[i] * x[i];
    return 2 * sqrt(sum);
}

/* The reading most favourable to a statement that values differ little. */
static double spread(const double *x, size_t count)
{
    double low = x[0], high = x[0];
    for (size_t i = 1; i < count; i++) {
        low = fmin(low, x[i]);
        high = fmax(high, x[i]);
    }
    return 100 * (1 - low / high);
}

/* Eq. 5.2 with all of Eq. 5.1 for its term in alpha: the first three of x are in both. */
static double expanded_twice(const double *x, size_t count)
{
    return hypot(expanded(x, count), expanded(x, 3));
}

/* A statement that values differ by less than `percent` holds if their rounding allows it. */
static void differ_less(ih_study *study, const char *name, double percent, const char *items)
{
    const double least =
        compute(study, IH_NAME(study, "%s-percent", name), spread, items)->values[1];
    ih_study_number(study, name, least < percent);
}

/* One of a table's three rows is the usual chain of 128 states. */
static void rows_differ_less(ih_study *study, const char *sample, const char *varied,
                             const char *property, double percent)
{
    const int usual = ih_same(sample, "carbide") && ih_same(varied, "start") ? 1 : 2;
    const char *items = IH_NAME(study, "%s/chain-128-%s-mean", sample, property);
    for (int row = 1; row <= 3; row++)
        if (row != usual)
            items = IH_NAME(study, "%s %s/%s-%d-%s-mean", items, sample, varied, row, property);
    differ_less(study, IH_NAME(study, "%s/%s-%s", sample, varied, property), percent, items);
}

static void chapter_6_sample(ih_study *study, const char *sample)
{
    const char *const properties[] = {"alpha", "k"};
    for (size_t p = 0; p < IH_LENGTH(properties); p++) {
        const char *name = IH_NAME(study, "%s-%s", sample, properties[p]);
        const char *offline = IH_NAME(study, "%s/offline-128-%s-mean", sample, properties[p]);
        const char *chain = IH_NAME(study, "%s/chain-128-%s", sample, properties[p]);
        for (int source = 1; source <= 2; source++) {
            const char *reference = IH_NAME(study, "%s-reference-%d", name, source);
            const char *item = IH_NAME(study, "arithmetic/%s", reference);
            ih_study_number(study, reference, ih_study_published(study, item, NULL));
            compute(study, IH_NAME(study, "%s-deviation-%d", name, source), deviation,
                    IH_NAME(study, "%s %s", offline, item));
        }
        compute(study, IH_NAME(study, "%s-method", name), distance,
                IH_NAME(study, "%s-mean %s", chain, offline));
        compute(study, IH_NAME(study, "%s-chain-sd", name), p ? root : root_in_alpha_units,
                IH_NAME(study, "%s-variance", chain));
    }
}

/* Table 6.19; returns the least that its larger expanded uncertainty can be. */
static double budget(ih_study *study, const char *sample)
{
    const char *u = IH_NAME(study, "budget/%s-", sample);
    const char *both = IH_NAME(study, "%sFC %sTFC %sSAD %salpha", u, u, u, u);
    const char *alpha = IH_NAME(study, "%sP1 %sP2 %sT1 %sT2", u, u, u, u);
    const char *k = IH_NAME(study, "%sk %sRTC", u, u);
    const double of_alpha = compute(study, IH_NAME(study, "%s-U-alpha", sample), expanded,
                                    IH_NAME(study, "%s %s", both, alpha))
                                ->values[1];
    const bool whole = ih_study_choice_among(study, "alpha-term", "estimate whole") == 1;
    const char *items = IH_NAME(study, "%s %s %s", both, k, whole ? alpha : "");
    compute(study, IH_NAME(study, "%s-U-k-all-terms", sample), expanded,
            IH_NAME(study, "%s %s %s", both, k, alpha));
    return fmax(of_alpha, compute(study, IH_NAME(study, "%s-U-k", sample),
                                  whole ? expanded_twice : expanded, items)
                              ->values[1]);
}

static void chapter_6_text(ih_study *study)
{
    rows_differ_less(study, "steel", "start", "k", 0.5);
    rows_differ_less(study, "steel", "prior", "k", 1.5);
    rows_differ_less(study, "steel", "spread", "k", 0.5);
    differ_less(study, "carbide/length-alpha", 1.2,
                "carbide/chain-128-alpha-mean carbide/chain-1024-alpha-mean");
    differ_less(study, "carbide/length-k", 2.5,
                "carbide/chain-128-k-mean carbide/chain-1024-k-mean");
    rows_differ_less(study, "carbide", "start", "alpha", 1.6);
    rows_differ_less(study, "carbide", "start", "k", 3);
    rows_differ_less(study, "carbide", "prior", "alpha", 1.6);
    rows_differ_less(study, "carbide", "prior", "k", 3);
    rows_differ_less(study, "carbide", "spread", "alpha", 1);
    rows_differ_less(study, "carbide", "spread", "k", 1);
}

static void effects(ih_study *study, const char *treated, const char *plain)
{
    const char *const properties[] = {"alpha", "k"}, *const methods[] = {"offline", "chain"};
    for (size_t i = 0; i < 4; i++) {
        const char *property = properties[i / 2], *method = methods[i % 2];
        const char *name = IH_NAME(study, "%s-%s-%s", treated, method, property);
        const char *items = IH_NAME(study, "%s/%s-128-%s-mean %s/offline-128-%s-mean", treated,
                                    method, property, plain, property);
        compute(study, name, deviation, items);
        compute(study, IH_NAME(study, "%s-of-new", name), deviation_of_new, items);
    }
}

static void chapter_7(ih_study *study)
{
    effects(study, "smooth-face", "steel");
    effects(study, "textured-face", "steel");
    compute(study, "corrected-effect", deviation,
            "textured-face/corrected-k-mean steel/offline-128-k-mean");
    differ_less(study, "texture-method-alpha", 1,
                "smooth-face/offline-128-alpha-mean smooth-face/chain-128-alpha-mean");
    differ_less(study, "faces-alpha", 2.5,
                "smooth-face/offline-128-alpha-mean textured-face/offline-128-alpha-mean");
    differ_less(study, "texture-method-k", 1,
                "textured-face/offline-128-k-mean textured-face/chain-128-k-mean");
    compute(study, "texture-draws-k", distance,
            "textured-face/offline-512-k-mean textured-face/offline-128-k-mean");
    compute(study, "faces-k", distance,
            "textured-face/offline-128-k-mean smooth-face/offline-128-k-mean");
    compute(study, "faces-corrected-k", distance,
            "textured-face/corrected-k-mean smooth-face/offline-128-k-mean");
    const double gain = compute(study, "corrected-gain", deviation,
                                "textured-face/corrected-k-mean textured-face/offline-128-k-mean")
                            ->values[2];
    ih_study_number(study, "correction-gains", gain > 45);
    compute(study, "gauge-area", product, "gauge/length gauge/width");
    compute(study, "contact-area", land_area, "gauge/length gauge/width");
    compute(study, "area-factor", quotient, "arithmetic/gauge-area arithmetic/contact-area");
}

static void chapter_8(ih_study *study)
{
    effects(study, "coated", "carbide");
    compute(study, "coated-map-k", deviation, "coated/chain-128-k-map carbide/offline-128-k-mean");
    differ_less(study, "coated-method-alpha", 2,
                "coated/offline-256-alpha-mean coated/chain-256-alpha-mean");
    differ_less(study, "coated-length-alpha", 1.2,
                "coated/chain-128-alpha-mean coated/chain-512-alpha-mean");
    compute(study, "coated-method-k", distance,
            "coated/chain-256-k-mean coated/offline-256-k-mean");
    compute(study, "coated-length-k", distance, "coated/chain-512-k-mean coated/chain-128-k-mean");
    differ_less(study, "coated-draws-k", 0.5,
                "coated/offline-128-k-mean coated/offline-512-k-mean");
}

/* The least gap, in percent, that the rounding allows between the two methods at the same M. */
static double widest_gap_between_methods(ih_study *study)
{
    const char *const samples[] = {"steel", "carbide", "smooth-face", "textured-face", "coated"};
    double widest = 0;
    for (size_t i = 0; i < 2 * IH_LENGTH(samples); i++)
        for (int draws = 128; draws <= 512; draws *= 2) {
            const char *sample = samples[i / 2], *property = i % 2 ? "k" : "alpha";
            const char *items = IH_NAME(study, "%s/offline-%d-%s-mean %s/chain-%d-%s-mean", sample,
                                        draws, property, sample, draws, property);
            const char *name = IH_NAME(study, "gap-%s-%d-%s", sample, draws, property);
            widest = fmax(widest, compute(study, name, spread, items)->values[1]);
        }
    return widest;
}

/* What chapters VII and VIII say of the number of draws and of the chains' spreads. */
static void treated_samples(ih_study *study)
{
    const char *const samples[] = {"smooth-face", "textured-face", "coated"};
    const char *const methods[] = {"offline", "chain"};
    double moved = 0;
    bool narrower = true;
    for (size_t i = 0; i < 2 * IH_LENGTH(samples); i++) {
        const char *sample = samples[i / 2], *property = i % 2 ? "k" : "alpha";
        for (size_t m = 0; m < IH_LENGTH(methods); m++) {
            const char *stem = IH_NAME(study, "%s/%s", sample, methods[m]);
            const double few =
                ih_study_published(study, IH_NAME(study, "%s-128-%s-mean", stem, property), NULL);
            const double many =
                ih_study_published(study, IH_NAME(study, "%s-512-%s-mean", stem, property), NULL);
            moved = fmax(moved, distance((double[]){few, many}, 2));
        }
        for (int draws = 128; draws <= 512; draws *= 2) {
            const char *end = IH_NAME(study, "%d-%s-variance", draws, property);
            narrower &=
                ih_study_published(study, IH_NAME(study, "%s/chain-%s", sample, end), NULL) <
                ih_study_published(study, IH_NAME(study, "%s/offline-%s", sample, end), NULL);
        }
    }
    ih_study_number(study, "128-suffice",
                    moved < ih_study_published(study, "arithmetic/steel-U-alpha", NULL));
    ih_study_number(study, "chains-narrower", narrower);
}

static void chapter_9(ih_study *study)
{
    treated_samples(study);
    ih_study_number(study, "methods-agree", widest_gap_between_methods(study) < 2);
    ih_study_number(study, "uncertainty-small",
                    fmax(budget(study, "steel"), budget(study, "carbide")) < 8);
    const char *const estimates[] = {"steel-alpha", "steel-k", "carbide-alpha", "carbide-k"};
    double farthest = 0;
    for (size_t i = 0; i < 2 * IH_LENGTH(estimates); i++) {
        const char *name = IH_NAME(study, "%s-deviation-%zu", estimates[i / 2], i % 2 + 1);
        farthest = fmax(farthest, fabs(ih_study_result(study, name)->values[0]));
    }
    ih_study_number(study, "literature-agrees", farthest < 9);
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    chapter_6_sample(study, "steel");
    chapter_6_sample(study, "carbide");
    chapter_6_text(study);
    chapter_7(study);
    chapter_8(study);
    chapter_9(study);
    return ih_study_end(study);
}
