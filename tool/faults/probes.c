/* The shapes that only the model can give: differences between solves about the centre. */
#include "tool/faults/linearisation.h"

#include "tool/problem/facts.h"
#include "tool/problem/joining.h"
#include "tool/problem/sections.h"

#include <string.h>

/* Of a step that would matter. A solver's own error must not swamp the difference. */
static const double small = 0.01;

enum { PIECES = 4 }; /* into which an interval of a function is cut, to let it bulge */

static double *shape_of(const ih_linearisation *self, size_t solved)
{
    return self->solved + solved * self->posterior->problem->readings;
}

/* `points` has the centre first. Sets `count` shapes to the others' differences over `steps`. */
static bool differentiate(const ih_problem *problem, size_t count, const double *points,
                          const double *steps, double *shapes)
{
    IH_SCRATCH(scratch);
    ih_error unused;
    const size_t m = problem->readings;
    double *readings = ih_doubles(&scratch, (1 + count) * m);
    if (ih_problem_predict_near(problem, 1 + count, points, readings, &unused) != IH_OK)
        return false;
    for (size_t k = 0; k < count; k++)
        for (size_t i = 0; steps[k] != 0 && i < m; i++)
            shapes[k * m + i] = (readings[(1 + k) * m + i] - readings[i]) / steps[k];
    return true;
}

/* Copies of the centre, for a problem that has further coordinates. */
static double *repeated(const ih_linearisation *self, const ih_problem *longer, size_t count,
                        ih_pool *pool)
{
    double *points = ih_doubles(pool, count * longer->dimension);
    for (size_t k = 0; k < count; k++)
        memcpy(points + k * longer->dimension, self->centre.x,
               self->posterior->problem->dimension * sizeof *points);
    return points;
}

/* One by one, since a fact may move the mesh or the rows. One that rests on a limit of the model
 * is moved the other way. */
static bool solve_facts(const ih_linearisation *self)
{
    IH_SCRATCH(scratch);
    const ih_problem *problem = ih_problem_with_facts(self->posterior->problem, &scratch);
    const size_t n = problem->dimension, first = n - problem->fact_count;
    double *points = repeated(self, problem, 2, &scratch);
    for (size_t f = 0; f < problem->fact_count; f++)
        points[first + f] = points[n + first + f] =
            problem->facts[f].value + self->centre.held[f] * problem->facts[f].sd;
    for (size_t f = 0; f < problem->fact_count; f++) {
        bool solved = false;
        for (int side = 1; side >= -1 && !solved; side -= 2) {
            const double step = side * small * problem->facts[f].sd;
            points[n + first + f] = points[first + f] + step;
            solved = differentiate(problem, 1, points, &step, shape_of(self, f));
        }
        points[n + first + f] = points[first + f];
        if (!solved)
            return false;
    }
    return true;
}

/* A copy with room for that many further unknowns, which only ever predicts. */
static ih_problem with_room(const ih_problem *problem, size_t more, ih_pool *pool)
{
    ih_problem copy = *problem;
    copy.unknowns = memcpy(IH_NEW(pool, ih_unknown, problem->unknown_count + more),
                           problem->unknowns, problem->unknown_count * sizeof(ih_unknown));
    return copy;
}

/* All the sensors move at once, since each reads only its own place. A shape stays zero where the
 * model refuses the move. */
static void solve_places(const ih_linearisation *self, size_t solved)
{
    const ih_catalogue *catalogue = self->evidence->catalogue;
    const ih_problem *held = self->posterior->problem;
    for (size_t c = 0; held->model->coordinates[c]; c++) {
        IH_SCRATCH(scratch);
        ih_problem problem = with_room(held, held->layout.sensors, &scratch);
        double step = INFINITY;
        for (const ih_fault *f = catalogue->faults; f < catalogue->faults + catalogue->count; f++) {
            for (size_t t = f->first; f->kind == IH_OWN_PLACE && t < f->first + f->count; t++) {
                if (catalogue->terms[t].shape != IH_FIRST_SOLVED_SHAPE + solved + c)
                    continue;
                problem.unknowns[problem.unknown_count++] = (ih_unknown){
                    "", "", "", NULL, IH_SENSOR_PLACE, c, f->subject, IH_NONE, problem.dimension++,
                    1};
                step = fmin(step, small * small * catalogue->terms[t].weights[f->subject]);
            }
        }
        double *points = repeated(self, &problem, 2, &scratch);
        for (size_t u = held->unknown_count; u < problem.unknown_count; u++) {
            const ih_unknown *place = &problem.unknowns[u];
            points[place->first] = held->layout.places[place->sensor][c];
            points[problem.dimension + place->first] = points[place->first] + step;
        }
        if (step < INFINITY)
            differentiate(&problem, 1, points, &step, shape_of(self, solved + c));
    }
}

