/* A test of the noise's model against a fit's own residuals, in the manner of Hausman (1978). */
#ifndef IH_CONTRAST_H
#define IH_CONTRAST_H

#include "samplers/surrogate/structure.h"

/* The residuals of a fit linearised at x, summed with a weight for each reading, over the sd that
 * this sum has under the noise at x. 0 where the model has no answer. */
double ih_contrast_score(const ih_structure *structure, const double *x, const double *weights);

#endif
