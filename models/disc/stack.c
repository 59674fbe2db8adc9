#include "models/disc/stack.h"

double ih_disc_depth_after(const ih_disc *disc, size_t layers)
{
    double depth = 0;
    for (size_t l = 0; l < layers; l++)
        depth += disc->layers[l].thickness;
    return depth;
}

ih_stack ih_stack_make(const ih_disc *disc, double depth)
{
    const double slack = 1e-12 * depth;
    ih_stack self = {disc};
    double top = 0;
    for (size_t l = 0; l < disc->layer_count; l++) {
        const ih_disc_layer *layer = &disc->layers[l];
        const double within = depth - top;
        const bool reached = within > slack, splits = reached && within < layer->thickness - slack;
        if (l > 0 && layer->contact > 0)
            self.links[self.count++] = (ih_link){layer, 0};
        self.links[self.count++] = (ih_link){layer, splits ? within : layer->thickness};
        self.sensor = reached ? self.count : self.sensor;
        if (splits)
            self.links[self.count++] = (ih_link){layer, layer->thickness - within};
        self.source = l < disc->source.after ? self.count : self.source;
        top += layer->thickness;
    }
    return self;
}

static size_t nearer(const ih_stack *self)
{
    return self->source < self->sensor ? self->source : self->sensor;
}

static size_t further(const ih_stack *self)
{
    return self->source + self->sensor - nearer(self);
}

ih_separation ih_stack_separation(const ih_stack *self)
{
    ih_separation straight = {0}, by_faces = {0};
    for (size_t i = 0; i < self->count; i++) {
        const ih_link *link = &self->links[i];
        ih_separation *way = i >= nearer(self) && i < further(self) ? &straight : &by_faces;
        way->length += link->thickness * sqrt(link->layer->k_radial / link->layer->k);
        way->root_time += link->thickness * sqrt(link->layer->rho_cp / link->layer->k);
    }
    return self->disc->radiation_h > 0
               ? (ih_separation){fmin(straight.length, by_faces.length),
                                 fmin(straight.root_time, by_faces.root_time)}
               : straight;
}

/* With g^2 = (k_radial l^2 + rho_cp s) / k, a slab of thickness d turns a temperature T and a flux
 * q at one side into cosh(g d) T + sinh(g d) q / (k g) and k g sinh(g d) T + cosh(g d) q at the
 * other. All three factors are stored times decay = e^(-g d), so that none overflows. */
typedef struct {
    ih_transform direct, impedance, admittance, decay;
} two_port;

/* Of a solution that meets the condition on one face, with the flux towards that face. */
typedef struct {
    ih_transform temperature, flux;
} state;

typedef struct {
    const ih_stack *stack;
    size_t count;
    const ih_transform *s;
    two_port *ports;
    state *from_front, *from_back; /* at each plane */
    ih_transform over_wronskian;
} solution;

#define EACH_NODE(i) _Pragma("omp simd") for (size_t i = 0; (i) < count; (i)++)

IH_INLINE void set_slab(two_port *port, size_t i, ih_complex g, ih_complex decay, double k)
{
    const ih_complex square = ih_times(decay, decay), odd = {(1 - square.re) / 2, -square.im / 2},
                     admittance = ih_scaled(k, g);
    ih_transform_set(&port->direct, i, (ih_complex){(1 + square.re) / 2, square.im / 2});
    ih_transform_set(&port->impedance, i, ih_times(odd, ih_reciprocal(admittance)));
    ih_transform_set(&port->admittance, i, ih_times(odd, admittance));
    ih_transform_set(&port->decay, i, decay);
}

IH_INLINE void fill_node(two_port *port, size_t i, const ih_transform *s, double radial,
                         double per_alpha, double k, double thickness, bool endless)
{
    const ih_complex g = ih_root((ih_complex){radial + per_alpha * s->re[i], per_alpha * s->im[i]});
    set_slab(port, i, g, endless ? (ih_complex){0} : ih_complex_exp_minus(ih_scaled(thickness, g)),
             k);
}

IH_VECTORISED static void fill_slab(two_port *port, ih_link link, double square, size_t count,
                                    const ih_transform *s)
{
    const double k = link.layer->k, radial = link.layer->k_radial / k * square,
                 per_alpha = link.layer->rho_cp / k, thickness = link.thickness;
    if (isinf(thickness)) {
        EACH_NODE (i)
            fill_node(port, i, s, radial, per_alpha, k, thickness, true);
        return;
    }
    EACH_NODE (i)
        fill_node(port, i, s, radial, per_alpha, k, thickness, false);
}

static void fill_contact(two_port *port, double resistance, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        ih_transform_set(&port->direct, i, (ih_complex){1});
        ih_transform_set(&port->impedance, i, (ih_complex){resistance});
        ih_transform_set(&port->admittance, i, (ih_complex){0});
        ih_transform_set(&port->decay, i, (ih_complex){1});
    }
}

IH_INLINE ih_complex product(const ih_transform *a, const ih_transform *b, size_t i)
{
    return ih_times(ih_transform_at(a, i), ih_transform_at(b, i));
}

