#include "samplers/diagnostics/residuals.h"

#include "common/linalg.h"
#include "common/statistics.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <string.h>

enum { REACH = 3, SURROUNDINGS = 12, CLIPPINGS = 12, EM_STEPS = 20 };
/* Excursions have longer tails than a normal, and none of 1e8 on clean simulated logs reached this.
 */
static const double surely_outlying = 7;

void ih_scores_add(ih_scores *self, size_t count, const double *residuals)
{
    double memories[IH_MEMORIES] = {0}, keeps[IH_MEMORIES];
    for (size_t m = 0; m < IH_MEMORIES; m++)
        keeps[m] = 1 - pow(0.25, (double)m);
    ih_scores own = {(double)count, ih_dot(count, residuals, residuals)};
    for (size_t i = 0; i < count; i++) {
#pragma omp simd
        for (size_t m = 0; m < IH_MEMORIES; m++) {
            own.products[m] += residuals[i] * memories[m];
            own.memory_squares[m] += memories[m] * memories[m];
            memories[m] = keeps[m] * memories[m] + residuals[i];
        }
    }
    ih_scores_merge(self, &own);
}

void ih_scores_merge(ih_scores *self, const ih_scores *other)
{
    self->count += other->count;
    self->squares += other->squares;
    ih_add_scaled(IH_MEMORIES, 1, other->products, self->products);
    ih_add_scaled(IH_MEMORIES, 1, other->memory_squares, self->memory_squares);
}

double ih_scores_chance(const ih_scores *self)
{
    double highest = 0;
    for (size_t m = 0; m < IH_MEMORIES; m++)
        highest = fmax(highest, self->products[m] /
                                    sqrt(self->squares / self->count * self->memory_squares[m]));
    /* Neighbouring memories score much alike, and a fit takes up the longest ones' noise. */
    return fmin(1, 3 * gsl_cdf_ugaussian_Q(highest));
}

double ih_scores_correlation(const ih_scores *self)
{
    return self->products[0] / self->squares;
}

static double median(size_t count, double *values)
{
    for (size_t i = 1; i < count; i++) {
        const double value = values[i];
        size_t k = i;
        for (; k > 0 && values[k - 1] > value; k--)
            values[k] = values[k - 1];
        values[k] = value;
    }
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

/* Those within `reach` of value i, but for itself. */
static size_t gather(size_t count, const double *values, size_t i, size_t reach, double *neighbours)
{
    size_t found = 0;
    for (size_t k = i > reach ? i - reach : 0; k < count && k <= i + reach; k++)
        if (k != i)
            neighbours[found++] = values[k];
    return found;
}

void ih_excursions(size_t count, const double *residuals, double *excursions)
{
    for (size_t i = 0; i < count; i++) {
        double neighbours[2 * REACH] = {0};
        const size_t found =
            count > 2 * (size_t)REACH ? gather(count, residuals, i, REACH, neighbours) : 1;
        /* At an end they all lie on one side, and foretell less. */
        excursions[i] = (residuals[i] - median(found, neighbours)) / (found == REACH ? 2 : 1);
    }
}

double ih_clipped_sd(size_t count, const double *values)
{
    double sd = INFINITY;
    for (int pass = 0; pass < CLIPPINGS; pass++) {
        double sum = 0, kept = 0;
        for (size_t i = 0; i < count; i++) {
            sum += fabs(values[i]) <= 3.5 * sd ? fabs(values[i]) : 0;
            kept += fabs(values[i]) <= 3.5 * sd;
        }
        const double earlier = sd;
        sd = sqrt(M_PI / 2) * sum / fmax(1, kept);
        if (sd > 0.99 * earlier)
            break;
    }
    return sd;
}

void ih_standardise_excursions(size_t count, double sd, double *excursions)
{
    IH_SCRATCH(scratch);
    double *sizes = ih_doubles(&scratch, count);
    for (size_t i = 0; i < count; i++)
        sizes[i] = fabs(excursions[i]) / sd;
    for (size_t i = 0; i < count; i++) {
        double around[2 * SURROUNDINGS];
        const size_t found = sizes[i] > 3 ? gather(count, sizes, i, SURROUNDINGS, around) : 0;
        /* The median size of a standard normal is 0.67; a third more is within chance. */
        excursions[i] = sizes[i] / (found > 0 ? fmax(1, median(found, around) / 0.9) : 1);
    }
}

/* The wide part is a Cauchy density as wide as the clear outliers. Its share comes from EM. */
double ih_outlier_threshold(size_t count, const double *sizes)
{
    IH_SCRATCH(scratch);
    double *large = NULL, clear = 0, log_width = 0;
    size_t large_count = 0;
    /* An sd from few readings may be too small by chance. */
    const double first = surely_outlying * (1 + 10 / (double)count);
    for (size_t i = 0; i < count; i++) {
        if (sizes[i] > 3) {
            IH_GROW(&scratch, large, large_count);
            large[large_count++] = sizes[i];
        }
        clear += sizes[i] > first;
        log_width += sizes[i] > first ? log(sizes[i]) : 0;
    }
    if (clear == 0)
        return INFINITY;
    const double width = exp(log_width / clear);
    double share = clear / (double)count, odds = 0;
    for (int step = 0; step < EM_STEPS; step++) {
        odds = share / (1 - share) * sqrt(2 / M_PI) / width;
        double expected = 0;
        for (size_t i = 0; i < large_count; i++)
            expected +=
                1 / (1 + exp(-large[i] * large[i] / 2) * (1 + pow(large[i] / width, 2)) / odds);
        share = fmin(0.5, expected / (double)count);
    }
    return fmin(first, fmax(4, sqrt(-2 * log(odds))));
}
