/* Two reference posteriors of posteriordb. The inputs are its files: for the eight schools and then
 * for kidiq, the data, the means and the mean squares. */
#include "common/encoding.h"
#include "study/paper/study.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SCHOOLS = 8, CHILDREN = 434 };

typedef struct {
    const double *y, *other; /* the schools' sds, or the mothers' IQs */
} columns;

/* The first `count` numbers of a JSON file's array. */
static double *array(ih_study *study, size_t input, const char *key, size_t count)
{
    ih_text text;
    bool guessed = false;
    IH_MUST(
        ih_text_load(&text, study->inputs[input], 1 << 20, NULL, &guessed, &study->pool, error));
    char *at = strstr(text.bytes, IH_NAME(study, "\"%s\"", key));
    at = at ? strchr(at, '[') : NULL;
    double *values = ih_doubles(&study->pool, count);
    for (size_t i = 0; i < count; i++) {
        const char *start = at && *at ? at + 1 : "";
        values[i] = strtod(start, &at);
        if (at == start)
            IH_MUST(ih_refuse(error, study->inputs[input], "'%s' lacks %zu numbers", key, count));
    }
    return values;
}

/* The half-Cauchy priors go into the likelihoods, under wide uniform priors. */
static double half_cauchy(double x, double scale)
{
    return -log1p(x * x / (scale * scale));
}

/* z.1 to z.8, mu, tau */
static double schools(const void *context, const double *x, double *work)
{
    (void)work;
    const columns *data = context;
    double sum = half_cauchy(x[SCHOOLS + 1], 5);
    for (size_t j = 0; j < SCHOOLS; j++)
        sum -= 0.5 * pow((data->y[j] - x[SCHOOLS] - x[SCHOOLS + 1] * x[j]) / data->other[j], 2);
    return sum;
}

/* intercept, slope, sd */
static double children(const void *context, const double *x, double *work)
{
    (void)work;
    const columns *data = context;
    double squares = 0;
    for (size_t i = 0; i < CHILDREN; i++)
        squares += pow(data->y[i] - x[0] - x[1] * data->other[i], 2);
    return half_cauchy(x[2], 2.5) + ih_gaussian_log_density(CHILDREN, squares, x[2]);
}

/* The greatest gap in any mean or mean square, in the Monte Carlo errors of both sides. */
static double compare(ih_study *study, size_t input, const ih_draws *draws)
{
    const size_t n = draws->width - 1, count = ih_draws_count(draws);
    double worst = 0, *values = ih_doubles(&study->pool, count);
    for (size_t power = 1; power <= 2; power++) {
        const double *wanted =
            array(study, input + power, power == 1 ? "mean_value" : "mean_squared_value", n);
        const double *errors = array(study, input + power, "mcse_mean", n);
        for (size_t i = 0; i < n; i++) {
            for (size_t d = 0; d < count; d++) {
                const double *x = ih_draws_point(draws, d);
                const bool theta = n > SCHOOLS && i < SCHOOLS;
                values[d] = pow(theta ? x[SCHOOLS] + x[SCHOOLS + 1] * x[i] : x[i], (double)power);
            }
            const ih_summary ours = ih_summarise(draws->chains, draws->length, values);
            worst = fmax(worst, fabs(ours.mean - wanted[i]) / hypot(ours.mcse_mean, errors[i]));
        }
    }
    return worst;
}

static double measure(ih_study *study, const char *name, size_t input, const ih_target *target)
{
    const ih_sampler *const samplers[] = {&ih_adaptive, &ih_smc};
    double worst = 0;
    for (size_t s = 0; s < IH_LENGTH(samplers); s++) {
        ih_settings settings = ih_settings_default();
        settings.seed = study->seed;
        settings.draws = 2500;
        settings.effort = samplers[s] == &ih_adaptive ? 8 : 2;
        ih_draws draws;
        IH_MUST(ih_sample(samplers[s], target, &settings, &draws, &study->pool, error));
        const double gap = compare(study, input, &draws);
        ih_study_number(study, IH_NAME(study, "%s-%s", name, samplers[s]->name), gap);
        worst = fmax(worst, gap);
    }
    return worst;
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    ih_pool *pool = &study->pool;
    ih_prior first = {0}, second = {0};
    for (size_t j = 0; j <= SCHOOLS; j++)
        ih_prior_add_marginal(&first, (ih_marginal){j, IH_NORMAL, 0, j < SCHOOLS ? 1 : 5}, pool);
    ih_prior_add_marginal(&first, (ih_marginal){SCHOOLS + 1, IH_UNIFORM, 0, 100}, pool);
    ih_prior_finish(&first, SCHOOLS + 2, pool);
    for (size_t j = 0; j < 3; j++)
        ih_prior_add_marginal(&second, (ih_marginal){j, IH_UNIFORM, j < 2 ? -200 : 0, 200}, pool);
    ih_prior_finish(&second, 3, pool);
    const columns effects = {array(study, 0, "y", SCHOOLS), array(study, 0, "sigma", SCHOOLS)};
    const columns scores = {array(study, 3, "kid_score", CHILDREN),
                            array(study, 3, "mom_iq", CHILDREN)};
    const double gap = measure(study, "schools", 0, &(ih_target){&first, schools, &effects});
    ih_study_check(study, "agrees",
                   fmax(gap, measure(study, "kidiq", 3, &(ih_target){&second, children, &scores})) <
                       4);
    return ih_study_end(study);
}
