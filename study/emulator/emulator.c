/* Using an emulator; build.c makes one. */
#include "study/emulator/emulator.h"

#include "common/linalg.h"

#include <math.h>

static void whiten(const ih_emulator *self, const ih_polynomial *polynomial, const double *x,
                   double *w)
{
    double z[IH_POLYNOMIAL_INPUTS + 1];
    ih_to_free(self->forward.prior, x, z);
    ih_shape_whiten(&polynomial->frame, z, w);
}

double ih_emulator_distance(const ih_emulator *self, const double *x, double *w)
{
    if (self->fine.terms == 0)
        return INFINITY;
    whiten(self, &self->fine, x, w);
    return sqrt(ih_dot(self->forward.inputs, w, w));
}

const ih_polynomial *ih_emulator_expand(const ih_emulator *self, const double *x, double *terms)
{
    double w[IH_POLYNOMIAL_INPUTS];
    const ih_polynomial *polynomial =
        ih_emulator_distance(self, x, w) <= 1 ? &self->fine : &self->rough;
    if (polynomial == &self->rough)
        whiten(self, polynomial, x, w);
    ih_polynomial_expand(polynomial, w, terms);
    return polynomial;
}

void ih_emulator_predict(const ih_emulator *self, const double *x, double *readings)
{
    double terms[IH_POLYNOMIAL_TERMS];
    const ih_polynomial *polynomial = ih_emulator_expand(self, x, terms);
    ih_apply(polynomial->readings, polynomial->terms, polynomial->coefficients, terms, readings);
}

typedef struct {
    const ih_emulator *emulator;
    ih_linear_likelihood rough, fine;
} reduced;

static double log_likelihood(const void *context, const double *x, double *work)
{
    const reduced *self = context;
    const ih_forward *forward = &self->emulator->forward;
    double terms[IH_POLYNOMIAL_TERMS + 1];
    const ih_polynomial *polynomial = ih_emulator_expand(self->emulator, x, terms);
    terms[polynomial->terms] = self->emulator->scaled ? x[forward->inputs] : 1;
    const bool near = polynomial == &self->emulator->fine;
    return ih_linear_log_likelihood(near ? &self->fine : &self->rough, terms, work);
}

int ih_emulator_target(const ih_emulator *self, const double *observed, ih_target *target,
                       ih_pool *pool, ih_error *error)
{
    reduced *context = IH_NEW(pool, reduced, 1);
    context->emulator = self;
    const ih_polynomial *const polynomials[] = {&self->rough, &self->fine};
    ih_linear_likelihood *const likelihoods[] = {&context->rough, &context->fine};
    for (size_t i = 0; i < 2; i++) {
        if (polynomials[i]->terms == 0)
            continue;
        IH_TRY(ih_linear_likelihood_init(likelihoods[i], self->forward.readings,
                                         polynomials[i]->terms, polynomials[i]->coefficients,
                                         observed, self->forward.sds, pool, error));
        likelihoods[i]->scaled = true;
    }
    *target = (ih_target){self->forward.prior, log_likelihood, context, IH_POLYNOMIAL_TERMS};
    return IH_OK;
}

static double error_at(const ih_emulator *self, const double *x)
{
    IH_SCRATCH(scratch);
    const ih_forward *forward = &self->forward;
    double *exact = ih_doubles(&scratch, forward->readings);
    double *emulated = ih_doubles(&scratch, forward->readings), worst = 0;
    if (!forward->predict(forward->context, x, exact))
        return INFINITY;
    ih_emulator_predict(self, x, emulated);
    double squares = 0;
    for (size_t i = 0; i < forward->readings; i++) {
        const double error = isnan(forward->observed[i])
                                 ? 0
                                 : fabs(emulated[i] - exact[i]) / ih_forward_sd(forward, i, x);
        worst = fmax(worst, error);
        squares += error * error;
    }
    /* In a long log small errors add up; this keeps their effect under 0.3 posterior sds. */
    return fmax(worst, sqrt(squares) / 30);
}

double ih_emulator_error(const ih_emulator *self, const ih_draws *draws, size_t count,
                         size_t threads)
{
    const size_t total = ih_draws_count(draws);
    size_t furthest = 0;
    double w[IH_POLYNOMIAL_INPUTS], greatest = 0, worst = 0;
    for (size_t i = 0; i < total; i++) {
        const double distance = ih_emulator_distance(self, ih_draws_point(draws, i), w);
        furthest = distance > greatest ? i : furthest;
        greatest = fmax(greatest, distance);
    }
#pragma omp parallel for reduction(max : worst) num_threads((int)threads)
    for (size_t i = 0; i <= count; i++)
        worst = fmax(
            worst, error_at(self, ih_draws_point(draws, i < count ? i * total / count : furthest)));
    return worst;
}
