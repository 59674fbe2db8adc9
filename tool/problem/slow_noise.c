#include "tool/problem/slow_noise.h"

#include "common/statistics.h"
#include "common/text.h"
#include "tool/problem/sections.h"

#include <string.h>

static void find_gaps(const ih_problem *self, ih_slow_noise *plan, ih_pool *pool)
{
    enum { SAMPLED = 1000 };
    const double *axis = self->layout.axis;
    double sample[SAMPLED];
    size_t count = 0;
    double *gaps = ih_doubles(pool, self->layout.rows);
    plan->gaps = gaps;
    for (const ih_run *run = self->runs; run != self->runs + self->run_count; run++) {
        double first = NAN;
        for (size_t row = run->first_row; row < run->first_row + run->rows; row++) {
            const double gap = gaps[row] =
                row == run->first_row ? INFINITY : axis[row] - axis[row - 1];
            if (axis[row] < self->window.low || axis[row] > self->window.high)
                continue;
            if (!isnan(first) && gap > 0 && count * self->layout.rows <= row * (SAMPLED - 1))
                sample[count++] = gap;
            first = isnan(first) ? axis[row] : first;
            plan->duration = fmax(plan->duration, axis[row] - first);
        }
    }
    plan->typical_gap = count > 0 ? ih_quantile(count, sample, 0.5) : 1;
    plan->duration = fmax(plan->duration, plan->typical_gap);
}

const char *ih_slow_stem(const char *key)
{
    static const char *const stems[] = {"slow_sigma", "slow_time", "slow_exponent"};
    for (size_t i = 0; i < IH_LENGTH(stems); i++)
        if (ih_is_sensor_key(key, stems[i]))
            return stems[i];
    return NULL;
}

static bool is_size(const char *key)
{
    return ih_is_sensor_key(key, "slow_sigma");
}

static bool is_given(ih_parameter parameter)
{
    return parameter.index != IH_NONE || parameter.value > 0;
}

/* Sets the index, or else the value. */
static int assign(const ih_problem *self, const ih_entry *entry, ih_parameter given, double *former,
                  ih_error *error)
{
    const bool size = is_size(entry->key),
               power_law = ih_is_sensor_key(entry->key, "slow_exponent");
    bool any = false;
    for (size_t s = 0; s < self->layout.sensors; s++) {
        ih_slow_part *part = &self->noise->parts[s];
        ih_parameter *own = size ? &part->sd : &part->shape;
        if (!ih_noise_entry_covers(self, entry, ih_slow_stem(entry->key), s))
            continue;
        if (!size && is_given(*own) && part->power_law != power_law)
            return ih_refuse(error, entry->where,
                             "sensor '%s' has both a slow_time and a slow_exponent; give one",
                             self->sensors[s].name);
        part->power_law |= power_law;
        self->noise->stated[s] |= size;
        *former = own->value;
        *own = (ih_parameter){given.index, given.index == IH_NONE ? given.value : *former};
        any = true;
    }
    return any ? IH_OK : ih_refuse(error, entry->where, "%s applies to no sensor", entry->key);
}

int ih_read_slow_noise(ih_problem *self, ih_noise_model model, bool screens, ih_pool *pool,
                       ih_error *error)
{
    const size_t sensors = self->layout.sensors;
    ih_noise_plan *plan = self->noise = IH_NEW(pool, ih_noise_plan, 1);
    *plan = (ih_noise_plan){model, screens, .parts = IH_NEW(pool, ih_slow_part, sensors),
                            .stated = IH_NEW(pool, bool, sensors)};
    plan->slow.parts = plan->parts;
    for (size_t s = 0; s < sensors; s++)
        plan->parts[s].sd.index = plan->parts[s].shape.index = IH_NONE;
    find_gaps(self, &plan->slow, pool);
    for (const ih_entry *entry = NULL; (entry = ih_case_next(self->source, "noise", entry));) {
        double value = 0, unused = 0;
        if (!ih_slow_stem(entry->key))
            continue;
        IH_TRY(ih_word_number(entry->value, entry->where, &value, error));
        if (!(value > 0))
            return ih_refuse(error, entry->where, "%s must be positive", entry->key);
        IH_TRY(assign(self, entry, (ih_parameter){IH_NONE, value}, &unused, error));
    }
    return IH_OK;
}

