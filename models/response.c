#include "models/response.h"

#include "common/linalg.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

enum { NODES = IH_RESPONSE_NODES, TERMS = NODES + 3 };
enum { SLOPE, STEP, RAMP };
_Static_assert(NODES == 12, "the table of nodes has twelve, and sum_series takes terms in pairs");

/* The antiderivative that starts a panel of half-width `half` at `start`. Returns its end value. */
IH_INLINE double integrate(const double *series, double half, double start, double *integral)
{
    double at_start = 0, at_end = 0;
#pragma GCC unroll 16
    for (size_t k = 1; k < TERMS; k++) {
        const double below = k == 1 ? 2 * series[0] : series[k - 1];
        integral[k] = half * (below - (k + 1 < TERMS ? series[k + 1] : 0)) * (0.5 / (double)k);
        at_start += k % 2 ? -integral[k] : integral[k];
        at_end += integral[k];
    }
    integral[0] = start - at_start;
    return integral[0] + at_end;
}

/* product = (level + tilt u) series, by u T_k = (T_(k+1) + T_(k-1)) / 2. */
IH_INLINE void multiply_by_line(const double *series, double level, double tilt, double *product)
{
#pragma GCC unroll 16
    for (size_t k = 0; k < TERMS; k++) {
        const double below = k == 0 ? 0 : k == 1 ? 2 * series[0] : series[k - 1];
        product[k] = level * series[k] + tilt * (below + (k + 1 < TERMS ? series[k + 1] : 0)) / 2;
    }
}

/* In root = sqrt(t / first). Panel 0 runs from 0 to 1, and panel p from 2^(p - 1) to 2^p. */
static double half_width(size_t panel)
{
    return panel == 0 ? 0.5 : (double)(INT64_C(1) << panel) / 4;
}

/* For u from -1 to 1. */
static double root_at(size_t panel, double u)
{
    return half_width(panel) * (u + (panel == 0 ? 1 : 3));
}

/* cos(pi (i + 1/2) / NODES) */
static const double nodes[NODES] = {0.9914448613738104,  0.9238795325112867,   0.7933533402912352,
                                    0.6087614290087207,  0.38268343236508984,  0.1305261922200517,
                                    -0.1305261922200517, -0.38268343236508984, -0.6087614290087207,
                                    -0.7933533402912352, -0.9238795325112867,  -0.9914448613738104};

double ih_response_node(size_t i)
{
    return pow((3 + nodes[i]) / 2, 2);
}

/* From d(step)/d(root) at the nodes of each panel, and the step response's jump at t = 0. */
IH_VECTORISED static void tabulate(ih_response *self, double first, size_t panels,
                                   double (*slopes)[NODES], double jump)
{
    double chebyshev[NODES][NODES], step = jump, ramp = 0;
    for (size_t i = 0; i < NODES; i++) {
        chebyshev[i][0] = 1;
        chebyshev[i][1] = nodes[i];
    }
    for (size_t k = 2; k < NODES; k++)
        for (size_t i = 0; i < NODES; i++)
            chebyshev[i][k] = 2 * nodes[i] * chebyshev[i][k - 1] - chebyshev[i][k - 2];
    self->per_time = 1 / first;
    self->panels = panels;
    for (size_t p = 0; p < panels; p++) {
        const double half = half_width(p), middle = root_at(p, 0);
        double slope[TERMS] = {0}, weighted[TERMS];
        for (size_t i = 0; i < NODES; i++)
#pragma GCC unroll 16
            for (size_t k = 0; k < NODES; k++)
                slope[k] += 2.0 / NODES * slopes[p][i] * chebyshev[i][k];
        slope[0] /= 2;
        memcpy(self->series[p][SLOPE], slope, sizeof slope);
        step = integrate(slope, half, step, self->series[p][STEP]);
        multiply_by_line(self->series[p][STEP], 2 * first * middle, 2 * first * half, weighted);
        ramp = integrate(weighted, half, ramp, self->series[p][RAMP]);
    }
}

void ih_response_tabulate(ih_response *self, double (*impulse)(const void *context, double t),
                          const void *context, double first, double last)
{
    first = fmax(fmin(first, last), ldexp(last, 4 - 2 * IH_RESPONSE_PANELS));
    const size_t panels = 1 + (size_t)ceil(log2(last / first) / 2);
    double slopes[IH_RESPONSE_PANELS][NODES];
    for (size_t i = 0; i < NODES; i++) {
        for (size_t p = 0; p < panels; p++) {
            const double root = root_at(p, nodes[i]);
            slopes[p][i] = 2 * first * root * impulse(context, first * root * root);
        }
    }
    tabulate(self, first, panels, slopes, 0);
}

/* At root = 1, a + b root + c root^2 has the slope b + 2 c, and its mean over time is
 * a + 2 b / 3 + c / 2. */
void ih_response_tabulate_after(ih_response *self, double first, ih_responses at_first,
                                size_t count, const double (*impulses)[NODES])
{
    const double slope = 2 * first * at_first.impulse,
                 quadratic = 2 * slope - 6 * (at_first.step - at_first.ramp / first),
                 linear = slope - 2 * quadratic;
    double slopes[IH_RESPONSE_PANELS][NODES];
    for (size_t i = 0; i < NODES; i++) {
        slopes[0][i] = linear + 2 * quadratic * root_at(0, nodes[i]);
        for (size_t p = 1; p <= count; p++)
            slopes[p][i] = 2 * first * root_at(p, nodes[i]) * impulses[p - 1][i];
    }
    tabulate(self, first, 1 + count, slopes, at_first.step - linear - quadratic);
}

