/* The paper's tables held against themselves, and the stand-in held against TMCMC.
 * Inputs: the six cases; their results; the published numbers. */
#include "study/paper/study.h"

#include <math.h>

static const char *const cases[] = {"1a", "2a", "3a", "1b", "2b", "3b"};

/* What a printed interval implies, if it is a mean and 1.96 sds on each side. */
static void read_interval(ih_study *study, const char *stem, double truth)
{
    const double low = ih_study_published(study, IH_NAME(study, "%s-low", stem), NULL);
    const double high = ih_study_published(study, IH_NAME(study, "%s-high", stem), NULL);
    const double middle = (low + high) / 2, sd = (high - low) / (2 * 1.96);
    ih_study_number(study, IH_NAME(study, "%s-middle", stem), middle);
    ih_study_number(study, IH_NAME(study, "%s-implied-cov", stem), 100 * sd / fabs(middle));
    ih_study_number(study, IH_NAME(study, "%s-implied-error", stem),
                    100 * fabs(middle / truth - 1));
    ih_study_number(study, IH_NAME(study, "%s-shift", stem),
                    ih_study_published(study, IH_NAME(study, "%s-mean", stem), NULL) - middle);
}

typedef struct {
    double compared, shift, narrowest, widest, stages;
} agreement;

static void compare_bands(ih_study *study, const char *name, const char *item, agreement *worst)
{
    const ih_band full =
        ih_result_band(ih_study_result(study, IH_NAME(study, "%s/%s", name, item)));
    const ih_band quick =
        ih_result_band(ih_study_result(study, IH_NAME(study, "%s/stand-in-%s", name, item)));
    const double width = full.high - full.low, ratio = (quick.high - quick.low) / width;
    worst->compared++;
    worst->shift =
        fmax(worst->shift, fabs(quick.low + quick.high - full.low - full.high) / 2 / width);
    worst->narrowest = fmin(worst->narrowest, ratio);
    worst->widest = fmax(worst->widest, ratio);
}

int main(int argc, char **argv)
{
    static const char *const statistics[] = {"mean", "cov", "low", "high"};
    ih_study *study = ih_study_begin(argc, argv);
    agreement worst = {.narrowest = INFINITY};
    for (size_t c = 0; c < IH_LENGTH(cases); c++) {
        const ih_problem *problem = ih_study_case(study, c);
        for (size_t i = 0; i < problem->dimension; i++) {
            const char *name = problem->names[i];
            read_interval(study, IH_NAME(study, "%s/%s", cases[c], name), problem->nominal[i]);
            for (size_t s = 0; s < IH_LENGTH(statistics); s++)
                compare_bands(study, cases[c], IH_NAME(study, "%s-%s", name, statistics[s]),
                              &worst);
        }
        worst.stages =
            fmax(worst.stages,
                 fabs(ih_study_mean(study, IH_NAME(study, "%s/stages", cases[c])) -
                      ih_study_mean(study, IH_NAME(study, "%s/stand-in-stages", cases[c]))));
    }
    ih_study_number(study, "compared", worst.compared);
    ih_study_number(study, "shift", 100 * worst.shift);
    ih_study_number(study, "narrowest", worst.narrowest);
    ih_study_number(study, "widest", worst.widest);
    ih_study_number(study, "stages", worst.stages);
    ih_study_check(study, "stand-in-agrees",
                   worst.shift < 0.1 && worst.narrowest > 0.5 && worst.widest < 2 &&
                       worst.stages < 0.5);
    return ih_study_end(study);
}
