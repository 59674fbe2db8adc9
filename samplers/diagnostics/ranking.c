#include "samplers/diagnostics/ranking.h"

#include "common/statistics.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum { DIGIT_BITS = 10, DIGITS = 1 << DIGIT_BITS, MOVES_EACH = 16 };

/* One stable pass of a radix sort. An item is a bin in its high half and an index in its low. */
static void deal(size_t count, const uint64_t *from, int shift, uint32_t *starts, uint64_t *to)
{
    for (uint32_t digit = 0, start = 0; digit < DIGITS; digit++) {
        start += starts[digit];
        starts[digit] = start - starts[digit];
    }
    for (size_t i = 0; i < count; i++)
        to[starts[from[i] >> shift & (DIGITS - 1)]++] = from[i];
}

/* Sorts the values into a million even bins, which leaves little for insertion to do. False when a
 * long tail crowds them into a few. */
static bool rank_by_bins(size_t count, const double *values, size_t *order)
{
    IH_SCRATCH(scratch);
    const double low = ih_minimum(count, values),
                 scale = (DIGITS * DIGITS - 1) / (ih_maximum(count, values) - low);
    if (!isnormal(scale) || count > UINT32_MAX)
        return false;
    uint64_t *items = ih_pool_reserve(&scratch, 2 * count, sizeof *items);
    uint32_t fine[DIGITS] = {0}, coarse[DIGITS] = {0};
    for (size_t i = 0; i < count; i++) {
        const uint64_t bin = (uint32_t)((values[i] - low) * scale);
        items[i] = bin << 32 | i;
        fine[bin % DIGITS]++;
        coarse[bin / DIGITS]++;
    }
    deal(count, items, 32, fine, items + count);
    deal(count, items + count, 32 + DIGIT_BITS, coarse, items);
    for (size_t i = 0, moves = 0; i < count; i++) {
        const size_t index = (uint32_t)items[i];
        size_t place = i;
        for (; place > 0 && values[order[place - 1]] > values[index]; place--)
            order[place] = order[place - 1];
        order[place] = index;
        if ((moves += i - place) > MOVES_EACH * count)
            return false;
    }
    return true;
}

size_t *ih_ranking(size_t count, const double *values, ih_pool *pool)
{
    size_t *order = ih_pool_reserve(pool, count, sizeof *order);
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
    double *scores = ih_pool_reserve(pool, count, sizeof *scores);
    for (size_t first = 0, end = 0; first < count; first = end) {
        do
            end++;
        while (end < count && values[order[end]] == values[order[first]]);
        const size_t twice = first + 1 + end;
        const double shared =
            twice % 2 ? score((double)twice / 2, count) : rank_scores[twice / 2 - 1];
        for (size_t i = first; i < end; i++)
            scores[order[i]] = shared;
    }
    return scores;
}
