/* All that can be recomputed from the thesis's printed values, within their rounding; and the same
 * t tests on our runs. Inputs: the published numbers; the five samples' results. */
#include "common/text.h"
#include "study/paper/study.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

enum { INPUT_LIMIT = 8, RUNS = 36 };
typedef double formula(const double *x, size_t count);

/* `items` are published numbers. The band comes from the corners of their rounding. */
static ih_result *compute(ih_study *study, const char *name, formula *of, const char *items)
{
    const ih_words words = ih_words_split(items, &study->pool);
    double printed[INPUT_LIMIT] = {0}, rounding[INPUT_LIMIT] = {0}, x[INPUT_LIMIT] = {0},
           low = INFINITY, high = -INFINITY;
    for (size_t i = 0; i < words.count; i++)
        printed[i] = ih_study_published(study, words.word[i], &rounding[i]);
    const double value = of(printed, words.count);
    for (size_t corner = 0; corner < (size_t)1 << words.count; corner++) {
        for (size_t i = 0; i < words.count; i++)
            x[i] = printed[i] + (corner >> i & 1 ? rounding[i] : -rounding[i]);
        low = fmin(low, of(x, words.count));
        high = fmax(high, of(x, words.count));
    }
    return ih_study_bounded(study, name, value, fmin(low, value), fmax(high, value));
}

#define FORMULA(name, expression)                     \
    static double name(const double *x, size_t count) \
    {                                                 \
        (void)count;                                  \
        return expression;                            \
    }

FORMULA(deviation, 100 * (x[0] / x[1] - 1))
FORMULA(distance, 100 * fabs(x[0] / x[1] - 1))
FORMULA(deviation_of_new, 100 * (1 - x[1] / x[0]))
FORMULA(root, sqrt(x[0]))
FORMULA(root_in_alpha_units, sqrt(x[0]) / 1e-5)
FORMULA(product, x[0] * x[1])
FORMULA(quotient, x[0] / x[1])
FORMULA(scaled, x[0] * x[1] / x[2])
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

/* An end of Welch's interval for a difference of means. The first sample is given by its mean and
 * sd, in `unit`; the second by its mean in that unit and its variance in SI. */
static double welch(const double *x, double unit, double probability)
{
    const double a = pow(x[1] * unit, 2) / RUNS, b = x[3] / RUNS;
    const double freedom = (RUNS - 1) * (a + b) * (a + b) / (a * a + b * b);
    return (x[0] - x[2]) * unit + gsl_cdf_tdist_Pinv(probability, freedom) * sqrt(a + b);
}

FORMULA(alpha_low, welch(x, 1e-5, 0.02275))
FORMULA(alpha_high, welch(x, 1e-5, 0.97725))
FORMULA(alpha_low_99, welch(x, 1e-5, 0.005))
FORMULA(alpha_high_99, welch(x, 1e-5, 0.995))
FORMULA(k_low, welch(x, 1, 0.02275))
FORMULA(k_high, welch(x, 1, 0.97725))
FORMULA(k_low_by_sds, welch((double[]){x[0], x[1], x[2], x[3] * x[3]}, 1, 0.02275))
FORMULA(k_high_by_sds, welch((double[]){x[0], x[1], x[2], x[3] * x[3]}, 1, 0.97725))

static void t_test(ih_study *study, const char *name, const char *plain, const char *treated,
                   formula *low, formula *high)
{
    const char *items = IH_NAME(study, "%s-mean %s-sd %s-mean %s-%s", plain, plain, treated,
                                treated, low == k_low_by_sds ? "sd" : "variance");
    compute(study, IH_NAME(study, "%s-low", name), low, items);
    compute(study, IH_NAME(study, "%s-high", name), high, items);
    const ih_words words = ih_words_split(items, &study->pool);
    double ours[4] = {0};
    for (size_t i = 0; i < words.count; i++)
        ours[i] = ih_study_result(study, words.word[i])->values[0];
    ih_study_number(study, IH_NAME(study, "%s-our-low", name), low(ours, 4));
    ih_study_number(study, IH_NAME(study, "%s-our-high", name), high(ours, 4));
}

static void t_tests(ih_study *study)
{
    const char *alpha = "steel/offline-128-alpha", *k = "steel/offline-128-k";
    t_test(study, "t-smooth-alpha", alpha, "smooth-face/offline-128-alpha", alpha_low, alpha_high);
    t_test(study, "t-textured-alpha", alpha, "textured-face/offline-128-alpha", alpha_low,
           alpha_high);
    t_test(study, "t99-textured-alpha", alpha, "textured-face/offline-128-alpha", alpha_low_99,
           alpha_high_99);
    t_test(study, "t-smooth-k", k, "smooth-face/offline-128-k", k_low, k_high);
    t_test(study, "t-textured-k", k, "textured-face/corrected-k", k_low_by_sds, k_high_by_sds);
    t_test(study, "t-coated-alpha", "carbide/offline-128-alpha", "coated/offline-128-alpha",
           alpha_low, alpha_high);
    t_test(study, "t-coated-k", "carbide/offline-128-k", "coated/offline-128-k", k_low, k_high);
}

