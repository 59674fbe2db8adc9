/* What two nearby bodies have in common, which spares a tangent most of its work. */
#ifndef IH_LAYERS_LIKENESS_H
#define IH_LAYERS_LIKENESS_H

#include "models/layers/balance.h"

typedef struct {
    bool steps;    /* their elements correspond, and the other's drives turn when the base's do */
    bool inside;   /* only their faces, starts or sensors differ */
    bool faces[2]; /* that face has the same temperature, or the same gain */
} ih_likeness;

ih_likeness ih_likeness_of(const ih_balance *base, const ih_balance *other);
/* Of two linear bodies: whether only their drives, starts or sensors differ. */
bool ih_same_modes(const ih_balance *base, const ih_balance *other);

#endif
