/* A thin plate with insulated ends, heated from below by a steady flux q(x) and cooled from above
 * (Watanabe et al., Eq. 12). It starts at the ambient temperature. Rows are times; a sensor is a
 * place x. */
#ifndef IH_THIN_PLATE_H
#define IH_THIN_PLATE_H

#include "common/error.h"
#include "models/layout.h"
#include "models/profile.h"

typedef struct {
    double length, thickness, k, rho_cp, h, ambient;
    ih_profile flux;
} ih_thin_plate;

typedef enum { IH_EXPLICIT, IH_IMPLICIT } ih_marching;

void ih_thin_plate_series(const ih_thin_plate *self, size_t terms, const ih_layout *layout,
                          double *readings);
/* By Eq. 13 or Eq. 14, with the flux taken at the nodes. Refuses an unstable explicit step. */
int ih_thin_plate_march(const ih_thin_plate *self, ih_marching scheme, size_t nodes, double dt,
                        const ih_layout *layout, double *readings, ih_error *error);
double ih_thin_plate_stable_dt(const ih_thin_plate *self, size_t nodes);

#endif
