/* One case on fresh noise draws: the statistics of the paper's tables, and its statements.
 * Inputs: the case; the published numbers. */
#include "common/statistics.h"
#include "models/heat_sink/keys.h"
#include "papers/heat-sink/emulation.h"
#include "papers/heat-sink/stand_in.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

enum { CURVE_POINTS = 21, CURVES = 1000 };

static void record(ih_trial *trial, size_t i, const char *what, ih_result_kind kind, double value)
{
    ih_trial_record(trial, ih_format(&trial->pool, "%s-%s", trial->problem->names[i], what), kind,
                    value);
}

static void record_tables(ih_trial *trial, const ih_draws *draws, const ih_summary *summaries)
{
    for (size_t i = 0; i < trial->problem->dimension; i++) {
        const ih_summary *s = &summaries[i];
        record(trial, i, "mean", IH_NOISY, s->mean);
        record(trial, i, "sd", IH_NOISY, s->sd);
        record(trial, i, "cov", IH_NOISY, 100 * s->sd / fabs(s->mean));
        record(trial, i, "signed-cov", IH_NOISY, 100 * s->sd / s->mean);
        record(trial, i, "low", IH_NOISY, s->low);
        record(trial, i, "high", IH_NOISY, s->high);
    }
    /* Section 2.3.1 numbers the prior 0, and calls the last stage's number the count. */
    const size_t stages = draws->stages - 1;
    ih_trial_record(trial, "stages", IH_RANKED, (double)stages);
    ih_trial_record(trial, "samples", IH_RANKED, (double)(stages * trial->settings.draws));
}

static void record_accuracy(ih_trial *trial, const ih_summary *summaries)
{
    double worst_error = 0, worst_cov = 0;
    bool covered = true;
    for (size_t i = 0; i < trial->problem->dimension; i++) {
        const ih_summary *s = &summaries[i];
        const double truth = trial->problem->nominal[i], error = 100 * fabs(s->mean / truth - 1);
        const bool inside = truth >= s->low && truth <= s->high;
        record(trial, i, "missed", IH_RANKED, !inside);
        record(trial, i, "covered", IH_RANKED, inside);
        record(trial, i, "within-10", IH_RANKED, error < 10);
        worst_error = fmax(worst_error, error);
        worst_cov = fmax(worst_cov, 100 * s->sd / fabs(s->mean));
        covered &= inside;
    }
    ih_trial_statement(trial, "within-1", worst_error < 1);
    ih_trial_statement(trial, "within-4", worst_error < 4);
    ih_trial_statement(trial, "cov-under-2", worst_cov < 2);
    ih_trial_statement(trial, "covered", covered);
}

static void record_curve(ih_trial *trial, const ih_draws *draws)
{
    const ih_heat_sink truth = ih_heat_sink_of(&trial->problem->inputs);
    const size_t total = ih_draws_count(draws), count = total < CURVES ? total : CURVES;
    ih_heat_sink *plates = IH_NEW(&trial->pool, ih_heat_sink, count);
    for (size_t k = 0; k < count; k++)
        plates[k] = emulation_plate(trial->context, ih_draws_point(draws, k * total / count));
    FILE *table =
        trial->index ? NULL : ih_study_table(trial->study, "h", "x_mm,mean,q2.5,q97.5,truth");
    double covered = 0, worst_error = 0, values[CURVES];
    for (size_t i = 0; i < CURVE_POINTS; i++) {
        const double x = ih_spaced(0, truth.length, CURVE_POINTS, i),
                     h = ih_heat_sink_h_i(&truth, x);
        for (size_t k = 0; k < count; k++)
            values[k] = ih_heat_sink_h_i(&plates[k], x);
        const ih_summary s = ih_describe(count, values);
        covered += h >= s.low && h <= s.high;
        worst_error = fmax(worst_error, fabs(s.mean / h - 1));
        if (table)
            IH_CSV_ROW(table, 1000 * x, s.mean, s.low, s.high, h);
    }
    ih_trial_statement(trial, "curve-accurate", worst_error < 0.1);
    ih_trial_statement(trial, "curve-escapes", covered < CURVE_POINTS);
    ih_trial_statement(trial, "curve-mostly-covered", covered >= 0.8 * CURVE_POINTS);
}

