#include "tool/library/host.h"

#include "common/c_locale.h"

#include <cblas.h>
#include <omp.h>
#include <pthread.h>

/* OpenBLAS has one setting for the process: the first call in saves it, the last out restores it.
 */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int visitors, blas_threads;

ih_host ih_host_enter(void)
{
    const ih_host self = {ih_locale_use_c(), omp_get_max_threads()};
    pthread_mutex_lock(&lock);
    if (visitors++ == 0)
        blas_threads = openblas_get_num_threads();
    /* A threaded BLAS sums in an order that depends on the number of threads. */
    openblas_set_num_threads(1);
    pthread_mutex_unlock(&lock);
    return self;
}

void ih_host_leave(const ih_host *self)
{
    pthread_mutex_lock(&lock);
    if (--visitors == 0)
        openblas_set_num_threads(blas_threads);
    pthread_mutex_unlock(&lock);
    /* The OpenMP build of OpenBLAS sets this along with its own. */
    omp_set_num_threads(self->threads);
    ih_locale_restore(&self->locale);
}

size_t ih_host_threads(const ih_host *self, size_t wanted)
{
    /* The sequential build has no locks, and returns garbage when two threads call it. */
    if (openblas_get_parallel() == OPENBLAS_SEQUENTIAL)
        return 1;
    return wanted ? wanted : (size_t)self->threads;
}
