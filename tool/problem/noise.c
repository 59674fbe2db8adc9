/* [noise], and the lines of [unknowns] that are about it. */
#include "tool/problem/sections.h"

#include "common/text.h"
#include "tool/problem/slow_noise.h"

#include <math.h>
#include <string.h>

enum { MODEL, OUTLIERS, FAULTS };

static const ih_key noise_keys[] = {
    [MODEL] = {"model", IH_CHOICE, "", "auto", "auto allows for faults, slow noise and outliers",
               .choices = "auto white correlated"},
    [OUTLIERS] = {"outliers", IH_CHOICE, "", "auto", "auto sets them aside, unless model = white",
                  .choices = "auto keep"},
    [FAULTS] = {"faults", IH_CHOICE, "", "auto",
                "none takes the model as right, under model = auto", .choices = "auto none"},
    {"sigma", IH_TEXT, "", "", "noise sd, or '1%' of the reading; sigma.NAME for one sensor",
     .dotted = true},
    {"slow_sigma", IH_TEXT, "", "", "the sd of a slowly varying part; .NAME likewise",
     .dotted = true},
    {"slow_time", IH_TEXT, "s", "", "its time scale", .dotted = true},
    {"slow_exponent", IH_TEXT, "", "", "or else its power falls as 1 / f^this", .dotted = true},
    {"flux_sigma", IH_TEXT, "W/m2", "", "sigma for heat-flux sensors"},
    {"flux_slow_sigma", IH_TEXT, "W/m2", "", "slow_sigma for them"},
    {"flux_slow_time", IH_TEXT, "s", "", "slow_time for them"},
    {"flux_slow_exponent", IH_TEXT, "", "", "slow_exponent for them"},
};
const ih_key_table ih_noise_keys = {"noise", noise_keys, IH_LENGTH(noise_keys)};

static int parse_sd(const ih_entry *entry, ih_sensor *sensor, ih_error *error)
{
    IH_TRY(ih_word_amount(entry->value, entry->where, &sensor->sd, &sensor->relative, error));
    if (sensor->sd < 0)
        return ih_refuse(error, entry->where, "sigma cannot be negative");
    return IH_OK;
}

int ih_read_noise(ih_problem *self, ih_pool *pool, ih_error *error)
{
    IH_SCRATCH(scratch);
    ih_value checked[IH_LENGTH(noise_keys)];
    IH_TRY(ih_keys_read(&ih_noise_keys, self->source, NULL, checked, &scratch, error));
    for (const ih_entry *entry = NULL; (entry = ih_case_next(self->source, "noise", entry));) {
        if (!ih_is_sensor_key(entry->key, "sigma"))
            continue;
        IH_TRY(ih_check_sensor_entry(self, entry, error));
        IH_TRY(parse_sd(entry, &(ih_sensor){0}, error));
    }
    for (size_t s = 0; s < self->layout.sensors; s++) {
        const ih_entry *entry = ih_sensor_entry(self, "noise", "sigma", s);
        if (entry)
            IH_TRY(parse_sd(entry, &self->sensors[s], error));
    }
    IH_TRY(ih_read_slow_noise(self, (ih_noise_model)checked[MODEL].count,
                              checked[OUTLIERS].count == 0, pool, error));
    self->noise->faulty = self->noise->model == IH_AUTO_NOISE && checked[FAULTS].count == 0;
    return IH_OK;
}

bool ih_is_noise_key(const char *key)
{
    return ih_is_sensor_key(key, "sigma") || ih_slow_stem(key);
}

bool ih_noise_entry_covers(const ih_problem *self, const ih_entry *entry, const char *stem,
                           size_t sensor)
{
    const ih_entry *known = ih_sensor_entry(self, "noise", stem, sensor);
    return ih_sensor_entry(self, entry->section, stem, sensor) == entry &&
           (strchr(entry->key, '.') || !known || !strchr(known->key, '.'));
}

int ih_add_noise_unknown(ih_problem *self, const ih_entry *entry, ih_pool *pool, ih_error *error)
{
    const ih_sensor *last = NULL;
    const ih_entry *runs = ih_unknown_option(self, entry, "runs");
    if (runs)
        return ih_refuse(error, runs->where, "all runs share a sensor's %s",
                         ih_slow_stem(entry->key) ? "slow noise" : "sigma");
    if (ih_slow_stem(entry->key))
        return ih_add_slow_unknown(self, entry, pool, error);
    for (size_t s = 0; s < self->layout.sensors; s++) {
        if (ih_noise_entry_covers(self, entry, "sigma", s)) {
            self->sensors[s].sd_index = self->dimension;
            last = &self->sensors[s];
        }
    }
    if (!last)
        return ih_refuse(error, entry->where, "%s applies to no sensor", entry->key);
    ih_add_unknown(self,
                   (ih_unknown){entry->key, last->flux ? "W/m2" : "", entry->where, entry,
                                IH_NOISE_SD, .run = IH_NONE, .count = 1},
                   pool);
    self->nominal[self->dimension - 1] = last->relative ? NAN : last->sd;
    return IH_OK;
}

int ih_require_noise(const ih_problem *self, ih_purpose purpose, ih_error *error)
{
    const bool simulating =
        purpose == IH_FOR_SIMULATING || (purpose == IH_FOR_FITTING && self->simulated);
    for (const ih_sensor *sensor = self->sensors; sensor < self->sensors + self->layout.sensors;
         sensor++) {
        const bool fitted = purpose >= IH_FOR_DESIGNING && sensor->sd_index == IH_NONE;
        if ((simulating || fitted) && isnan(sensor->sd))
            return ih_refuse(error, sensor->where,
                             "sensor '%s' has no noise sd; give %s under [noise]%s", sensor->name,
                             sensor->flux ? "flux_sigma" : "sigma",
                             simulating ? "" : " or [unknowns]");
        if (fitted && sensor->sd == 0)
            return ih_refuse(error, sensor->where,
                             "sensor '%s' has sigma = 0; a fit needs a positive noise sd",
                             sensor->name);
    }
    return IH_OK;
}

void ih_problem_add_noise(const ih_problem *self, uint64_t seed, size_t replicate, double *readings)
{
    ih_random random = ih_random_stream(seed, IH_STREAM_NOISE, 0, replicate);
    for (size_t i = 0; i < self->readings; i++) {
        const ih_sensor *sensor = &self->sensors[i % self->layout.sensors];
        readings[i] +=
            sensor->sd * (sensor->relative ? fabs(readings[i]) : 1) * ih_random_normal(&random);
    }
    ih_add_slow_draw(self, NULL, &random, readings);
}
