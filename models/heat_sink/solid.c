/* Finite elements across the plate, times finite volumes along it. With the channel's wall
 * insulated the two directions separate, so an implicit step is a division in their eigenvectors.
 * The heat that the wall really loses, with the warming of the fluid, is then found from one dense
 * system on the wall's nodes alone (the capacitance method). LAPACK does all three solves. */
#include "models/heat_sink/heat_sink.h"

#include "common/linalg.h"
#include "models/heat_sink/section.h"
#include "models/march.h"
#include "models/profile.h"

#include <math.h>
#include <string.h>

enum { STEP_LIMIT = 20000 };

/* Of the two-stage, L-stable, second-order Runge-Kutta method (Alexander 1977). */
static const double gamma_stage = 1 - M_SQRT1_2;

typedef struct {
    size_t count;
    double *rates;  /* W/(m3 K) */
    double *shapes; /* row m: mode m at the nodes */
} modes;

typedef struct {
    const ih_heat_sink *sink;
    ih_section section;
    modes across, along;
    double *x, *cell;    /* of the stations */
    double inertia;      /* rho_cp over the implicit part of the step */
    double *source;      /* like every field: along.count x across.count amplitudes */
    double *response;    /* 1 / (inertia + both rates) */
    double *wall_shapes; /* across.count x wall_nodes */
    double *conductance; /* station x wall node: h_i times arc */
    ih_factors wall_system;
    double *wall, *mixed, *spread; /* work space */
} solver;

static bool find_modes(modes *self, size_t n, double *stiffness, const double *mass, ih_pool *pool)
{
    *self = (modes){n, ih_doubles(pool, n), stiffness};
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            stiffness[i * n + j] /= sqrt(mass[i] * mass[j]);
    const bool found = ih_eigen(n, stiffness, NULL, self->rates);
    for (size_t m = 0; m < n; m++)
        for (size_t j = 0; j < n; j++)
            stiffness[m * n + j] /= sqrt(mass[j]);
    return found;
}

static bool separate_across(solver *self, ih_pool *pool)
{
    const ih_section *section = &self->section;
    const size_t n = section->nodes, walls = section->wall_nodes;
    for (size_t i = 0; i < n * n; i++)
        section->stiffness[i] *= self->sink->k;
    for (size_t i = 0; i < n; i++)
        section->stiffness[i * n + i] += self->sink->h_e * section->cooled[i];
    if (!find_modes(&self->across, n, section->stiffness, section->area, pool))
        return false;
    self->wall_shapes = ih_doubles(pool, n * walls);
    for (size_t m = 0; m < n; m++)
        memcpy(self->wall_shapes + m * walls, self->across.shapes + m * n, walls * sizeof(double));
    return true;
}

/* Stations crowd towards the cooled ends. */
static bool separate_along(solver *self, size_t n, ih_pool *pool)
{
    double *stiffness = ih_doubles(pool, n * n);
    self->x = ih_doubles(pool, n);
    self->cell = ih_doubles(pool, n);
    for (size_t i = 1; i < n; i++) {
        const double s = (double)i / (double)(n - 1);
        self->x[i] = self->sink->length * (s - 0.7 * sin(2 * M_PI * s) / (2 * M_PI));
        const double dx = self->x[i] - self->x[i - 1], link = self->sink->k / dx;
        for (size_t end = 0; end < 2; end++) {
            self->cell[i - end] += dx / 2;
            stiffness[(i - end) * (n + 1)] += link;
            stiffness[(i - end) * n + i - 1 + end] -= link;
        }
    }
    stiffness[0] += self->sink->h_e;
    stiffness[n * n - 1] += self->sink->h_e;
    return find_modes(&self->along, n, stiffness, self->cell, pool);
}

/* The amplitudes of the field that is uniform along x and has these loads across it. */
static double *project(const solver *self, const double *loads, double factor, ih_pool *pool)
{
    const size_t n = self->across.count, stations = self->along.count;
    double *across = ih_doubles(pool, n), *field = ih_doubles(pool, stations * n);
    ih_apply(n, n, self->across.shapes, loads, across);
    for (size_t j = 0; j < stations; j++)
        ih_add_scaled(n, factor * ih_dot(stations, self->along.shapes + j * stations, self->cell),
                      across, field + j * n);
    return field;
}

