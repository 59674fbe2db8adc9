#include "common/address_space.h"

#include <sys/mman.h>
#include <sys/resource.h>

/* OpenBLAS keeps a buffer mapped once it has been used, and lends it to any thread. */
extern void *blas_memory_alloc(int position) __attribute__((weak));
extern void blas_memory_free(void *buffer) __attribute__((weak));

/* Its buffer on x86-64, with a margin; and the least number of them that it has places for. */
enum { BUFFER_MIB = 129, BUFFER_LIMIT = 50 };

static bool is_limited(int resource)
{
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

bool ih_address_space_is_limited(void)
{
    return is_limited(RLIMIT_AS) || is_limited(RLIMIT_DATA);
}

static bool has_room(size_t buffers)
{
    const size_t size = buffers * BUFFER_MIB << 20;
    void *trial = mmap(NULL, size, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return trial != MAP_FAILED && munmap(trial, size) == 0;
}

/* A further thread must leave as much room as all the buffers take, for the work itself. */
static size_t map_buffers(size_t mapped, size_t wanted)
{
    void *buffers[BUFFER_LIMIT];
    size_t count = 0;
    while (count < wanted && count < BUFFER_LIMIT &&
           (count < mapped || has_room(count ? count + 2 : 1)))
        buffers[count++] = blas_memory_alloc(0);
    for (size_t i = 0; i < count; i++)
        blas_memory_free(buffers[i]);
    return count;
}

size_t ih_address_space_threads(size_t wanted)
{
    static size_t mapped;
    if (!ih_address_space_is_limited() || !blas_memory_alloc || !blas_memory_free)
        return wanted;
    size_t threads = wanted;
#pragma omp critical(ih_address_space)
    if (mapped < wanted)
        threads = mapped = map_buffers(mapped, wanted);
    return threads;
}

int ih_address_space_check(ih_error *error)
{
    if (ih_address_space_threads(1) == 1)
        return IH_OK;
    return ih_fail(error,
                   "out of memory: the limit on it (ulimit -v or -d) leaves no room for the %d MiB "
                   "that OpenBLAS reserves",
                   BUFFER_MIB);
}
