#include "tool/fit/design.h"

#include "common/linalg.h"
#include "common/output.h"
#include "common/statistics.h"
#include "tool/problem/facts.h"

#include <math.h>

/* A function with only a roughness prior has no spread, so its own size stands in. */
static double scale_of(const ih_problem *problem, const ih_unknown *unknown, size_t i)
{
    const ih_coordinate *range = &problem->prior.coordinates[i];
    if (range->narrowest)
        return range->spread * (range->logarithmic ? problem->nominal[i] : 1);
    const double *values = problem->nominal + unknown->first;
    return fmax(range->spread,
                sqrt(ih_dot(unknown->count, values, values) / (double)unknown->count));
}

static int check_point(const ih_problem *problem, ih_error *error)
{
    for (const ih_unknown *u = problem->unknowns; u < problem->unknowns + problem->unknown_count;
         u++) {
        const double value = problem->nominal[u->first];
        if (u->role == IH_NOISE_SD && !(value > 0))
            return ih_refuse(error, u->where,
                             "design needs the noise to expect; give sigma under [noise] too");
        if (u->first < problem->model_dimension &&
            problem->prior.coordinates[u->first].logarithmic && !(value > 0))
            return ih_refuse(error, u->where,
                             "design works at the values under [model], so give %s a positive one",
                             u->name);
    }
    return problem->model_dimension
               ? IH_OK
               : ih_refuse(error, problem->source->path, "design needs an unknown of the model");
}

/* The change in the readings for one sd of a fact: by a central difference, or to one side where
 * the other makes no sense. */
static int differentiate_fact(const ih_problem *problem, size_t index, const double *readings,
                              double *row, ih_error *error)
{
    static const double step = 0.1;
    IH_SCRATCH(scratch);
    const ih_fact *fact = &problem->facts[index];
    double *values = ih_doubles(&scratch, problem->fact_count),
           *beside = ih_doubles(&scratch, problem->readings), span = 0;
    for (size_t f = 0; f < problem->fact_count; f++)
        values[f] = problem->facts[f].value;
    for (int side = -1; side <= 1; side += 2) {
        values[index] = fact->value + side * step * fact->sd;
        if (ih_problem_predict(ih_problem_holding(problem, values, &scratch), problem->nominal,
                               beside, error) != IH_OK)
            continue;
        for (size_t i = 0; i < problem->readings; i++)
            row[i] += side * (beside[i] - readings[i]);
        span += step;
    }
    if (span == 0)
        return ih_refuse(error, fact->where, "%s can move to neither side: %s", fact->name,
                         error->message);
    for (size_t i = 0; i < problem->readings; i++)
        row[i] /= span;
    return IH_OK;
}

/* `weighted` gets a row for each unknown and then each fact: its sensitivities in units of its own
 * scale and of the noise. */
static int differentiate(ih_design *self, double *weighted, ih_pool *pool, ih_error *error)
{
    const ih_problem *problem = self->problem;
    const size_t m = problem->readings;
    double *readings = ih_doubles(pool, m);
    ih_posterior *posterior = NULL;
    IH_TRY(ih_problem_predict(problem, problem->nominal, readings, error));
    IH_TRY(ih_posterior_make(&posterior, problem, readings, pool, error));
    if (!ih_forward_derivatives(&posterior->forward, problem->nominal, readings,
                                self->sensitivities))
        return ih_fail(error, "the model has no answer beside the case's values");
    for (size_t j = 0; j < self->n; j++) {
        const double per_unit =
            problem->prior.coordinates[j].logarithmic ? 1 / problem->nominal[j] : 1;
        for (size_t i = 0; i < m; i++) {
            self->sensitivities[j * m + i] *= per_unit;
            weighted[j * m + i] = self->sensitivities[j * m + i] * self->scales[j];
        }
    }
    for (size_t f = 0; f < problem->fact_count; f++)
        IH_TRY(differentiate_fact(problem, f, readings, weighted + (self->n + f) * m, error));
    for (size_t i = 0; i < m; i++) {
        const double weight = !isnan(posterior->observed[i]) /
                              ih_forward_sd(&posterior->forward, i, problem->nominal);
        for (size_t j = 0; j < self->n + problem->fact_count; j++)
            weighted[j * m + i] *= weight;
    }
    return IH_OK;
}

