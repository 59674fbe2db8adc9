#include "tool/problem/instruments.h"

#include "common/linalg.h"
#include "common/text.h"

#include <string.h>

static const ih_key keys[] = {
    [IH_OFFSET] = {"offset", IH_NUMBER, "", "0", "is added to the reading", .dotted = true},
    [IH_LAG] = {"lag", IH_NUMBER, "s", "0", "first-order time constant", IH_NOT_NEGATIVE,
                .dotted = true},
    [IH_GAIN] = {"gain", IH_NUMBER, "", "1", "multiplies the true value", .dotted = true},
    [IH_DRIFT] = {"drift", IH_NUMBER, "1/s", "0", "is added for each second from t = 0",
                  .dotted = true},
    {"flux_offset", IH_NUMBER, "W/m2", "", "the same four, for heat-flux sensors"},
    {"flux_lag", IH_NUMBER, "s", "", "", IH_NOT_NEGATIVE, .unlisted = true},
    {"flux_gain", IH_NUMBER, "", "", "", .unlisted = true},
    {"flux_drift", IH_NUMBER, "", "", "", .unlisted = true},
};
const ih_key_table ih_instrument_keys = {"instruments", keys, IH_LENGTH(keys)};

static const ih_role roles[] = {IH_SENSOR_OFFSET, IH_SENSOR_LAG, IH_SENSOR_GAIN, IH_SENSOR_DRIFT};

size_t ih_trait_named(const char *key)
{
    size_t trait = 0;
    while (trait < IH_TRAITS && !ih_is_sensor_key(key, keys[trait].name))
        trait++;
    return trait;
}

/* Makes room for the instruments, if the entry makes sense for the model. */
static int admit(ih_problem *self, const ih_entry *entry, ih_pool *pool, ih_error *error)
{
    const size_t trait = ih_trait_named(entry->key);
    if ((trait == IH_LAG || trait == IH_DRIFT) && !ih_same(self->model->axis_column, "time_s"))
        return ih_refuse(error, entry->where, "%s needs a model whose rows are times",
                         keys[trait].name);
    if (self->instruments)
        return IH_OK;
    self->instruments = IH_NEW(pool, ih_instrument, self->layout.sensors);
    for (size_t s = 0; s < self->layout.sensors; s++)
        self->instruments[s].trait[IH_GAIN] = 1;
    return IH_OK;
}

int ih_read_instruments(ih_problem *self, ih_pool *pool, ih_error *error)
{
    ih_value checked[IH_LENGTH(keys)];
    IH_TRY(ih_keys_read(&ih_instrument_keys, self->source, NULL, checked, pool, error));
    for (const ih_entry *entry = NULL;
         (entry = ih_case_next(self->source, "instruments", entry));) {
        const size_t trait = ih_trait_named(entry->key);
        double value = 0;
        IH_TRY(ih_check_sensor_entry(self, entry, error));
        IH_TRY(admit(self, entry, pool, error));
        IH_TRY(ih_word_number(entry->value, entry->where, &value, error));
        if (!ih_sign_allows(keys[trait].sign, value))
            return ih_refuse(error, entry->where, "%s cannot be negative", entry->key);
        for (size_t s = 0; s < self->layout.sensors; s++)
            if (ih_sensor_entry(self, "instruments", keys[trait].name, s) == entry)
                self->instruments[s].trait[trait] = value;
    }
    return IH_OK;
}

int ih_add_trait_unknowns(ih_problem *self, const ih_entry *entry, ih_pool *pool, ih_error *error)
{
    const size_t trait = ih_trait_named(entry->key);
    IH_TRY(admit(self, entry, pool, error));
    for (size_t s = 0; s < self->layout.sensors; s++) {
        if (ih_sensor_entry(self, "unknowns", keys[trait].name, s) != entry)
            continue;
        const size_t first = self->dimension;
        const char *name = ih_format(pool, "%s.%s", keys[trait].name, self->sensors[s].name);
        const char *unit = trait == IH_DRIFT ? "per s" : keys[trait].unit;
        IH_TRY(ih_add_for_runs(
            self, (ih_unknown){name, unit, entry->where, entry, roles[trait], trait, s, .count = 1},
            pool, error));
        for (size_t i = first; i < self->dimension; i++)
            self->nominal[i] = self->instruments[s].trait[trait];
    }
    return IH_OK;
}

const ih_instrument *ih_instruments_at(const ih_problem *self, const double *x, size_t run,
                                       ih_pool *pool)
{
    const size_t sensors = self->layout.sensors;
    ih_instrument *all = IH_NEW(pool, ih_instrument, sensors);
    for (size_t s = 0; s < sensors; s++)
        all[s] = self->instruments ? self->instruments[s] : (ih_instrument){{[IH_GAIN] = 1}};
    for (size_t i = 0; x && i < self->unknown_count; i++) {
        const ih_unknown *u = &self->unknowns[i];
        if (u->key < IH_TRAITS && ih_applies(u, roles[u->key], run))
            all[u->sensor].trait[u->key] = x[u->first];
    }
    return all;
}

IH_INLINE double read_by(const ih_instrument *instrument, double truth, double time)
{
    const double *trait = instrument->trait;
    return trait[IH_GAIN] * truth + trait[IH_OFFSET] + trait[IH_DRIFT] * time;
}

/* Only a lone sensor's readings lie side by side, to be taken a vector at a time. */
IH_VECTORISED static void calibrate(const ih_instrument *all, const ih_layout *layout,
                                    double *readings)
{
    const size_t rows = layout->rows, sensors = layout->sensors;
    const double *times = layout->axis;
    if (sensors == 1) {
#pragma omp simd
        for (size_t row = 0; row < rows; row++)
            readings[row] = read_by(all, readings[row], times[row]);
        return;
    }
    for (size_t row = 0; row < rows; row++)
        for (size_t s = 0; s < sensors; s++, readings++)
            *readings = read_by(&all[s], *readings, times[row]);
}

void ih_apply_instruments(const ih_problem *self, const double *x, size_t run,
                          const ih_fine_rows *fine, const double *truth, double *readings)
{
    if (!self->instruments && !self->fine_rows)
        return;
    IH_SCRATCH(scratch);
    const ih_layout layout = ih_run_layout(self, run);
    const ih_instrument *all = ih_instruments_at(self, x, run, &scratch);
    for (size_t s = 0; self->fine_rows && s < layout.sensors; s++) {
        ih_timing timing = self->timing;
        timing.lag += all[s].trait[IH_LAG];
        ih_log_late(fine, &layout, s, timing, truth, readings);
    }
    if (self->instruments)
        calibrate(all, &layout, readings);
}
