#include "samplers/surrogate/lattice.h"

#include "common/linalg.h"

#include <stdatomic.h>
#include <string.h>

enum { ACROSS, ALONG, STENCIL = 4, PROBES = 7 };

typedef _Atomic(const double *) node;

struct ih_lattice {
    ih_multiplicands from;
    const ih_group *group;
    double middle_shape, spacing[2];
    size_t size, sides[2];
    _Atomic(node *) *lines;
    ih_pool *nodes;
};

/* Across the lattice runs asinh(1 / gain), where the gain is the sd that the slow part adds in a
 * row, over three white sds. The products are even in that and level off as it nears 0, so noise
 * with no white part takes few nodes. */
static double gain_per_ratio(const ih_lattice *self, double shape)
{
    return sqrt(ih_group_renewal(self->from.structure, self->group, shape)) /
           (3 * self->group->typical_sd);
}

/* Along it runs the logarithm of the time scale, or thrice the exponent, which tells about as much.
 */
static double shape_at(const ih_lattice *self, double along)
{
    return self->group->slow.power_law ? self->middle_shape + along / 3
                                       : self->middle_shape * exp(along);
}

static double along_at(const ih_lattice *self, double shape)
{
    return self->group->slow.power_law ? 3 * (shape - self->middle_shape)
                                       : log(shape / self->middle_shape);
}

/* The log variance has a pole where the white part vanishes, which the nodes are spared. */
static void compute(const ih_lattice *self, ih_multiplicands from, const double place[2],
                    double *products)
{
    const double shape = shape_at(self, place[ALONG]),
                 gain = 1 / sinh(fmax(1e-3, fabs(place[ACROSS])));
    ih_products(from, self->group, gain / gain_per_ratio(self, shape), shape, products);
    products[ih_products_size(from, self->group) - 1] -= log1p(gain * gain);
}

/* A cubic errs by 3 / 128 of the fourth difference. */
static double find_spacing(const ih_lattice *self, const double *residuals, double across, int way)
{
    double values[PROBES], roughest = 1e-9;
    for (int i = 0; i < PROBES; i++) {
        double place[2] = {across, 0}, found[2];
        place[way] += ih_widest_spacing * (i - (PROBES - 1) / 2.0);
        compute(self, (ih_multiplicands){self->from.structure, residuals, 1}, place, found);
        values[i] = self->group->readings / 2 * log(found[0]);
    }
    for (const double *v = values; v + 4 < values + PROBES; v++)
        roughest = fmax(roughest, fabs(v[0] - 4 * v[1] + 6 * v[2] - 4 * v[3] + v[4]));
    return ih_widest_spacing * fmin(1, pow(ih_lattice_error * 128 / (3 * roughest), 0.25));
}

ih_lattice *ih_lattice_make(ih_multiplicands from, const ih_group *group, const double *x,
                            const double *residuals, ih_pool *nodes)
{
    ih_lattice *self = IH_NEW(nodes, ih_lattice, 1);
    *self = (ih_lattice){from, group, ih_parameter_at(group->slow.shape, x),
                         .size = ih_products_size(from, group), .nodes = nodes};
    const double ratio = ih_parameter_at(group->slow.sd, x) / ih_parameter_at(group->scale, x),
                 across = asinh(1 / (ratio * gain_per_ratio(self, self->middle_shape)));
    for (int way = ACROSS; way <= ALONG; way++) {
        self->spacing[way] = fmax(
            ih_least_spacing, find_spacing(self, residuals, fmin(ih_lattice_span, across), way));
        self->sides[way] = (size_t)(ih_lattice_span / self->spacing[way]) + STENCIL;
    }
    self->lines = IH_NEW(nodes, _Atomic(node *), self->sides[ACROSS]);
    return self;
}

static double middle_of(const ih_lattice *self)
{
    return floor((double)self->sides[ALONG] / 2);
}

static const double *node_at(ih_lattice *self, size_t across, size_t along)
{
    node *line = atomic_load(&self->lines[across]);
    const double *found = line ? atomic_load(&line[along]) : NULL;
    if (found)
        return found;
#pragma omp critical(lattice)
    {
        if (!self->lines[across])
            self->lines[across] = IH_NEW(self->nodes, node, self->sides[ALONG]);
        line = self->lines[across];
        if (!line[along]) {
            const double place[] = {((double)across + 0.5) * self->spacing[ACROSS],
                                    ((double)along - middle_of(self)) * self->spacing[ALONG]};
            double *products = ih_doubles(self->nodes, self->size);
            compute(self, self->from, place, products);
            line[along] = products;
        }
        found = line[along];
    }
    return found;
}

/* Lagrange's weights on four nodes, of which it returns the first. */
static long stencil(double place, double lowest, size_t side, double *weights)
{
    place = fmin((double)side - 3, fmax(lowest, place));
    const double cell = floor(place), t = place - cell;
    weights[0] = -t * (t - 1) * (t - 2) / 6;
    weights[1] = (t + 1) * (t - 1) * (t - 2) / 2;
    weights[2] = -(t + 1) * t * (t - 2) / 2;
    weights[3] = (t + 1) * t * (t - 1) / 6;
    return (long)cell - 1;
}

void ih_lattice_products(ih_lattice *self, double ratio, double shape, double *products)
{
    const double gain = ratio * gain_per_ratio(self, shape);
    double across[STENCIL], along[STENCIL];
    const long row = stencil(asinh(1 / gain) / self->spacing[ACROSS] - 0.5, -1, self->sides[ACROSS],
                             across),
               column = stencil(along_at(self, shape) / self->spacing[ALONG] + middle_of(self), 1,
                                self->sides[ALONG], along);
    memset(products, 0, self->size * sizeof *products);
    for (long i = 0; i < STENCIL; i++) {
        const size_t mirrored = (size_t)(row + i < 0 ? -1 - row - i : row + i);
        for (long k = 0; k < STENCIL; k++)
            if (across[i] * along[k] != 0)
                ih_add_scaled(self->size, across[i] * along[k],
                              node_at(self, mirrored, (size_t)(column + k)), products);
    }
    products[self->size - 1] += log1p(gain * gain);
}
