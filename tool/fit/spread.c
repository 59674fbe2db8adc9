/* The sampler holds the facts and faults b at b0. The whole posterior is the integral of
 * p(x | b) p(b) over their own, and a change of b moves the first factor along a straight line. So
 * each draw of x is paired with one of b, and moved by that much. */
#include "tool/fit/fit.h"

#include "common/address_space.h"
#include "common/linalg.h"
#include "common/statistics.h"
#include "tool/faults/priors.h"
#include "tool/faults/settling.h"
#include "tool/faults/weighing.h"
#include "tool/problem/facts.h"
#include "tool/problem/slow_noise.h"

#include <math.h>
#include <string.h>

/* Of the draws that the model may refuse about each centre. Eight find the allowed side nine times
 * in ten if that holds a quarter of the mass. */
enum { REFUSALS = 8 };

/* Of the explanations' weight. The unlikely rest would move a few draws further than a straight
 * line can be trusted, and those few would then decide every sd. */
static const double drawn_share = 0.99;

/* In the sds of a prior's logarithm. A lognormal has a thousandth of its mass further down. */
static const double prior_reach = 3;

typedef struct {
    const ih_fit *fit;
    const ih_weighing *weighing;
    const ih_problem *problem; /* with the facts */
    ih_problem *spare;
    double *held_steps;
    const double *powers; /* see ih_fit_linear_powers */
    const ih_reduction *
        *of_mode; /* by draw: its own mode's linearisation; NULL in the centre's mode */
    ih_pool *pool;
} mover;

typedef struct {
    ih_draws draws;
    double *quantities; /* derived, a row of draws for each */
    size_t quantity_count, accepted;
} moved_draws;

/* A positive unknown's shift is of its Box-Cox transform, (x^power - 1) / power. That is mirrored
 * where a lognormal prior runs out, or else at zero, since the readings say nothing down there. */
static double shifted(const mover *self, size_t j, double value, double shift)
{
    const double power = self->powers[j];
    if (!self->weighing->logarithmic[j])
        return value + shift;
    if (!(power > 0))
        return value * exp(shift);
    const ih_coordinate *prior = &self->problem->prior.coordinates[j];
    const double edge = prior->logarithmic ? exp(prior->centre - prior_reach * prior->spread) : 0,
                 mirror = pow(fmin(edge, value / M_E), power);
    return pow(mirror + fabs(pow(value, power) + power * shift - mirror), 1 / power);
}

/* Mirrored at the prior's bounds, or at zero where the model has no answer below it. */
static double within_bounds(const mover *self, size_t j, double value)
{
    const ih_coordinate *range = &self->problem->prior.coordinates[j];
    const double low = self->fit->posterior->forward.effects[j].not_negative ? fmax(0, range->low)
                                                                             : range->low,
                 bound = value < low ? low : range->high;
    if (value >= low && value <= range->high)
        return value;
    value = self->weighing->logarithmic[j] && bound > 0 ? bound * bound / value : 2 * bound - value;
    return fmin(range->high, fmax(low, value));
}

static void move_by(const mover *self, const double *from, const double *shifts,
                    const double *coefficients, double share, double *x)
{
    const ih_weighing *weighing = self->weighing;
    const ih_problem *sampled = self->fit->problem;
    memcpy(x, from, sampled->dimension * sizeof *x);
    for (size_t j = 0; j < sampled->model_dimension; j++)
        x[j] = within_bounds(self, j, shifted(self, j, from[j], share * shifts[j]));
    for (size_t s = 0; s < sampled->prior.scatter_count; s++) {
        const ih_scatter *runs = &sampled->prior.scatters[s];
        double mean = 0;
        for (size_t j = runs->first; j < runs->first + runs->count; j++)
            mean +=
                (runs->logarithmic ? log(x[j] / from[j]) : x[j] - from[j]) / (double)runs->count;
        x[runs->common] = runs->logarithmic ? x[runs->common] * exp(mean) : x[runs->common] + mean;
    }
    for (size_t f = 0; f < sampled->fact_count; f++) {
        const double held = weighing->coefficients[f];
        x[sampled->dimension + f] =
            sampled->facts[f].value +
            sampled->facts[f].sd * (held + share * (coefficients[f] - held));
    }
}

