/* The evidence of each form of h_i on each data set, under priors that the forms share.
 * Inputs: the six cases, A first. */
#include "common/statistics.h"
#include "papers/heat-sink/least_squares.h"

#include <math.h>

enum { FORMS = 3, CASE_1B = 3, VOLUME_DRAWS = 20000 };

/* Each contains the one before, and the paper's own prior. */
static const char *const forms[FORMS] = {
    "unknowns.h_i1=;unknowns.h_i2=;inversion.h_i1=0;inversion.h_i2=0",
    "unknowns.h_i1=uniform -52 30;unknowns.h_i2=;inversion.h_i2=0",
    "unknowns.h_i1=uniform -52 30;unknowns.h_i2=uniform -1.5 1.5"};

static const struct {
    const char *name, *overrides;
    size_t input;
} data_sets[] = {{"1a", "", 0},
                 {"2a", "", 1},
                 {"3a", "", 2},
                 {"1b", "", 3},
                 {"2b", "", 4},
                 {"3b", "", 5},
                 {"axis", "model.y_from=axis", CASE_1B}};

static ih_problem *open_form(ih_study *study, size_t set, size_t form)
{
    return ih_study_open(study, data_sets[set].input,
                         IH_BEST_SAMPLER "sampler.method=smc;model.h_i_length=0.001;"
                                         "unknowns.h_i=uniform 300 3000;%s;%s",
                         forms[form], data_sets[set].overrides);
}

/* Of the part of the prior's box where h_i is positive. */
static double prior_volume(const ih_study *study, const ih_prior *prior)
{
    ih_random random = ih_study_stream(study, 0);
    const ih_coordinate *box = prior->coordinates;
    double volume = 0, x[MOST_UNKNOWNS];
    for (size_t draw = 0; draw < VOLUME_DRAWS; draw++) {
        for (size_t i = 0; i < prior->dimension; i++)
            x[i] = ih_random_between(&random, box[i].low, box[i].high);
        volume += (ih_prior_log_density(prior, x) > -INFINITY) / (double)VOLUME_DRAWS;
    }
    for (size_t i = 0; i < prior->dimension; i++)
        volume *= box[i].high - box[i].low;
    return volume;
}

static bool is_interior(const best_fit *fit, const ih_prior *prior)
{
    bool interior = true;
    for (size_t i = 0; i < fit->unknowns; i++)
        interior &= fit->x[i] - 2 * fit->sd[i] > prior->coordinates[i].low &&
                    fit->x[i] + 2 * fit->sd[i] < prior->coordinates[i].high;
    return interior;
}

/* Laplace's ln Z for our noise draw and each replicate. False if a bound of the prior spoils it. */
static bool laplace(ih_study *study, const ih_problem *problem, const double *exact, double *logs)
{
    const best_fit fit = fit_least_squares(study, problem, exact);
    const size_t n = fit.unknowns, m = fit.readings;
    const double sd = problem->sensors[0].sd;
    double occam = -log(prior_volume(study, &problem->prior));
    for (size_t i = 0; i < n; i++)
        occam += log(sqrt(2 * M_PI) / fit.information[i * n + i]);
    for (size_t replicate = 0; replicate <= IH_REPLICATES; replicate++) {
        IH_SCRATCH(scratch);
        double *noise = ih_doubles(&scratch, m);
        ih_problem_add_noise(problem, study->seed, replicate, noise);
        for (size_t i = 0; i < m; i++)
            noise[i] /= sd;
        logs[replicate] =
            occam + ih_gaussian_log_density(m, sd * sd * fit_chi_square(&fit, noise), sd);
    }
    return is_interior(&fit, &problem->prior);
}

/* Records each form's ln Z less the true form's, and whether the true form wins. */
static void compare(ih_study *study, size_t set, double logs[FORMS][IH_REPLICATES + 1])
{
    const size_t truth = data_sets[set].input % FORMS, count = IH_REPLICATES + 1;
    const char *name = data_sets[set].name;
    double *wins =
        ih_study_series(study, IH_NAME(study, "%s-wins", name), IH_RANKED, count)->values;
    for (size_t r = 0; r < count; r++)
        wins[r] = logs[truth][r] == fmax(logs[0][r], fmax(logs[1][r], logs[2][r]));
    for (size_t form = 0; form < FORMS; form++) {
        double *lead =
            ih_study_series(study, IH_NAME(study, "%s-%zu", name, form), IH_NOISY, count)->values;
        for (size_t r = 0; r < count; r++)
            lead[r] = logs[form][r] - logs[truth][r];
    }
}

/* The true form's least share of wins in the three data sets from `first`. */
static double fewest_wins(ih_study *study, size_t first)
{
    double fewest = 1;
    for (size_t set = first; set < first + FORMS; set++)
        fewest = fmin(fewest, ih_study_mean(study, IH_NAME(study, "%s-wins", data_sets[set].name)));
    return fewest;
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    bool interior = true;
    double gap = 0;
    for (size_t set = 0; set < IH_LENGTH(data_sets); set++) {
        const double *exact = ih_study_solve(study, open_form(study, set, FORMS - 1));
        double logs[FORMS][IH_REPLICATES + 1];
        for (size_t form = 0; form < FORMS; form++) {
            const ih_problem *problem = open_form(study, set, form);
            interior &= laplace(study, problem, exact, logs[form]);
            /* The fewest unknowns and the most, against a sampler. */
            if (set == CASE_1B && form != 1)
                gap =
                    fmax(gap, fabs(ih_study_fit(study, problem).draws.log_evidence - *logs[form]));
        }
        compare(study, set, logs);
    }
    ih_study_number(study, "gap", gap);
    ih_study_check(study, "laplace-holds", interior && gap < 0.5);
    ih_study_check(study, "finds-truth-a", fewest_wins(study, 0) >= 0.95);
    ih_study_check(study, "finds-truth-b", fewest_wins(study, CASE_1B) > 0.5);
    ih_study_check(study, "misled-by-axis", ih_study_mean(study, "axis-wins") < 0.5);
    return ih_study_end(study);
}
