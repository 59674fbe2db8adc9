#include "models/disc/laplace.h"

/* The responses at the first time have a hyperbola of their own. On the long one, those to a step
 * and a ramp would have errors in proportion to their values at the last time. */
enum { ONSET_NODES = 8, VECTOR = 4 };

/* The error of a transform is about e^-FOLDS. */
static const double FOLDS = 13;
/* The hyperbolas' angles: the best for one time, and nearly so for any long range. */
static const double ONE_TIME = 1.1721, MANY_TIMES = 0.9;

/* The hyperbola is s(u) = mu (1 + sin(i u - angle)). Its errors from the step and from its end are
 * equal when u runs this far, for times that span `ratio`. */
static double reach(double angle, double ratio)
{
    const double opening = 4 * angle - M_PI;
    return acosh(((M_PI - 2 * angle) * ratio + opening) / (opening * sin(angle)));
}

/* f(t) = Re sum of weight F(s) e^(s t), over the upper half. */
static void add_hyperbola(ih_contour *self, size_t count, double angle, double first, double last)
{
    const double step = reach(angle, last / first) / (double)(count - 1),
                 mu = M_PI * (4 * angle - M_PI) / (step * last), sine = sin(angle),
                 cosine = cos(angle), growth = exp(step);
    double rising = 1;
    for (size_t i = 0; i < count; i++, self->count++) {
        const double even = (rising + 1 / rising) / 2, odd = rising - even;
        ih_transform_set(&self->s, self->count,
                         (ih_complex){mu * (1 - sine * even), mu * cosine * odd});
        ih_transform_set(
            &self->weights, self->count,
            ih_scaled((i ? 1 : 0.5) * mu * step / M_PI, (ih_complex){cosine * even, sine * odd}));
        rising *= growth;
    }
}

void ih_contour_make(ih_contour *self, double first, double last, bool quiet_before)
{
    const double needed = ceil(log2(last / first) / 2);
    self->panels = (size_t)fmin(IH_LAPLACE_PANELS, fmax(1, needed));
    self->first = ldexp(last, -2 * (int)self->panels);
    self->last = last;
    self->count = 0;
    if (!quiet_before || needed > IH_LAPLACE_PANELS)
        add_hyperbola(self, ONSET_NODES, ONE_TIME, self->first, self->first);
    self->onset_count = self->count;
    const double steps =
        FOLDS * reach(MANY_TIMES, last / self->first) / (M_PI * (M_PI - 2 * MANY_TIMES));
    add_hyperbola(self, VECTOR * (size_t)ceil((steps + 1) / VECTOR), MANY_TIMES, self->first, last);
}

/* e^(s t) is under e^GROWTH on the contour, and is worked out as a decay from there. */
enum { GROWTH = 8 };

IH_INLINE ih_complex exponential(const ih_contour *self, size_t node, double t)
{
    const ih_complex s = ih_transform_at(&self->s, node);
    return ih_scaled(exp(GROWTH),
                     ih_conjugate(ih_complex_exp_minus((ih_complex){GROWTH - s.re * t, s.im * t})));
}

IH_INLINE void start_power(const ih_contour *self, size_t node, double t, ih_transform *powers)
{
    ih_transform_set(powers, node, exponential(self, node, t));
}

/* Returns the node's term, and takes its e^(s t) on to 4 t. The tiny addend keeps that from ever
 * being subnormal, which is slow. */
IH_INLINE double next_term(const ih_transform *terms, size_t node, ih_transform *powers)
{
    const ih_complex now = ih_transform_at(powers, node), square = ih_times(now, now);
    ih_transform_set(powers, node, ih_plus(ih_times(square, square), (ih_complex){1e-60, 2e-60}));
    return ih_times(ih_transform_at(terms, node), now).re;
}

IH_VECTORISED static void find_impulses(const ih_contour *self, const ih_transform *terms,
                                        double (*impulses)[IH_RESPONSE_NODES])
{
    const size_t first = self->onset_count, count = self->count;
    ih_transform powers;
    double parts[IH_LAPLACE_NODES];
    for (size_t i = 0; i < IH_RESPONSE_NODES; i++) {
        const double t = self->first * ih_response_node(i);
#pragma omp simd
        for (size_t node = first; node < count; node++)
            start_power(self, node, t, &powers);
        for (size_t panel = 0; panel < self->panels; panel++) {
#pragma omp simd
            for (size_t node = first; node < count; node++)
                parts[node] = next_term(terms, node, &powers);
            ih_quad sums = {0};
            for (size_t node = first; node < count; node += VECTOR)
                sums += *(const ih_loose_quad *)(parts + node);
            impulses[panel][i] = ih_quad_sum(&sums);
        }
    }
}

void ih_contour_invert(const ih_contour *self, const ih_transform *transfer, ih_response *response)
{
    ih_transform terms = {0};
    for (size_t node = 0; node < self->count; node++)
        ih_transform_set(
            &terms, node,
            ih_times(ih_transform_at(&self->weights, node), ih_transform_at(transfer, node)));
    ih_responses at_first = {0};
    for (size_t node = 0; node < self->onset_count; node++) {
        const ih_complex integral = ih_reciprocal(ih_transform_at(&self->s, node)),
                         term = ih_times(ih_transform_at(&terms, node),
                                         exponential(self, node, self->first)),
                         step = ih_times(term, integral);
        at_first.impulse += term.re;
        at_first.step += step.re;
        at_first.ramp += ih_times(step, integral).re;
    }
    double impulses[IH_LAPLACE_PANELS][IH_RESPONSE_NODES];
    find_impulses(self, &terms, impulses);
    ih_response_tabulate_after(response, self->first, at_first, self->panels,
                               (const double(*)[IH_RESPONSE_NODES])impulses);
}
