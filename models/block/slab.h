/* Green's function of a slab 0 <= x <= length that loses heat through both faces, read at one
 * place: by the source and its first images at short times, by eigenfunctions at long. Time enters
 * as s = alpha t. Either form is cut where its terms fall below 1e-9. */
#ifndef IH_SLAB_H
#define IH_SLAB_H

#include <stddef.h>

enum { IH_SLAB_TERMS = 16 };

typedef struct {
    double length;
    double loss;     /* h / k */
    double from, to; /* a source of unit strength between these; if equal, a plane at x = length */
    double place;
    size_t terms;
    double rates[IH_SLAB_TERMS], weights[IH_SLAB_TERMS];
} ih_slab;

/* Fills in the series, as far as times up to `longest` need it. */
void ih_slab_prepare(ih_slab *self, double longest);
double ih_slab_green(const ih_slab *self, double s);
/* The distance from the place to the source; 0 inside it. */
double ih_slab_gap(const ih_slab *self);
/* The smallest length over which the function changes: until s is near its square, it is simple. */
double ih_slab_finest_length(const ih_slab *self);

#endif