/* How much a loss at one wall node cools another: station pairs x wall-node pairs. */
static double *wall_green(const solver *self, ih_pool *pool)
{
    const size_t n = self->across.count, stations = self->along.count;
    const size_t walls = self->section.wall_nodes, pairs = stations * stations;
    double *scaled = ih_doubles(pool, n * walls),
           *by_mode = ih_doubles(pool, stations * walls * walls);
    double *shapes = ih_doubles(pool, stations * pairs),
           *green = ih_doubles(pool, pairs * walls * walls);
    for (size_t j = 0; j < stations; j++) {
        for (size_t i = 0; i < n * walls; i++)
            scaled[i] = self->wall_shapes[i] * self->response[j * n + i / walls];
        ih_multiply(walls, walls, n, scaled, IH_TRANSPOSED, self->wall_shapes, IH_AS_IS,
                    by_mode + j * walls * walls);
        const double *shape = self->along.shapes + j * stations;
        ih_multiply(stations, stations, 1, shape, IH_AS_IS, shape, IH_AS_IS, shapes + j * pairs);
    }
    ih_multiply(pairs, walls * walls, stations, shapes, IH_TRANSPOSED, by_mode, IH_AS_IS, green);
    return green;
}

/* The share of station `from`'s loss that the fluid holds by station `to` (the trapezoid rule). */
static double upstream_share(const solver *self, size_t to, size_t from)
{
    if (from != to)
        return from < to;
    return to == 0 ? 0 : (self->x[to] - self->x[to - 1]) / 2 / self->cell[to];
}

/* loss = conductance (free wall temperature - cooling by all losses - inlet - fluid's warming) */
static bool factor_wall_system(solver *self, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const size_t stations = self->along.count, walls = self->section.wall_nodes;
    const size_t size = stations * walls;
    const double *green = wall_green(self, &scratch);
    double *system = ih_doubles(pool, size * size);
    self->conductance = ih_doubles(pool, size);
    for (size_t row = 0; row < size; row++) {
        const size_t to = row / walls;
        const double conductance = self->conductance[row] =
            self->cell[to] * self->section.arc[row % walls] *
            ih_heat_sink_h_i(self->sink, self->x[to]);
        for (size_t from = 0; from < stations; from++) {
            const double warming = 2 * upstream_share(self, to, from) / self->sink->capacity_rate;
            const double *cooling = green + ((to * stations + from) * walls + row % walls) * walls;
            for (size_t w = 0; w < walls; w++)
                system[row * size + from * walls + w] = conductance * (cooling[w] + warming);
        }
        system[row * size + row] += 1;
    }
    return ih_factors_make(&self->wall_system, size, system, pool);
}

/* Replaces the field by the solution of (inertia + conduction) new = inertia field + heating. */
static void implicit_stage(const solver *self, double *field)
{
    const size_t n = self->across.count, stations = self->along.count;
    const size_t walls = self->section.wall_nodes;
    const double *along = self->along.shapes, inlet = self->sink->inlet - self->sink->ambient;
    for (size_t i = 0; i < stations * n; i++)
        field[i] = self->response[i] * (self->inertia * field[i] + self->source[i]);
    ih_multiply(stations, walls, n, field, IH_AS_IS, self->wall_shapes, IH_AS_IS, self->mixed);
    ih_multiply(stations, walls, stations, along, IH_TRANSPOSED, self->mixed, IH_AS_IS, self->wall);
    for (size_t i = 0; i < stations * walls; i++)
        self->wall[i] = self->conductance[i] * (self->wall[i] - inlet);
    ih_factors_solve(&self->wall_system, self->wall);
    ih_multiply(stations, walls, stations, along, IH_AS_IS, self->wall, IH_AS_IS, self->mixed);
    ih_multiply(stations, n, walls, self->mixed, IH_AS_IS, self->wall_shapes, IH_TRANSPOSED,
                self->spread);
    for (size_t i = 0; i < stations * n; i++)
        field[i] -= self->response[i] * self->spread[i];
}