static void add_coordinate(ih_problem *self, const char *name, const char *where,
                           const ih_entry *entry, double nominal, bool flux, ih_pool *pool)
{
    const bool seconds =
        ih_is_sensor_key(name, "slow_time") && ih_same(self->model->axis_column, "time_s");
    ih_add_unknown(self,
                   (ih_unknown){name,
                                seconds                 ? "s"
                                : is_size(name) && flux ? "W/m2"
                                                        : "",
                                where, entry, is_size(name) ? IH_SLOW_SD : IH_SLOW_TIME,
                                .run = IH_NONE, .count = 1},
                   pool);
    self->nominal[self->dimension - 1] = nominal;
}

int ih_add_slow_unknown(ih_problem *self, const ih_entry *entry, ih_pool *pool, ih_error *error)
{
    if (self->noise->model == IH_WHITE_NOISE)
        return ih_refuse(error, entry->where, "white noise has no %s; drop it, or model = white",
                         entry->key);
    double given = 0;
    IH_TRY(assign(self, entry, (ih_parameter){self->dimension}, &given, error));
    add_coordinate(self, entry->key, entry->where, entry, given > 0 ? given : NAN,
                   strncmp(entry->key, "flux_", strlen("flux_")) == 0, pool);
    return IH_OK;
}

bool ih_has_slow_part(const ih_problem *self, size_t sensor)
{
    return is_given(self->noise->parts[sensor].sd) || is_given(self->noise->parts[sensor].shape);
}

const ih_slow_noise *ih_slow_noise_of(const ih_problem *self, ih_pool *pool)
{
    const ih_noise_plan *plan = self->noise;
    ih_slow_part *parts = IH_NEW(pool, ih_slow_part, self->layout.sensors);
    bool any = false;
    for (size_t s = 0; s < self->layout.sensors; s++) {
        const bool whole = is_given(plan->parts[s].sd) && is_given(plan->parts[s].shape);
        parts[s] = whole ? plan->parts[s] : (ih_slow_part){{IH_NONE, 0}, {IH_NONE, 1}};
        any |= whole;
    }
    if (!any || plan->model == IH_WHITE_NOISE)
        return NULL;
    ih_slow_noise *slow = IH_NEW(pool, ih_slow_noise, 1);
    *slow = plan->slow;
    slow->parts = parts;
    return slow;
}

void ih_add_slow_draw(const ih_problem *self, const double *x, ih_random *random, double *readings)
{
    const ih_slow_noise *slow = &self->noise->slow;
    for (size_t s = 0; s < self->layout.sensors; s++) {
        const ih_slow_part *part = &slow->parts[s];
        const double sd = x ? ih_parameter_at(part->sd, x) : part->sd.value,
                     shape = x ? ih_parameter_at(part->shape, x) : part->shape.value;
        if (!(sd > 0 && shape > 0))
            continue;
        const ih_process process = ih_process_make(slow, part->power_law, sd, shape);
        double terms[IH_SLOW_TERMS] = {0};
        for (size_t row = 0; row < self->layout.rows; row++)
            readings[row * self->layout.sensors + s] +=
                ih_process_draw(&process, slow->gaps[row], random, terms);
    }
}

bool ih_share_noise(const ih_problem *self, size_t sensor, size_t other)
{
    const ih_sensor *a = &self->sensors[sensor], *b = &self->sensors[other];
    return a->sd_index == b->sd_index && a->flux == b->flux;
}

/* One unknown for this sensor and the later ones that share its noise and lack the parameter. It is
 * named after the sensor unless it serves all of its kind. */
