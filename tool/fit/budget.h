/* An uncertainty budget in the manner of the GUM (JCGM 100), from the posterior's draws alone.
 *
 * With Gaussian priors of precision P_j, and data of precision D, the covariance is
 * C = C (D + sum P_j) C. So an estimate y owes Cov(y, x_j)^2 P_j of its variance to input j, and
 * the rest to the noise; and it moves by Cov(y, x_j) P_j for each unit that x_j's stated value
 * does. This holds however much the data say about the inputs. */
#ifndef IH_BUDGET_H
#define IH_BUDGET_H

#include "common/pool.h"

#include <stdbool.h>

typedef struct {
    const char *name, *unit;
    const double *draws;
    double value, sd; /* as its prior states them; of the logarithm, if logarithmic */
    bool logarithmic;
    const char *family; /* the same pointer for those of one line of the case; may be NULL */
} ih_budget_input;

typedef struct {
    double sensitivity;  /* of the estimate to the input; NaN for the noise */
    double contribution; /* to the estimate's sd */
    double share;        /* of its variance; an estimate's shares add to 1 */
} ih_budget_term;

typedef struct {
    size_t input_count;
    const ih_budget_input *inputs;
    size_t draws;
    struct ih_budget_basis *plain, *logarithmic;
} ih_budget;

/* `effective` is the inputs' effective sample size. */
ih_budget ih_budget_make(size_t input_count, const ih_budget_input *inputs, size_t draws,
                         double effective, ih_pool *pool);
/* A term for each input, and then the noise's. */
ih_budget_term *ih_budget_split(const ih_budget *self, const double *estimate, ih_pool *pool);
/* An input's standard uncertainty, in its own unit. */
double ih_budget_input_sd(const ih_budget_input *self);

#endif
