#ifndef IH_STUDY_BLOCK_H
#define IH_STUDY_BLOCK_H

#include "models/block.h"
#include "study/models/model.h"

/* For programs that call the solver themselves. */
ih_block ih_block_of(const ih_inputs *inputs);

#endif