/* The unknowns' sds when the first `count` rows are uncertain: the covariance is (I + F)^-1, for
 * Fisher's information F. Also says how many directions the data determine. */
static bool find_sds(const ih_design *self, size_t count, const double *weighted, double *sds,
                     double *determined)
{
    IH_SCRATCH(scratch);
    double *directions = ih_doubles(&scratch, count * count),
           *strengths = ih_doubles(&scratch, count);
    ih_multiply(count, count, self->problem->readings, weighted, IH_AS_IS, weighted, IH_TRANSPOSED,
                directions);
    if (!ih_eigen(count, directions, NULL, strengths))
        return false;
    *determined = 0;
    for (size_t j = 0; j < self->n; j++) {
        double left = 0;
        for (size_t k = 0; k < count; k++)
            left += pow(directions[k * count + j], 2) / (1 + fmax(0, strengths[k]));
        sds[j] = self->scales[j] * sqrt(left);
        *determined += 1 - left;
    }
    return true;
}

int ih_design_make(ih_design *self, const ih_problem *problem, ih_pool *pool, ih_error *error)
{
    IH_TRY(check_point(problem, error));
    const size_t n = problem->model_dimension;
    *self = (ih_design){problem,
                        n,
                        ih_doubles(pool, n * problem->readings),
                        ih_doubles(pool, n * n),
                        ih_doubles(pool, n),
                        ih_doubles(pool, n),
                        ih_doubles(pool, n),
                        ih_doubles(pool, n)};
    for (const ih_unknown *u = problem->unknowns; u < problem->unknowns + problem->unknown_count;
         u++)
        for (size_t i = u->first; i < u->first + u->count && i < n; i++)
            self->scales[i] = scale_of(problem, u, i);
    double *weighted = ih_doubles(pool, (n + problem->fact_count) * problem->readings);
    IH_TRY(differentiate(self, weighted, pool, error));
    ih_multiply(n, n, problem->readings, weighted, IH_AS_IS, weighted, IH_TRANSPOSED,
                self->information);
    if (!find_sds(self, n, weighted, self->if_exact, &self->determined) ||
        !find_sds(self, n + problem->fact_count, weighted, self->expected, &self->determined))
        return ih_fail(error, "the sensitivities are not finite");
    for (size_t j = 0; j < n; j++)
        self->alone[j] = self->scales[j] / sqrt(self->information[j * (n + 1)]);
    return IH_OK;
}

static void print_scalar(const ih_design *self, const ih_unknown *unknown, FILE *file)
{
    const ih_problem *problem = self->problem;
    const size_t j = unknown->first, sensors = problem->layout.sensors;
    const double *row = self->sensitivities + j * problem->readings, value = problem->nominal[j];
    size_t peak = 0;
    for (size_t i = 0; i < problem->readings; i++)
        peak = fabs(row[i]) > fabs(row[peak]) ? i : peak;
    fprintf(file, "%-14s %10.4g %-10s %9.2g %9.2g ", problem->names[j], value, unknown->unit,
            self->alone[j], self->expected[j]);
    if (value != 0)
        fprintf(file, self->expected[j] < 0.1 * fabs(value) ? "%7.2g %%" : "%7.0f %%",
                100 * self->expected[j] / fabs(value));
    fprintf(file, "%*s  %.3g, %s at %g\n", value != 0 ? 0 : 9, "",
            row[peak] * (value != 0 ? value : 1), problem->sensors[peak % sensors].name,
            problem->layout.axis[peak / sensors]);
}

