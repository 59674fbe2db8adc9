/* Elementary functions without calls or branches, so that a loop over them is vectorised. */
#ifndef IH_ELEMENTARY_H
#define IH_ELEMENTARY_H

#include "common/linalg.h"

#include <math.h>
#include <stdint.h>

/* Adding it to a double leaves the nearest integer in the low bits. */
#define IH_ROUNDER 0x1.8p52

/* (e^-z - 1 + z) / z^2 to rounding, for |z| < 0.35. */
IH_INLINE double ih_ramp_series(double z)
{
    static const double terms[] = {1.0 / 2,        1.0 / 6,         1.0 / 24,
                                   1.0 / 120,      1.0 / 720,       1.0 / 5040,
                                   1.0 / 40320,    1.0 / 362880,    1.0 / 3628800,
                                   1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800};
    const double square = z * z;
    double sum = 0;
    /* Four terms at a time, so that few steps wait for one another. */
#pragma GCC unroll 3
    for (size_t i = IH_LENGTH(terms); i > 0; i -= 4)
        sum = square * square * sum +
              (terms[i - 4] - z * terms[i - 3] + square * (terms[i - 2] - z * terms[i - 1]));
    return sum;
}

typedef union {
    double value;
    uint64_t bits;
} ih_double_bits;

/* `below` where the test is negative. GCC does not vectorise a branch on doubles. */
IH_INLINE double ih_by_sign(double test, double below, double otherwise)
{
    const uint64_t mask = -((ih_double_bits){test}.bits >> 63);
    return (ih_double_bits){.bits = (mask & (ih_double_bits){below}.bits) |
                                    (~mask & (ih_double_bits){otherwise}.bits)}
        .value;
}

IH_INLINE double ih_at_most(double value, double most)
{
    return ih_by_sign(value - most, value, most);
}

/* e^-z = 2^-n e^-r with r small, for z from 0 to 170. */
IH_INLINE double ih_exp_minus(double z)
{
    const ih_double_bits rounded = {z * M_LOG2E + IH_ROUNDER},
                         power = {.bits = (1023 - (rounded.bits & 255)) << 52};
    const double r = z - (rounded.value - IH_ROUNDER) * M_LN2;
    return (1 - r * (1 - r * ih_ramp_series(r))) * power.value;
}

/* erfc(x) to 1.5e-7 (Abramowitz and Stegun 7.1.26), and to 1 % of itself up to x = 5. */
IH_INLINE double ih_rough_erfc(double x)
{
    const double t = 1 / (1 + 0.3275911 * fabs(x)),
                 series =
                     0.254829592 +
                     t * (-0.284496736 + t * (1.421413741 + t * (-1.453152027 + t * 1.061405429))),
                 tail = t * series * ih_exp_minus(ih_at_most(x * x, 100));
    return ih_by_sign(x, 2 - tail, tail);
}

/* C's own complex type checks for infinities, which stops a loop from being vectorised. */
typedef struct {
    double re, im;
} ih_complex;

IH_INLINE ih_complex ih_plus(ih_complex a, ih_complex b)
{
    return (ih_complex){a.re + b.re, a.im + b.im};
}

IH_INLINE ih_complex ih_minus(ih_complex a, ih_complex b)
{
    return (ih_complex){a.re - b.re, a.im - b.im};
}

IH_INLINE ih_complex ih_scaled(double factor, ih_complex a)
{
    return (ih_complex){factor * a.re, factor * a.im};
}

IH_INLINE ih_complex ih_times(ih_complex a, ih_complex b)
{
    return (ih_complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

IH_INLINE ih_complex ih_conjugate(ih_complex a)
{
    return (ih_complex){a.re, -a.im};
}

IH_INLINE ih_complex ih_reciprocal(ih_complex a)
{
    return ih_scaled(1 / (a.re * a.re + a.im * a.im), ih_conjugate(a));
}

/* The principal root, for an imaginary part that is not negative. */
IH_INLINE ih_complex ih_root(ih_complex a)
{
    const double greater = sqrt((sqrt(a.re * a.re + a.im * a.im) + fabs(a.re)) / 2),
                 lesser = a.im / (2 * greater);
    return (ih_complex){ih_by_sign(a.re, lesser, greater), ih_by_sign(a.re, greater, lesser)};
}

/* e^(i x) = (-1)^n e^(i r) with |r| <= pi / 2, by Taylor's series; to 1e-13 + 1e-16 |x|. */
IH_INLINE ih_complex ih_phasor(double x)
{
    const ih_double_bits rounded = {x * M_1_PI + IH_ROUNDER},
                         sign = {.bits = UINT64_C(1023) << 52 | rounded.bits << 63};
    const double r = x - (rounded.value - IH_ROUNDER) * M_PI, square = r * r;
    double factorial = 6402373705728000, cosine = 1 / factorial, sine = cosine / 19; /* 18! */
#pragma GCC unroll 9
    for (int k = 16; k >= 0; k -= 2) {
        factorial /= (k + 2) * (k + 1);
        cosine = 1 / factorial - square * cosine;
        sine = 1 / (factorial * (k + 1)) - square * sine;
    }
    return (ih_complex){sign.value * cosine, sign.value * r * sine};
}

/* e^-z, for a real part that is not negative and an imaginary one above -1e9. Anything under e^-40
 * is returned as about that. */
IH_INLINE ih_complex ih_complex_exp_minus(ih_complex z)
{
    return ih_scaled(ih_exp_minus(ih_at_most(z.re, 40)), ih_phasor(-ih_at_most(z.im, 1e9)));
}

#endif
