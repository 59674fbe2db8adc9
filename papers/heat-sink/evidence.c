/* The evidence of each form of h_i on each data set.
 * Inputs: cases 1A, 2A and 3A, for their models and priors; then the six data files. */
#include "common/statistics.h"
#include "study/paper/study.h"

#include <math.h>

enum { MODELS = 3 };
static const char *const data_sets[] = {"1a", "2a", "3a", "1b", "2b", "3b"};

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    bool finds_truth = true;
    double worst_error = 0;
    for (size_t set = 0; set < IH_LENGTH(data_sets); set++) {
        double logs[MODELS];
        for (size_t model = 0; model < MODELS; model++) {
            const ih_problem *problem =
                ih_study_open(study, model, IH_BEST_SAMPLER "data.file=%s;sampler.method=smc",
                              study->inputs[MODELS + set]);
            const ih_fit fit = ih_study_fit(study, problem);
            logs[model] = fit.draws.log_evidence;
            worst_error = fmax(worst_error, fit.draws.evidence_error);
        }
        const double best = ih_maximum(MODELS, logs);
        ih_study_number(study, IH_NAME(study, "%s-best", data_sets[set]), best);
        for (size_t model = 0; model < MODELS; model++)
            ih_study_number(study, IH_NAME(study, "%s-%zu", data_sets[set], model),
                            logs[model] - best);
        finds_truth &= set >= MODELS || logs[set] == best;
    }
    ih_study_number(study, "error", worst_error);
    ih_study_check(study, "finds-truth", finds_truth);
    ih_study_check(study, "misled", ih_study_mean(study, "1b-0") < -10);
    return ih_study_end(study);
}
