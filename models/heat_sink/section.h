/* The heat sink's half cross-section, in linear triangles: rings round the channel that square off
 * into a strip, whose cells lengthen towards the outer edge. */
#ifndef IH_HEAT_SINK_SECTION_H
#define IH_HEAT_SINK_SECTION_H

#include "common/pool.h"
#include "models/heat_sink/heat_sink.h"

typedef struct {
    size_t nodes;
    double *stiffness;       /* nodes x nodes, for unit conductivity */
    double *area;            /* of each node's cell */
    double *cooled, *heated; /* each node's length of boundary in the air, and on the heater */
    size_t wall_nodes;       /* the first nodes lie on the channel's wall... */
    double *arc;             /* ...with these lengths of it */
    size_t top_nodes, *top;  /* the nodes of the top face, from the axis outwards... */
    double *top_y;           /* ...and their places */
} ih_section;

ih_section ih_section_make(const ih_heat_sink *sink, size_t refinement, ih_pool *pool);

#endif