static inline double evaluate(const ih_response *self, size_t which, double root)
{
    /* The exponent of the root is its panel. */
    uint64_t bits = 0;
    memcpy(&bits, &root, sizeof bits);
    size_t panel = root < 1 ? 0 : (size_t)(bits >> 52) - 1022;
    panel = (panel < self->panels ? panel : self->panels - 1) & 63;
    const double u = panel == 0 ? 2 * root - 1 : 4 * root / (double)(INT64_C(1) << panel) - 3;
    const double *series = self->series[panel][which];
    double later = 0, latest = 0;
#pragma GCC unroll 16
    for (size_t k = TERMS - 1; k > 0; k--) {
        const double next = series[k] - later + 2 * u * latest;
        later = latest;
        latest = next;
    }
    return series[0] - later + u * latest;
}

double ih_response_impulse(const ih_response *self, double t)
{
    const double root = sqrt(t * self->per_time);
    return evaluate(self, SLOPE, root) * self->per_time / (2 * root);
}

static double integrated(const ih_response *self, size_t which, double t)
{
    return t > 0 ? evaluate(self, which, sqrt(t * self->per_time)) : 0;
}

double ih_response_step(const ih_response *self, double t)
{
    return integrated(self, STEP, t);
}

/* The mean of the step response from lag `near` to `far`. Over a stretch that is short beside its
 * lag, a difference of ramps would cancel, and the midpoint is exact enough. */
static double mean_step(const ih_response *self, double near, double far)
{
    if (far - near < 1e-5 * far)
        return integrated(self, STEP, (near + far) / 2);
    return (integrated(self, RAMP, far) - integrated(self, RAMP, near)) / (far - near);
}

double ih_response_to_pieces(const ih_response *self, size_t count, const ih_piece *pieces,
                             double t)
{
    double sum = 0, level = 0;
    for (const ih_piece *piece = pieces; piece < pieces + count && piece->from < t; piece++) {
        if (piece->first != level)
            sum += (piece->first - level) * integrated(self, STEP, t - piece->from);
        if (piece->last != piece->first)
            sum += (piece->last - piece->first) * mean_step(self, t - piece->to, t - piece->from);
        level = piece->last;
    }
    return sum - level * integrated(self, STEP, t - pieces[count - 1].to);
}

/* Each step of Clenshaw's recurrence waits for the last, so several vectors take turns. */
enum { BLOCK = 4 * IH_WIDEST };

IH_INLINE void sum_series(const double *series, const double u[BLOCK], double sums[BLOCK])
{
    double later[BLOCK] = {0}, latest[BLOCK] = {0};
    for (size_t k = TERMS - 1; k > 0; k -= 2) {
#pragma GCC unroll BLOCK
        for (size_t i = 0; i < BLOCK; i++) {
            later[i] = series[k] - later[i] + 2 * u[i] * latest[i];
            latest[i] = series[k - 1] - latest[i] + 2 * u[i] * later[i];
        }
    }
#pragma GCC unroll BLOCK
    for (size_t i = 0; i < BLOCK; i++)
        sums[i] = series[0] - later[i] + u[i] * latest[i];
}

/* Adds `size` times the response to a step at `from`, at times whose lags lie in one panel. */
IH_VECTORISED static void add_in_panel(const ih_response *self, size_t panel, double size,
                                       double from, size_t count, const double *times,
                                       double *rises)
{
    const double scale = 1 / half_width(panel), shift = panel == 0 ? 1 : 3,
                 per_time = self->per_time;
    _Alignas(64) double u[BLOCK] = {0}, sums[BLOCK];
    for (size_t first = 0; first < count; first += BLOCK) {
        const size_t used = count - first < BLOCK ? count - first : BLOCK;
#pragma omp simd
        for (size_t i = 0; i < used; i++)
            u[i] = scale * sqrt((times[first + i] - from) * per_time) - shift;
        sum_series(self->series[panel][STEP], u, sums);
#pragma omp simd
        for (size_t i = 0; i < used; i++)
            rises[first + i] += size * sums[i];
    }
}

static size_t rows_up_to(size_t rows, const double *times, double t)
{
    size_t low = 0;
    while (low < rows) {
        const size_t middle = (low + rows) / 2;
        low = times[middle] <= t ? middle + 1 : low;
        rows = times[middle] <= t ? rows : middle;
    }
    return low;
}

static void add_step(const ih_response *self, double size, double from, size_t rows,
                     const double *times, double *rises)
{
    size_t first = rows_up_to(rows, times, from);
    for (size_t panel = 0; size != 0 && first < rows; panel++) {
        const size_t end =
            panel + 1 < self->panels
                ? rows_up_to(rows, times, from + ldexp(1, 2 * (int)panel) / self->per_time)
                : rows;
        add_in_panel(self, panel, size, from, end - first, times + first, rises + first);
        first = end;
    }
}

void ih_response_to_levels(const ih_response *self, size_t count, const ih_piece *pieces,
                           size_t rows, const double *times, double *rises)
{
    memset(rises, 0, rows * sizeof *rises);
    for (size_t i = 0; i < count; i++)
        add_step(self, pieces[i].first - (i ? pieces[i - 1].last : 0), pieces[i].from, rows, times,
                 rises);
    add_step(self, -pieces[count - 1].last, pieces[count - 1].to, rows, times, rises);
}
