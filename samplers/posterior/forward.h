/* A posterior seen as a model, its readings and their noise: what a method needs that works on the
 * residuals themselves, rather than on the likelihood alone. */
#ifndef IH_FORWARD_H
#define IH_FORWARD_H

#include "samplers/posterior/prior.h"
#include "samplers/posterior/slow.h"

/* How one input acts on the readings. */
typedef struct {
    bool linear; /* they are affine in all such inputs together, given the others */
    bool place;  /* it says where a sensor is, and a body's symmetry may give it several modes */

    /* An offset or a drift adds itself times `column`, a number for each row, to this one sensor.
     */
    size_t sensor;
    const double *column; /* NULL for any other input */
    bool not_negative;    /* whatever its prior says, the model has no answer below 0 */
    bool later_node;      /* of the same function as the input before */
} ih_effect;

struct ih_target;

typedef struct ih_forward {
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
    /* The rest need the period to be the number of sensors. Each may be NULL. */
    const ih_slow_noise *slow;
    const ih_effect *effects; /* of each input */
    const double *guess;      /* of each coordinate, or NaN */
    /* Predicts at `count` points, of which the others lie a hair from the first, or differ from it
     * in linear inputs alone. Their differences are smooth, even if the model's steps adapt. */
    bool (*predict_near)(const void *context, size_t count, const double *points, double *readings);
    /* Of a model that is dear and noisy: the relative step that its differences need; else 0. */
    double difference_step;
    /* The same posterior with a solver that is finer about x, or NULL if there is none. */
    const struct ih_target *(*refined)(const struct ih_forward *self, const double *x,
                                       ih_pool *pool);
} ih_forward;

size_t ih_forward_scale(const ih_forward *self, size_t reading);
double ih_forward_sd(const ih_forward *self, size_t reading, const double *x);
/* Whether all readings share one unknown scale, or none. */
bool ih_forward_scales_alike(const ih_forward *self);
/* With white noise it leaves out the sum of the logarithms of `sds`, which is constant. */
double ih_forward_log_likelihood(const ih_forward *self, const double *x, const double *predicted);
/* For that sensor's noise at x, in units of `scale`. */
ih_filter ih_forward_filter(const ih_forward *self, size_t sensor, const double *x, double scale);
/* What that filter passes before a row. White noise has no memory, so any gap will do for it. */
static inline double ih_forward_gap(const ih_forward *self, size_t row)
{
    return self->slow ? self->slow->gaps[row] : 1;
}
/* Whitens a matrix with a row for each reading, as the noise at x asks; rows of missing readings
 * stay as they are. Returns the log determinant of the noise's covariance. */
double ih_forward_whiten(const ih_forward *self, const double *x, size_t width, double *rows);
/* The sum of the squares of those values, once whitened, over the readings that are not missing. */
double ih_forward_squares(const ih_forward *self, const double *x, const double *values);
/* Row j of `rows` receives the derivatives of the readings by free coordinate j, at x, where the
 * model gives `predicted`. False where it has no answer on either side. */
bool ih_forward_derivatives(const ih_forward *self, const double *x, const double *predicted,
                            double *rows);

#endif
