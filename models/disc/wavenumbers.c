/* The weights are products of Bessel functions, which oscillate and fall slowly, whereas Z is
 * smooth in log l. So an oscillation adds nothing once it has had some periods, and is tapered off.
 * What stays beyond the taper is the slow beat between two edges that nearly meet. It is integrated
 * on a coarser grid of its own. Where nodes crowd, their weights are moved to a grid in log l. */
#include "models/disc/wavenumbers.h"

#include <stdlib.h>

/* The taper is erfc(l / width - TAPER_MIDDLE) / 2, and ends at TAPER_END widths. Its width is one
 * of the sharpnesses over the shortest distance whose oscillation it must cancel, which leaves
 * exp(-sharpness^2 / 4) of that. A source's own mean has the faintest oscillations. */
static const double TAPER_MIDDLE = 3.5, TAPER_END = 7, SHARPNESS = 7, OWN_SHARPNESS = 5.5;
/* The trapezoidal rule takes this step in log l, but at most this share of the quickest period. The
 * beat of a point with an edge is large where the taper hands over to it, and needs a finer step.
 */
static const double LOG_STEP = 0.3, FINE_LOG_STEP = 0.18, PERIOD_SHARE = 0.55;
/* The beats are followed to this many widths of the taper. */
static const double BEATS_END = 2e4;
/* Factors under e^-NEGLIGIBLE end the sum. */
static const double NEGLIGIBLE = 15;
/* A node that is over CROWDED of its own steps from 0 is replaced by Lagrange interpolation in
 * STENCIL points of the grid, which are GRID_STEP apart in log l. */
enum { CROWDED = 20, STENCIL = 8, GRID_POINTS = 320 };
static const double GRID_STEP = 0.15;

typedef struct {
    const ih_radial_problem *problem;
    ih_pool *pool;
    double width, end; /* of the taper; and the last wavenumber that matters */
    double origin;     /* the grid's first wavenumber */
    double grid[GRID_POINTS];
    int grid_end; /* no weight lies from here on */
    ih_wavenumbers kept;
} builder;

static void keep(builder *self, double wavenumber, double weight)
{
    IH_GROW(self->pool, self->kept.nodes, self->kept.count);
    self->kept.nodes[self->kept.count++] = (ih_wavenumber){wavenumber * wavenumber, weight};
}

/* Lagrange's polynomial of point i is scales[i] times the product of all the distances, over its
 * own. The tiny addend keeps that from being 0 / 0. */
IH_VECTORISED static void share_out(double place, double weight, double *grid)
{
    static const double points[STENCIL] = {0, 1, 2, 3, 4, 5, 6, 7},
                        scales[STENCIL] = {-1.0 / 5040, 1.0 / 720, -1.0 / 240, 1.0 / 144,
                                           -1.0 / 144,  1.0 / 240, -1.0 / 720, 1.0 / 5040};
#pragma GCC unroll STENCIL
    for (size_t i = 0; i < STENCIL; i++)
        weight *= place - points[i] + 1e-30;
#pragma omp simd
    for (size_t i = 0; i < STENCIL; i++)
        grid[i] += weight * scales[i] / (place - points[i] + 1e-30);
}

static void add(builder *self, double wavenumber, double step, double weight)
{
    if (wavenumber < CROWDED * step) {
        keep(self, wavenumber, weight);
        return;
    }
    /* Values that overflow give a place that is not a number, and that must stay on the grid. */
    const double place = log(wavenumber / self->origin) * (1 / GRID_STEP),
                 last = GRID_POINTS - STENCIL;
    const int first = (int)(place >= STENCIL && place < last ? place : last) + 1 - STENCIL / 2;
    self->grid_end = first + STENCIL > self->grid_end ? first + STENCIL : self->grid_end;
    share_out(place - first, weight, self->grid + first);
}

/* Nodes, the steps between them, and their shares of l dl / (2 pi). Each array is padded. */
typedef struct {
    size_t count;
    double *wavenumbers, *steps, *shares;
} rule;

static rule empty_rule(size_t room, ih_pool *pool)
{
    room = ih_padded(room);
    double *numbers = ih_doubles(pool, 3 * room);
    return (rule){0, numbers, numbers + room, numbers + 2 * room};
}

