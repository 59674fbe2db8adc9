#include "samplers/diagnostics/ranking.h"

#include "common/statistics.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum { CROWDED = 48 };

/* Deals the values into twice as many even bins, which leaves little for insertion to do. False
 * when a long tail crowds them into a few. */
static bool rank_by_bins(size_t count, const double *values, size_t *order)
{
    IH_SCRATCH(scratch);
    const size_t bins = 2 * count;
    double low = values[0], high = values[0];
    for (size_t i = 0; i < count; i++) {
        low = values[i] < low ? values[i] : low;
        high = values[i] > high ? values[i] : high;
    }
    const double scale = (double)(bins - 1) / (high - low);
    if (!isnormal(scale))
        return false;
    unsigned *starts = IH_NEW(&scratch, unsigned, bins + 1);
    for (size_t i = 0; i < count; i++)
        if (++starts[(long)((values[i] - low) * scale) + 1] > CROWDED)
            return false;
    for (size_t bin = 0; bin < bins; bin++)
        starts[bin + 1] += starts[bin];
    for (size_t i = 0; i < count; i++)
        order[starts[(long)((values[i] - low) * scale)]++] = i;
    for (size_t i = 1; i < count; i++) {
        const size_t index = order[i];
        size_t place = i;
        for (; place > 0 && values[order[place - 1]] > values[index]; place--)
            order[place] = order[place - 1];
        order[place] = index;
    }
    return true;
}

size_t *ih_ranking(size_t count, const double *values, ih_pool *pool)
{
    size_t *order = IH_NEW(pool, size_t, count);
    if (count > 0 && !rank_by_bins(count, values, order))
        ih_order(count, values, order);
    return order;
}

size_t *ih_ranking_folded(size_t count, const double *values, const size_t *order, double centre,
                          ih_pool *pool)
{
    IH_SCRATCH(scratch);
    size_t *folded = ih_pool_reserve(pool, count, sizeof *folded);
    /* Each step waits for the last comparison. Distances order as their bits do, which is quicker.
     */
    uint64_t *distances = ih_pool_reserve(&scratch, count, sizeof *distances);
    for (size_t i = 0; i < count; i++)
        memcpy(&distances[i], &(double){fabs(values[order[i]] - centre)}, sizeof *distances);
    for (size_t low = 0, place = count; place-- > 0;) {
        const bool lower = distances[low] > distances[low + place];
        folded[place] = order[low + place * !lower];
        low += lower;
    }
    return folded;
}

static double score(double rank, size_t count)
{
    return gsl_cdf_ugaussian_Pinv((rank - 0.375) / ((double)count + 0.25));
}

double *ih_rank_scores(size_t count, ih_pool *pool)
{
    double *scores = ih_doubles(pool, count);
    for (size_t i = 0; i < count / 2; i++) {
        scores[i] = score((double)i + 1, count);
        scores[count - 1 - i] = -scores[i];
    }
    return scores;
}

double *ih_normal_scores(size_t count, const double *values, const size_t *order,
                         const double *rank_scores, ih_pool *pool)
{
    double *scores = ih_doubles(pool, count);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && values[order[end]] == values[order[first]])
            end++;
        const size_t twice = first + 1 + end;
        const double shared =
            twice % 2 ? score((double)twice / 2, count) : rank_scores[twice / 2 - 1];
        for (size_t i = first; i < end; i++)
            scores[order[i]] = shared;
    }
    return scores;
}