/* A statement that values differ by less than `percent` holds if their rounding allows it. */
static void differ_less(ih_study *study, const char *name, double percent, const char *items)
{
    const double least =
        compute(study, IH_NAME(study, "%s-percent", name), spread, items)->values[1];
    ih_study_number(study, name, least < percent);
}

static void rows_differ_less(ih_study *study, const char *rows, const char *property,
                             double percent)
{
    const char *items = "";
    for (int row = 1; row <= 3; row++)
        items = IH_NAME(study, "%s %s-%d-%s-mean", items, rows, row, property);
    differ_less(study, IH_NAME(study, "%s-%s", rows, property), percent, items);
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
            ih_study_number(study, reference, ih_study_published(study, item, NULL))->assumed =
                true;
            compute(study, IH_NAME(study, "%s-deviation-%d", name, source), deviation,
                    IH_NAME(study, "%s %s", offline, item));
        }
        compute(study, IH_NAME(study, "%s-method", name), distance,
                IH_NAME(study, "%s-mean %s", chain, offline));
        compute(study, IH_NAME(study, "%s-chain-sd", name), p ? root : root_in_alpha_units,
                IH_NAME(study, "%s-variance", chain));
    }
    const char *u = IH_NAME(study, "budget/%s-", sample);
    const char *flux = IH_NAME(study, "%sFC %sTFC %sSAD", u, u, u);
    const double total =
        compute(study, IH_NAME(study, "%s-U-alpha", sample), expanded,
                IH_NAME(study, "%salpha %sP1 %sP2 %sT1 %sT2 %s", u, u, u, u, u, flux))
            ->values[0];
    const char *rest = IH_NAME(study, "%sk %sRTC %s", u, u, flux);
    compute(study, IH_NAME(study, "%s-U-k", sample), expanded,
            IH_NAME(study, "%salpha %s", u, rest));
    const double alone =
        compute(study, IH_NAME(study, "%s-U-k-alone", sample), expanded, rest)->values[0];
    ih_study_number(study, IH_NAME(study, "%s-U-k-total", sample), hypot(alone, total));
}

static void chapter_6_text(ih_study *study)
{
    rows_differ_less(study, "steel/start", "k", 0.5);
    rows_differ_less(study, "steel/prior", "k", 1.5);
    rows_differ_less(study, "steel/spread", "k", 0.5);
    differ_less(study, "carbide/length-alpha", 1.2,
                "carbide/chain-128-alpha-mean carbide/chain-1024-alpha-mean");
    differ_less(study, "carbide/length-k", 2.5,
                "carbide/chain-128-k-mean carbide/chain-1024-k-mean");
    rows_differ_less(study, "carbide/start", "alpha", 1.6);
    rows_differ_less(study, "carbide/start", "k", 3);
    rows_differ_less(study, "carbide/prior", "alpha", 1.6);
    rows_differ_less(study, "carbide/prior", "k", 3);
    rows_differ_less(study, "carbide/spread", "alpha", 1);
    rows_differ_less(study, "carbide/spread", "k", 1);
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
    compute(study, "gauge-area", product, "gauge/length gauge/width");
    compute(study, "contact-area", land_area, "gauge/length gauge/width");
    compute(study, "area-factor", quotient, "arithmetic/gauge-area arithmetic/contact-area");
    compute(study, "corrected-k", scaled,
            "textured-face/offline-128-k-mean arithmetic/gauge-area arithmetic/contact-area");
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

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    chapter_6_sample(study, "steel");
    chapter_6_sample(study, "carbide");
    chapter_6_text(study);
    chapter_7(study);
    chapter_8(study);
    t_tests(study);
    /* Draws with a mean spacing d miss a sharp peak by d / sqrt(2), rms. */
    ih_study_number(study, "spacing", (10 - 0.1) / 128);
    ih_study_number(study, "spacing-error", (10 - 0.1) / 128 / sqrt(2));
    ih_study_check(study, "128-too-few",
                   ih_study_mean(study, "carbide/offline-128-alpha-sd") >
                       1.2 * ih_study_mean(study, "carbide/offline-512-alpha-sd"));
    return ih_study_end(study);
}
