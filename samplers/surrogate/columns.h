/* The surrogate's readings, less the observed ones, as a sum of fixed columns:
 *     sum over t of a_0t column_0t + sum over l of step_l (sum over t of a_lt column_lt),
 * plus the offsets and drifts. The steps are those of the collapsed inputs from the origin, and the
 * columns of one l are a block. The amplitudes a are kriged from the other inputs. Where all inputs
 * are collapsed, each block has one column with an amplitude of 1: that is the linearisation. */
#ifndef IH_COLUMNS_H
#define IH_COLUMNS_H

#include "samplers/surrogate/kriging.h"
#include "samplers/surrogate/structure.h"

typedef struct {
    const ih_structure *structure;
    double *origin;
    size_t collapsed_count; /* the first of the structure's shared inputs */
    double *values;         /* one column after another */
    const ih_kriging *kriging;
    const size_t *starts; /* the first column of each block, and then their count */
} ih_columns;

static inline size_t ih_block_start(const ih_columns *self, size_t block)
{
    return self->kriging ? self->starts[block] : block;
}

static inline size_t ih_columns_count(const ih_columns *self)
{
    return ih_block_start(self, 1 + self->collapsed_count);
}

static inline size_t ih_columns_work_size(const ih_columns *self)
{
    return self->kriging ? self->kriging->count + 2 * self->kriging->kernel.inputs : 0;
}

/* A linearisation in the first `count` shared inputs, with room for all of them. Not yet filled. */
ih_columns ih_columns_make(const ih_structure *structure, const double *x, size_t count,
                           ih_pool *pool);
/* Fills columns `first` to the last of a linearisation. False where the model has no answer. */
bool ih_columns_fill(ih_columns *self, size_t first);
/* The same for a linearisation at x, into `values`. */
bool ih_columns_solve(const ih_columns *self, const double *x, size_t first, double *values);
/* Moves a linearisation's origin to x, without solving: exact where only linear inputs differ. */
void ih_columns_move(ih_columns *self, const double *x);

/* The steps of the nonlinear inputs from the origin, in their natural units. */
void ih_columns_inputs(const ih_columns *self, const double *x, double *u);
void ih_columns_amplitudes(const ih_columns *self, const double *x, double *work,
                           double *amplitudes);
/* What multiplies each column at x, and then the steps of the local inputs. */
void ih_columns_multipliers(const ih_columns *self, const double *x, double *work, double *row);
/* The mean and sd of each reading over these draws. */
void ih_columns_describe(const ih_columns *self, const ih_draws *draws, double *means, double *sds);

#endif
