#include "common/statistics.h"

#include "common/linalg.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

/* Of the departures from a level, or of their squares. Four sums take turns, as in ih_dot. */
IH_INLINE double sum_departures(size_t count, const double *values, double level, bool squared)
{
    ih_quad sums[4] = {{0}};
    size_t i = 0;
    for (; i + 16 <= count; i += 16) {
#pragma GCC unroll 4
        for (size_t k = 0; k < 4; k++) {
            const ih_quad off = ((const ih_loose_quad *)(values + i))[k] - level;
            sums[k] += squared ? off * off : off;
        }
    }
    double rest = 0;
    for (; i < count; i++)
        rest += (values[i] - level) * (squared ? values[i] - level : 1);
    sums[0] = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    return ih_quad_sum(sums) + rest;
}

IH_VECTORISED static double moment(size_t count, const double *values, double level, bool second)
{
    return second ? sum_departures(count, values, level, true)
                  : sum_departures(count, values, level, false);
}

double ih_mean(size_t count, const double *values)
{
    /* Summing departures from the first value keeps a small spread on a large mean. */
    return count ? values[0] + moment(count - 1, values + 1, values[0], false) / (double)count
                 : NAN;
}

double ih_sd(size_t count, const double *values)
{
    return count > 1
               ? sqrt(moment(count, values, ih_mean(count, values), true) / (double)(count - 1))
               : NAN;
}

/* The greatest of sign times a value; NaN if any is. Four maxima take turns. */
static inline double extreme(size_t count, const double *values, double sign)
{
    double best[4] = {-INFINITY, -INFINITY, -INFINITY, -INFINITY};
    bool unordered = false;
    for (size_t i = 0; i < count; i += 4) {
#pragma GCC unroll 4
        for (size_t k = 0; k < 4; k++) {
            const double value = sign * values[i + k < count ? i + k : i];
            best[k] = value > best[k] ? value : best[k];
            unordered |= isnan(value);
        }
    }
    return unordered ? NAN : sign * fmax(fmax(best[0], best[1]), fmax(best[2], best[3]));
}

double ih_minimum(size_t count, const double *values)
{
    return extreme(count, values, -1);
}

double ih_maximum(size_t count, const double *values)
{
    return extreme(count, values, 1);
}

double ih_rms_difference(size_t count, const double *a, const double *b)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += (a[i] - b[i]) * (a[i] - b[i]);
    return sqrt(sum / (double)count);
}

double ih_largest_difference(size_t count, const double *a, const double *b)
{
    double largest = 0;
    for (size_t i = 0; i < count && !isnan(largest); i++)
        if (!(fabs(a[i] - b[i]) <= largest))
            largest = fabs(a[i] - b[i]);
    return largest;
}

typedef struct {
    uint64_t key;
    size_t index;
} keyed;

/* An integer that orders as the double does. */
static uint64_t order_key(double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits >> 63 ? ~bits : bits | UINT64_C(1) << 63;
}

/* A radix sort: ranking is most of the cost of the diagnostics, and comparison sorts spend it on
 * mispredicted branches. */
void ih_order(size_t count, const double *values, size_t *order)
{
    IH_SCRATCH(scratch);
    keyed *from = ih_pool_reserve(&scratch, 2 * count, sizeof *from), *to = from + count;
    size_t starts[8][257] = {{0}};
    for (size_t i = 0; i < count; i++) {
        from[i] = (keyed){order_key(values[i]), i};
        for (unsigned byte = 0; byte < 8; byte++)
            starts[byte][(from[i].key >> 8 * byte & 255) + 1]++;
    }
    for (unsigned byte = 0; byte < 8 && count > 0; byte++) {
        size_t *start = starts[byte];
        if (start[(from[0].key >> 8 * byte & 255) + 1] == count)
            continue;
        for (size_t digit = 0; digit < 256; digit++)
            start[digit + 1] += start[digit];
        for (size_t i = 0; i < count; i++)
            to[start[from[i].key >> 8 * byte & 255]++] = from[i];
        keyed *sorted = to;
        to = from;
        from = sorted;
    }
    for (size_t i = 0; i < count; i++)
        order[i] = from[i].index;
}

static void sort_by_insertion(size_t count, double *values)
{
    for (size_t i = 1; i < count; i++) {
        const double value = values[i];
        size_t place = i;
        for (; place > 0 && order_key(values[place - 1]) > order_key(value); place--)
            values[place] = values[place - 1];
        values[place] = value;
    }
}

void ih_sort(size_t count, double *values)
{
    if (count <= 100) {
        sort_by_insertion(count, values);
        return;
    }
    IH_SCRATCH(scratch);
    const double *copy = ih_doubles_copy(&scratch, values, count);
    size_t *order = IH_NEW(&scratch, size_t, count);
    ih_order(count, copy, order);
    for (size_t i = 0; i < count; i++)
        values[i] = copy[order[i]];
}

double ih_quantile_of_sorted(size_t count, const double *sorted, double probability)
{
    const double place = probability * (double)(count - 1);
    const size_t below = (size_t)place;
    /* Tied neighbours must give their own value exactly: tail ESS compares against it. */
    if (below + 1 >= count || sorted[below] == sorted[below + 1])
        return sorted[below];
    const double weight = place - (double)below;
    return (1 - weight) * sorted[below] + weight * sorted[below + 1];
}

double ih_quantile(size_t count, const double *values, double probability)
{
    double quantile = 0;
    ih_quantiles(count, values, 1, &probability, &quantile);
    return quantile;
}

/* Deals the values into the buckets of a histogram, and sorts only those that the quantiles fall
 * in. */
static void sort_near(size_t count, const double *values, size_t wanted,
                      const double *probabilities, double *sorted)
{
    enum { BUCKETS = 256 };
    IH_SCRATCH(scratch);
    const double low = ih_minimum(count, values),
                 scale = (BUCKETS - 1) / (ih_maximum(count, values) - low);
    size_t starts[BUCKETS + 1] = {0}, ends[BUCKETS];
    unsigned char *buckets = IH_NEW(&scratch, unsigned char, count);
    for (size_t i = 0; i < count; i++) {
        const double place = (values[i] - low) * scale;
        buckets[i] = place < BUCKETS ? (unsigned char)place : 0;
        starts[buckets[i] + 1]++;
    }
    for (size_t b = 0; b < BUCKETS; b++) {
        ends[b] = starts[b];
        starts[b + 1] += starts[b];
    }
    for (size_t i = 0; i < count; i++)
        sorted[ends[buckets[i]]++] = values[i];
    for (size_t k = 0, b = 0; k < 2 * wanted; k++) {
        const size_t rank = (size_t)(probabilities[k / 2] * (double)(count - 1)) + k % 2;
        for (; b < BUCKETS && starts[b] <= rank; b++)
            if (ends[b] > rank)
                ih_sort(ends[b] - starts[b], sorted + starts[b]);
    }
}

void ih_quantiles(size_t count, const double *values, size_t wanted, const double *probabilities,
                  double *quantiles)
{
    IH_SCRATCH(scratch);
    double *sorted = ih_doubles(&scratch, count);
    sort_near(count, values, wanted, probabilities, sorted);
    for (size_t k = 0; k < wanted; k++)
        quantiles[k] = ih_quantile_of_sorted(count, sorted, probabilities[k]);
}

double ih_spaced(double first, double last, size_t count, size_t index)
{
    if (index == 0)
        return first;
    return index + 1 == count ? last : first + (last - first) * (double)index / (double)(count - 1);
}