IH_VECTORISED static const double *taper(rule nodes, double width, ih_pool *pool)
{
    const size_t count = ih_padded(nodes.count);
    double *factors = ih_pool_reserve(pool, count, sizeof *factors);
#pragma omp simd
    for (size_t i = 0; i < count; i++)
        factors[i] = ih_rough_erfc(nodes.wavenumbers[i] * (1 / width) - TAPER_MIDDLE) / 2;
    return factors;
}

static void add_node(rule *self, double wavenumber, double step, double share)
{
    self->wavenumbers[self->count] = wavenumber;
    self->steps[self->count] = step;
    self->shares[self->count++] = share;
}

/* Even steps in u, where l = scale asinh(e^u): geometric at first, and then even in l, for
 * oscillations up to cos(l distance). With `from_zero`, one node stands for all those before
 * `from`: their shares form a geometric series, and it lies at their mean l^2. */
static rule trapezoidal_rule(double from, double to, double log_step, double distance,
                             bool from_zero, ih_pool *pool)
{
    const double scale = 2 * M_PI * PERIOD_SHARE / (log_step * fmax(distance, 1e-3 / to)),
                 growth = exp(log_step);
    const size_t room =
        4 + (size_t)((fabs(log(scale / from)) + fmax(0, to - from) / scale + 1) / log_step);
    rule self = empty_rule(room, pool);
    if (from_zero) {
        const double q = 1 / (growth * growth);
        add_node(&self, from * sqrt(q / (1 + q)), from,
                 from * from * log_step * q / (1 - q) / (2 * M_PI));
    }
    for (double rising = sinh(from / scale), wavenumber = from;
         wavenumber < to && self.count < room;) {
        const bool even = rising > 1e6;
        const double step = scale * log_step * (even ? 1 : rising / sqrt(1 + rising * rising));
        add_node(&self, wavenumber, step, wavenumber * step / (2 * M_PI));
        rising *= even ? 1 : growth;
        wavenumber = even ? wavenumber + step : scale * asinh(rising);
    }
    return self;
}

/* The roots x = l radius of x J1(x) = Bi J0(x), by Newton's method. An insulated rim is given a
 * loss that changes nothing, so that no wavenumber is 0. */
static rule modes(double radius, double rim_loss, double to, ih_pool *pool)
{
    const double biot = fmax(rim_loss * radius, 1e-18);
    const size_t count = 1 + (size_t)(to * radius / M_PI);
    rule self = empty_rule(count, pool);
    double *x = self.wavenumbers, *norms = self.shares;
    x[0] = 2.405 * sqrt(biot / (biot + 2.892));
    for (size_t n = 1; n < count; n++) {
        const double usual = ((double)n + 0.25) * M_PI;
        x[n] = usual + atan((biot - 0.375) / (usual + 0.4));
    }
    /* The later the root, the better its start, so ever fewer need another step. */
    for (size_t left = count, unsettled = 0; left > 0; left = unsettled, unsettled = 0) {
        const ih_bessels at = ih_bessels_at(left, x, pool);
        for (size_t n = 0; n < left; n++) {
            const double j0 = at.j0[n], j1 = at.j1[n],
                         change = (x[n] * j1 - biot * j0) / (x[n] * j0 + biot * j1);
            norms[n] = j0 * j0 + j1 * j1 + 2 * j1 * j1 / x[n] * change;
            x[n] -= change;
            unsettled = fabs(change) > 1e-5 * ih_at_most(x[n], 1) ? n + 1 : unsettled;
        }
    }
    for (size_t n = 0; n < count; n++)
        add_node(&self, x[n] / radius, M_PI / radius, 1 / (M_PI * radius * radius * norms[n]));
    return self;
}

static void add_tapered(builder *self, rule nodes)
{
    const ih_radial_problem *problem = self->problem;
    const double *source = ih_pattern_transform(problem->source, nodes.count, nodes.wavenumbers,
                                                self->pool),
                 *sensor = problem->sensor == problem->source
                               ? source
                               : ih_pattern_transform(problem->sensor, nodes.count,
                                                      nodes.wavenumbers, self->pool);
    const double *tapered = taper(nodes, self->width, self->pool);
    for (size_t i = 0; i < nodes.count; i++)
        add(self, nodes.wavenumbers[i], nodes.steps[i],
            nodes.shares[i] * source[i] * sensor[i] * tapered[i]);
}

