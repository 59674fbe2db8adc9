#include "samplers/collapsed/warp.h"

#include "common/linalg.h"

enum { MOST_POINTS = 5 };

double ih_warp_undo(ih_warp self, double origin, double warped)
{
    if (self.power == 1)
        return warped;
    const double ratio =
        self.power == 0 ? exp(warped) : pow(fmax(1e-3, 1 + self.power * warped), 1 / self.power);
    return fmax(1e-6 * origin, (origin + self.shift) * ratio - self.shift);
}

/* How far the readings have come at each of the values, on their way from the first to the last. */
static bool find_shares(const ih_structure *structure, const double *origin, size_t j, size_t count,
                        const double *values, double *shares)
{
    IH_SCRATCH(scratch);
    const size_t m = structure->forward->readings;
    double *x = ih_doubles_copy(&scratch, origin, structure->forward->prior->dimension);
    double *readings = ih_doubles(&scratch, count * m), *last = readings + (count - 1) * m;
    for (size_t i = 0; i < count; i++) {
        x[j] = values[i];
        if (!ih_structure_predict(structure, x, readings + i * m))
            return false;
        if (i > 0)
            ih_add_scaled(m, -1, readings, readings + i * m);
    }
    for (size_t i = 1; i < count; i++)
        shares[i] = ih_dot(m, readings + i * m, last) / ih_dot(m, last, last);
    return true;
}

static double misfit(ih_warp warp, const double *values, const double *shares)
{
    const double first = ih_warp_apply(warp, *values, *values),
                 span = ih_warp_apply(warp, *values, values[MOST_POINTS - 1]) - first;
    double squares = 0;
    for (size_t i = 1; i < MOST_POINTS; i++)
        squares += pow((ih_warp_apply(warp, *values, values[i]) - first) / span - shares[i], 2);
    return squares;
}

ih_warp ih_warp_find(const ih_structure *structure, const double *x, size_t j, double low,
                     double high)
{
    if (!structure->logarithmic[j])
        return (ih_warp){1};
    const size_t count = high > 4 * low ? MOST_POINTS : 3;
    double values[MOST_POINTS], shares[MOST_POINTS];
    for (size_t i = 0; i < count; i++)
        values[i] = low * pow(high / low, (double)i / (double)(count - 1));
    if (high < 1.2 * low || !find_shares(structure, x, j, count, values, shares))
        return (ih_warp){0};
    /* For x^p the geometric middle lies at the share 1 / (1 + (high / low)^(p / 2)). */
    const double middle = values[count / 2], share = fmin(1 - 1e-9, fmax(1e-9, shares[count / 2])),
                 power = 2 * log(1 / share - 1) / log(high / low);
    /* Only a wide range is worth giving up the straight ridges of logarithms for. */
    if (high < 2 * low && fabs(power) < 0.75)
        return (ih_warp){0};
    const ih_warp plain = {round(2 * fmin(1, fmax(-1, power))) / 2};
    /* For 1 / (x + c) that share is even * (high + c) / (middle + c). */
    const double even = (middle - low) / (high - low);
    const ih_warp shifted = {-1, (even * high - share * middle) / (share - even)};
    return count == MOST_POINTS && shifted.shift > 0 && shifted.shift < 10 * high &&
                   misfit(shifted, values, shares) < misfit(plain, values, shares)
               ? shifted
               : plain;
}
