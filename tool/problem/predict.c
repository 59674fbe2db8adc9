/* From a point of the posterior to readings, run by run. */
#include "tool/problem/instruments.h"

#include "common/linalg.h"
#include "tool/problem/fact_plan.h"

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
                       self->layout.flux,    self->runs[run].start,
                       self->layout.forms};
}

void ih_own_further_inputs(const ih_problem *self, ih_inputs *inputs, ih_pool *pool)
{
    if (inputs->further)
        inputs->further = ih_pool_copy(pool, inputs->further,
                                       self->model->table.count - IH_KEY_LIMIT, sizeof(ih_value));
}

void ih_copy_inputs(const ih_problem *self, const ih_inputs *original, ih_inputs *copy,
                    ih_pool *pool)
{
    *copy = *original;
    ih_own_further_inputs(self, copy, pool);
}

static int set_input(const ih_problem *self, const ih_unknown *unknown, const double *x,
                     ih_inputs *inputs, ih_error *error)
{
    ih_value *value = ih_input(inputs, unknown->key);
    if (unknown->role == IH_MODEL_FUNCTION)
        value->profile = (ih_profile){unknown->count, unknown->nodes, x};
    else if (unknown->role == IH_MODEL_SIDE)
        value->shift[unknown->sensor] = *x - value->list[unknown->sensor];
    else
        value->number = *x;
    const ih_sign sign = self->model->table.keys[unknown->key].sign;
    for (size_t i = 0; sign != IH_ANY && i < unknown->count; i++)
        if (!ih_sign_allows(sign, x[i]))
            return ih_refuse(error, unknown->where, "%s cannot be %g", unknown->name, x[i]);
    return IH_OK;
}

static int set_inputs(const ih_problem *self, const double *x, size_t run, ih_inputs *inputs,
                      ih_error *error)
{
    for (const ih_unknown *u = self->unknowns; u != self->unknowns + self->unknown_count; u++) {
        if (ih_frees_key(u) && ih_applies(u, u->role, run))
            IH_TRY(set_input(self, u, x + u->first, inputs, error));
        if (ih_applies(u, IH_SENSOR_LAG, run) && !(x[u->first] >= 0))
            return ih_refuse(error, u->where, "%s cannot be %g", u->name, x[u->first]);
    }
    return IH_OK;
}

double ih_carried(double place, ih_interval usual, ih_interval now)
{
    const double slack = isfinite(usual.high) ? 1e-9 * (usual.high - usual.low) : 0;
    if (fabs(place - usual.high) <= slack)
        return now.high;
    return fabs(place - usual.low) <= slack ? now.low : place;
}

static int move_sensors(const ih_problem *self, const double *x, size_t run, const ih_extent *usual,
                        const ih_extent *extent, ih_layout *layout, ih_pool *pool, ih_error *error)
{
    const ih_unknown *const end = self->unknowns + self->unknown_count;
    bool changed = false;
    for (size_t c = 0; c < IH_LENGTH(extent->place); c++)
        changed |= extent->place[c].low != usual->place[c].low ||
                   extent->place[c].high != usual->place[c].high;
    for (const ih_unknown *u = self->unknowns; u != end; u++)
        changed |= ih_applies(u, IH_SENSOR_PLACE, run);
    if (!changed)
        return IH_OK;
    double(*places)[3] = memcpy(ih_pool_take(pool, layout->sensors, sizeof *places), layout->places,
                                layout->sensors * sizeof *places);
    for (size_t s = 0; self->model->sensors_on_faces && s < layout->sensors; s++)
        for (size_t c = 0; c < IH_LENGTH(extent->place); c++)
            places[s][c] = ih_carried(places[s][c], usual->place[c], extent->place[c]);
    for (const ih_unknown *u = self->unknowns; u != end; u++)
        if (ih_applies(u, IH_SENSOR_PLACE, run))
            places[u->sensor][u->key] = x[u->first];
    layout->places = (const double(*)[3])places;
    return ih_check_places(self, extent, layout->places, error);
}

/* Facts may have moved the body from under a sensor or a row. */
static int check_extent(const ih_problem *self, const ih_inputs *inputs, const ih_extent *extent,
                        const ih_layout *layout, ih_error *error)
{
    if (!ih_interval_holds(extent->axis, layout->axis[0]) ||
        !ih_interval_holds(extent->axis, layout->axis[layout->rows - 1]))
        return ih_refuse(error, inputs->of[0].where, "%s must lie from %g to %g",
                         self->model->axis_label, extent->axis.low, extent->axis.high);
    return ih_check_places(self, extent, layout->places, error);
}

