#include "models/layers/layers.h"

#include "models/layers/modes.h"
#include "models/layers/tangents.h"

#include <math.h>

/* A nonlinear body can form fronts that no mesh foresees. It is solved again, up to this many
 * levels finer, while it is rougher than this. */
enum { EXTRA_LEVELS = 4 };
static const double ROUGHNESS = 1e-4;

/* A flux inside the body is a slope, which is an order less accurate than the temperature, and
 * less still across the kinks of k and rho_cp. */
static int first_level(const ih_layers *self, const ih_layers_log *log, bool linear)
{
    for (size_t s = 0; s < log->sensor_count; s++)
        if (log->sensors[s].flux && ih_face_at(self, log->sensors[s].place) < 0)
            return self->refinement + (linear ? 1 : 2);
    return self->refinement;
}

static int solve_by_modes(const ih_layers *self, const ih_layers_log *log, double *readings,
                          ih_error *error)
{
    IH_SCRATCH(scratch);
    ih_solution solution;
    IH_TRY(ih_solution_start(&solution, self, log, first_level(self, log, true), readings, &scratch,
                             error));
    if (solution.row == log->rows)
        return IH_OK;
    ih_modes modes;
    IH_TRY(ih_modes_find(&modes, &solution, &scratch, error));
    ih_modes_follow(&modes, &solution, &scratch);
    return IH_OK;
}

static int march(ih_solution *solution, size_t count, const ih_layers_task *near, int level,
                 double *roughness, ih_pool *pool, ih_error *error)
{
    ih_tangents *tangents = ih_tangents_make(solution, pool);
    for (const ih_layers_task *task = near; task < near + count; task++) {
        ih_solution other;
        IH_TRY(
            ih_solution_start(&other, task->body, task->log, level, task->readings, pool, error));
        if (!ih_tangents_add(tangents, &other, pool))
            IH_TRY(ih_march(&other, (ih_step_watcher){0}, roughness, pool, error));
    }
    return ih_march(solution, ih_tangents_watcher(tangents), roughness, pool, error);
}

static int solve_by_steps(const ih_layers_task *base, size_t count, const ih_layers_task *near,
                          ih_error *error)
{
    const int first = first_level(base->body, base->log, false);
    const double allowed = ROUGHNESS / pow(8, base->body->refinement);
    for (int level = first;; level++) {
        IH_SCRATCH(scratch);
        ih_solution solution;
        double roughness = 0;
        IH_TRY(ih_solution_start(&solution, base->body, base->log, level, base->readings, &scratch,
                                 error));
        IH_TRY(march(&solution, count, near, level, &roughness, &scratch, error));
        if (roughness <= allowed || level == first + EXTRA_LEVELS)
            return IH_OK;
    }
}

int ih_layers_solve_near(size_t count, const ih_layers_task *tasks, ih_error *error)
{
    bool linear = true;
    for (size_t i = 0; i < count; i++) {
        IH_TRY(ih_layers_check(tasks[i].body, tasks[i].log, error));
        linear = linear && ih_layers_linear(tasks[i].body);
    }
    if (!linear)
        return solve_by_steps(tasks, count - 1, tasks + 1, error);
    for (size_t i = 0; i < count; i++)
        IH_TRY(solve_by_modes(tasks[i].body, tasks[i].log, tasks[i].readings, error));
    return IH_OK;
}

int ih_layers_solve(const ih_layers *self, const ih_layers_log *log, double *readings,
                    ih_error *error)
{
    return ih_layers_solve_near(1, &(ih_layers_task){self, log, readings}, error);
}
