#include "tool/fit/budget.h"

#include "common/linalg.h"
#include "common/statistics.h"

#include <math.h>

/* The inputs in units of their priors' sds, and the principal axes of their covariance. */
typedef struct ih_budget_basis {
    double *scores;    /* inputs x draws, centred */
    double *axes;      /* a row for each */
    double *variances; /* along them; 1 where the data say nothing */
    double resolution; /* a variance this near to 1 is 1, for all that the draws can tell */
} basis;

static bool has_logarithm(const ih_budget_input *input, size_t draws)
{
    return input->logarithmic ||
           (input->sd < 0.2 * input->value && ih_minimum(draws, input->draws) > 0);
}

static void centre(size_t count, const double *values, bool logarithm, double unit, double *result)
{
    for (size_t k = 0; k < count; k++)
        result[k] = (logarithm ? log(values[k]) : values[k]) / unit;
    const double mean = ih_mean(count, result);
    for (size_t k = 0; k < count; k++)
        result[k] -= mean;
}

static basis *make_basis(const ih_budget *budget, bool logarithms, double effective, ih_pool *pool)
{
    const size_t n = budget->input_count, draws = budget->draws;
    basis *self = IH_NEW(pool, basis, 1);
    /* A sample covariance's eigenvalues stray by 2 sqrt(n / N) (Marchenko and Pastur). */
    *self = (basis){ih_doubles(pool, n * draws), ih_doubles(pool, n * n), ih_doubles(pool, n),
                    fmin(0.3, (2 * sqrt((double)n) + 2) / sqrt(effective))};
    for (size_t j = 0; j < n; j++) {
        const ih_budget_input *input = &budget->inputs[j];
        const bool relative = logarithms && !input->logarithmic && has_logarithm(input, draws);
        centre(draws, input->draws, relative || input->logarithmic,
               relative ? input->sd / input->value : input->sd, self->scores + j * draws);
    }
    ih_multiply(n, n, draws, self->scores, IH_AS_IS, self->scores, IH_TRANSPOSED, self->axes);
    for (size_t i = 0; i < n * n; i++)
        self->axes[i] /= (double)draws - 1;
    return ih_eigen(n, self->axes, NULL, self->variances) ? self : NULL;
}

ih_budget ih_budget_make(size_t input_count, const ih_budget_input *inputs, size_t draws,
                         double effective, ih_pool *pool)
{
    ih_budget self = {input_count, inputs, draws};
    bool logarithms = false;
    for (size_t j = 0; j < input_count; j++)
        logarithms |= has_logarithm(&inputs[j], draws);
    self.plain = input_count > 0 ? make_basis(&self, false, effective, pool) : NULL;
    self.logarithmic = logarithms ? make_basis(&self, true, effective, pool) : NULL;
    return self;
}

double ih_budget_input_sd(const ih_budget_input *self)
{
    return self->logarithmic ? exp(self->value) * self->sd : self->sd;
}

typedef struct {
    double *effects;    /* on the estimate, of one prior sd of each input */
    double noise;       /* a variance */
    double unexplained; /* the share of the variance that regression on the inputs leaves */
} division;

/* The noise's part is what regression leaves, plus its part in what the data say of the inputs.
 * Taking it as the total less the inputs' would bury a small one in Monte Carlo error. */
static division divide(const ih_budget *budget, const basis *inputs, const double *estimate,
                       bool logarithm, ih_pool *pool)
{
    const size_t n = budget->input_count, draws = budget->draws;
    double *y = ih_doubles(pool, draws), *products = ih_doubles(pool, n);
    centre(draws, estimate, logarithm, logarithm ? 1 / ih_mean(draws, estimate) : 1, y);
    const double total = ih_dot(draws, y, y) / ((double)draws - 1);
    division self = {ih_doubles(pool, n), 0, 1};
    if (inputs)
        ih_apply(n, draws, inputs->scores, y, products);
    for (size_t k = 0; inputs && k < n; k++) {
        const double *axis = inputs->axes + k * n, found = inputs->variances[k];
        if (!(found > 1e-12))
            continue;
        const double slope = ih_dot(n, axis, products) / ((double)draws - 1) / found;
        const double variance = found > 1 - inputs->resolution ? 1 : found;
        ih_add_scaled(n, slope * variance, axis, self.effects);
        self.noise += slope * slope * variance * (1 - variance);
        self.unexplained -= slope * slope * found / total;
    }
    self.noise += fmax(0, self.unexplained) * total;
    return self;
}

ih_budget_term *ih_budget_split(const ih_budget *self, const double *estimate, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const size_t n = self->input_count;
    division best = divide(self, self->plain, estimate, false, &scratch);
    /* Properties mostly go as powers of the inputs, whose curvature would pass for noise. */
    if (self->logarithmic && ih_minimum(self->draws, estimate) > 0) {
        const division powers = divide(self, self->logarithmic, estimate, true, &scratch);
        best = powers.unexplained < 0.9 * best.unexplained - 1e-9 ? powers : best;
    }
    const double total = best.noise + ih_dot(n, best.effects, best.effects);
    ih_budget_term *terms = IH_NEW(pool, ih_budget_term, n + 1);
    for (size_t j = 0; j < n; j++)
        terms[j] = (ih_budget_term){best.effects[j] / ih_budget_input_sd(&self->inputs[j]),
                                    fabs(best.effects[j]), pow(best.effects[j], 2) / total};
    terms[n] = (ih_budget_term){NAN, sqrt(best.noise), best.noise / total};
    return terms;
}
