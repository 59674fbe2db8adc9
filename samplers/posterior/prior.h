/* A prior is a product of factors: marginals on single coordinates, roughness penalties on the
 * nodes of a function, and the scatter of runs about a common value. Densities are known up to a
 * constant. */
#ifndef IH_PRIOR_H
#define IH_PRIOR_H

#include "common/pool.h"
#include "common/random.h"

#include <stdbool.h>

typedef enum { IH_UNIFORM, IH_LOGUNIFORM, IH_NORMAL, IH_LOGNORMAL } ih_family;

typedef struct {
    size_t index;
    ih_family family;
    double a, b; /* the bounds (uniform: b may be infinite), or the mean and sd (of the logarithm,
                    for IH_LOGNORMAL) */
} ih_marginal;

typedef enum {
    IH_TOTAL_VARIATION, /* w^(n-1) exp(-w sum |first differences|) */
    IH_SMOOTHNESS       /* w^((n-2)/2) exp(-w/2 sum (second differences)^2) */
} ih_penalty;

typedef struct {
    ih_penalty penalty;
    size_t first, count;
    double weight; /* 0 when the weight is itself the coordinate weight_index */
    size_t weight_index;
    double magnitude; /* of the function: only says where to start chains */
    bool logarithmic; /* the differences are those of the nodes' logarithms */
} ih_roughness;

/* Each of `count` coordinates is normal about the coordinate `common`, with the coordinate `sd`.
 * They have no other factor. */
typedef struct {
    size_t first, count, common, sd;
    bool logarithmic; /* their logarithms are, so the sd is relative */
} ih_scatter;

/* What the factors say about one coordinate. */
typedef struct {
    double low, high;
    bool logarithmic;      /* spans decades, so samplers step in its logarithm */
    double centre, spread; /* of the logarithm, if logarithmic */
    const ih_marginal *narrowest;
} ih_coordinate;

/* In itself, or in its logarithm. */
static inline bool ih_coordinate_is_gaussian(const ih_coordinate *self)
{
    return self->narrowest &&
           (self->narrowest->family == IH_NORMAL || self->narrowest->family == IH_LOGNORMAL);
}

typedef struct {
    size_t dimension;
    ih_marginal *marginals;
    size_t marginal_count;
    ih_roughness *roughness;
    size_t roughness_count;
    ih_coordinate *coordinates;
    /* Optional: cuts the prior down to where the model makes sense. Evidences are for the prior so
     * cut and renormalised. */
    bool (*allows)(const void *context, const double *x);
    const void *context;
    ih_scatter *scatters;
    size_t scatter_count;
} ih_prior;

/* Start from {0}, add the factors, then finish. */
void ih_prior_add_marginal(ih_prior *self, ih_marginal factor, ih_pool *pool);
void ih_prior_add_roughness(ih_prior *self, ih_roughness factor, ih_pool *pool);
void ih_prior_add_scatter(ih_prior *self, ih_scatter factor, ih_pool *pool);
void ih_prior_finish(ih_prior *self, size_t dimension, ih_pool *pool);

double ih_prior_log_density(const ih_prior *self, const double *x);
/* A draw from the marginals and scatters: an exact draw from the prior when it has no roughness
 * factor. False when the marginals hardly overlap, or next to nothing is allowed. */
bool ih_prior_draw(const ih_prior *self, ih_random *random, double *x);
/* Of one coordinate's marginals alone. */
double ih_prior_marginal_log_density(const ih_prior *self, size_t index, double value);

double ih_roughness_weight(const ih_roughness *self, const double *x);
/* The sum in the exponent, without the weight. */
double ih_roughness_sum(const ih_roughness *self, const double *x);
/* The power of the weight in the density. */
double ih_roughness_power(const ih_roughness *self);

#endif
