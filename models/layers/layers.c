#include "models/layers/layers.h"

#include "models/layers/likeness.h"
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

/* Tasks that follow one another with the same modes share the search for them. */
static int solve_by_modes(size_t count, const ih_layers_task *tasks, ih_error *error)
{
    IH_SCRATCH(scratch);
    ih_solution *solutions = IH_NEW(&scratch, ih_solution, count);
    ih_modes *modes = IH_NEW(&scratch, ih_modes, count);
    size_t unread = 0;
    for (const ih_layers_task *task = tasks; task < tasks + count; task++) {
        IH_TRY(ih_solution_start(&solutions[unread], task->body, task->log,
                                 first_level(task->body, task->log, true), task->readings, &scratch,
                                 error));
        unread += solutions[unread].row < task->log->rows;
    }
    for (size_t first = 0, end = 1; first < unread; first = end++) {
        while (end < unread && ih_same_modes(solutions[first].balance, solutions[end].balance))
            end++;
        IH_TRY(ih_modes_find(end - first, modes + first, solutions + first, &scratch, error));
        ih_modes_follow(end - first, modes + first, solutions + first);
    }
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
    return linear ? solve_by_modes(count, tasks, error)
                  : solve_by_steps(tasks, count - 1, tasks + 1, error);
}

int ih_layers_solve(const ih_layers *self, const ih_layers_log *log, double *readings,
                    ih_error *error)
{
    return ih_layers_solve_near(1, &(ih_layers_task){self, log, readings}, error);
}
