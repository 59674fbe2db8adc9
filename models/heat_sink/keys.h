#ifndef IH_HEAT_SINK_KEYS_H
#define IH_HEAT_SINK_KEYS_H

#include "models/heat_sink/heat_sink.h"
#include "models/model.h"

/* For programs that call the solvers themselves. */
ih_heat_sink ih_heat_sink_of(const ih_inputs *inputs);

#endif
