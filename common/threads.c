#include "common/threads.h"

#include <cblas.h>
#include <omp.h>

/* Ends the idle workers of OpenBLAS's pthread build, which would spin on our cores. */
extern int blas_thread_shutdown_(void) __attribute__((weak));

static size_t default_threads = 1;

/* Threads are ours to share out: a threaded BLAS sums in an order that depends on their number. */
void ih_threads_claim(void)
{
    /* Asked first, because the OpenMP build of OpenBLAS changes the answer. */
    default_threads = (size_t)omp_get_max_threads();
    openblas_set_num_threads(1);
    if (openblas_get_parallel() == OPENBLAS_THREAD && blas_thread_shutdown_)
        blas_thread_shutdown_();
    /* The sequential build has no locks, and returns garbage when two threads call it. */
    if (openblas_get_parallel() == OPENBLAS_SEQUENTIAL)
        omp_set_max_active_levels(0);
}

size_t ih_threads_default(void)
{
    return default_threads;
}