static void add_default(ih_problem *self, size_t sensor, const char *key, ih_marginal prior,
                        double guess, ih_pool *pool)
{
    bool all = true, any = false, mixed = false;
    for (size_t s = 0; s < self->layout.sensors; s++) {
        ih_slow_part *part = &self->noise->parts[s];
        ih_parameter *own = is_size(key) ? &part->sd : &part->shape;
        const bool served = ih_share_noise(self, sensor, s) && !is_given(*own);
        if (served) {
            own->index = self->dimension;
            part->power_law |= ih_is_sensor_key(key, "slow_exponent");
        }
        all &= served || self->sensors[s].flux != self->sensors[sensor].flux;
        mixed |= self->sensors[s].flux != self->sensors[sensor].flux;
        any |= served;
    }
    if (!any)
        return;
    const char *name =
        all ? ih_format(pool, "%s%s", mixed && self->sensors[sensor].flux ? "flux_" : "", key)
            : ih_format(pool, "%s.%s", key, self->sensors[sensor].name);
    const char *where = self->sensors[sensor].where;
    ih_entry *entry = IH_NEW(pool, ih_entry, 1);
    *entry = (ih_entry){"unknowns", name,
                        ih_format(pool, "%suniform %.3g %.3g",
                                  prior.family == IH_LOGUNIFORM ? "log" : "", prior.a, prior.b),
                        where, ""};
    prior.index = self->dimension;
    ih_prior_add_marginal(&self->prior, prior, pool);
    add_coordinate(self, name, where, entry, fmin(prior.b, fmax(prior.a, guess)),
                   self->sensors[sensor].flux, pool);
}

ih_problem *ih_problem_with_slow_noise(const ih_problem *self, const ih_residual_facts *facts,
                                       bool power_law, ih_pool *pool)
{
    ih_problem *copy = ih_problem_copy(self, pool);
    const double gap = self->noise->slow.typical_gap, duration = self->noise->slow.duration;
    for (size_t s = 0; s < self->layout.sensors; s++) {
        const ih_residual_facts *own = &facts[s];
        if (!own->correlated)
            continue;
        /* A fit takes up much of a slow part, which may so be larger than the residuals show. */
        add_default(
            copy, s, "slow_sigma", (ih_marginal){0, IH_LOGUNIFORM, own->rms / 30, 10 * own->rms},
            own->rms * sqrt(fmax(0.05, own->correlation) / (1.01 - own->correlation)), pool);
        /* From flicker noise, 1, past a random walk, 2: beyond that only the walk's term is left.
         */
        if (power_law)
            add_default(copy, s, "slow_exponent", (ih_marginal){0, IH_UNIFORM, 0.8, 3}, 1.7, pool);
        else
            add_default(copy, s, "slow_time",
                        (ih_marginal){0, IH_LOGUNIFORM, gap / 2, 2 * duration},
                        fmin(duration / 8, 2 * gap / (1.01 - own->correlation)), pool);
    }
    ih_prior_finish(&copy->prior, copy->dimension, pool);
    return copy;
}

/* Filtered readings, and a chain with the user's own steps, are the papers' methods as printed. */
bool ih_noise_is_open(const ih_problem *problem)
{
    const ih_noise_model model = problem->noise->model;
    return model != IH_WHITE_NOISE && !problem->prior_only && problem->denoise == 0 &&
           (problem->sampler != &ih_metropolis || model == IH_CORRELATED_NOISE);
}

bool ih_allows_faults(const ih_problem *problem)
{
    return problem->noise->faulty && ih_noise_is_open(problem);
}

/* An unknown sigma keeps its place among the draws, as the rms of what the named faults leave. */
ih_problem *ih_problem_coarsened(const ih_problem *self, const double *x, double excess,
                                 ih_pool *pool)
{
    ih_problem *copy = ih_problem_copy(self, pool);
    copy->noise->coarsened = true;
    copy->sensors = memcpy(IH_NEW(pool, ih_sensor, self->layout.sensors), self->sensors,
                           self->layout.sensors * sizeof(ih_sensor));
    for (ih_sensor *sensor = copy->sensors; sensor != copy->sensors + self->layout.sensors;
         sensor++) {
        const size_t index = sensor->sd_index;
        if (index != IH_NONE) {
            ih_prior_add_marginal(&copy->prior,
                                  (ih_marginal){index, IH_NORMAL, x[index],
                                                x[index] / sqrt(2.0 * (double)self->layout.rows)},
                                  pool);
            *sensor =
                (ih_sensor){sensor->name, sensor->where, x[index], false, IH_NONE, sensor->flux};
        }
        sensor->sd *= sqrt(excess);
    }
    ih_prior_finish(&copy->prior, copy->dimension, pool);
    return copy;
}