/* Whether the model accepts the moved draw. Its quantities are kept, since finding them later would
 * set the model up once more. */
static bool is_accepted(const mover *self, size_t draw, const double *x, moved_draws *to)
{
    IH_SCRATCH(scratch);
    const size_t count = ih_draws_count(&to->draws);
    ih_derived derived;
    ih_error unused;
    if (ih_problem_check_and_derive(self->problem, x, self->spare, &derived, &scratch, &unused) !=
        IH_OK)
        return false;
    if (!to->quantities) {
        to->quantity_count = derived.quantity_count;
        to->quantities = ih_doubles(self->pool, derived.quantity_count * count);
    }
    for (size_t q = 0; q < to->quantity_count && q < derived.quantity_count; q++)
        to->quantities[q * count + draw] = derived.quantities[q].value;
    to->accepted++;
    return true;
}

/* Goes that share of the way to these coefficients. Returns whether the model accepts the point. */
static bool try_move(const mover *self, size_t draw, const ih_reduction *reduction,
                     const double *coefficients, double share, moved_draws *to)
{
    IH_SCRATCH(scratch);
    const ih_weighing *weighing = self->weighing;
    const double *held_x = weighing->reductions[weighing->smoothing].x;
    double *shifts = ih_doubles(&scratch, reduction->inputs);
    const double *held_steps = self->held_steps;
    if (self->of_mode[draw]) {
        double *own_steps = ih_doubles(&scratch, reduction->inputs);
        reduction = self->of_mode[draw];
        ih_reduction_steps(reduction, weighing->coefficients, own_steps);
        held_steps = own_steps;
        held_x = reduction->x;
    }
    ih_reduction_steps(reduction, coefficients, shifts);
    for (size_t j = 0; j < reduction->inputs; j++) {
        shifts[j] += (weighing->logarithmic[j] ? log(reduction->x[j] / held_x[j])
                                               : reduction->x[j] - held_x[j]) -
                     held_steps[j];
        shifts[j] *= self->powers[j] > 0 ? pow(held_x[j], self->powers[j]) : 1;
    }
    const ih_draws *draws = &to->draws;
    double *x = ih_draws_row(draws, draw / draws->length, draws->burn + draw % draws->length) + 1;
    move_by(self, ih_draws_point(&self->fit->draws, draw), shifts, coefficients, share, x);
    return is_accepted(self, draw, x, to);
}

/* The sampler's draws, with the facts as they were held. */
static ih_draws widened_copy(const mover *self)
{
    const ih_draws *given = &self->fit->draws;
    const ih_problem *problem = self->problem;
    ih_draws copy = *given;
    const size_t rows = given->chains * (given->burn + given->length);
    copy.width = 1 + problem->dimension;
    copy.values = ih_doubles(self->pool, rows * copy.width);
    for (size_t row = 0; row < rows; row++) {
        double *values = memcpy(copy.values + row * copy.width, given->values + row * given->width,
                                given->width * sizeof *values);
        for (size_t f = 0; f < problem->fact_count; f++)
            values[given->width + f] =
                problem->facts[f].value + problem->facts[f].sd * self->weighing->coefficients[f];
    }
    return copy;
}

static void add_sizes(const ih_catalogue *catalogue, const uint8_t *levels,
                      const double *coefficients, ih_fault_size *sizes)
{
    for (size_t f = 0; f < catalogue->count; f++) {
        if (!levels[f])
            continue;
        const double value = coefficients[catalogue->faults[f].first], off = value - sizes[f].mean;
        sizes[f].mean += off / ++sizes[f].count;
        sizes[f].squares += off * (value - sizes[f].mean);
    }
}

static void doubt_correction(const ih_catalogue *catalogue, const double *mode, ih_random *random,
                             double *coefficients)
{
    const double factor = ih_doubt_of_correction * (ih_random_normal(random) - 1);
    for (const ih_fault *f = catalogue->faults; f < catalogue->faults + catalogue->count; f++)
        if (ih_is_unnamed(f))
            ih_add_scaled(f->count, factor, mode + f->first, coefficients + f->first);
}

