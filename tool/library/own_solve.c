/* Calling the caller's function, which knows only its own rows. */
#include "tool/library/handle.h"

#include "common/linalg.h"
#include "tool/problem/resample.h"

#include <string.h>

/* A vector is a function with a node for each value, but may be given at other nodes. */
static double *unknowns_of(const ih_inputs *inputs, ih_pool *pool)
{
    const ih_own_model *self = inputs->context;
    double *unknowns = ih_doubles(pool, self->dimension), *next = unknowns;
    for (size_t key = 1; key < self->model.table.count; key++) {
        const ih_value *value = ih_input(inputs, key);
        const ih_profile *profile = &value->profile;
        const size_t count = self->counts[key];
        for (size_t i = 0; i < count; i++)
            *next++ =
                count == 1 ? value->number : profile->y[i * (profile->count - 1) / (count - 1)];
    }
    return unknowns;
}

/* Without `derivatives`, of the model itself. */
static int call(const ih_own_model *self, const double *unknowns, double *readings,
                double *derivatives, ih_error *error)
{
    if (*self->stopped)
        return ih_fail(error, "the fit was stopped");
    const locale_t ours = uselocale(self->locale);
    const int refused = derivatives
                            ? self->derivatives(self->context, unknowns, readings, derivatives)
                            : self->function(self->context, unknowns, readings);
    uselocale(ours);
    if (refused)
        return ih_refuse(error, NULL, "the model has no answer at a point that it is needed for");
    return IH_OK;
}

/* A lag or a delay needs the readings between the rows. */
static void give(const ih_own_model *self, const double *own, const ih_solve_task *task)
{
    const ih_layout *layout = task->layout;
    if (!self->times ||
        (layout->rows == self->rows &&
         memcmp(layout->axis, self->times, self->rows * sizeof *self->times) == 0)) {
        memcpy(task->readings, own, self->rows * self->sensors * sizeof *own);
        return;
    }
    for (size_t s = 0; s < self->sensors; s++)
        ih_resample(self->rows, self->times, own + s, self->sensors, layout->rows, layout->axis,
                    task->readings + s, self->sensors);
}

int ih_own_solve(const ih_inputs *inputs, const ih_layout *layout, double *readings,
                 ih_error *error)
{
    IH_SCRATCH(scratch);
    const ih_own_model *self = inputs->context;
    double *own = self->times ? ih_doubles(&scratch, self->rows * self->sensors) : readings;
    IH_TRY(call(self, unknowns_of(inputs, &scratch), own, NULL, error));
    if (self->times)
        give(self, own, &(ih_solve_task){inputs, layout, readings});
    return IH_OK;
}

int ih_own_solve_near(size_t count, const ih_solve_task *tasks, ih_error *error)
{
    IH_SCRATCH(scratch);
    const ih_own_model *self = tasks->inputs->context;
    const size_t m = self->rows * self->sensors, n = self->dimension;
    const double *origin = unknowns_of(tasks->inputs, &scratch);
    double *base = ih_doubles(&scratch, (2 + n) * m), *moved = base + m, *derivatives = moved + m;
    IH_TRY(call(self, origin, base, derivatives, error));
    for (const ih_solve_task *task = tasks; task < tasks + count; task++) {
        const double *unknowns = unknowns_of(task->inputs, &scratch);
        memcpy(moved, base, m * sizeof *base);
        for (size_t j = 0; j < n; j++)
            if (unknowns[j] != origin[j])
                ih_add_scaled(m, unknowns[j] - origin[j], derivatives + j * m, moved);
        give(self, moved, task);
    }
    return IH_OK;
}
