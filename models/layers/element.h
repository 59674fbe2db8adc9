/* A spectral element: temperature is a polynomial through eight nodes, which are also the points
 * of a quadrature, so that each node owns a volume (Patera 1984). Eight values fill one vector. */
#ifndef IH_LAYERS_ELEMENT_H
#define IH_LAYERS_ELEMENT_H

#include "common/linalg.h"
#include "models/layers/layers.h"

#include <stdint.h>

enum { IH_NODES = 8, IH_LAST_NODE = IH_NODES - 1 };

typedef double ih_nodal __attribute__((vector_size(64), aligned(64)));
typedef int64_t ih_quad_bits __attribute__((vector_size(32)));

/* A hot loop takes an element's values by halves, each an ih_quad, or else lane by lane. */
#define IH_HALF(vector, half) (((ih_quad *)&(vector))[half])
#define IH_EACH_HALF(half) _Pragma("GCC unroll 2") for (size_t half = 0; (half) < 2; (half)++)
#define IH_LANES(vectors) ((double *)(vectors))
#define IH_EACH_LANE(lane) _Pragma("omp simd") for (size_t lane = 0; (lane) < IH_NODES; (lane)++)

/* Row i is 1 at node i. */
extern const ih_nodal ih_unit_nodal[IH_NODES];

/* Lagrange's polynomials on [-1, 1]. */
typedef struct {
    ih_nodal nodes, weights;
    ih_nodal leading;          /* each one's coefficient of the highest power */
    ih_nodal slopes[IH_NODES]; /* row i: their slopes at node i */
} ih_basis;

/* Areas and volumes leave out the factor 2 pi or 4 pi. */
typedef struct {
    ih_nodal volume;
    ih_nodal stiffness[IH_NODES]; /* the integrals of area times products of slopes */
    const ih_basis *basis;
    size_t layer;
    double from, to;
    double resistance; /* to the element before; at 0 they share a node */
} ih_element;

/* Lobatto's nodes; or Radau's at the centre of a round body, where a node would own no volume. */
void ih_basis_make(ih_basis *self, bool centre);
/* Fills in the volume and the stiffness. */
void ih_element_integrate(ih_element *self, ih_body_shape shape);

IH_INLINE void ih_basis_at(const ih_basis *self, double point, ih_nodal *values)
{
    IH_EACH_HALF (h) {
        ih_quad product = IH_HALF(self->leading, h);
        for (size_t i = 0; i < IH_NODES; i++)
            product *= (point - self->nodes[i]) * (1 - IH_HALF(ih_unit_nodal[i], h)) +
                       IH_HALF(ih_unit_nodal[i], h);
        IH_HALF(*values, h) = product;
    }
}

IH_INLINE double ih_area(ih_body_shape shape, double place)
{
    return (shape == IH_PLANE ? 1 : place) * (shape == IH_SPHERE ? place : 1);
}

IH_INLINE double ih_element_place(const ih_element *self, double point)
{
    return self->from + (self->to - self->from) * (point + 1) / 2;
}

IH_INLINE double ih_element_point(const ih_element *self, double place)
{
    return 2 * (place - self->from) / (self->to - self->from) - 1;
}

IH_INLINE double ih_nodal_dot(const ih_nodal *a, const ih_nodal *b)
{
    const ih_quad sum = IH_HALF(*a, 0) * IH_HALF(*b, 0) + IH_HALF(*a, 1) * IH_HALF(*b, 1);
    return ih_quad_sum(&sum);
}

IH_INLINE double ih_nodal_sum(const ih_nodal *values)
{
    const ih_quad sum = IH_HALF(*values, 0) + IH_HALF(*values, 1);
    return ih_quad_sum(&sum);
}

/* y += factor x. */
IH_INLINE void ih_nodal_add(double factor, const ih_nodal *x, ih_nodal *y)
{
    IH_EACH_HALF (h)
        IH_HALF(*y, h) += factor * IH_HALF(*x, h);
}

#endif
