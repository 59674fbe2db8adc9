#include "samplers/surrogate/contrast.h"

#include "common/linalg.h"
#include "samplers/surrogate/conditional.h"

/* The noise's covariance times the weights. */
static double *spread(const ih_structure *structure, const double *x, const double *weights,
                      ih_pool *pool)
{
    const ih_forward *forward = structure->forward;
    double *product = ih_doubles(pool, forward->readings);
    for (size_t i = 0; i < forward->readings; i++)
        product[i] = pow(ih_forward_sd(forward, i, x), 2) * weights[i];
    for (size_t s = 0; forward->slow && s < structure->sensors; s++) {
        const ih_slow_part *part = &forward->slow->parts[s];
        const ih_process process =
            ih_process_make(forward->slow, part->power_law, ih_parameter_at(part->sd, x),
                            ih_parameter_at(part->shape, x));
        ih_process_add_covariance(&process, forward->slow->gaps, structure->rows,
                                  structure->sensors, weights + s, product + s);
    }
    return product;
}

static double linearised_density(const ih_columns *columns)
{
    IH_SCRATCH(scratch);
    const ih_surrogate surrogate = ih_surrogate_make(columns, false, &scratch);
    ih_conditional conditional = ih_conditional_make(&surrogate, &scratch);
    return ih_conditional_factor(&conditional, columns->origin);
}

/* With t times covariance * weights added to the residuals, the log density with the inputs
 * integrated out is a parabola in t. Its slope is the sum, and its curvature the sum's variance. */
double ih_contrast_score(const ih_structure *structure, const double *x, const double *weights)
{
    IH_SCRATCH(scratch);
    const size_t readings = structure->forward->readings;
    ih_columns columns = ih_columns_make(structure, x, structure->shared_count, &scratch);
    if (!ih_columns_fill(&columns, 0))
        return 0;
    const double *shift = spread(structure, x, weights, &scratch);
    const double step = 1 / sqrt(ih_dot(readings, weights, shift));
    double densities[3];
    for (size_t i = 0; i < IH_LENGTH(densities); i++) {
        ih_add_scaled(readings, i == 0 ? -step : step, shift, columns.values);
        densities[i] = linearised_density(&columns);
    }
    const double variance = 2 * densities[1] - densities[0] - densities[2];
    return variance > 0 ? (densities[2] - densities[0]) / 2 / sqrt(variance) : 0;
}
