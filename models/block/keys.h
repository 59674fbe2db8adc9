#ifndef IH_BLOCK_KEYS_H
#define IH_BLOCK_KEYS_H

#include "models/block/block.h"
#include "models/model.h"

/* For programs that call the solver themselves. */
ih_block ih_block_of(const ih_inputs *inputs);

#endif