static double on_chord(const double *ends, size_t piece)
{
    const double *from = ends + piece / PIECES, share = (double)(piece % PIECES) / PIECES;
    return share > 0 ? *from + share * (from[1] - *from) : *from;
}

/* With further nodes in each interval, on a parabola. */
static void solve_bulges(const ih_linearisation *self, const ih_fault *fault)
{
    IH_SCRATCH(scratch);
    ih_problem problem = with_room(self->posterior->problem, 0, &scratch);
    ih_unknown *function = &problem.unknowns[fault->subject];
    const double *values = self->centre.x + function->first;
    const size_t intervals = function->count - 1, count = PIECES * intervals + 1;
    double *nodes = ih_doubles(&scratch, count), *steps = ih_doubles(&scratch, fault->count);
    for (size_t i = 0; i < count; i++)
        nodes[i] = on_chord(function->nodes, i);
    function->first = problem.dimension;
    function->count = count;
    function->nodes = nodes;
    problem.dimension += count;
    double *points = repeated(self, &problem, 1 + fault->count, &scratch);
    for (size_t k = 0; k <= fault->count; k++) {
        double *point = points + k * problem.dimension + function->first;
        for (size_t i = 0; i < count; i++)
            point[i] = on_chord(values, i);
        for (size_t i = 0; k > 0 && i + 1 < count; i++) {
            const double share = (double)(i % PIECES) / PIECES;
            point[i] += (steps[k - 1] = small) * 4 * share * (1 - share) *
                        fault->bulges[(k - 1) * intervals + i / PIECES];
        }
    }
    differentiate(&problem, fault->count, points, steps, shape_of(self, fault->solved));
}

/* Another problem's readings at the centre, less the centre's own, over `step`. */
static void solve_change(const ih_linearisation *self, const ih_problem *changed, double step,
                         double *shape)
{
    ih_error unused;
    const bool solved = ih_problem_predict(changed, self->centre.x, shape, &unused) == IH_OK;
    for (size_t i = 0; i < changed->readings; i++)
        shape[i] = solved ? (shape[i] - self->predicted[i]) / step : 0;
}

/* To first order, a delay, a lag and an average all take off the slope times their mean delay. */
static void take_slopes(const ih_linearisation *self, double *shape)
{
    const ih_problem *problem = self->posterior->problem;
    const size_t sensors = problem->layout.sensors;
    for (const ih_run *run = problem->runs; run < problem->runs + problem->run_count; run++) {
        const size_t end = run->first_row + run->rows;
        for (size_t row = run->first_row; row < end; row++) {
            const size_t before = row - (row > run->first_row), after = row + (row + 1 < end);
            const double span = problem->layout.axis[after] - problem->layout.axis[before];
            for (size_t s = 0; span > 0 && s < sensors; s++)
                shape[row * sensors + s] =
                    (self->predicted[before * sensors + s] - self->predicted[after * sensors + s]) /
                    span;
        }
    }
}

static void solve_timing(const ih_linearisation *self, const ih_fault *delay)
{
    ih_problem moved = *self->posterior->problem;
    const ih_timing held = moved.timing;
    const double step = small * small * delay->unit;
    double *delayed = shape_of(self, delay->solved), *smoothed = delayed + moved.readings;
    moved.timing.delay += step;
    if (ih_is_mistimed(held))
        solve_change(self, &moved, step, delayed);
    else
        take_slopes(self, delayed);
    moved.timing = (ih_timing){held.delay, held.lag > 0 ? held.lag + step : 0,
                               held.averaging > 0 ? held.averaging + 2 * step : 0, held.resolution};
    if (held.lag > 0 || held.averaging > 0)
        solve_change(self, &moved, step, smoothed);
    else
        memcpy(smoothed, delayed, moved.readings * sizeof *smoothed);
}

bool ih_solve_shapes(ih_linearisation *self)
{
    IH_SCRATCH(scratch);
    const ih_catalogue *catalogue = self->evidence->catalogue;
    const ih_fault *place = ih_catalogue_find(catalogue, IH_OWN_PLACE);
    if (place)
        solve_places(self, place->solved);
    for (const ih_fault *f = catalogue->faults; f < catalogue->faults + catalogue->count; f++) {
        if (f->kind == IH_BETWEEN_NODES)
            solve_bulges(self, f);
        for (size_t band = 0; f->kind == IH_DRIVE_NOISE && band < f->count; band++)
            solve_change(self, ih_problem_quietened(self->posterior->problem, band, &scratch), 1,
                         shape_of(self, f->solved + band));
        if (f->kind == IH_JOINING)
            solve_change(self, ih_problem_rejoined(self->posterior->problem, &scratch), 1,
                         shape_of(self, f->solved));
        if (f->kind == IH_DELAY)
            solve_timing(self, f);
    }
    return self->posterior->problem->fact_count == 0 || solve_facts(self);
}
