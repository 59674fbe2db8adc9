/* Reading a field between the nodes of an even grid, by linear interpolation. */
#ifndef IH_GRID_H
#define IH_GRID_H

#include <stddef.h>

typedef struct {
    size_t node;  /* the node at or before the place, never the last */
    double share; /* of the following node */
} ih_stencil;

/* `fraction` runs from 0 at the first of the nodes to 1 at the last. */
static inline ih_stencil ih_stencil_at(double fraction, size_t nodes)
{
    const double place = fraction > 0 ? fraction * (double)(nodes - 1) : 0;
    const size_t node = (size_t)place < nodes - 1 ? (size_t)place : nodes - 2;
    return (ih_stencil){node, place - (double)node};
}

static inline double ih_stencil_read(const ih_stencil *self, const double *field)
{
    return field[self->node] + self->share * (field[self->node + 1] - field[self->node]);
}

#endif
