#include "papers/heat-sink/emulation.h"

#include "common/linalg.h"
#include "common/statistics.h"
#include "common/text.h"
#include "models/heat_sink/keys.h"

#include <math.h>
#include <string.h>

enum { TEST_EVERY = 10 };

/* Cuts the polynomial's own coefficients down to their principal components. */
static compression compress(ih_polynomial *polynomial, double sd, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const size_t m = polynomial->readings, terms = polynomial->terms;
    double *varying = ih_doubles(&scratch, m * terms), *gram = ih_doubles(&scratch, terms * terms);
    double *squares = ih_doubles(&scratch, terms);
    for (size_t i = 0; i < m; i++)
        for (size_t t = 1; t < terms; t++)
            varying[i * terms + t] = polynomial->coefficients[i * terms + t] / sd;
    ih_multiply(terms, terms, m, varying, IH_TRANSPOSED, varying, IH_AS_IS, gram);
    if (!ih_eigen(terms, gram, NULL, squares))
        IH_MUST(ih_fail(error, "the emulator's principal components could not be found"));
    const compression self = {polynomial, ih_doubles(pool, PATTERNS * m),
                              ih_doubles(pool, terms * PATTERNS)};
    /* Components weaker than this are lost in the rounding of the Gram matrix. */
    const double weakest = 1e-11 * squares[terms - 1];
    for (size_t p = 0, k = terms - 1; p < PATTERNS && k > 0 && squares[k] > weakest; p++, k--) {
        double *pattern = self.patterns + p * m;
        ih_apply(m, terms, varying, gram + k * terms, pattern);
        for (size_t i = 0; i < m; i++)
            pattern[i] /= sqrt(squares[k]);
        for (size_t t = 0; t < terms; t++)
            self.amplitudes[t * PATTERNS + p] = sqrt(squares[k]) * gram[k * terms + t];
    }
    ih_multiply(m, terms, PATTERNS, self.patterns, IH_TRANSPOSED, self.amplitudes, IH_TRANSPOSED,
                varying);
    for (size_t i = 0; i < m; i++)
        for (size_t t = 1; t < terms; t++)
            polynomial->coefficients[i * terms + t] = sd * varying[i * terms + t];
    return self;
}

ih_heat_sink emulation_plate(const emulation *self, const double *x)
{
    ih_heat_sink plate = self->plate;
    for (size_t i = 0; i + 1 < self->prior.dimension; i++)
        for (size_t term = 0; term < IH_HEAT_SINK_TERMS; term++)
            plate.h_i[term] += x[i] * self->per_unknown[i][term];
    return plate;
}

static bool h_i_is_positive(const void *context, const double *x)
{
    const ih_heat_sink plate = emulation_plate(context, x);
    double range[2];
    ih_heat_sink_h_i_range(&plate, range);
    return range[0] > 0;
}

/* A reading may change the case in ways that the short cuts here do not allow for. */
static bool is_supported(const ih_problem *problem)
{
    static const char *const backwards[] = {"h_e", "h_i", "h_i1", "h_i2"};
    const size_t n = problem->dimension;
    bool supported = n >= 2 && n <= IH_LENGTH(backwards);
    for (size_t i = 0; supported && i < n; i++)
        supported = ih_same(problem->names[n - 1 - i], backwards[i]) &&
                    !problem->prior.coordinates[i].logarithmic;
    for (size_t s = 0; s < problem->layout.sensors; s++)
        supported &=
            !problem->sensors[s].relative && problem->sensors[s].sd == problem->sensors->sd;
    return supported;
}

static void learn_coefficients(emulation *self)
{
    const size_t count = self->problem->dimension - 1;
    const double unit = ih_problem_number(self->problem, "h_i_length");
    self->plate = ih_heat_sink_of(&self->problem->inversion);
    memset(self->plate.h_i, 0, sizeof self->plate.h_i);
    for (size_t power = 0; power < count; power++)
        self->per_unknown[count - 1 - power][power] = pow(unit, -(double)power);
}

