/* The temperatures between which each layer's k and rho_cp stay positive. */
#ifndef IH_LAYERS_LIMITS_H
#define IH_LAYERS_LIMITS_H

#include "models/layers/balance.h"

typedef struct {
    double temperature;
    const char *property; /* the one that vanishes there */
} ih_limit;

typedef struct {
    const ih_mesh *mesh;
    ih_limit low[IH_LAYER_LIMIT], high[IH_LAYER_LIMIT];
    bool any;
} ih_limits;

/* Those on either side of the start. */
ih_limits ih_limits_make(const ih_balance *balance, const ih_nodal *start);
/* Refuses temperatures that are beyond a limit, or within a margin of one. */
int ih_limits_check(const ih_limits *self, const ih_nodal *temperature, double margin,
                    ih_error *error);

#endif