IH_INLINE void cross_node(const two_port *port, const state *from, state *to, size_t i)
{
    ih_transform_set(&to->temperature, i,
                     ih_plus(product(&port->direct, &from->temperature, i),
                             product(&port->impedance, &from->flux, i)));
    ih_transform_set(&to->flux, i,
                     ih_plus(product(&port->admittance, &from->temperature, i),
                             product(&port->direct, &from->flux, i)));
}

IH_INLINE void invert_wronskian(const state *front, const state *back, ih_transform *inverse,
                                size_t i)
{
    ih_transform_set(inverse, i,
                     ih_reciprocal(ih_plus(product(&front->temperature, &back->flux, i),
                                           product(&front->flux, &back->temperature, i))));
}

/* Carries each face's solution to the planes from `first` to `last`. */
IH_VECTORISED static void sweep(solution *self, size_t first, size_t last)
{
    const size_t count = self->count;
    const two_port *ports = self->ports;
    state *front = self->from_front, *back = self->from_back;
    for (size_t link = 0; link < last; link++)
        EACH_NODE (i)
            cross_node(&ports[link], &front[link], &front[link + 1], i);
    for (size_t link = self->stack->count; link > first; link--)
        EACH_NODE (i)
            cross_node(&ports[link - 1], &back[link], &back[link - 1], i);
    EACH_NODE (i)
        invert_wronskian(&front[first], &back[first], &self->over_wronskian, i);
}

IH_INLINE void multiply_node(const ih_transform *a, const ih_transform *b, ih_transform *to,
                             size_t i)
{
    ih_transform_set(to, i, product(a, b, i));
}

/* Adds `factor` times the temperature at plane b for a unit flux into plane a <= b, or the reverse:
 * T_front(a) T_back(b) / (T_front q_back + q_front T_back). */
IH_VECTORISED static void add_green(const solution *self, size_t a, size_t b, double factor,
                                    ih_transform *sum)
{
    const size_t count = self->count;
    ih_transform green;
    EACH_NODE (i) {
        multiply_node(&self->from_front[a].temperature, &self->over_wronskian, &green, i);
        multiply_node(&self->from_back[b].temperature, &green, &green, i);
    }
    for (size_t link = a; link < b; link++)
        EACH_NODE (i)
            multiply_node(&self->ports[link].decay, &green, &green, i);
    EACH_NODE (i) {
        sum->re[i] += factor * green.re[i];
        sum->im[i] += factor * green.im[i];
    }
}

/* Radiation carries h (T_front - T_back) from one face to the other. Where u(a) is that difference
 * for a unit flux into plane a, it takes h u(a) u(b) / (1 + h (u(front) - u(back))) from Z. */
static void add_radiation(const solution *self, double weight, ih_transform *sum)
{
    const ih_stack *stack = self->stack;
    const size_t back = stack->count, planes[] = {stack->source, stack->sensor, 0, back};
    const double h = stack->disc->radiation_h;
    ih_transform u[IH_LENGTH(planes)] = {0};
    for (size_t p = 0; p < IH_LENGTH(planes); p++) {
        add_green(self, 0, planes[p], 1, &u[p]);
        add_green(self, planes[p], back, -1, &u[p]);
    }
    for (size_t i = 0; i < self->count; i++) {
        const ih_complex loop = {1 + h * (u[2].re[i] - u[3].re[i]), h * (u[2].im[i] - u[3].im[i])},
                         taken = ih_times(product(&u[0], &u[1], i), ih_reciprocal(loop));
        ih_transform_set(sum, i, ih_minus(ih_transform_at(sum, i), ih_scaled(weight * h, taken)));
    }
}

static void start_at_face(state *face, double h, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        ih_transform_set(&face->temperature, i, (ih_complex){1});
        ih_transform_set(&face->flux, i, (ih_complex){h});
    }
}

void ih_stack_add_transfer(const ih_stack *self, ih_wavenumbers wavenumbers,
                           const ih_contour *contour, ih_transform *transfer)
{
    IH_SCRATCH(scratch);
    const size_t count = contour->count, links = self->count;
    const bool radiates = self->disc->radiation_h > 0;
    solution at = {self,
                   count,
                   &contour->s,
                   ih_pool_reserve(&scratch, links, sizeof(two_port)),
                   ih_pool_reserve(&scratch, links + 1, sizeof(state)),
                   ih_pool_reserve(&scratch, links + 1, sizeof(state))};
    start_at_face(&at.from_front[0], self->disc->front_h, count);
    start_at_face(&at.from_back[links], self->disc->back_h, count);
    for (size_t i = 0; i < links; i++)
        if (self->links[i].thickness == 0)
            fill_contact(&at.ports[i], self->links[i].layer->contact, count);
    for (const ih_wavenumber *l = wavenumbers.nodes; l < wavenumbers.nodes + wavenumbers.count;
         l++) {
        for (size_t i = 0; i < links; i++)
            if (self->links[i].thickness > 0)
                fill_slab(&at.ports[i], self->links[i], l->square, count, at.s);
        sweep(&at, radiates ? 0 : nearer(self), radiates ? links : nearer(self));
        add_green(&at, nearer(self), further(self), l->weight, transfer);
        if (radiates)
            add_radiation(&at, l->weight, transfer);
    }
}
