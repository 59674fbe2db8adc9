/* A spectral element: temperature is a polynomial through eight nodes, which are also the points
 * of a quadrature, so that each node owns a volume (Patera 1984). Eight values fill one vector. */
#ifndef IH_LAYERS_ELEMENT_H
#define IH_LAYERS_ELEMENT_H

#include "common/linalg.h"
#include "models/layers/layers.h"

#include <stdint.h>

enum { IH_NODES = 8, IH_LAST_NODE = IH_NODES - 1 };

typedef double ih_nodal __attribute__((vector_size(64), aligned(64)));
typedef int64_t ih_nodal_bits __attribute__((vector_size(64), aligned(64)));

/* All ones where the sign is set. GCC would compare such wide vectors one lane at a time. */
#define IH_NEGATIVE(values) ((ih_nodal_bits)(values) >> 63)
#define IH_CHOOSE(mask, yes, no) \
    ((ih_nodal)(((mask) & (ih_nodal_bits)(yes)) | (~(mask) & (ih_nodal_bits)(no))))

/* Where the processor's vectors are shorter than ours, GCC keeps ours in memory. A hot loop is
 * therefore written lane by lane, and takes whatever width there is. */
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
    *values = self->leading;
    for (size_t i = 0; i < IH_NODES; i++)
        *values *= (point - self->nodes[i]) * (1 - ih_unit_nodal[i]) + ih_unit_nodal[i];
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
    ih_nodal sum = *a * *b;
    sum += __builtin_shufflevector(sum, sum, 4, 5, 6, 7, 0, 1, 2, 3);
    sum += __builtin_shufflevector(sum, sum, 2, 3, 0, 1, 6, 7, 4, 5);
    return sum[0] + sum[1];
}

IH_INLINE double ih_nodal_sum(const ih_nodal *values)
{
    return ih_nodal_dot(values, &(ih_nodal){1, 1, 1, 1, 1, 1, 1, 1});
}

/* Whether any sign is set. */
IH_INLINE bool ih_any_negative(const ih_nodal_bits *bits)
{
    ih_nodal_bits any = *bits | __builtin_shufflevector(*bits, *bits, 4, 5, 6, 7, 0, 1, 2, 3);
    any |= __builtin_shufflevector(any, any, 2, 3, 0, 1, 6, 7, 4, 5);
    return (any[0] | any[1]) < 0;
}

#endif
