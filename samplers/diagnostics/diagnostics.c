#include "samplers/diagnostics/diagnostics.h"

#include "common/statistics.h"
#include "samplers/diagnostics/ess.h"
#include "samplers/diagnostics/ranking.h"

#include <math.h>
#include <string.h>

/* Each chain as two; an odd length loses its middle draw. */
static double *split(size_t chains, size_t length, const double *values, ih_pool *pool)
{
    const size_t half = length / 2;
    double *halves = ih_pool_reserve(pool, 2 * chains * half, sizeof *halves);
    for (size_t c = 0; c < chains; c++) {
        memcpy(halves + 2 * c * half, values + c * length, half * sizeof *values);
        memcpy(halves + (2 * c + 1) * half, values + (c + 1) * length - half,
               half * sizeof *values);
    }
    return halves;
}

/* Eq. 1 to 4 */
static double rhat(size_t chains, size_t length, const double *values, ih_pool *pool)
{
    double *means = ih_doubles(pool, chains), within = 0;
    for (size_t c = 0; c < chains; c++) {
        means[c] = ih_mean(length, values + c * length);
        within += pow(ih_sd(length, values + c * length), 2) / (double)chains;
    }
    return sqrt(pow(ih_sd(chains, means), 2) / within + (double)(length - 1) / (double)length);
}

static double quantile_ess(size_t chains, size_t length, const double *values, double quantile,
                           ih_pool *pool)
{
    double *below = ih_pool_reserve(pool, chains * length, sizeof *below);
    for (size_t i = 0; i < chains * length; i++)
        below[i] = values[i] <= quantile;
    return ih_ess(chains, length, below);
}

static const double levels[] = {0.025, 0.5, 0.975};

static ih_summary description(size_t count, const double *values, const double *quantiles)
{
    return (ih_summary){ih_mean(count, values),
                        ih_sd(count, values),
                        quantiles[0],
                        quantiles[1],
                        quantiles[2],
                        NAN,
                        NAN,
                        NAN,
                        NAN,
                        0};
}

ih_summary ih_describe(size_t count, const double *values)
{
    double quantiles[IH_LENGTH(levels)];
    ih_quantiles(count, values, IH_LENGTH(levels), levels, quantiles);
    return description(count, values, quantiles);
}

static ih_summary summarise(size_t chains, size_t length, const double *values,
                            const double *rank_scores)
{
    IH_SCRATCH(scratch);
    const size_t count = chains * length, halves = 2 * chains, half = length / 2;
    for (size_t i = 0; i < count; i++)
        if (!isfinite(values[i]))
            return (ih_summary){NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, 0};
    const size_t *order = ih_ranking(count, values, &scratch);
    double *sorted = ih_pool_reserve(&scratch, count, sizeof *sorted);
    for (size_t i = 0; i < count; i++)
        sorted[i] = values[order[i]];
    double quantiles[IH_LENGTH(levels)];
    for (size_t k = 0; k < IH_LENGTH(levels); k++)
        quantiles[k] = ih_quantile_of_sorted(count, sorted, levels[k]);
    ih_summary self = description(count, sorted, quantiles);
    for (const double *chain = values; chain < values + count && length > 1; chain += length)
        self.constant_chains += ih_is_constant(length, chain);
    if (half < 2)
        return self;

    double *draws = split(chains, length, values, &scratch);
    const size_t kept = halves * half;
    order = kept == count ? order : ih_ranking(kept, draws, &scratch);
    const double *scores = ih_normal_scores(kept, draws, order, rank_scores, &scratch);
    self.mcse_mean = self.sd / sqrt(ih_ess(halves, half, draws));
    self.ess_bulk = ih_ess(halves, half, scores);
    const double lower =
        quantile_ess(halves, half, draws, ih_quantile_of_sorted(count, sorted, 0.05), &scratch);
    const double upper =
        quantile_ess(halves, half, draws, ih_quantile_of_sorted(count, sorted, 0.95), &scratch);
    self.ess_tail = isnan(lower + upper) ? NAN : fmin(lower, upper);
    /* Folding about the median (Eq. 15) shows chains that agree in place but not in spread. */
    order = ih_ranking_folded(kept, draws, order, self.median, &scratch);
    for (size_t i = 0; i < kept; i++)
        draws[i] = fabs(draws[i] - self.median);
    const double bulk = rhat(halves, half, scores, &scratch);
    const double tail =
        rhat(halves, half, ih_normal_scores(kept, draws, order, rank_scores, &scratch), &scratch);
    self.rhat = isnan(bulk + tail) ? NAN : fmax(bulk, tail);
    return self;
}

ih_summary ih_summarise(size_t chains, size_t length, const double *values)
{
    IH_SCRATCH(scratch);
    return summarise(chains, length, values, ih_rank_scores(length / 2 * 2 * chains, &scratch));
}

bool ih_summary_converged(const ih_summary *self)
{
    return self->constant_chains == 0 && self->rhat < IH_RHAT_LIMIT &&
           self->ess_bulk >= IH_ESS_FLOOR && self->ess_tail >= IH_ESS_FLOOR;
}

static bool is_unchanged(const ih_draws *draws, const ih_draws *earlier, size_t column)
{
    if (column >= earlier->width)
        return false;
    for (size_t chain = 0; chain < draws->chains; chain++) {
        const double *now = ih_draws_row(draws, chain, draws->burn) + column,
                     *before = ih_draws_row(earlier, chain, earlier->burn) + column;
        for (size_t row = 0; row < draws->length; row++)
            if (now[row * draws->width] != before[row * earlier->width])
                return false;
    }
    return true;
}

ih_summary *ih_summarise_draws(const ih_draws *draws, size_t threads, ih_pool *pool)
{
    return ih_summarise_again(draws, NULL, NULL, threads, pool);
}

ih_summary *ih_summarise_again(const ih_draws *draws, const ih_draws *earlier,
                               const ih_summary *known, size_t threads, ih_pool *pool)
{
    ih_summary *summaries = IH_NEW(pool, ih_summary, draws->width);
    IH_SCRATCH(shared);
    const double *rank_scores = ih_rank_scores(draws->length / 2 * 2 * draws->chains, &shared);
#pragma omp parallel for schedule(dynamic) num_threads((int)threads)
    for (size_t column = 0; column < draws->width; column++) {
        IH_SCRATCH(scratch);
        summaries[column] = known && is_unchanged(draws, earlier, column)
                                ? known[column]
                                : summarise(draws->chains, draws->length,
                                            ih_draws_column(draws, column, &scratch), rank_scores);
    }
    return summaries;
}

ih_summary *ih_describe_draws(const ih_draws *draws, ih_pool *pool)
{
    ih_summary *summaries = IH_NEW(pool, ih_summary, draws->width - 1);
    for (size_t column = 1; column < draws->width; column++) {
        IH_SCRATCH(scratch);
        summaries[column - 1] =
            ih_describe(ih_draws_count(draws), ih_draws_column(draws, column, &scratch));
    }
    return summaries;
}