/* An explanation's normal distribution of coefficients. */
typedef struct {
    ih_explanation explanation;
    const ih_reduction *reduction;
    double *mode;
    bool facts_alone; /* and then about the held values, in place of the mode */
} proposal;

/* Rejection sampling cuts the distribution off where the model has no answer, as at a thickness
 * below zero. If nearly all of it lies there, the facts are drawn about their held values. A draw
 * that finds no room even there stays as it was. Sets the coefficients that were drawn. */
static void move(const mover *self, size_t draw, const proposal *by, double *coefficients,
                 moved_draws *to)
{
    const ih_catalogue *catalogue = &self->weighing->catalogue;
    ih_random random = ih_random_stream(self->problem->settings.seed, IH_STREAM_FAULTS, 1, draw);
    for (int k = 0; k < 2 * REFUSALS; k++) {
        ih_explanation_draw(&by->explanation, catalogue->term_count, &random, coefficients);
        size_t recentred = catalogue->term_count;
        if (!by->facts_alone) {
            doubt_correction(catalogue, by->mode, &random, coefficients);
            recentred = k < REFUSALS ? 0 : self->problem->fact_count;
        }
        ih_add_scaled(recentred, -1, by->mode, coefficients);
        ih_add_scaled(recentred, 1, self->weighing->coefficients, coefficients);
        if (try_move(self, draw, by->reduction, coefficients, 1, to))
            return;
    }
    try_move(self, draw, by->reduction, coefficients, 0, to);
}

/* The explanations take their shares of the draws, which are shuffled, to within one draw. */
static void move_by_all(const mover *self, moved_draws *to, ih_fault_size *sizes)
{
    IH_SCRATCH(scratch);
    const ih_catalogue *catalogue = &self->weighing->catalogue;
    const ih_window *window = &self->weighing->window;
    const size_t count = ih_draws_count(&to->draws);
    ih_random shuffler = ih_random_stream(self->problem->settings.seed, IH_STREAM_FAULTS, 0, 0);
    double *keys = ih_doubles(&scratch, count), passed = window->chances[0],
           *coefficients = ih_doubles(&scratch, catalogue->term_count);
    size_t *order = IH_NEW(&scratch, size_t, count);
    ih_random_uniforms(&shuffler, count, keys);
    ih_order(count, keys, order);
    proposal by = {ih_explanation_make(catalogue, &scratch), NULL,
                   ih_doubles(&scratch, catalogue->term_count)};
    for (size_t k = 0, own = 0, explained = IH_NONE; k < count; k++) {
        while (passed < drawn_share * ((double)k + 0.5) / (double)count && own + 1 < window->count)
            passed += window->chances[++own];
        const uint8_t *levels = window->levels[own];
        if (own != explained) {
            by.reduction = &self->weighing->reductions[ih_smoothing_of(catalogue, levels)];
            ih_explain(&by.explanation, by.reduction, levels);
            ih_explanation_draw(&by.explanation, catalogue->term_count, NULL, by.mode);
        }
        explained = own;
        move(self, order[k], &by, coefficients, to);
        add_sizes(catalogue, levels, coefficients, sizes);
    }
}

/* The facts come first among the coefficients, so they get the same normals as above, and the two
 * sets of draws differ by little but the faults. */
static void move_by_facts(const mover *self, moved_draws *to)
{
    IH_SCRATCH(scratch);
    const ih_weighing *weighing = self->weighing;
    const size_t terms = weighing->catalogue.term_count;
    double *coefficients = ih_doubles(&scratch, terms);
    proposal by = {ih_explanation_make(&weighing->catalogue, &scratch),
                   &weighing->reductions[weighing->smoothing], ih_doubles(&scratch, terms), true};
    ih_explain(&by.explanation, by.reduction,
               ih_plainest_levels(&weighing->catalogue, IH_SHARP, &scratch));
    ih_explanation_draw(&by.explanation, terms, NULL, by.mode);
    for (size_t draw = 0; by.explanation.count > 0 && draw < ih_draws_count(&to->draws); draw++)
        move(self, draw, &by, coefficients, to);
}

