/* Independent draws from a linear-Gaussian posterior. One smoothness weight w may be unknown: in a
 * basis that makes both the penalty and the rest of the precision diagonal, the unknowns integrate
 * out in O(n) for each w, so w is drawn from its marginal on a fine grid and the rest given w. */
#include "samplers/methods/sampler.h"

#include "common/linalg.h"
#include "samplers/posterior/gaussian.h"

#include <math.h>

enum { CELLS = 2048, BLOCK = 64 };

typedef struct {
    const ih_target *target;
    size_t n;
    const ih_roughness *hierarchy; /* the factor whose weight is unknown, or NULL */
    double *basis;                 /* row k is direction k */
    double *shift;                 /* in that basis */
    double *stiff;                 /* the penalty's share of each direction's precision... */
    double reference;              /* ...when the weight has this value */
    double log_low, cell_width;
    double cumulative[CELLS];
} posterior;

static double precision(const posterior *self, size_t k, double weight)
{
    return 1 - self->stiff[k] + self->stiff[k] * weight / self->reference;
}

static double trace(const ih_quadratic *form)
{
    double sum = 0;
    for (size_t i = 0; i < form->n; i++)
        sum += form->precision[i * (form->n + 1)];
    return sum;
}

/* A singular precision can pass a factorisation by the luck of rounding. Some variance then comes
 * out near 1 / (precision x the machine's epsilon), and means nothing. */
static bool is_rounding(size_t n, const double *basis, const double *diagonal)
{
    double worst = 0;
    for (size_t i = 0; i < n; i++) {
        double variance = 0;
        for (size_t k = 0; k < n; k++)
            variance += basis[k * n + i] * basis[k * n + i];
        worst = fmax(worst, variance * diagonal[i]);
    }
    return worst > 1e13;
}

static bool diagonalise(posterior *self, ih_pool *pool)
{
    const size_t n = self->n;
    ih_quadratic form = ih_quadratic_zero(n, pool), penalty = ih_quadratic_zero(n, pool);
    ih_quadratic_add_likelihood(&form, self->target->linear);
    ih_quadratic_add_prior(&form, self->target->prior);
    self->stiff = ih_doubles(pool, n);
    self->shift = ih_doubles(pool, n);
    self->reference = 1;
    if (self->hierarchy) {
        self->reference = trace(&form) / (6 * (double)self->hierarchy->count);
        ih_quadratic_add_smoothness(&form, self->hierarchy, self->reference);
        ih_quadratic_add_smoothness(&penalty, self->hierarchy, self->reference);
    }
    double *diagonal = ih_doubles(pool, n);
    for (size_t i = 0; i < n; i++)
        diagonal[i] = form.precision[i * (n + 1)];
    if (self->hierarchy) {
        self->basis = penalty.precision;
        if (!ih_eigen(n, self->basis, form.precision, self->stiff))
            return false;
        /* The penalty leaves n - (count - 2) directions free: make that exact. */
        for (size_t k = 0; k < n; k++)
            self->stiff[k] = k + self->hierarchy->count < n + 2 ? 0 : fmin(1, fabs(self->stiff[k]));
    } else {
        self->basis = form.precision;
        if (!ih_cholesky(n, self->basis) || !ih_invert_lower(n, self->basis))
            return false;
    }
    ih_apply(n, n, self->basis, form.shift, self->shift);
    return !is_rounding(n, self->basis, diagonal);
}

/* The log posterior density of log w, up to a constant. */
static double weight_marginal(const posterior *self, double weight)
{
    /* [excerpt weight-marginal] */
    double sum = (ih_roughness_power(self->hierarchy) + 1) * log(weight) +
                 ih_prior_marginal_log_density(self->target->prior, self->n, weight);
    for (size_t k = 0; k < self->n; k++) {
        const double p = precision(self, k, weight);
        sum += (self->shift[k] * self->shift[k] / p - log(p)) / 2;
    }
    /* [end] */
    return sum;
}

