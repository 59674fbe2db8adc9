/* The kernel that cross-validates best. Scans find the right valley.
 * The quasi-Newton method BFGS then moves the log scales, the powers and the log nugget together.
 */
#include "samplers/surrogate/kernel.h"

#include "common/linalg.h"
#include "common/statistics.h"
#include "samplers/tuning.h"

enum { MOST_PARAMETERS = 2 * IH_KRIGING_INPUTS + 1 };

typedef struct {
    double parameters[MOST_PARAMETERS], gradient[MOST_PARAMETERS], cost;
} trial;

typedef struct {
    ih_kernel *kernel;
    ih_sample_values table;
    size_t size;                   /* of a trial */
    double spare;                  /* the points beyond those that the trend takes */
    double sds[IH_KRIGING_INPUTS]; /* of each input */
} search;

/* Sets one parameter to the best of these values, if that beats `lowest` by more than chance would.
 * Returns the cost then. A value that is `hopeless` above the best ends the scan. */
static double scan(const search *self, double *parameter, size_t count, const double *values,
                   double hopeless, double lowest)
{
    const double earlier = lowest < INFINITY ? *parameter : NAN;
    double best = *parameter;
    for (const double *value = values; value != values + count; value++) {
        if ((*parameter = *value) == earlier)
            continue;
        const double cost = ih_kernel_cross_validate(self->kernel, self->table, NULL);
        if (cost > lowest + hopeless)
            break;
        if (cost < lowest - ih_chance_tuning_gain / self->spare) {
            best = *value;
            lowest = cost;
        }
    }
    *parameter = best;
    return lowest;
}

static void put(const search *self, double *parameters)
{
    const size_t n = self->kernel->inputs;
    for (size_t j = 0; j < n; j++) {
        self->kernel->scales[j] = exp(parameters[j]);
        self->kernel->powers[j] = parameters[n + j] = fmin(1, fmax(-1, parameters[n + j]));
    }
    parameters[2 * n] = fmax(parameters[2 * n], log(*ih_nuggets));
    self->kernel->nugget = exp(parameters[2 * n]);
}

/* With few spare points, cross-validation would fit their chance. So the cost gains priors, which
 * draw the powers to zero, and the log scales to their usual differences. */
static void evaluate(const search *self, trial *at)
{
    const size_t n = self->kernel->inputs;
    double offs[IH_KRIGING_INPUTS];
    put(self, at->parameters);
    at->cost = ih_kernel_cross_validate(self->kernel, self->table, at->gradient);
    for (size_t j = 0; j < n; j++)
        offs[j] = at->parameters[j] - log(ih_usual_scale(self->sds[j]));
    const double mean = ih_mean(n, offs);
    for (size_t j = 0; j < n; j++) {
        const double off = offs[j] - mean, power = at->parameters[n + j];
        at->cost += (off * off / 2 + power * power) / self->spare;
        at->gradient[j] += off / self->spare;
        at->gradient[n + j] += 2 * power / self->spare;
        if (fabs(power) == 1 && power * at->gradient[n + j] < 0)
            at->gradient[n + j] = 0;
    }
}

/* H += (1 + y'H y / s'y) s s' / s'y - (H y s' + s y'H) / s'y, for the step s and the change y of
 * the gradient. H stays positive definite if s'y is positive. */
static void update_inverse(size_t size, const trial *from, const trial *to, double *inverse)
{
    double s[MOST_PARAMETERS], y[MOST_PARAMETERS] = {0}, hy[MOST_PARAMETERS];
    for (size_t i = 0; i < size; i++) {
        s[i] = to->parameters[i] - from->parameters[i];
        y[i] = to->gradient[i] - from->gradient[i];
    }
    ih_apply(size, size, inverse, y, hy);
    const double sy = ih_dot(size, s, y), growth = 1 + ih_dot(size, y, hy) / sy;
    for (size_t i = 0; sy > 0 && i < size; i++) {
        ih_add_scaled(size, (growth * s[i] - hy[i]) / sy, s, inverse + i * size);
        ih_add_scaled(size, -s[i] / sy, hy, inverse + i * size);
    }
}

/* A nugget trades against the fourth power of the scales, which the kernel's curvature goes as. */
static double unit_of(const search *self, size_t parameter)
{
    return parameter + 1 < self->size ? 1 : 4;
}

/* No parameter moves by more units than the radius. Returns how far the furthest does. */
static double take_step(const search *self, const double *inverse, double radius, trial *at)
{
    double step[MOST_PARAMETERS], longest = 0;
    ih_apply(self->size, self->size, inverse, at->gradient, step);
    for (size_t i = 0; i < self->size; i++)
        longest = fmax(longest, fabs(step[i]) / unit_of(self, i));
    ih_add_scaled(self->size, -fmin(1, radius / longest), step, at->parameters);
    return fmin(radius, longest);
}

/* It learns from a step that fails too. A power that makes the model linear lies in a valley so
 * narrow that a line search would only creep along it. */
static void descend(const search *self, trial *best)
{
    IH_SCRATCH(scratch);
    double *inverse = ih_doubles(&scratch, self->size * self->size), radius = 1;
    for (size_t i = 0; i < self->size; i++)
        inverse[i * (self->size + 1)] = pow(unit_of(self, i), 2) / ih_first_tuning_curvature;
    for (int step = 0, calm = 0;
         step < IH_TUNING_STEPS && calm < IH_CALM_TUNING_STEPS && best->cost < INFINITY; step++) {
        trial next = *best;
        const double length = take_step(self, inverse, radius, &next);
        evaluate(self, &next);
        if (next.cost < INFINITY)
            update_inverse(self->size, best, &next, inverse);
        calm = next.cost < best->cost - ih_least_tuning_gain ? 0 : calm + 1;
        radius = next.cost < best->cost ? fmin(1, 2 * radius) : length / 2;
        *best = next.cost < best->cost ? next : *best;
    }
}

/* Where one input bends the model sharply, that passes for noise under the usual scales, and no
 * gradient leads away. */
static void scan_all(const search *self)
{
    static const double powers[] = {0, 0.5, -0.5, 1, -1};
    ih_kernel *kernel = self->kernel;
    double lowest = scan(self, &kernel->nugget, IH_LENGTH(ih_nuggets), ih_nuggets,
                         ih_hopeless_tuning, INFINITY);
    for (size_t j = 0; j < kernel->inputs; j++) {
        if (self->sds[j] > ih_least_wide_sd)
            lowest = scan(self, &kernel->powers[j], IH_LENGTH(powers), powers, INFINITY, lowest);
        lowest = scan(self, &kernel->scales[j], 1, (double[]){ih_scale_leap * kernel->scales[j]},
                      INFINITY, lowest);
    }
}

void ih_kernel_tune(ih_kernel *self, ih_sample_values table)
{
    const size_t n = self->inputs;
    search by = {self, table, 2 * n + 1, (double)table.count - (double)n - 1};
    if (by.spare < 2)
        return;
    for (size_t j = 0; j < n; j++)
        by.sds[j] = ih_sd(table.count, table.points + j * table.count);
    if (table.count <= IH_SCANNED_POINTS)
        scan_all(&by);
    trial best = {0};
    for (size_t j = 0; j < n; j++) {
        best.parameters[j] = log(self->scales[j]);
        best.parameters[n + j] = self->powers[j];
    }
    best.parameters[2 * n] = log(self->nugget);
    evaluate(&by, &best);
    descend(&by, &best);
    put(&by, best.parameters);
}
