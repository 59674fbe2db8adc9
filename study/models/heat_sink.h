#ifndef IH_STUDY_HEAT_SINK_H
#define IH_STUDY_HEAT_SINK_H

#include "models/heat_sink.h"
#include "study/models/model.h"

/* For programs that call the solvers themselves. */
ih_heat_sink ih_heat_sink_of(const ih_inputs *inputs);

#endif
