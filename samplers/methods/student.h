/* An independence proposal: a mixture of Student-t densities, in coordinates that are already
 * white. Its parts follow the skews and plateaus that a transport map leaves. */
#ifndef IH_STUDENT_H
#define IH_STUDENT_H

#include "common/random.h"
#include "samplers/methods/shape.h"
#include "samplers/tuning.h"

/* The first part is the standard density, which keeps the tails covered. */
typedef struct {
    size_t dimension, count;
    ih_shape parts[IH_STUDENT_PARTS];
    double cumulative[IH_STUDENT_PARTS], heights[IH_STUDENT_PARTS];
    double log_constant; /* of the standard density */
} ih_student_mixture;

/* With the first part alone. */
ih_student_mixture ih_student_mixture_make(size_t dimension, ih_pool *pool);
/* Fits as many other parts as these points warrant, by expectation-maximisation. */
void ih_student_mixture_fit(ih_student_mixture *self, size_t count, const double *all,
                            ih_random *random);
/* `work` holds one point, here and in the next. */
void ih_student_mixture_draw(const ih_student_mixture *self, ih_random *random, double *work,
                             double *point);
double ih_student_mixture_log_density(const ih_student_mixture *self, const double *point,
                                      double *work);

/* A step that leaves the standard density as it is (Grumitt et al. 2024), and of which 1 would be
 * an independent draw. Returns the log of its Hastings ratio. */
double ih_student_crank_nicolson(const ih_student_mixture *self, const double *from, double step,
                                 ih_random *random, double *to);

#endif