static void advance(const solver *self, const double *earlier, double *later)
{
    const size_t size = self->along.count * self->across.count;
    memcpy(later, earlier, size * sizeof *later);
    implicit_stage(self, later);
    for (size_t i = 0; i < size; i++)
        later[i] = earlier[i] + (1 - gamma_stage) / gamma_stage * (later[i] - earlier[i]);
    implicit_stage(self, later);
}

/* Row s: the value of every mode at sensor s, along x (coordinate 0) or across the top face. */
static double *sensor_shapes(const solver *self, const ih_layout *layout, size_t coordinate,
                             ih_pool *pool)
{
    const modes *set = coordinate ? &self->across : &self->along;
    const size_t knots = coordinate ? self->section.top_nodes : set->count;
    double *values = ih_doubles(pool, knots),
           *shapes = ih_doubles(pool, layout->sensors * set->count);
    const ih_profile mode = {knots, coordinate ? self->section.top_y : self->x, values};
    for (size_t m = 0; m < set->count; m++) {
        for (size_t i = 0; i < knots; i++)
            values[i] = set->shapes[m * set->count + (coordinate ? self->section.top[i] : i)];
        for (size_t s = 0; s < layout->sensors; s++)
            shapes[s * set->count + m] = ih_profile_at(&mode, layout->places[s][coordinate]);
    }
    return shapes;
}

static void march(const solver *self, double dt, const ih_layout *layout, double *readings)
{
    IH_SCRATCH(scratch);
    const size_t n = self->across.count, stations = self->along.count, sensors = layout->sensors;
    const double *along = sensor_shapes(self, layout, 0, &scratch);
    const double *across = sensor_shapes(self, layout, 1, &scratch);
    double *lines = ih_doubles(&scratch, sensors * stations);
    ih_march m = {
        dt, ih_doubles(&scratch, stations * n),
        project(self, self->section.area, self->sink->initial - self->sink->ambient, &scratch)};
    for (size_t row = 0; row < layout->rows; row++) {
        while (ih_march_on(&m, layout->axis[row]))
            advance(self, m.earlier, m.later);
        for (size_t i = 0; i < stations * n; i++)
            self->spread[i] = ih_march_blend(&m, layout->axis[row], m.earlier[i], m.later[i]);
        ih_multiply(sensors, stations, n, across, IH_AS_IS, self->spread, IH_TRANSPOSED, lines);
        for (size_t s = 0; s < sensors; s++)
            *readings++ =
                self->sink->ambient + ih_dot(stations, along + s * stations, lines + s * stations);
    }
}

/* Short enough for the first reading after the start, which sets the finest time scale seen. */
static double choose_dt(const ih_layout *layout, size_t refinement)
{
    const double end = layout->axis[layout->rows - 1];
    size_t first = 0;
    while (first + 1 < layout->rows && layout->axis[first] <= 0)
        first++;
    return end > 0 ? fmax(layout->axis[first] / (2 * (double)refinement), end / STEP_LIMIT) : 1;
}

int ih_heat_sink_3d(const ih_heat_sink *self, size_t refinement, const ih_layout *layout,
                    double *readings, ih_error *error)
{
    IH_SCRATCH(scratch);
    const double dt = choose_dt(layout, refinement);
    solver s = {self, ih_section_make(self, refinement, &scratch),
                .inertia = self->rho_cp / (gamma_stage * dt)};
    const size_t n = s.section.nodes, stations = 6 * refinement + 1;
    if (!separate_across(&s, &scratch) || !separate_along(&s, stations, &scratch))
        return ih_fail(error, "the modes of the 3-D mesh could not be found");
    s.source = project(&s, s.section.heated, self->flux, &scratch);
    s.response = ih_doubles(&scratch, stations * n);
    s.spread = ih_doubles(&scratch, stations * n);
    s.wall = ih_doubles(&scratch, stations * s.section.wall_nodes);
    s.mixed = ih_doubles(&scratch, stations * s.section.wall_nodes);
    for (size_t j = 0; j < stations; j++)
        for (size_t m = 0; m < n; m++)
            s.response[j * n + m] = 1 / (s.inertia + s.along.rates[j] + s.across.rates[m]);
    if (!factor_wall_system(&s, &scratch))
        return ih_fail(error, "the channel's wall gave a singular system");
    march(&s, dt, layout, readings);
    return IH_OK;
}
