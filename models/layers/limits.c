#include "models/layers/limits.h"

#include <math.h>

static void narrow(ih_limits *self, size_t layer, const ih_profile *profile, const char *property,
                   double start)
{
    const double *x = profile->x, *y = profile->y;
    if (!(ih_profile_at(profile, start) > 0)) {
        self->low[layer] = self->high[layer] = (ih_limit){start, property};
        self->any = true;
    }
    for (size_t i = 1; i < profile->count; i++) {
        if ((y[i - 1] > 0) == (y[i] > 0))
            continue;
        const ih_limit zero = {x[i - 1] + (x[i] - x[i - 1]) * y[i - 1] / (y[i - 1] - y[i]),
                               property};
        if (zero.temperature <= start && zero.temperature > self->low[layer].temperature)
            self->low[layer] = zero;
        if (zero.temperature >= start && zero.temperature < self->high[layer].temperature)
            self->high[layer] = zero;
        self->any = true;
    }
}

ih_limits ih_limits_make(const ih_balance *balance, const ih_nodal *start)
{
    ih_limits self = {&balance->mesh};
    for (size_t e = 0, l = 0; e < balance->mesh.count; e++) {
        if (balance->mesh.elements[e].layer != l)
            continue;
        self.low[l].temperature = -INFINITY;
        self.high[l].temperature = INFINITY;
        narrow(&self, l, &balance->body->layers[l].k, "k", start[e][1]);
        narrow(&self, l, &balance->body->layers[l].rho_cp, "rho_cp", start[e][1]);
        l++;
    }
    return self;
}

int ih_limits_check(const ih_limits *self, const ih_nodal *temperature, double margin,
                    ih_error *error)
{
    for (size_t e = 0; self->any && e < self->mesh->count; e++) {
        const size_t l = self->mesh->elements[e].layer;
        for (size_t i = 0; i < IH_NODES; i++) {
            const bool cold = temperature[e][i] - margin <= self->low[l].temperature;
            const ih_limit *limit = cold ? &self->low[l] : &self->high[l];
            if (cold || temperature[e][i] + margin >= limit->temperature)
                return ih_refuse(error, NULL,
                                 "layer %zu reaches %.4g C, where its %s is not positive", l + 1,
                                 limit->temperature, limit->property);
        }
    }
    return IH_OK;
}
