/* A function of one variable: straight lines between knots, level beyond the ends. Two knots at
 * one place make a jump. */
#ifndef IH_PROFILE_H
#define IH_PROFILE_H

#include <stddef.h>

typedef struct {
    size_t count;
    const double *x; /* never descending */
    const double *y;
} ih_profile;

/* One straight stretch of a profile. */
typedef struct {
    double from, to;
    double first, last; /* the values at its two ends */
} ih_piece;

/* At a jump, the mean of the two sides. */
double ih_profile_at(const ih_profile *self, double x);
/* The straight stretch that starts at `from` and ends at the next knot, or at `limit` if sooner. */
ih_piece ih_profile_piece(const ih_profile *self, double from, double limit);
/* The exact mean over [from, to], from < to. */
double ih_profile_mean(const ih_profile *self, double from, double to);
/* The integral over the piece of its value times exp(-rate (to - x)), for rate >= 0. */
double ih_piece_decayed(const ih_piece *self, double rate);

#endif
