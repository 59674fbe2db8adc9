#ifndef IH_THREADS_H
#define IH_THREADS_H

#include <stddef.h>

/* Sets OpenBLAS and OpenMP for the whole process, for good; see common/own_process.c. */
void ih_threads_claim(void);
/* The processors on offer, or OMP_NUM_THREADS. */
size_t ih_threads_default(void);

#endif