/* Among the scalars that the readings feel, finds the combinations whose effects nearly cancel. */
static bool print_confusions(const ih_design *self, FILE *file)
{
    IH_SCRATCH(scratch);
    const ih_problem *problem = self->problem;
    size_t *felt = IH_NEW(&scratch, size_t, self->n), count = 0;
    for (const ih_unknown *u = problem->unknowns; u < problem->unknowns + problem->unknown_count;
         u++)
        if (u->count == 1 && u->first < self->n && self->alone[u->first] < self->scales[u->first])
            felt[count++] = u->first;
    double *likeness = ih_doubles(&scratch, count * count), *sizes = ih_doubles(&scratch, count);
    for (size_t a = 0; a < count; a++)
        for (size_t b = 0; b < count; b++)
            likeness[a * count + b] = self->information[felt[a] * self->n + felt[b]] *
                                      self->alone[felt[a]] / self->scales[felt[a]] *
                                      self->alone[felt[b]] / self->scales[felt[b]];
    size_t k = 0;
    for (const bool solved = count > 1 && ih_eigen(count, likeness, NULL, sizes);
         solved && k < count && sizes[k] < 1e-3; k++) {
        fputs(sizes[k] < 1e-7 ? "The data cannot tell apart" : "The data can hardly tell apart",
              file);
        for (size_t a = 0, listed = 0; a < count; a++)
            if (fabs(likeness[k * count + a]) > 0.1)
                fprintf(file, "%s %s", listed++ ? "," : ":", problem->names[felt[a]]);
        fputs(". A change in one is offset by the others.\n", file);
    }
    return k > 0;
}

static void print_tolerances(const ih_design *self, const ih_unknown *end, FILE *file)
{
    const ih_problem *problem = self->problem;
    if (problem->fact_count == 0)
        return;
    fputs("The expected sd counts the tolerances of", file);
    for (size_t f = 0; f < problem->fact_count; f++)
        fprintf(file, "%s %s", f ? "," : "", problem->facts[f].name);
    fputs(".\n", file);
    for (const ih_unknown *u = problem->unknowns; u < end; u++)
        if (u->count == 1 && self->expected[u->first] > M_SQRT2 * self->if_exact[u->first])
            fprintf(file,
                    "They are most of the variance of %s, whose sd would otherwise be %.2g.\n",
                    problem->names[u->first], self->if_exact[u->first]);
}

void ih_design_print(const ih_design *self, FILE *file)
{
    const ih_problem *problem = self->problem;
    const ih_unknown *end = problem->unknowns;
    while (end < problem->unknowns + problem->unknown_count && end->first < self->n)
        end++;
    fprintf(file, "%s model, %zu readings, linearised at the case's values\n\n",
            problem->model->name, problem->readings);
    fprintf(file, "%-14s %10s %-10s %9s %19s  %s\n", "unknown", "value", "unit", "sd alone",
            "expected sd", "greatest sensitivity");
    for (const ih_unknown *u = problem->unknowns; u < end; u++) {
        if (u->count == 1)
            print_scalar(self, u, file);
        else
            fprintf(
                file,
                "%-14s %4zu nodes %-10s %9.2g %9.2g  (medians, before any tv or smooth factor)\n",
                u->name, u->count, u->unit, ih_quantile(u->count, self->alone + u->first, 0.5),
                ih_quantile(u->count, self->expected + u->first, 0.5));
    }
    fprintf(file,
            "\n'Alone' is with the other unknowns known and no prior. A sensitivity is the value "
            "times the\n"
            "reading's derivative. The data determine %.1f of the %zu unknown values; the priors "
            "do the rest.\n",
            self->determined, self->n);
    print_tolerances(self, end, file);
    bool warned = print_confusions(self, file);
    for (const ih_unknown *u = problem->unknowns; u < end; u++) {
        if (u->count > 1 || self->expected[u->first] < 0.8 * self->scales[u->first])
            continue;
        fprintf(file,
                "The data will hardly inform %s: it stays nearly as uncertain as its prior.\n",
                problem->names[u->first]);
        warned = true;
    }
    if (!warned && self->determined > 0.9 * (double)self->n)
        fputs("The data can tell all the unknowns apart.\n", file);
}

void ih_design_write_sensitivities(const ih_design *self, FILE *file)
{
    const ih_problem *problem = self->problem;
    const size_t sensors = problem->layout.sensors;
    fprintf(file, "sensor,%s,", problem->model->axis_column);
    ih_csv_write_header(file, self->n, problem->names);
    for (size_t s = 0; s < sensors; s++) {
        for (size_t row = 0; row < problem->layout.rows; row++) {
            ih_csv_write_text(file, problem->sensors[s].name);
            fprintf(file, ",%.15g", problem->layout.axis[row]);
            for (size_t j = 0; j < self->n; j++)
                fprintf(file, ",%.6g",
                        self->sensitivities[j * problem->readings + row * sensors + s]);
            fputc('\n', file);
        }
    }
}
