#include "models/heat_sink/section.h"

#include <math.h>

typedef struct {
    double y, z; /* from the channel's axis */
} point;

typedef struct {
    ih_section *section;
    point *points;
    size_t n;       /* the refinement */
    size_t around;  /* nodes in a ring */
    size_t columns; /* in the strip */
} mesh;

static size_t ring_node(const mesh *self, size_t ring, size_t angle)
{
    return ring * self->around + angle;
}

/* Column 0 of the strip is the upright side of the last ring. */
static size_t strip_node(const mesh *self, size_t column, size_t level)
{
    if (column == 0)
        return ring_node(self, self->n, self->n + level);
    return (self->n + 1) * self->around + (column - 1) * (2 * self->n + 1) + level;
}

static void place_rings(const mesh *self, double radius, double half)
{
    const double n = (double)self->n;
    for (size_t angle = 0; angle < self->around; angle++) {
        const double turn = (double)angle / n - 2, theta = turn * M_PI / 4;
        const point wall = {radius * cos(theta), radius * sin(theta)};
        const point box = {half * fmin(1, 2 - fabs(turn)), half * fmax(-1, fmin(1, turn))};
        /* Geometric spacing suits the logarithmic field round a pipe. */
        const double ratio = hypot(box.y, box.z) / radius;
        for (size_t ring = 0; ring <= self->n; ring++) {
            const double share = (pow(ratio, (double)ring / n) - 1) / (ratio - 1);
            self->points[ring_node(self, ring, angle)] =
                (point){wall.y + share * (box.y - wall.y), wall.z + share * (box.z - wall.z)};
        }
    }
}

static void place_strip(const mesh *self, double half, double width)
{
    for (size_t column = 1; column <= self->columns; column++) {
        const double s = (double)column / (double)self->columns;
        /* The first cells match the rings'; the last ones resolve the cooled edge. */
        const double start =
            fmin(1, (double)self->columns / (double)self->n * half / (width - half));
        const double y = half + (width - half) * s * (start + (1 - start) * s * (2 - s));
        for (size_t level = 0; level <= 2 * self->n; level++)
            self->points[strip_node(self, column, level)] =
                (point){y, half * ((double)level / (double)self->n - 1)};
    }
}

static void add_triangle(const mesh *self, const size_t node[3], double weight)
{
    point side[3];
    for (size_t i = 0; i < 3; i++) {
        const point from = self->points[node[(i + 1) % 3]], to = self->points[node[(i + 2) % 3]];
        side[i] = (point){to.y - from.y, to.z - from.z};
    }
    const double area = fabs(side[0].y * side[1].z - side[0].z * side[1].y) / 2;
    for (size_t i = 0; i < 3; i++) {
        self->section->area[node[i]] += weight * area / 3;
        for (size_t j = 0; j < 3; j++)
            self->section->stiffness[node[i] * self->section->nodes + node[j]] +=
                weight * (side[i].y * side[j].y + side[i].z * side[j].z) / (4 * area);
    }
}

/* The mean of both ways to cut it, so that the mesh leans neither way. */
static void add_quadrilateral(const mesh *self, const size_t corner[4])
{
    for (size_t i = 0; i < 4; i++)
        add_triangle(self, (size_t[]){corner[i], corner[(i + 1) % 4], corner[(i + 2) % 4]}, 0.5);
}

static void add_boundary(const mesh *self, size_t a, size_t b, double *lengths)
{
    const point *p = self->points;
    const double half_length = hypot(p[a].y - p[b].y, p[a].z - p[b].z) / 2;
    lengths[a] += half_length;
    lengths[b] += half_length;
}

/* Node `i` of the top or the bottom face, from the axis outwards. */
static size_t face_node(const mesh *self, size_t i, size_t top)
{
    if (i > self->n)
        return strip_node(self, i - self->n, top * 2 * self->n);
    return ring_node(self, self->n, top ? self->around - 1 - i : i);
}

static void assemble(const mesh *self)
{
    ih_section *section = self->section;
    for (size_t r = 0; r < self->n; r++)
        for (size_t a = 0; a + 1 < self->around; a++)
            add_quadrilateral(self,
                              (size_t[]){ring_node(self, r, a), ring_node(self, r + 1, a),
                                         ring_node(self, r + 1, a + 1), ring_node(self, r, a + 1)});
    for (size_t l = 0; l < 2 * self->n; l++) {
        for (size_t c = 0; c < self->columns; c++)
            add_quadrilateral(self, (size_t[]){strip_node(self, c, l), strip_node(self, c + 1, l),
                                               strip_node(self, c + 1, l + 1),
                                               strip_node(self, c, l + 1)});
        add_boundary(self, strip_node(self, self->columns, l),
                     strip_node(self, self->columns, l + 1), section->cooled);
    }
    for (size_t i = 0; i < section->top_nodes; i++) {
        section->top[i] = face_node(self, i, 1);
        section->top_y[i] = self->points[section->top[i]].y;
        if (i == 0)
            continue;
        add_boundary(self, section->top[i - 1], section->top[i], section->cooled);
        add_boundary(self, face_node(self, i - 1, 0), face_node(self, i, 0), section->heated);
    }
}

ih_section ih_section_make(const ih_heat_sink *sink, size_t refinement, ih_pool *pool)
{
    const size_t n = refinement, around = 4 * n + 1, columns = 7 * n, top = n + 1 + columns;
    const size_t nodes = (n + 1) * around + columns * (2 * n + 1);
    ih_section section = {nodes,
                          ih_doubles(pool, nodes * nodes),
                          ih_doubles(pool, nodes),
                          ih_doubles(pool, nodes),
                          ih_doubles(pool, nodes),
                          around,
                          ih_doubles(pool, around),
                          top,
                          IH_NEW(pool, size_t, top),
                          ih_doubles(pool, top)};
    const mesh self = {&section, IH_NEW(pool, point, nodes), n, around, columns};
    place_rings(&self, sink->radius, sink->thickness / 2);
    place_strip(&self, sink->thickness / 2, sink->half_width);
    assemble(&self);
    for (size_t a = 0; a < around; a++)
        section.arc[a] =
            M_PI * sink->radius / (double)(around - 1) * (a == 0 || a + 1 == around ? 0.5 : 1);
    return section;
}
