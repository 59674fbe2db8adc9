/* The readings, less the observed ones, as a sum of fixed columns:
 *     sum over t of term_t(sampled inputs) (column_0t + sum over l of step_l column_lt),
 * plus the offsets and drifts. The steps are those of the collapsed inputs from the origin. With no
 * sampled input there is one term, and this is the model's linearisation. */
#ifndef IH_COLUMNS_H
#define IH_COLUMNS_H

#include "samplers/collapsed/warp.h"
#include "samplers/emulator/polynomial.h"

typedef struct {
    const ih_structure *structure;
    double *origin;
    const size_t *collapsed, *sampled; /* the shared inputs, split in two */
    size_t collapsed_count, sampled_count;
    ih_polynomial polynomial; /* its terms, in the sampled inputs' warps */
    ih_warp *warps;
    double reach; /* how far from its centre it may be used, in its frame's sds */
    size_t terms;
    double *values; /* column l * terms + t, one after another */
} ih_columns;

static inline size_t ih_columns_count(const ih_columns *self)
{
    return (1 + self->collapsed_count) * self->terms;
}

/* A linearisation in the first `count` shared inputs, with room for all of them. Not yet filled. */
ih_columns ih_columns_make(const ih_structure *structure, const double *x, size_t count,
                           ih_pool *pool);
/* Fills columns `first` to the last of a linearisation. False where the model has no answer. */
bool ih_columns_fill(ih_columns *self, size_t first);
/* Solves at x for column 0, if `first` is 0, and for the collapsed inputs' columns from `first` on.
 * Column l goes to values + l * stride. */
bool ih_columns_solve(const ih_columns *self, const double *x, size_t first, size_t stride,
                      double *values);
/* Moves a linearisation's origin to x, without solving: exact where only linear inputs differ. */
void ih_columns_move(ih_columns *self, const double *x);

/* Fits a polynomial in the nonlinear inputs round these draws, to `sets` points for each of its
 * terms. False where the model has no answer. */
bool ih_columns_interpolate(ih_columns *self, const ih_structure *structure, size_t degree,
                            size_t sets, const ih_draws *draws, ih_pool *pool);
/* Fills the terms at x, and returns its distance from the polynomial's centre, over the reach.
 * `work` holds twice the sampled inputs. */
double ih_columns_terms(const ih_columns *self, const double *x, double *work, double *terms);

/* Adds what the local inputs at x add to those at the origin. */
void ih_columns_add_locals(const ih_columns *self, const double *x, double *readings);
/* The readings at x, less the observed ones. False beyond the polynomial's reach. */
bool ih_columns_residuals(const ih_columns *self, const double *x, double *residuals);
/* The mean and sd of each reading over these draws. */
void ih_columns_describe(const ih_columns *self, const ih_draws *draws, double *means, double *sds);

#endif