const emulation *emulation_make(ih_study *study, const ih_problem *problem,
                                const ih_forward *forward)
{
    if (!is_supported(problem))
        IH_MUST(ih_refuse(error, problem->source->path,
                          "this study needs one sigma in K, and uniform or normal priors on h_i's "
                          "coefficients, highest first, and then h_e"));
    emulation *self = IH_NEW(&study->pool, emulation, 1);
    *self = (emulation){problem, problem->prior};
    self->prior.allows = h_i_is_positive;
    self->prior.context = self;
    learn_coefficients(self);
    if (ih_study_without_data(study))
        return self;
    self->emulator = ih_wide_emulator(forward, &problem->settings, study->name, &study->pool);
    self->rough = compress(&self->emulator->rough, problem->sensors[0].sd, &study->pool);
    self->fine = compress(&self->emulator->fine, problem->sensors[0].sd, &study->pool);
    return self;
}

/* The readings less the constant term, in noise sds: along each pattern, and the square of the
 * rest. */
typedef struct {
    const compression *model;
    double measured[PATTERNS], remainder;
} projection;

typedef struct {
    projection rough, fine;
} likelihood;

static projection project(const compression *model, const double *readings, double sd)
{
    IH_SCRATCH(scratch);
    const ih_polynomial *polynomial = model->polynomial;
    const size_t m = polynomial->readings;
    double *rest = ih_doubles(&scratch, m);
    for (size_t i = 0; i < m; i++)
        rest[i] = (readings[i] - polynomial->coefficients[i * polynomial->terms]) / sd;
    projection self = {model};
    ih_apply(PATTERNS, m, model->patterns, rest, self.measured);
    self.remainder = ih_dot(m, rest, rest) - ih_dot(PATTERNS, self.measured, self.measured);
    return self;
}

/* At the polynomial's white coordinates w. Each term is used as soon as it is made. */
IH_VECTORISED static double chi_square(const projection *data, const double *w, double *terms)
{
    const ih_polynomial *polynomial = data->model->polynomial;
    double misfit[PATTERNS], sum = data->remainder;
    memcpy(misfit, data->measured, sizeof misfit);
    terms[0] = 1;
    for (size_t t = 1; t < polynomial->terms; t++) {
        const double term = terms[t] = terms[polynomial->parent[t]] * w[polynomial->variable[t]];
        const double *amplitudes = data->model->amplitudes + t * PATTERNS;
#pragma GCC unroll 16
        for (size_t p = 0; p < PATTERNS; p++)
            misfit[p] -= term * amplitudes[p];
    }
#pragma omp simd reduction(+ : sum)
    for (size_t p = 0; p < PATTERNS; p++)
        sum += misfit[p] * misfit[p];
    return sum;
}

/* Up to a constant. No prior is logarithmic, so the unknowns are their own free coordinates. */
static double log_likelihood(const void *context, const double *x, double *work)
{
    const likelihood *self = context;
    const ih_shape *ball = &self->fine.model->polynomial->frame;
    double w[IH_POLYNOMIAL_INPUTS], squares = 0;
    ih_shape_whiten(ball, x, w);
    for (size_t i = 0; i < ball->dimension; i++)
        squares += w[i] * w[i];
    if (squares <= 1)
        return -chi_square(&self->fine, w, work) / 2;
    ih_shape_whiten(&self->rough.model->polynomial->frame, x, w);
    return -chi_square(&self->rough, w, work) / 2;
}

void emulation_aim(const emulation *self, ih_trial *trial, const double *readings)
{
    if (!self->emulator)
        return;
    const double sd = self->problem->sensors[0].sd;
    likelihood *context = IH_NEW(&trial->pool, likelihood, 1);
    *context =
        (likelihood){project(&self->rough, readings, sd), project(&self->fine, readings, sd)};
    trial->target = (ih_target){&self->prior, log_likelihood, context, IH_POLYNOMIAL_TERMS};
}

void emulation_test(const emulation *self, ih_trial *trial, const ih_draws *draws)
{
    const bool due = self->emulator && trial->index % TEST_EVERY == 0;
    ih_trial_record(trial, "emulator-error", IH_RANKED,
                    due ? ih_emulator_error(self->emulator, draws, 1, 1) : 0);
}

void emulation_check(const emulation *self, ih_study *study)
{
    const ih_result *errors = ih_study_result(study, "emulator-error");
    const double worst = ih_maximum(errors->count, errors->values);
    /* A check binds the main reading alone, and a poor emulator would spoil any of them. */
    if (self->emulator && !(worst < 3 * IH_EMULATOR_TOLERANCE))
        IH_MUST(ih_fail(error, "%s: the emulator is off by %g noise sds", study->name, worst));
    ih_study_check(study, "emulated-well", worst < IH_EMULATOR_TOLERANCE);
}
