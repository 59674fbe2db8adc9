/* Working under `ulimit -v` or `ulimit -d`. OpenBLAS maps a large buffer for each thread that calls
 * it, and when that fails it tries again for ever. So the buffers are mapped beforehand, and only
 * as many as there is seen to be room for. */
#ifndef IH_ADDRESS_SPACE_H
#define IH_ADDRESS_SPACE_H

#include "common/error.h"

#include <stdbool.h>
#include <stddef.h>

bool ih_address_space_is_limited(void);
/* Before the first call to OpenBLAS: fails unless one thread has room. */
int ih_address_space_check(ih_error *error);
/* After that: how many of these threads have room, which is all of them when there is no limit. */
size_t ih_address_space_threads(size_t wanted);

#endif
