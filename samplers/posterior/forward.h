/* A posterior seen as a model, its readings and their noise: what a method needs that works on the
 * residuals themselves, rather than on the likelihood alone. */
#ifndef IH_FORWARD_H
#define IH_FORWARD_H

#include "samplers/posterior/prior.h"

#define IH_NONE SIZE_MAX

typedef struct {
    const ih_prior *prior;
    size_t inputs; /* the first coordinates, which the readings depend on */
    size_t readings;
    /* False where the model has no answer. Called from several threads. */
    bool (*predict)(const void *context, const double *x, double *readings);
    const void *context;
    const double *observed; /* NaN where missing */
    const double *sds;
    /* Reading i has its sd multiplied by coordinate scales[i % period], unless that is IH_NONE.
     * With a period of 0, none has. */
    const size_t *scales;
    size_t period;
} ih_forward;

size_t ih_forward_scale(const ih_forward *self, size_t reading);
double ih_forward_sd(const ih_forward *self, size_t reading, const double *x);
/* Whether all readings share one unknown scale, or none. */
bool ih_forward_scales_alike(const ih_forward *self);
double ih_forward_log_likelihood(const ih_forward *self, const double *x, const double *predicted);
/* Row j of `rows` receives the derivatives of the readings by free coordinate j, at x, where the
 * model gives `predicted`. False where it has no answer on either side. */
bool ih_forward_derivatives(const ih_forward *self, const double *x, const double *predicted,
                            double *rows);

#endif