/* A term of the source and one of the sensor, straight or by way of the rim. Where the two are one
 * pattern, a pair also stands for its mirror image. */
typedef struct {
    double distance;
    size_t source, sensor;
    bool reflected;
} edge_pair;

static int by_distance(const void *a, const void *b)
{
    const edge_pair *left = a, *right = b;
    return (left->distance > right->distance) - (left->distance < right->distance);
}

/* Without its factor sqrt(2 / (pi x)). */
IH_INLINE ih_complex hankel(int order, double x)
{
    return ih_scaled(ih_hankel_modulus(order, 1 / x), ih_phasor(ih_hankel_phase(order, x, 1 / x)));
}

/* The slow part of J(l a) J(l b) is Re(H(l a) conj H(l b)) / 2. */
IH_INLINE double straight_beat(int order, double a, double b, double l)
{
    const double inverse = 1 / (l * a * b), over_a = b * inverse, over_b = a * inverse;
    return ih_hankel_modulus(1, over_a) * ih_hankel_modulus(order, over_b) *
           ih_phasor(ih_hankel_phase(1, l * a, over_a) - ih_hankel_phase(order, l * b, over_b)).re;
}

IH_INLINE void add_straight_beat(int order, double a, double b, double size, size_t count,
                                 const double *wavenumbers, double *sums)
{
#pragma omp simd
    for (size_t i = 0; i < ih_padded(count); i++)
        sums[i] += size * straight_beat(order, a, b, wavenumbers[i]);
}

/* A sum over modes is the integral, plus reflections from the rim. The first has the slow part
 * Re(rho H(l a) H(l b)) / 2, where rho = -conj(D) / D and D = l H1(l radius) - (h / k) H0(l
 * radius). */
static double reflected_beat(const ih_radial_problem *problem, double a, double b, double l)
{
    const ih_complex rim = ih_minus(ih_scaled(l, hankel(1, l * problem->radius)),
                                    ih_scaled(problem->rim_loss, hankel(0, l * problem->radius)));
    return -ih_times(ih_times(ih_conjugate(rim), ih_reciprocal(rim)),
                     ih_times(hankel(1, l * a), hankel(problem->sensor->order, l * b)))
                .re;
}

/* Adds the pair's beat, times l. */
IH_VECTORISED static void add_beat(const ih_radial_problem *problem, const edge_pair *pair,
                                   size_t count, const double *wavenumbers, double *sums)
{
    const ih_pattern *source = problem->source, *sensor = problem->sensor;
    const bool mirrored = source == sensor && pair->source != pair->sensor;
    const double a = source->radii[pair->source], b = sensor->radii[pair->sensor],
                 size = (mirrored ? 2 : 1) * source->sizes[pair->source] *
                        sensor->sizes[pair->sensor] / (M_PI * sqrt(a * b));
    if (pair->reflected) {
        for (size_t i = 0; i < count; i++)
            sums[i] += size * reflected_beat(problem, a, b, wavenumbers[i]);
    } else if (sensor->order) {
        add_straight_beat(1, a, b, size, count, wavenumbers, sums);
    } else {
        add_straight_beat(0, a, b, size, count, wavenumbers, sums);
    }
}

/* Of pairs at one distance, from where the main taper starts to where their own ends. */
static void add_beats(builder *self, const edge_pair *pairs, size_t count)
{
    const int order = self->problem->sensor->order;
    const double own_width = fmin(SHARPNESS / pairs->distance, BEATS_END * self->width);
    const rule nodes = trapezoidal_rule(
        self->width / 2, fmin(self->end, fmin(TAPER_END * own_width, BEATS_END * self->width)),
        order ? LOG_STEP : FINE_LOG_STEP, pairs->distance, false, self->pool);
    const double *own = taper(nodes, own_width, self->pool),
                 *done = taper(nodes, self->width, self->pool);
    double *sums = ih_doubles(self->pool, ih_padded(nodes.count));
    for (size_t p = 0; p < count; p++)
        add_beat(self->problem, &pairs[p], nodes.count, nodes.wavenumbers, sums);
    for (size_t i = 0; i < nodes.count; i++) {
        const double l = nodes.wavenumbers[i];
        add(self, l, nodes.steps[i],
            nodes.shares[i] * sums[i] / (order ? l * l * l : l * l) * (own[i] - done[i]));
    }
}