static void tabulate_weight(posterior *self)
{
    const ih_coordinate *range = &self->target->prior->coordinates[self->n];
    self->log_low = log(range->low);
    self->cell_width = log(range->high / range->low) / CELLS;
    double highest = -INFINITY, sum = 0;
    for (size_t cell = 0; cell < CELLS; cell++) {
        const double weight = exp(self->log_low + ((double)cell + 0.5) * self->cell_width);
        self->cumulative[cell] = weight_marginal(self, weight);
        highest = fmax(highest, self->cumulative[cell]);
    }
    for (size_t cell = 0; cell < CELLS; cell++)
        self->cumulative[cell] = sum += exp(self->cumulative[cell] - highest);
}

static double draw_weight(const posterior *self, ih_random *random)
{
    const size_t cell = ih_random_pick(random, CELLS, self->cumulative);
    return exp(self->log_low + ((double)cell + ih_random_uniform(random)) * self->cell_width);
}

static void draw_chain(const posterior *self, uint64_t seed, size_t chain, ih_draws *draws)
{
    IH_SCRATCH(scratch);
    const size_t n = self->n;
    ih_evaluator evaluator = ih_evaluator_make(self->target, &scratch);
    ih_random random = ih_random_stream(seed, IH_STREAM_SAMPLER, 0, chain);
    double *amplitudes = ih_doubles(&scratch, BLOCK * n), *points = ih_doubles(&scratch, BLOCK * n);
    for (size_t first = 0; first < draws->length; first += BLOCK) {
        const size_t count = draws->length - first < BLOCK ? draws->length - first : BLOCK;
        for (size_t i = 0; i < count; i++) {
            double weight = 1;
            if (self->hierarchy)
                weight = ih_draws_row(draws, chain, first + i)[1 + n] = draw_weight(self, &random);
            for (size_t k = 0; k < n; k++) {
                const double p = precision(self, k, weight);
                amplitudes[i * n + k] = (self->shift[k] + sqrt(p) * ih_random_normal(&random)) / p;
            }
        }
        ih_multiply(count, n, n, amplitudes, IH_AS_IS, self->basis, IH_AS_IS, points);
        for (size_t i = 0; i < count; i++) {
            double *row = ih_draws_row(draws, chain, first + i);
            ih_add_scaled(n, 1, points + i * n, row + 1);
            row[0] = ih_evaluate(&evaluator, row + 1);
        }
    }
}

static int run(const ih_target *target, const ih_settings *settings, ih_draws *draws, ih_pool *pool,
               ih_error *error)
{
    IH_SCRATCH(scratch);
    const ih_prior *prior = target->prior;
    posterior self = {.target = target, .n = target->linear->unknowns};
    for (size_t r = 0; r < prior->roughness_count; r++)
        if (prior->roughness[r].weight == 0)
            self.hierarchy = &prior->roughness[r];
    if (!diagonalise(&self, &scratch))
        return ih_refuse_improper(error);
    if (self.hierarchy)
        tabulate_weight(&self);
    ih_draws_allocate(draws, settings->chains, 0, settings->draws, prior->dimension, pool);
#pragma omp parallel for num_threads(ih_settings_threads(settings, settings->chains))
    for (size_t chain = 0; chain < settings->chains; chain++)
        draw_chain(&self, settings->seed, chain, draws);
    return IH_OK;
}

static const char *objection(const ih_target *target, const ih_settings *settings)
{
    (void)settings;
    const ih_prior *prior = target->prior;
    if (!target->linear || target->linear->scaled)
        return "needs readings that are linear in the unknowns, and a known noise sd";
    bool gaussian = prior->dimension <= target->linear->unknowns + 1;
    for (size_t m = 0; m < prior->marginal_count; m++)
        gaussian &=
            prior->marginals[m].family ==
            (prior->marginals[m].index < target->linear->unknowns ? IH_NORMAL : IH_LOGUNIFORM);
    for (size_t r = 0; r < prior->roughness_count; r++)
        gaussian &= prior->roughness[r].penalty == IH_SMOOTHNESS;
    return gaussian ? NULL : "needs a prior made of normal and smooth factors only";
}

const ih_sampler ih_exact = {
    "exact", "independent draws in closed form; for linear models with Gaussian priors", objection,
    run};
