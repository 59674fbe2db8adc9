/* How Table 1 and the ranking of the cases move with the unpublished number of readings.
 * Inputs: the three cases; the published numbers. */
#include "common/statistics.h"
#include "study/paper/trial.h"

enum { CASES = 3, DRAWS = 20 };

static void analyse(ih_trial *trial)
{
    const ih_draws draws = ih_trial_sample(trial, NULL);
    const ih_score score = ih_score_of(trial->problem, ih_describe_draws(&draws, &trial->pool));
    ih_trial_record(trial, "rms", IH_RANKED, score.rms);
}

static void run_case(ih_study *study, int count, size_t input, FILE *table)
{
    const ih_problem *problem = ih_study_open(
        study, input, "data.at=%.15g to 1200 step %.15g;sampler.thin=100;sampler.draws=400",
        1200.0 / count, 1200.0 / count);
    const char *prefix = IH_NAME(study, "%d-%zu-", count, input + 1);
    ih_study_replicate(study,
                       (ih_experiment){problem, analyse, .prefix = prefix, .replicates = DRAWS});
    const ih_result *rms = ih_study_result(study, IH_NAME(study, "%srms", prefix));
    const ih_band range = ih_result_band(rms);
    const double printed = ih_study_published(study, IH_NAME(study, "%zu/rms-q", input + 1), NULL);
    IH_CSV_ROW(table, count, (double)input + 1, ih_result_median(rms), range.low, range.high);
    ih_study_number(study, IH_NAME(study, "%sinside", prefix),
                    printed >= range.low && printed <= range.high);
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const int counts[] = {1, 3, 10, 120};
    FILE *table = ih_study_table(study, "sweep", "readings,case,median,least,most");
    double most_inside = 0, best_share = 0;
    for (size_t i = 0; i < IH_LENGTH(counts); i++) {
        const char *names[CASES];
        double inside = 0;
        for (size_t input = 0; input < CASES; input++) {
            run_case(study, counts[i], input, table);
            names[input] = IH_NAME(study, "%d-%zu-rms", counts[i], input + 1);
            inside += ih_study_mean(study, IH_NAME(study, "%d-%zu-inside", counts[i], input + 1));
        }
        ih_study_number(study, IH_NAME(study, "%d-inside", counts[i]), inside);
        ih_study_exceeds(study, IH_NAME(study, "%d-2-beats-1", counts[i]), names[0], names[1]);
        const double share = ih_result_mean(
            ih_study_exceeds(study, IH_NAME(study, "%d-3-beats-2", counts[i]), names[1], names[2]));
        most_inside = inside > most_inside ? inside : most_inside;
        best_share = share > best_share ? share : best_share;
    }
    ih_study_check(study, "none-fits-all", most_inside < CASES);
    ih_study_check(study, "no-clear-winner", best_share <= 0.85);
    return ih_study_end(study);
}