void ih_shift_times(const ih_problem *self, ih_layout *layout, ih_pool *pool)
{
    const double lateness = ih_lateness(self);
    if (lateness == 0)
        return;
    double *times = ih_doubles(pool, layout->rows);
    for (size_t row = 0; row < layout->rows; row++)
        times[row] = layout->axis[row] - lateness;
    layout->axis = times;
}

/* The inputs start as the problem's own, or are those themselves. */
static int set_up_in(const ih_problem *self, const double *x, size_t run, ih_inputs *inputs,
                     ih_layout *layout, ih_pool *pool, ih_error *error)
{
    ih_apply_drives(self, run, inputs);
    *layout = ih_run_layout(self, run);
    if (!x && !self->holding)
        return IH_OK;
    if (self->holding && self->holding->refusal)
        return ih_refuse(error, NULL, "%s", self->holding->refusal);
    const ih_extent usual = self->model->extent(&self->inversion);
    if (x)
        IH_TRY(set_inputs(self, x, run, inputs, error));
    const ih_extent extent = self->model->extent(inputs);
    if (x)
        IH_TRY(move_sensors(self, x, run, &usual, &extent, layout, pool, error));
    if (self->holding)
        IH_TRY(check_extent(self, inputs, &extent, layout, error));
    return self->model->check ? self->model->check(inputs, layout, error) : IH_OK;
}

int ih_set_up(const ih_problem *self, const double *x, size_t run, ih_inputs *inputs,
              ih_layout *layout, ih_pool *pool, ih_error *error)
{
    self = ih_problem_at(self, x, IH_MOVE_FIT, pool);
    ih_copy_inputs(self, x ? &self->inversion : &self->inputs, inputs, pool);
    return set_up_in(self, x, run, inputs, layout, pool, error);
}

int ih_problem_inputs(const ih_problem *self, const double *x, ih_inputs *inputs, ih_error *error)
{
    /* It takes in the further keys of any model in the table. */
    IH_SCRATCH_WITH_ROOM(scratch, 3 * sizeof(ih_inputs));
    ih_layout layout;
    const ih_problem *held = ih_problem_at(self, x, IH_MOVE_BODY, &scratch);
    for (size_t run = self->run_count; run > 0; run--)
        IH_TRY(ih_set_up(held, x, run - 1, inputs, &layout, &scratch, error));
    if (held != self)
        ih_forget_moved(self, inputs);
    inputs->further = NULL;
    return IH_OK;
}

ih_problem *ih_problem_spare(const ih_problem *self, ih_pool *pool)
{
    ih_problem *spare = ih_pool_copy(pool, self, 1, sizeof *self);
    ih_own_further_inputs(self, &spare->inversion, pool);
    return spare;
}

/* This runs for every draw, and copying inputs would be much of its cost. So the last set-up takes
 * over those of the spare, in which only what the draw before changed is put back. */
int ih_problem_check_and_derive(const ih_problem *self, const double *x, ih_problem *spare,
                                ih_derived *derived, ih_pool *pool, ih_error *error)
{
    IH_SCRATCH(scratch);
    ih_inputs copy, *inputs = &spare->inversion;
    ih_layout layout;
    *derived = (ih_derived){0};
    for (const ih_unknown *u = self->unknowns; u != self->unknowns + self->unknown_count; u++)
        if (ih_frees_key(u))
            *ih_input(inputs, u->key) = *ih_input(&self->inversion, u->key);
    if (ih_reads_facts(self))
        IH_TRY(ih_hold_spare(self, x + self->holding->first, spare, &scratch, error));
    for (size_t run = self->run_count - 1; run > 0; run--)
        IH_TRY(ih_set_up(spare, x, run, &copy, &layout, &scratch, error));
    IH_TRY(set_up_in(spare, x, 0, inputs, &layout, &scratch, error));
    if (self->model->derive)
        self->model->derive(inputs, derived, pool);
    return IH_OK;
}

/* Zero times a number is zero, unless that is infinite or not a number. */
IH_VECTORISED static bool all_finite(size_t count, const double *values)
{
    double zero = 0;
#pragma omp simd reduction(+ : zero)
    for (size_t i = 0; i < count; i++)
        zero += 0 * values[i];
    return zero == 0;
}

