/* One case: the paper's sampler on fresh noise draws, and the statistics of its tables. */
#include "common/statistics.h"
#include "common/text.h"
#include "study/models/heat_sink.h"
#include "study/paper/trial.h"

#include <math.h>

enum { CURVE_POINTS = 21, CURVES = 500 };

static void record(ih_trial *trial, size_t i, const char *what, ih_result_kind kind, double value)
{
    ih_trial_record(trial, ih_format(&trial->pool, "%s-%s", trial->problem->names[i], what), kind,
                    value);
}

static void record_parameters(ih_trial *trial, const ih_summary *summaries)
{
    const ih_problem *problem = trial->problem;
    double worst_error = 0, worst_cov = 0, covered = 0;
    for (size_t i = 0; i < problem->dimension; i++) {
        const ih_summary *s = &summaries[i];
        const double truth = problem->nominal[i], error = 100 * fabs(s->mean / truth - 1);
        const double cov = 100 * s->sd / s->mean;
        const bool inside = truth >= s->low && truth <= s->high;
        record(trial, i, "mean", IH_NOISY, s->mean);
        record(trial, i, "error", IH_RANKED, error);
        record(trial, i, "cov", IH_NOISY, fabs(cov));
        record(trial, i, "signed-cov", IH_NOISY, cov);
        record(trial, i, "low", IH_NOISY, s->low);
        record(trial, i, "high", IH_NOISY, s->high);
        record(trial, i, "missed", IH_RANKED, !inside);
        record(trial, i, "covered", IH_RANKED, inside);
        worst_error = fmax(worst_error, error);
        worst_cov = fmax(worst_cov, fabs(cov));
        covered += inside;
    }
    ih_trial_statement(trial, "within-1", worst_error < 1);
    ih_trial_statement(trial, "within-4", worst_error < 4);
    ih_trial_statement(trial, "within-10", worst_error < 10);
    ih_trial_statement(trial, "cov-under-2", worst_cov < 2);
    ih_trial_statement(trial, "covered", covered == (double)problem->dimension);
}

static ih_heat_sink sink_at(const ih_problem *problem, const double *x)
{
    ih_inputs inputs;
    IH_MUST(ih_problem_inputs(problem, x, &inputs, error));
    return ih_heat_sink_of(&inputs);
}

static void record_curve(ih_trial *trial, const ih_draws *draws)
{
    const ih_heat_sink truth = ih_heat_sink_of(&trial->problem->inputs);
    ih_heat_sink *sinks = IH_NEW(&trial->pool, ih_heat_sink, CURVES);
    for (size_t k = 0; k < CURVES; k++)
        sinks[k] =
            sink_at(trial->problem, ih_draws_point(draws, k * ih_draws_count(draws) / CURVES));
    FILE *table =
        trial->index ? NULL : ih_study_table(trial->study, "h", "x_mm,mean,q2.5,q97.5,truth");
    double covered = 0, values[CURVES];
    for (size_t i = 0; i < CURVE_POINTS; i++) {
        const double x = ih_spaced(0, truth.length, CURVE_POINTS, i),
                     h = ih_heat_sink_h_i(&truth, x);
        for (size_t k = 0; k < CURVES; k++)
            values[k] = ih_heat_sink_h_i(&sinks[k], x);
        const ih_summary s = ih_describe(CURVES, values);
        covered += h >= s.low && h <= s.high;
        if (table)
            IH_CSV_ROW(table, 1000 * x, s.mean, s.low, s.high, h);
    }
    ih_trial_statement(trial, "curve-escapes", covered < CURVE_POINTS);
    ih_trial_statement(trial, "curve-mostly-covered", covered >= 0.8 * CURVE_POINTS);
}

static void record_fit(ih_trial *trial, const ih_summary *summaries)
{
    const ih_layout *layout = &trial->problem->layout;
    double mean[IH_POLYNOMIAL_INPUTS], *fitted = ih_doubles(&trial->pool, trial->problem->readings);
    for (size_t i = 0; i < trial->problem->dimension; i++)
        mean[i] = summaries[i].mean;
    ih_emulator_predict(trial->emulator, mean, fitted);
    double worst = 0, worst_y = 0;
    for (size_t s = 0; s < layout->sensors; s++) {
        double squares = 0;
        for (size_t i = s; i < trial->problem->readings; i += layout->sensors)
            squares += pow(trial->readings[i] - fitted[i], 2);
        worst_y = squares > worst ? layout->places[s][1] : worst_y;
        worst = fmax(worst, squares);
    }
    const double rms = ih_rms_difference(trial->problem->readings, trial->readings, fitted);
    ih_trial_number(trial, "residual", rms);
    ih_trial_statement(trial, "fits", rms < 2 * trial->problem->sensors[0].sd);
    ih_trial_statement(trial, "worst-near-channel", worst_y <= 0.002);
}

static void analyse(ih_trial *trial)
{
    const ih_draws draws = ih_trial_sample(trial, NULL);
    const ih_summary *summaries = ih_describe_draws(&draws, &trial->pool);
    record_parameters(trial, summaries);
    record_curve(trial, &draws);
    record_fit(trial, summaries);
    ih_trial_record(trial, "stages", IH_RANKED, (double)draws.stages);
    ih_trial_record(trial, "samples", IH_RANKED, (double)(draws.stages * draws.length));
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const ih_problem *problem = ih_study_case(study, 0);
    const double *exact = ih_study_solve(study, problem);
    ih_study_replicate(study, (ih_experiment){problem, analyse, .exact = exact});
    for (size_t i = 0; i < problem->dimension; i++)
        ih_study_number(study, IH_NAME(study, "%s-truth", problem->names[i]), problem->nominal[i])
            ->assumed = true;

    /* The number of sensors, and the flux, were chosen from the CoVs of Table 9. */
    if (ih_same(study->name, "1b"))
        ih_study_result(study, "h_i-cov")->assumed = ih_study_result(study, "h_e-cov")->assumed =
            true;

    const ih_result *errors = ih_study_result(study, "emulator-error");
    const double worst = ih_maximum(errors->count, errors->values);
    ih_study_number(study, "emulator-percent", 100 * worst);
    ih_study_check(study, "emulated-well", worst < IH_EMULATOR_TOLERANCE);

    FILE *table = ih_study_table(study, "exact", "sensor,time_s,T");
    for (size_t i = 0; i < problem->readings; i++) {
        fprintf(table, "%s,", problem->sensors[i % problem->layout.sensors].name);
        IH_CSV_ROW(table, problem->layout.axis[i / problem->layout.sensors], exact[i]);
    }
    return ih_study_end(study);
}
