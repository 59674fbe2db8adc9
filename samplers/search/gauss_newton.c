#include "samplers/search/gauss_newton.h"

#include "common/linalg.h"

#include <string.h>

static double density_of(ih_columns *columns)
{
    IH_SCRATCH(scratch);
    const ih_structure *structure = columns->structure;
    ih_columns all = *columns;
    all.collapsed_count = structure->shared_count;
    const double fit = ih_residuals_log_likelihood(structure, columns->values,
                                                   ih_refits_noise(structure), columns->origin);
    const ih_gaussian_prior prior = ih_gaussian_prior_make(&all, &scratch);
    const double density = fit + ih_gaussian_prior_rest(&prior, structure, all.origin) -
                           ih_gaussian_prior_squares(&prior, all.origin, NULL) / 2;
    return isnan(density) ? -INFINITY : density;
}

/* The mode of the linearisation, within the bounds: an input that crosses one is held on it, and
 * the others move without it. `damping` shortens the nonlinear inputs' steps. */
static bool find_step(ih_conditional *conditional, double damping, double *x)
{
    IH_SCRATCH(scratch);
    const ih_columns *columns = conditional->surrogate->columns;
    const ih_structure *structure = columns->structure;
    const size_t count = columns->collapsed_count;
    double *holds = ih_doubles(&scratch, 2 * count), *anchors = holds + count;
    bool *held = IH_NEW(&scratch, bool, count);
    for (size_t l = structure->linear_count; l < count; l++) {
        const size_t j = columns->structure->shared[l];
        holds[l] = damping / pow(ih_stride(structure, j, columns->origin[j]), 2);
    }
    conditional->holds = holds;
    conditional->anchors = anchors;
    memcpy(x, columns->origin, structure->forward->prior->dimension * sizeof *x);
    bool crossed = true, solved = true;
    for (int pass = 0; pass < IH_BOUND_PASSES && crossed && solved; pass++) {
        solved = ih_conditional_factor(conditional, columns->origin) > -INFINITY;
        if (solved)
            ih_conditional_draw(conditional, NULL, x);
        crossed = false;
        for (size_t slot = 0; slot < conditional->surrogate->prior.slot_count; slot++) {
            const size_t j = conditional->surrogate->prior.inputs[slot];
            const double allowed = ih_clamped(structure, j, x[j]),
                         step = ih_step_between(structure, j, columns->origin[j], allowed);
            /* A long step is for the trust region to shorten, not for a bound. */
            const bool near =
                slot < structure->linear_count ||
                fabs(step) < ih_bound_strides * ih_stride(structure, j, columns->origin[j]);
            if (allowed != x[j] && slot < count && near && !held[slot]) {
                holds[slot] = 1e8 * conditional->form[(1 + slot) * (count + 2)];
                anchors[slot] = step;
                held[slot] = crossed = true;
            }
            x[j] = allowed;
        }
    }
    conditional->holds = NULL;
    return solved;
}

/* Variable projection: moves the linear inputs to their mode, given the others. Leaves the
 * residuals and the linear inputs' columns at the new origin. */
static double project(ih_columns *columns)
{
    IH_SCRATCH(scratch);
    const ih_structure *structure = columns->structure;
    const size_t dimension = structure->forward->prior->dimension;
    columns->collapsed_count = structure->linear_count;
    if (!ih_columns_fill(columns, 0))
        return -INFINITY;
    if (structure->linear_count + structure->local_count > 0) {
        const ih_surrogate surrogate = ih_surrogate_make(columns, false, &scratch);
        ih_conditional conditional = ih_conditional_make(&surrogate, &scratch);
        double *x = ih_doubles(&scratch, dimension);
        if (find_step(&conditional, 0, x))
            ih_columns_move(columns, x);
    }
    return density_of(columns);
}

double ih_project_linear(const ih_structure *structure, double *x)
{
    IH_SCRATCH(scratch);
    ih_columns columns = ih_columns_make(structure, x, 0, &scratch);
    const double density = project(&columns);
    memcpy(x, columns.origin, structure->forward->prior->dimension * sizeof *x);
    return density;
}

/* The longest step of a nonlinear input, in strides. */
static double strides_between(const ih_structure *structure, const double *from, const double *to)
{
    double longest = 0;
    for (size_t l = structure->linear_count; l < structure->shared_count; l++) {
        const size_t j = structure->shared[l];
        longest = fmax(longest, fabs(ih_step_between(structure, j, from[j], to[j])) /
                                    ih_stride(structure, j, from[j]));
    }
    return longest;
}

typedef struct {
    ih_columns now, tried;
    double density, marginal, radius;
    double *root;
} search;

/* The log density that the linearisation foresees at x, over that at its origin. With steps s and
 * precision L L', the exponent is -|L's + half|^2 / 2 plus a constant. */
static double foreseen_gain(const ih_conditional *plain, const double *x)
{
    IH_SCRATCH(scratch);
    const ih_columns *columns = plain->surrogate->columns;
    const size_t n = columns->collapsed_count;
    double *steps = ih_doubles(&scratch, 2 * n), *white = steps + n;
    for (size_t l = 0; l < n; l++) {
        const size_t j = columns->structure->shared[l];
        steps[l] = ih_step_between(columns->structure, j, columns->origin[j], x[j]);
    }
    for (size_t a = 0; a < n; a++)
        ih_add_scaled(a + 1, steps[a], plain->root + a * n, white);
    return -ih_dot(n, white, plain->half) - ih_dot(n, white, white) / 2;
}