/* The shortest distance that the taper must cancel. Any pair that is nearer has both its radii at
 * least this long, so that Hankel's expansion holds for its beat. */
static double list_near_pairs(const ih_radial_problem *problem, edge_pair **pairs, size_t *count,
                              ih_pool *pool)
{
    const ih_pattern *source = problem->source, *sensor = problem->sensor;
    const double a = source->radii[0], b = sensor->radii[0], blur = source->blur;
    if (blur > 0)
        return fmax(blur / 3, b - 2.5 * blur);
    const double length = fmax(fmin(a, b), fmax(a, b) / 2);
    double nearest = INFINITY;
    for (size_t i = 0; i < source->count; i++) {
        for (size_t j = source == sensor ? 2 * i : 0; j < 2 * sensor->count; j++) {
            const double place = sensor->radii[j / 2],
                         seen = j % 2 ? 2 * problem->radius - place : place,
                         distance = fabs(seen - source->radii[i]);
            nearest = distance < nearest ? distance : nearest;
            if (distance < length) {
                IH_GROW(pool, *pairs, *count);
                (*pairs)[(*count)++] = (edge_pair){distance, i, j / 2, j % 2};
            }
        }
    }
    if (*count > 0)
        qsort(*pairs, *count, sizeof **pairs, by_distance);
    return fmax(length, nearest);
}

static double outer_radius(const ih_pattern *pattern)
{
    return pattern->radii[pattern->count - 1] + 2 * pattern->blur;
}

double ih_radial_span(const ih_pattern *source, const ih_pattern *sensor)
{
    return outer_radius(source) + outer_radius(sensor);
}

/* Across a gap, a term is at most its weight times e^(-l gap), and the weights of a wide source
 * fall too. The last terms are left out while together they are negligible beside the first. */
static ih_wavenumbers without_faint_tail(ih_wavenumbers all, double gap)
{
    if (!(gap > 0) || all.count == 0)
        return all;
    double allowed = fabs(all.nodes->weight) * exp(-NEGLIGIBLE - sqrt(all.nodes->square) * gap);
    for (; all.count > 1; all.count--) {
        const ih_wavenumber *last = &all.nodes[all.count - 1];
        allowed -= fabs(last->weight) * exp(-sqrt(last->square) * gap);
        if (!(allowed > 0))
            break;
    }
    return all;
}

ih_wavenumbers ih_wavenumbers_choose(const ih_radial_problem *problem, ih_pool *pool)
{
    edge_pair *pairs = NULL;
    size_t pair_count = 0;
    const double length = list_near_pairs(problem, &pairs, &pair_count, pool),
                 span = ih_radial_span(problem->source, problem->sensor),
                 blur = hypot(problem->source->blur, problem->sensor->blur);
    const bool bounded = isfinite(problem->radius);
    builder self = {problem, pool,
                    (problem->sensor == problem->source ? OWN_SHARPNESS : SHARPNESS) / length,
                    fmin(NEGLIGIBLE / problem->gap, sqrt(8 * NEGLIGIBLE) / blur),
                    1 / (bounded ? problem->radius : span)};
    const double end = fmin(self.end, TAPER_END * self.width);
    add_tapered(&self,
                bounded ? modes(problem->radius, problem->rim_loss, end, pool)
                        : trapezoidal_rule(0.15 / fmax(span, fmax(problem->spread, problem->gap)),
                                           end, LOG_STEP, span, true, pool));
    for (size_t first = 0, next = 0; first < pair_count && self.width / 2 < self.end;
         first = next) {
        while (next < pair_count && pairs[next].distance - pairs[first].distance < 1e-9 * length)
            next++;
        add_beats(&self, pairs + first, next - first);
    }
    for (int i = 0; i < self.grid_end; i++)
        if (self.grid[i] != 0)
            keep(&self, self.origin * exp(i * GRID_STEP), self.grid[i]);
    return without_faint_tail(self.kept, problem->gap);
}
