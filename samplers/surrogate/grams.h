/* The columns' products with each other under the noise's precision: all that the likelihood needs
 * of them, so that an evaluation costs the same however long the log is. */
#ifndef IH_GRAMS_H
#define IH_GRAMS_H

#include "samplers/surrogate/columns.h"

typedef struct ih_grams ih_grams;

/* A group's products are laid out as the m columns with each other, then for each local input of
 * each of its sensors, that input with the m columns and with the sensor's local inputs. */
typedef struct {
    const double *products;
    double weight;       /* multiplies them */
    double log_constant; /* of the likelihood */
} ih_gram;

/* Without the lattice it is exact, and for one thread only. */
ih_grams *ih_grams_make(const ih_columns *columns, bool lattice, ih_pool *pool);
/* Releases the lattice's nodes. */
void ih_grams_free(ih_grams *self);
size_t ih_grams_work_size(const ih_grams *self);
/* False where the noise's parameters make no sense. */
bool ih_grams_at(ih_grams *self, size_t group, const double *x, double *work, ih_gram *gram);
/* The surrogate's log likelihood at x, where ih_columns_multipliers gave these. */
double ih_grams_log_likelihood(ih_grams *self, const double *x, const double *multipliers,
                               double *work);

/* The log likelihood of these residuals. With `refit`, each unknown sd of white noise is first set
 * to their rms. */
double ih_residuals_log_likelihood(const ih_structure *structure, const double *residuals,
                                   bool refit, double *x);

#endif