static void keep_root(search *self, const ih_conditional *plain)
{
    const size_t n = self->now.collapsed_count, first = self->now.structure->linear_count;
    for (size_t a = first; a < n; a++)
        memcpy(self->root + (a - first) * (n - first), plain->root + a * n + first,
               (n - first) * sizeof(double));
}

/* One Levenberg-Marquardt step; false at the peak. The damping grows until the step lies in the
 * trust region. That doubles after a step that gains half of what was foreseen, and shrinks after a
 * loss. */
static bool step(search *self)
{
    IH_SCRATCH(scratch);
    const ih_structure *structure = self->now.structure;
    const ih_surrogate surrogate = ih_surrogate_make(&self->now, false, &scratch);
    ih_conditional plain = ih_conditional_make(&surrogate, &scratch),
                   damped = ih_conditional_make(&surrogate, &scratch);
    self->marginal = ih_conditional_factor(&plain, self->now.origin);
    if (!(self->marginal > -INFINITY))
        return false;
    keep_root(self, &plain);
    double *x = self->tried.origin;
    for (double damping = 0; self->radius > 1e-9 && damping < 1e40;) {
        if (!find_step(&damped, damping, x))
            return false;
        const double length = strides_between(structure, self->now.origin, x),
                     foreseen = foreseen_gain(&plain, x);
        if (length > self->radius || foreseen < -ih_least_search_gain) {
            damping = 3 * damping + 0.1;
            continue;
        }
        if (foreseen < ih_least_search_gain)
            return false;
        const double density = project(&self->tried), gain = density - self->density;
        self->radius = gain > foreseen / 2 ? fmax(self->radius, 2 * length)
                       : gain > 0          ? length
                                           : length / 3;
        if (gain > 0) {
            const ih_columns earlier = self->now;
            self->now = self->tried;
            self->tried = earlier;
            self->density = density;
            return true;
        }
    }
    return false;
}

static bool linearise(ih_columns *columns)
{
    const size_t filled = 1 + columns->collapsed_count;
    columns->collapsed_count = columns->structure->shared_count;
    return ih_columns_fill(columns, filled);
}

static const ih_peak *nearby(const search *self, const ih_peaks *known)
{
    for (size_t k = 0; known && k < known->count; k++)
        if (self->density <= known->items[k].density + 1 &&
            strides_between(self->now.structure, known->items[k].x, self->now.origin) <
                ih_arrival_strides)
            return &known->items[k];
    return NULL;
}

/* A common value moves only when the hyperparameters are refitted, and a small scatter would hold
 * the runs to it meanwhile. So they start as free as the common value's prior leaves them. */
static void loosen_runs(const ih_structure *structure, double *x)
{
    const ih_prior *prior = structure->forward->prior;
    for (size_t s = 0; s < prior->scatter_count; s++) {
        const ih_scatter *runs = &prior->scatters[s];
        const double spread = runs->logarithmic ? 1 : prior->coordinates[runs->common].spread;
        x[runs->sd] = ih_clamped(structure, runs->sd, spread);
    }
}

ih_peak ih_gauss_newton(const ih_structure *structure, const double *start, const ih_peaks *known,
                        ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const size_t nonlinear = ih_nonlinear_count(structure);
    const ih_peak none = {.density = -INFINITY};
    search self = {ih_columns_make(structure, start, 0, &scratch),
                   ih_columns_make(structure, start, 0, &scratch), .radius = ih_first_radius,
                   .root = ih_doubles(pool, nonlinear * nonlinear)};
    loosen_runs(structure, self.now.origin);
    self.density = project(&self.now);
    /* A refit costs passes over the readings where the noise has a slow part, so it then waits for
     * the peak. */
    size_t since_refit = 0, refits = 0;
    bool rising = true;
    for (size_t steps = 0; steps < IH_SEARCH_STEPS; steps++) {
        if (self.density > -INFINITY && nearby(&self, known))
            return *nearby(&self, known);
        if (!(self.density > -INFINITY) || !linearise(&self.now))
            return none;
        /* Most searches end within ten steps. */
        ih_meter_show(structure->settings->meter, "searching for the best fit",
                      1 - exp(-(double)steps / 8));
        const bool due = !rising || (!ih_refits_noise(structure) &&
                                     (steps == 0 || since_refit >= IH_STEPS_BETWEEN_REFITS));
        if (due && ih_fit_hyperparameters(&self.now, refits++ == 0)) {
            self.density = density_of(&self.now);
            self.radius = fmax(self.radius, 0.1);
            since_refit = 0;
        } else if (!rising) {
            break;
        }
        const double before = self.density;
        rising = step(&self);
        since_refit++;
        if (known && known->count > 0 && steps >= IH_PATIENT_STEPS &&
            self.density + ih_hoped_steps * (self.density - before) <
                known->items->density - ih_negligible)
            return none;
        if (due && (!rising || self.density < before + 1))
            break;
    }
    return (ih_peak){ih_doubles_copy(pool, self.now.origin, structure->forward->prior->dimension),
                     self.density, self.marginal, self.root,
                     ih_forward_squares(structure->forward, self.now.origin, self.now.values)};
}

double ih_peak_distance(const ih_peak *self, const ih_structure *structure, const double *x)
{
    const size_t n = ih_nonlinear_count(structure);
    const size_t *inputs = structure->shared + structure->linear_count;
    double squares = 0;
    for (size_t b = 0; b < n; b++) {
        double white = 0;
        for (size_t a = b; a < n; a++)
            white += self->root[a * n + b] *
                     ih_step_between(structure, inputs[a], self->x[inputs[a]], x[inputs[a]]);
        squares += white * white;
    }
    return sqrt(squares);
}
