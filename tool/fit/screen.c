#include "tool/fit/screen.h"

#include "common/linalg.h"
#include "samplers/diagnostics/residuals.h"

enum { LINES_NAMED = 12, ENOUGH_FOR_AN_SD = 30 };
/* That white noise is taken for correlated, in one fit. */
static const double false_alarm = 0.005;

/* One sensor's residuals over their given sds, run after run, without the missing ones. */
typedef struct {
    size_t count;
    double *values;
    size_t *readings; /* where each came from */
    size_t *ends;     /* of each run */
} series;

static series series_of(const ih_posterior *posterior, const double *residuals, size_t sensor,
                        ih_pool *pool)
{
    const ih_problem *problem = posterior->problem;
    const size_t rows = problem->layout.rows;
    series self = {0, ih_doubles(pool, rows), IH_NEW(pool, size_t, rows),
                   IH_NEW(pool, size_t, problem->run_count)};
    for (size_t r = 0; r < problem->run_count; r++) {
        const ih_run *run = &problem->runs[r];
        for (size_t row = run->first_row; row < run->first_row + run->rows; row++) {
            const size_t i = row * problem->layout.sensors + sensor;
            if (isnan(residuals[i]))
                continue;
            self.values[self.count] = residuals[i] / posterior->forward.sds[i];
            self.readings[self.count++] = i;
        }
        self.ends[r] = self.count;
    }
    return self;
}

/* No excursion counts that is within the stated noise, a logger's last digit, or a solver's error.
 */
static double least_sd(const ih_posterior *posterior, const double *observed, const series *own,
                       size_t sensor)
{
    double digit = INFINITY, low = INFINITY, high = -INFINITY;
    for (size_t k = 0; k < own->count; k++) {
        const double value = observed[own->readings[k]],
                     change = k ? fabs(value - observed[own->readings[k - 1]]) : 0;
        digit = change > 0 && change < digit ? change : digit;
        low = value < low ? value : low;
        high = value > high ? value : high;
    }
    const bool stated = posterior->problem->sensors[sensor].sd_index == IH_NONE;
    /* The least change is the last digit only where readings also repeat. */
    size_t repeats = 0;
    for (size_t k = 1; k < own->count; k++)
        repeats += observed[own->readings[k]] == observed[own->readings[k - 1]];
    const double floor = repeats > 0 && isfinite(digit) ? digit / 2 : 1e-5 * (high - low);
    return fmax(stated, own->count ? floor / posterior->forward.sds[own->readings[0]] : 0);
}

static void find_excursions(const ih_problem *problem, const series *own, double *sizes)
{
    for (size_t r = 0, first = 0; r < problem->run_count; first = own->ends[r++])
        ih_excursions(own->ends[r] - first, own->values + first, sizes + first);
}

/* The rms of their excursions. */
static double size_of_doubts(const ih_posterior *posterior, const double *doubts, size_t sensor)
{
    IH_SCRATCH(scratch);
    const series own = series_of(posterior, doubts, sensor, &scratch);
    double *sizes = ih_doubles(&scratch, own.count);
    find_excursions(posterior->problem, &own, sizes);
    return sqrt(ih_dot(own.count, sizes, sizes) / fmax(1, (double)own.count));
}

static size_t leader_of(const ih_problem *problem, size_t sensor)
{
    size_t leader = 0;
    while (!ih_share_noise(problem, leader, sensor))
        leader++;
    return leader;
}

