/* From a point of the posterior to readings, run by run. */
#include "tool/problem/sections.h"

#include "common/linalg.h"

#include <math.h>
#include <string.h>

int ih_check_places(const ih_problem *self, const ih_extent *extent, const double (*places)[3],
                    ih_error *error)
{
    for (size_t s = 0; s < self->layout.sensors; s++)
        for (size_t c = 0; self->model->coordinates[c]; c++)
            if (!ih_interval_holds(extent->place[c], places[s][c]))
                return ih_refuse(error, self->sensors[s].where,
                                 "sensor '%s' is outside the body: %c = %g is not from %g to %g",
                                 self->sensors[s].name, self->model->coordinates[c], places[s][c],
                                 extent->place[c].low, extent->place[c].high);
    return IH_OK;
}

ih_layout ih_run_layout(const ih_problem *self, size_t run)
{
    return (ih_layout){self->runs[run].rows, self->layout.axis + self->runs[run].first_row,
                       self->layout.sensors, self->layout.places,
                       self->layout.flux,    self->runs[run].start};
}

static bool applies(const ih_unknown *unknown, ih_role role, size_t run)
{
    return unknown->role == role && (unknown->run == IH_NONE || unknown->run == run);
}

/* A copy that can be changed without changing the original. */
static void copy_inputs(const ih_problem *self, const ih_inputs *original, ih_inputs *copy,
                        ih_pool *pool)
{
    *copy = *original;
    if (!original->further)
        return;
    const size_t count = self->model->table.count - IH_KEY_LIMIT;
    copy->further =
        memcpy(IH_NEW(pool, ih_value, count), original->further, count * sizeof(ih_value));
}

static int set_inputs(const ih_problem *self, const double *x, size_t run, ih_inputs *inputs,
                      ih_error *error)
{
    ih_apply_drives(self, run, inputs);
    for (const ih_unknown *u = self->unknowns; u != self->unknowns + self->unknown_count; u++) {
        ih_value *value = ih_input(inputs, u->key);
        if (applies(u, IH_MODEL_FUNCTION, run))
            value->profile = (ih_profile){u->count, u->nodes, x + u->first};
        if (!applies(u, IH_MODEL_NUMBER, run))
            continue;
        value->number = x[u->first];
        if (!ih_sign_allows(self->model->table.keys[u->key].sign, value->number))
            return ih_refuse(error, u->where, "%s cannot be %g", u->name, value->number);
    }
    return IH_OK;
}

/* Returns the problem's own places when none is unknown. */
static const double (*move_sensors(const ih_problem *self, const double *x, size_t run,
                                   ih_pool *pool))[3]
{
    double(*places)[3] = NULL;
    for (const ih_unknown *u = self->unknowns; u != self->unknowns + self->unknown_count; u++) {
        if (!applies(u, IH_SENSOR_PLACE, run))
            continue;
        if (!places)
            places = memcpy(ih_pool_take(pool, self->layout.sensors, sizeof *places),
                            self->layout.places, self->layout.sensors * sizeof *places);
        places[u->sensor][u->key] = x[u->first];
    }
    return places ? (const double(*)[3])places : self->layout.places;
}

static int set_up(const ih_problem *self, const double *x, size_t run, ih_inputs *inputs,
                  ih_layout *layout, ih_pool *pool, ih_error *error)
{
    copy_inputs(self, &self->inversion, inputs, pool);
    IH_TRY(set_inputs(self, x, run, inputs, error));
    *layout = ih_run_layout(self, run);
    layout->places = move_sensors(self, x, run, pool);
    const ih_extent extent = self->model->extent(inputs),
                    usual = self->model->extent(&self->inversion);
    bool changed = layout->places != self->layout.places;
    for (size_t c = 0; c < IH_LENGTH(extent.place); c++)
        changed |=
            extent.place[c].low > usual.place[c].low || extent.place[c].high < usual.place[c].high;
    if (changed)
        IH_TRY(ih_check_places(self, &extent, layout->places, error));
    return self->model->check ? self->model->check(inputs, layout, error) : IH_OK;
}

int ih_problem_inputs(const ih_problem *self, const double *x, ih_inputs *inputs, ih_error *error)
{
    IH_SCRATCH(scratch);
    ih_layout layout;
    for (size_t run = self->run_count; run > 0; run--)
        IH_TRY(set_up(self, x, run - 1, inputs, &layout, &scratch, error));
    inputs->further = NULL;
    return IH_OK;
}

