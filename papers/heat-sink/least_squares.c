#include "papers/heat-sink/least_squares.h"

#include "common/linalg.h"

#include <math.h>
#include <string.h>

enum { STEP_LIMIT = 30 };

static bool linearise(best_fit *self, const ih_forward *forward)
{
    const size_t n = self->unknowns, m = self->readings;
    double *predicted = self->residuals;
    if (!forward->predict(forward->context, self->x, predicted) ||
        !ih_forward_derivatives(forward, self->x, predicted, self->sensitivities))
        return false;
    for (size_t i = 0; i < m; i++)
        self->residuals[i] = (forward->observed[i] - predicted[i]) / forward->sds[i];
    for (size_t i = 0; i < n * m; i++)
        self->sensitivities[i] /= forward->sds[i % m];
    ih_multiply(n, n, m, self->sensitivities, IH_AS_IS, self->sensitivities, IH_TRANSPOSED,
                self->information);
    return ih_cholesky(n, self->information);
}

/* The Gauss-Newton step for these residuals. Returns what it takes off their sum of squares. */
static double step_for(const best_fit *self, const double *residuals, double *step)
{
    ih_apply(self->unknowns, self->readings, self->sensitivities, residuals, step);
    ih_solve_lower(self->unknowns, self->information, IH_AS_IS, step);
    const double gain = ih_dot(self->unknowns, step, step);
    ih_solve_lower(self->unknowns, self->information, IH_TRANSPOSED, step);
    return gain;
}

static void find_sds(best_fit *self)
{
    for (size_t i = 0; i < self->unknowns; i++) {
        double column[MOST_UNKNOWNS] = {0};
        column[i] = 1;
        ih_solve_lower(self->unknowns, self->information, IH_AS_IS, column);
        self->sd[i] = sqrt(ih_dot(self->unknowns, column, column));
    }
}

best_fit fit_least_squares(ih_study *study, const ih_problem *problem, const double *readings)
{
    const size_t n = problem->dimension, m = problem->readings;
    best_fit self = {n, m, .residuals = ih_doubles(&study->pool, m),
                     .sensitivities = ih_doubles(&study->pool, n * m)};
    ih_posterior *posterior = NULL;
    IH_MUST(ih_posterior_make(&posterior, problem, readings, &study->pool, error));
    memcpy(self.x, problem->nominal, n * sizeof *self.x);
    for (size_t steps = 0; steps < STEP_LIMIT && linearise(&self, &posterior->forward); steps++) {
        double step[MOST_UNKNOWNS];
        /* Done when the step is under a twentieth of a posterior sd. */
        if (step_for(&self, self.residuals, step) < 0.05 * 0.05) {
            find_sds(&self);
            return self;
        }
        ih_add_scaled(n, 1, step, self.x);
    }
    IH_MUST(ih_fail(error, "%s: no best fit was found for %s", study->name, problem->source->path));
    return self;
}

double fit_chi_square(const best_fit *self, const double *noise)
{
    IH_SCRATCH(scratch);
    double *residuals = ih_doubles_copy(&scratch, self->residuals, self->readings);
    double step[MOST_UNKNOWNS];
    ih_add_scaled(self->readings, 1, noise, residuals);
    return ih_dot(self->readings, residuals, residuals) - step_for(self, residuals, step);
}