size_t ih_screen_outliers(const ih_posterior *posterior, const double *observed,
                          const double *residuals, const double *doubts, bool *outlying)
{
    IH_SCRATCH(scratch);
    const ih_problem *problem = posterior->problem;
    const size_t sensors = problem->layout.sensors;
    series *all = IH_NEW(&scratch, series, sensors);
    double *sizes = ih_doubles(&scratch, problem->readings), *sds = ih_doubles(&scratch, sensors);
    double *pooled = ih_doubles(&scratch, sensors), *counts = ih_doubles(&scratch, sensors);
    size_t total = 0, found = 0;
    for (size_t s = 0; s < sensors; total += all[s++].count) {
        all[s] = series_of(posterior, residuals, s, &scratch);
        find_excursions(problem, &all[s], sizes + total);
        /* Nor is a reading an outlier while it lies within the residuals' own wandering. */
        sds[s] = fmax(ih_clipped_sd(all[s].count, sizes + total),
                      ih_clipped_sd(all[s].count, all[s].values) / 2.5);
        pooled[leader_of(problem, s)] += (double)all[s].count * sds[s];
        counts[leader_of(problem, s)] += (double)all[s].count;
    }
    for (size_t s = 0, first = 0; s < sensors; first += all[s++].count) {
        const size_t leader = leader_of(problem, s);
        const double sd = all[s].count < ENOUGH_FOR_AN_SD
                              ? fmax(sds[s], pooled[leader] / counts[leader])
                              : sds[s];
        const double least = fmax(least_sd(posterior, observed, &all[s], s),
                                  doubts ? size_of_doubts(posterior, doubts, s) : 0);
        ih_standardise_excursions(all[s].count, fmax(1e-300, fmax(sd, least)), sizes + first);
    }
    const double threshold = ih_outlier_threshold(total, sizes);
    for (size_t s = 0; s < sensors; sizes += all[s++].count)
        for (size_t k = 0; k < all[s].count; k++)
            found += outlying[all[s].readings[k]] = sizes[k] > threshold;
    return found;
}

ih_residual_facts *ih_screen_correlation(const ih_posterior *posterior, const double *residuals,
                                         ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const ih_problem *problem = posterior->problem;
    const size_t sensors = problem->layout.sensors;
    ih_residual_facts *facts = IH_NEW(pool, ih_residual_facts, sensors);
    ih_scores *pooled = IH_NEW(&scratch, ih_scores, sensors);
    double *squares = ih_doubles(&scratch, sensors), groups = 0;
    for (size_t s = 0; s < sensors; s++) {
        IH_SCRATCH(own_pool);
        const series own = series_of(posterior, residuals, s, &own_pool);
        const size_t leader = leader_of(problem, s);
        ih_scores scores = {0};
        for (size_t r = 0, first = 0; r < problem->run_count; first = own.ends[r++])
            ih_scores_add(&scores, own.ends[r] - first, own.values + first);
        for (size_t k = 0; k < own.count; k++)
            squares[leader] += pow(residuals[own.readings[k]], 2);
        ih_scores_merge(&pooled[leader], &scores);
        facts[leader].correlated |= ih_scores_chance(&scores) < false_alarm / 5 / (double)sensors;
        groups += leader == s;
    }
    for (size_t s = 0; s < sensors; s++) {
        const size_t leader = leader_of(problem, s);
        const ih_scores *scores = &pooled[leader];
        const double rms = sqrt(squares[leader] / scores->count);
        facts[s] = (ih_residual_facts){
            facts[leader].correlated || ih_scores_chance(scores) < 0.8 * false_alarm / groups,
            rms > 0 ? rms : 1, rms > 0 ? ih_scores_correlation(scores) : 0};
    }
    return facts;
}

/* `named` is the run whose file was named last. */
static const char *place_of(const ih_problem *problem, size_t reading, const ih_run **named,
                            ih_pool *pool)
{
    const size_t row = reading / problem->layout.sensors;
    const char *sensor = problem->sensors[reading % problem->layout.sensors].name;
    const ih_run *run = problem->runs;
    while (row >= run->first_row + run->rows)
        run++;
    if (!run->lines)
        return ih_format(pool, "%s at %g", sensor, problem->layout.axis[row]);
    const char *file = run == *named ? "line " : ih_format(pool, "%s:", run->path);
    *named = run;
    return ih_format(pool, "%s%u (%s)", file, run->lines[row - run->first_row], sensor);
}

const char *ih_name_outliers(const ih_fit *fit, ih_pool *pool)
{
    const size_t count = fit->outlier_count;
    const char *list = "";
    const ih_run *named = NULL;
    for (size_t k = 0; k < count && k < LINES_NAMED; k++)
        list = ih_format(pool, "%s%s%s", list, k ? ", " : "",
                         place_of(fit->problem, fit->outliers[k], &named, pool));
    if (count > LINES_NAMED)
        list =
            ih_format(pool, "%s and %zu more, listed in outliers.csv", list, count - LINES_NAMED);
    return ih_format(pool, "%zu of the readings %s far from %s neighbours, and %s no weight: %s",
                     count, count > 1 ? "stand" : "stands", count > 1 ? "their" : "its",
                     count > 1 ? "carry" : "carries", list);
}