static int solve_finite(const ih_problem *self, const ih_inputs *inputs, const ih_layout *layout,
                        double *readings, ih_error *error)
{
    IH_TRY(self->model->solve(inputs, layout, readings, error));
    for (size_t i = 0; i < layout->rows * layout->sensors; i++)
        if (!isfinite(readings[i]))
            return ih_refuse(error, inputs->of[0].where,
                             "the model overflows with these values; check their units");
    return IH_OK;
}

int ih_problem_solve(const ih_problem *self, double *readings, ih_error *error)
{
    IH_SCRATCH(scratch);
    ih_inputs inputs;
    copy_inputs(self, &self->inputs, &inputs, &scratch);
    for (size_t run = 0; run < self->run_count; run++) {
        const ih_layout layout = ih_run_layout(self, run);
        ih_apply_drives(self, run, &inputs);
        IH_TRY(solve_finite(self, &inputs, &layout,
                            readings + self->runs[run].first_row * layout.sensors, error));
    }
    return IH_OK;
}

int ih_problem_predict(const ih_problem *self, const double *x, double *readings, ih_error *error)
{
    if (self->matrix) {
        ih_apply(self->readings, self->model_dimension, self->matrix, x, readings);
        ih_add_scaled(self->readings, 1, self->offset, readings);
        return IH_OK;
    }
    IH_SCRATCH(scratch);
    for (size_t run = 0; run < self->run_count; run++) {
        ih_inputs inputs;
        ih_layout layout;
        IH_TRY(set_up(self, x, run, &inputs, &layout, &scratch, error));
        IH_TRY(solve_finite(self, &inputs, &layout, readings, error));
        for (const ih_unknown *u = self->unknowns; u != self->unknowns + self->unknown_count; u++)
            for (size_t row = 0; applies(u, IH_SENSOR_OFFSET, run) && row < layout.rows; row++)
                readings[row * layout.sensors + u->sensor] += x[u->first];
        readings += layout.rows * layout.sensors;
    }
    return IH_OK;
}

int ih_problem_derive(const ih_problem *self, const double *x, size_t run, ih_derived *derived,
                      ih_pool *pool, ih_error *error)
{
    IH_SCRATCH(scratch);
    ih_inputs inputs;
    ih_layout layout;
    *derived = (ih_derived){0};
    if (!self->model->derive)
        return IH_OK;
    IH_TRY(set_up(self, x, run == IH_NONE ? 0 : run, &inputs, &layout, &scratch, error));
    self->model->derive(&inputs, derived, pool);
    return IH_OK;
}

/* The sensors stay, since the start may be drawn through them. */
static ih_layout with_places(ih_layout layout, const ih_derived *derived, ih_pool *pool)
{
    const size_t kept = layout.sensors, count = kept + derived->place_count;
    double(*places)[3] = ih_pool_take(pool, count, sizeof *places);
    double *start = ih_doubles(pool, count);
    bool *flux = IH_NEW(pool, bool, count);
    for (size_t s = 0; s < count; s++) {
        memcpy(places[s], s < kept ? layout.places[s] : derived->places[s - kept].place,
               sizeof *places);
        flux[s] = s < kept ? layout.flux && layout.flux[s] : derived->places[s - kept].flux;
        start[s] = s < kept && layout.start ? layout.start[s] : NAN;
    }
    return (ih_layout){layout.rows, layout.axis, count, (const double(*)[3])places, flux, start};
}

int ih_problem_histories(const ih_problem *self, const double *x, double *values, ih_error *error)
{
    for (size_t run = 0; self->model->derive && run < self->run_count; run++) {
        IH_SCRATCH(scratch);
        ih_inputs inputs;
        ih_layout layout;
        ih_derived derived = {0};
        IH_TRY(set_up(self, x, run, &inputs, &layout, &scratch, error));
        self->model->derive(&inputs, &derived, &scratch);
        if (derived.place_count == 0)
            break;
        layout = with_places(layout, &derived, &scratch);
        double *all = ih_doubles(&scratch, layout.rows * layout.sensors);
        IH_TRY(solve_finite(self, &inputs, &layout, all, error));
        for (size_t row = 0; row < layout.rows; row++, values += derived.place_count)
            memcpy(values, all + row * layout.sensors + self->layout.sensors,
                   derived.place_count * sizeof *values);
    }
    return IH_OK;
}