int ih_solve_finite(const ih_problem *self, size_t count, const ih_solve_task *tasks,
                    ih_error *error)
{
    const bool together = count > 1 && self->model->solve_near;
    if (self->stop && *self->stop)
        return ih_fail(error, "the fit was stopped");
    if (together)
        IH_TRY(self->model->solve_near(count, tasks, error));
    for (const ih_solve_task *task = tasks; task < tasks + count; task++) {
        if (!together)
            IH_TRY(self->model->solve(task->inputs, task->layout, task->readings, error));
        if (!all_finite(task->layout->rows * task->layout->sensors, task->readings))
            return ih_refuse(error, task->inputs->of[0].where,
                             "the model overflows with these values; check their units");
    }
    return IH_OK;
}

/* A task, and what it points to. */
typedef struct {
    const ih_problem *problem; /* with the facts of its point */
    ih_inputs inputs;
    ih_layout layout;
    ih_fine_rows fine;
    double *truth;
} task_data;

/* One run's part of each point's readings. Without points, there is one: that under [model]. */
static int predict_run(const ih_problem *self, size_t count, const double *points, size_t run,
                       task_data *data, ih_solve_task *tasks, double *readings, ih_error *error)
{
    IH_SCRATCH(scratch);
    size_t together = 0;
    readings += self->runs[run].first_row * self->layout.sensors;
    for (size_t i = 0; i < count; i++) {
        const ih_problem *problem = data[i].problem;
        ih_layout *layout = &data[i].layout;
        IH_TRY(ih_set_up(problem, i ? points + i * self->dimension : points, run, &data[i].inputs,
                         layout, &scratch, error));
        data[i].truth = readings + i * self->readings;
        if (self->fine_rows) {
            data[i].fine = ih_fine_rows_of(problem, run, &scratch);
            layout->rows = data[i].fine.count;
            layout->axis = data[i].fine.times;
            data[i].truth = ih_doubles(&scratch, layout->rows * layout->sensors);
        }
        ih_shift_times(problem, layout, &scratch);
        tasks[together] = (ih_solve_task){&data[i].inputs, layout, data[i].truth};
        /* Tasks that are solved together must have the same times. */
        if (ih_lateness(problem) == ih_lateness(data->problem))
            together++;
        else
            IH_TRY(ih_solve_finite(self, 1, &tasks[together], error));
    }
    IH_TRY(ih_solve_finite(self, together, tasks, error));
    for (size_t i = 0; i < count; i++)
        ih_apply_instruments(data[i].problem, i ? points + i * self->dimension : points, run,
                             &data[i].fine, data[i].truth, readings + i * self->readings);
    return IH_OK;
}

int ih_problem_solve(const ih_problem *self, double *readings, ih_error *error)
{
    return ih_problem_predict(self, NULL, readings, error);
}

int ih_problem_predict(const ih_problem *self, const double *x, double *readings, ih_error *error)
{
    if (x && self->matrix) {
        ih_apply(self->readings, self->model_dimension, self->matrix, x, readings);
        ih_add_scaled(self->readings, 1, self->offset, readings);
        return IH_OK;
    }
    IH_SCRATCH(scratch);
    task_data data;
    ih_solve_task task;
    data.problem = ih_problem_at(self, x, IH_MOVE_FIT, &scratch);
    for (size_t run = 0; run < self->run_count; run++)
        IH_TRY(predict_run(self, 1, x, run, &data, &task, readings, error));
    return IH_OK;
}

int ih_problem_predict_near(const ih_problem *self, size_t count, const double *points,
                            double *readings, ih_error *error)
{
    IH_SCRATCH(scratch);
    if (self->matrix || !self->model->solve_near) {
        for (size_t i = 0; i < count; i++)
            IH_TRY(ih_problem_predict(self, points + i * self->dimension,
                                      readings + i * self->readings, error));
        return IH_OK;
    }
    task_data *data = IH_NEW(&scratch, task_data, count);
    ih_solve_task *tasks = IH_NEW(&scratch, ih_solve_task, count);
    for (size_t i = 0; i < count; i++)
        data[i].problem = ih_problem_at(self, points + i * self->dimension, IH_MOVE_FIT, &scratch);
    for (size_t run = 0; run < self->run_count; run++)
        IH_TRY(predict_run(self, count, points, run, data, tasks, readings, error));
    return IH_OK;
}