/* Of the draws in a mode, in their sds. */
static double distance_from_mode(const ih_fit *fit, size_t mode, const double *x)
{
    IH_SCRATCH(scratch);
    const ih_summary *summaries = ih_fit_of_mode(fit, mode, &scratch).summaries + 1;
    double squares = 0;
    for (size_t j = 0; j < fit->problem->model_dimension; j++)
        squares += pow((x[j] - summaries[j].mean) / summaries[j].sd, 2);
    return squares;
}

/* The same fault moves a mirror mode the other way, so each mode but the centre's is linearised at
 * its own best draw. The faults keep the weights that the centre gave them. */
static void linearise_modes(const mover *self, ih_view *views, ih_pool *pool)
{
    const ih_fit *fit = self->fit;
    const ih_centre *held = &self->weighing->centres[self->weighing->smoothing];
    /* The settings that it was weighed with lasted only for the sampling. */
    ih_evidence *evidence = IH_NEW(pool, ih_evidence, 1);
    ih_settings *settings = IH_NEW(pool, ih_settings, 1);
    *settings = fit->problem->settings;
    settings->threads = ih_address_space_threads(settings->threads);
    *evidence = self->weighing->evidence;
    evidence->settings = settings;
    size_t own = 0;
    for (size_t m = 1; m < fit->mode_count; m++)
        own = distance_from_mode(fit, m, held->x) < distance_from_mode(fit, own, held->x) ? m : own;
    for (size_t m = 0; m < fit->mode_count; m++) {
        if (m == own)
            continue;
        IH_SCRATCH(scratch);
        const ih_fit_mode *mode = &fit->modes[m];
        const double *best = ih_draws_point(&fit->draws, mode->draws[0]);
        for (size_t k = 1; k < mode->count; k++) {
            const double *x = ih_draws_point(&fit->draws, mode->draws[k]);
            best = x[-1] > best[-1] ? x : best;
        }
        const ih_centre centre = {
            held->smoothing, ih_doubles_copy(&scratch, best, fit->problem->dimension), held->held};
        if (!ih_view_make(&views[m], evidence, &centre))
            continue;
        for (size_t k = 0; k < mode->count; k++)
            self->of_mode[mode->draws[k]] = &views[m].reduction;
    }
}

static const double *quantities_of(const moved_draws *moved)
{
    return moved->accepted == ih_draws_count(&moved->draws) ? moved->quantities : NULL;
}

void ih_fit_spread(ih_fit *self, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const ih_weighing *weighing = self->weighing;
    const ih_problem *problem =
        self->problem->fact_count ? ih_problem_with_facts(self->problem, pool) : self->problem;
    const mover by = {self,
                      weighing,
                      problem,
                      ih_problem_spare(problem, &scratch),
                      ih_doubles(&scratch, self->problem->model_dimension),
                      ih_fit_linear_powers(self, &scratch),
                      IH_NEW(&scratch, const ih_reduction *, ih_draws_count(&self->draws)),
                      pool};
    ih_view *views = IH_NEW(&scratch, ih_view, self->mode_count);
    linearise_modes(&by, views, &scratch);
    ih_reduction_steps(&weighing->reductions[weighing->smoothing], weighing->coefficients,
                       by.held_steps);
    moved_draws moved = {widened_copy(&by)};
    ih_fault_size *sizes = IH_NEW(&scratch, ih_fault_size, weighing->catalogue.count);
    move_by_all(&by, &moved, sizes);
    if (ih_allows_faults(self->problem)) {
        moved_draws faultless = {widened_copy(&by)};
        move_by_facts(&by, &faultless);
        self->faultless = faultless.draws;
        self->faultless_quantities = quantities_of(&faultless);
        ih_fit_name_faults(self, sizes, pool);
    }
    for (size_t m = 0; m < self->mode_count; m++)
        ih_pool_free(&views[m].pool);
    self->summaries =
        ih_summarise_again(&moved.draws, &self->draws, self->summaries,
                           ih_address_space_threads(self->problem->settings.threads), pool);
    self->draws = moved.draws;
    self->quantities = quantities_of(&moved);
    self->problem = by.problem;
}
