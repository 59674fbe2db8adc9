/* How a sensor's reading follows from the temperatures of one element. */
#ifndef IH_LAYERS_PROBE_H
#define IH_LAYERS_PROBE_H

#include "models/layers/balance.h"

typedef struct {
    ih_nodal weights; /* of Kirchhoff's potential */
    size_t element;
    bool flux;
    bool on_face;
    size_t face;
} ih_probe;

/* 0 or 1, or -1 if the place is on neither face. */
int ih_face_at(const ih_layers *body, double place);
ih_probe *ih_probes_make(const ih_balance *balance, const ih_layers_log *log, ih_pool *pool);
/* Under the drives' present values. `temperature` is that of the probe's element. */
double ih_probe_read(const ih_probe *self, ih_balance *balance, const ih_nodal *temperature);

#endif
