/* Other readings of what the paper leaves open, and its tables held against themselves.
 * Inputs: the six cases, A first; the published numbers. */
#include "common/statistics.h"
#include "study/paper/study.h"

#include <math.h>

static const char *const cases[] = {"1a", "2a", "3a", "1b", "2b", "3b"};
enum { CASE_1B = 3 };

static ih_fit refit(ih_study *study, size_t input, const char *label, const char *overrides)
{
    const ih_problem *problem =
        ih_study_open(study, input, IH_BEST_SAMPLER "sampler.method=smc;%s", overrides);
    const ih_fit fit = ih_study_fit(study, problem);
    for (size_t i = 0; i < problem->dimension; i++) {
        const char *stem = IH_NAME(study, "%s-%s-%s", cases[input], label, problem->names[i]);
        const ih_summary *s = &fit.summaries[i + 1];
        ih_study_number(study, IH_NAME(study, "%s-mean", stem), s->mean);
        ih_study_number(study, IH_NAME(study, "%s-cov", stem), 100 * s->sd / fabs(s->mean));
    }
    ih_study_number(study, IH_NAME(study, "%s-%s-stages", cases[input], label),
                    (double)fit.draws.stages);
    return fit;
}

/* With a prior wide enough not to interfere. The map is of the model's error alone, without noise.
 */
static void read_y(ih_study *study, const char *label, const char *overrides)
{
    const ih_fit fit =
        refit(study, CASE_1B, label, IH_NAME(study, "unknowns.h_i=uniform 300 3000;%s", overrides));
    const ih_problem *problem = fit.problem;
    const double *exact = ih_study_solve(study, problem);
    FILE *table = ih_study_table(study, label, "sensor,time_s,residual");
    double squares = 0;
    for (size_t i = 0; i < problem->readings; i++) {
        const double residual = exact[i] - fit.predicted[i].mean;
        fprintf(table, "%s,", problem->sensors[i % problem->layout.sensors].name);
        IH_CSV_ROW(table, problem->layout.axis[i / problem->layout.sensors], residual);
        squares += residual * residual;
    }
    ih_study_number(study, IH_NAME(study, "%s-residual", label),
                    sqrt(squares / (double)problem->readings));
}

/* The CoV that a printed interval implies, and the error that a printed mean does. */
static void audit(ih_study *study, size_t input)
{
    const ih_problem *problem = ih_study_case(study, input);
    for (size_t i = 0; i < problem->dimension; i++) {
        const char *stem = IH_NAME(study, "%s/%s", cases[input], problem->names[i]);
        const double mean = ih_study_published(study, IH_NAME(study, "%s-mean", stem), NULL);
        const double width = ih_study_published(study, IH_NAME(study, "%s-high", stem), NULL) -
                             ih_study_published(study, IH_NAME(study, "%s-low", stem), NULL);
        ih_study_number(study, IH_NAME(study, "%s-implied-cov", stem),
                        100 * width / 3.92 / fabs(mean));
        ih_study_number(study, IH_NAME(study, "%s-implied-error", stem),
                        100 * fabs(mean / problem->nominal[i] - 1));
    }
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    for (size_t input = 0; input < CASE_1B; input++) {
        refit(study, input, "halved", "model.flux=250");
        refit(study, input, "sparse",
              "model.flux=250;sensors.Y=0.02 0 to 0.02 0.02 count 21;sensors.X=0 0.0005 to 0.04 "
              "0.0005 count 21");
        refit(study, CASE_1B + input, "wall", "model.y_from=wall");
        audit(study, input);
    }
    read_y(study, "axis", "");
    read_y(study, "wall", "model.y_from=wall");
    read_y(study, "axis-cold", "model.flow=1;inversion.flow=8.333333e-9");
    read_y(study, "wall-cold", "model.y_from=wall;model.flow=1;inversion.flow=8.333333e-9");
    const double printed = ih_study_published(study, "1b/h_i-mean", NULL);
    ih_study_check(study, "brackets",
                   ih_study_mean(study, "1b-wall-h_i-mean") < printed &&
                       printed < ih_study_mean(study, "1b-axis-h_i-mean"));
    return ih_study_end(study);
}
