#ifndef IH_THREADS_H
#define IH_THREADS_H

#include <stddef.h>

/* The processors on offer, or OMP_NUM_THREADS. */
size_t ih_threads_default(void);

#endif