static void record_fit(ih_trial *trial, const ih_summary *summaries)
{
    const emulation *model = trial->context;
    const ih_problem *problem = trial->problem;
    double mean[IH_POLYNOMIAL_INPUTS], *fitted = ih_doubles(&trial->pool, problem->readings);
    for (size_t i = 0; i < problem->dimension; i++)
        mean[i] = summaries[i].mean;
    if (model->emulator)
        ih_emulator_predict(model->emulator, mean, fitted);
    else
        IH_MUST(ih_problem_predict(problem, mean, fitted, error));
    double worst = 0, worst_y = 0;
    for (size_t s = 0; s < problem->layout.sensors; s++) {
        double squares = 0;
        for (size_t i = s; i < problem->readings; i += problem->layout.sensors)
            squares += pow(trial->readings[i] - fitted[i], 2);
        worst_y = squares > worst ? problem->layout.places[s][1] : worst_y;
        worst = fmax(worst, squares);
    }
    const double rms = ih_rms_difference(problem->readings, trial->readings, fitted);
    const double ratio = rms / problem->sensors[0].sd;
    ih_trial_number(trial, "residual", rms);
    /* Noise and misfit add in squares, so this asks that the misfit be the smaller. */
    ih_trial_statement(trial, "fits", ratio < M_SQRT2);
    ih_trial_statement(
        trial, "passes-chi-square",
        (double)problem->readings * ratio * ratio <
            gsl_cdf_chisq_Pinv(0.99, (double)(problem->readings - problem->dimension)));
    ih_trial_statement(trial, "worst-near-channel", worst_y <= 0.002);
}

static void analyse(ih_trial *trial)
{
    const emulation *model = trial->context;
    const bool is_main = ih_study_is_main(trial->study);
    const bool as_printed =
        is_main || ih_study_choice_among(trial->study, "sampler", "tmcmc stand-in") == 0;
    emulation_aim(model, trial, trial->readings);
    const ih_draws draws = ih_trial_sample(trial, as_printed ? &ih_tmcmc : &stand_in);
    const ih_summary *summaries = ih_describe_draws(&draws, &trial->pool);
    emulation_test(model, trial, &draws);
    record_tables(trial, &draws, summaries);
    record_accuracy(trial, summaries);
    record_curve(trial, &draws);
    record_fit(trial, summaries);
    if (is_main) {
        const ih_draws quick = ih_trial_sample(trial, &stand_in);
        trial->prefix = "stand-in-";
        record_tables(trial, &quick, ih_describe_draws(&quick, &trial->pool));
    }
}

/* The result NAME-on-bound exists only where a bound of the prior lies within two sds. */
static void mark_bound(ih_study *study, const ih_problem *problem, size_t i)
{
    const ih_coordinate *range = &problem->prior.coordinates[i];
    const char *name = problem->names[i];
    const double mean = ih_study_mean(study, IH_NAME(study, "%s-mean", name));
    const double sd = ih_study_mean(study, IH_NAME(study, "%s-sd", name));
    const double bound = mean - range->low < range->high - mean ? range->low : range->high;
    if (fabs(mean - bound) < 2 * sd)
        ih_study_number(study, IH_NAME(study, "%s-on-bound", name), bound);
}

/* A printed error is arithmetic on the printed mean, and is judged as that. */
static void record_error(ih_study *study, const char *name, double truth)
{
    double rounding = 0;
    const double mean =
        ih_study_published(study, IH_NAME(study, "%s/%s-mean", study->name, name), &rounding);
    const double error = 100 * fabs(mean / truth - 1), slack = 100 * rounding / fabs(truth);
    ih_study_bounded(study, IH_NAME(study, "%s-error", name), error, error - slack, error + slack);
}

static void write_exact(ih_study *study, const ih_problem *problem, const double *exact)
{
    FILE *table = ih_study_table(study, "exact", "sensor,time_s,T");
    for (size_t s = 0; s < problem->layout.sensors; s++)
        for (size_t row = 0; row < problem->layout.rows; row++) {
            fprintf(table, "%s,", problem->sensors[s].name);
            IH_CSV_ROW(table, problem->layout.axis[row], exact[row * problem->layout.sensors + s]);
        }
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const ih_problem *problem = ih_study_open(study, 0, "sampler.emulator=no");
    const double *exact = ih_study_solve(study, problem);
    ih_posterior *noise_free = NULL;
    IH_MUST(ih_posterior_make(&noise_free, problem, exact, &study->pool, error));
    const emulation *model = emulation_make(study, problem, &noise_free->forward);
    ih_study_replicate(study, (ih_experiment){problem, analyse, model, .exact = exact});
    emulation_check(model, study);
    for (size_t i = 0; i < problem->dimension; i++) {
        ih_study_number(study, IH_NAME(study, "%s-truth", problem->names[i]), problem->nominal[i]);
        record_error(study, problem->names[i], problem->nominal[i]);
        mark_bound(study, problem, i);
    }
    if (ih_study_is_main(study))
        write_exact(study, problem, exact);
    return ih_study_end(study);
}
