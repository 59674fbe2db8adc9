#include "common/ranks.h"

static int rank = 0, ranks = 1;

static size_t boundary(size_t count, int member)
{
    return count * (size_t)member / (size_t)ranks;
}

bool ih_rank_leads(void)
{
    return rank == 0;
}

ih_span ih_rank_share(size_t count)
{
    return (ih_span){boundary(count, rank), boundary(count, rank + 1)};
}

#ifdef IH_MPI

#include "common/error.h"

#include <mpi.h>
#include <stdint.h>
#include <stdlib.h>

/* A rank that fails leaves without waiting, and the launcher then ends the others. */
static void leave(int status, void *unused)
{
    (void)unused;
    if (status != IH_OK && status != IH_UNTRUSTED)
        return;
    MPI_Barrier(MPI_COMM_WORLD);
    MPI_Finalize();
}

bool ih_ranks_join(void)
{
    int provided = 0;
    if (!getenv("OMPI_COMM_WORLD_SIZE") && !getenv("PMIX_RANK") && !getenv("PMI_RANK"))
        return false;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    on_exit(leave, NULL);
    return ranks > 1;
}

void ih_ranks_gather(double *rows, size_t count, size_t width)
{
    for (int member = 0; member < ranks && ranks > 1; member++) {
        const size_t first = boundary(count, member), end = boundary(count, member + 1);
        MPI_Bcast(rows + first * width, (int)((end - first) * width), MPI_DOUBLE, member,
                  MPI_COMM_WORLD);
    }
}

size_t ih_ranks_sum(size_t value)
{
    uint64_t sum = value;
    if (ranks > 1)
        MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_UINT64_T, MPI_SUM, MPI_COMM_WORLD);
    return sum;
}

void ih_ranks_follow(void *bytes, size_t size)
{
    if (ranks > 1)
        MPI_Bcast(bytes, (int)size, MPI_BYTE, 0, MPI_COMM_WORLD);
}

#else

bool ih_ranks_join(void)
{
    return false;
}

// NOLINTNEXTLINE(readability-non-const-parameter): the MPI build writes to it
void ih_ranks_gather(double *rows, size_t count, size_t width)
{
    (void)rows, (void)count, (void)width;
}

size_t ih_ranks_sum(size_t value)
{
    return value;
}

void ih_ranks_follow(void *bytes, size_t size)
{
    (void)bytes, (void)size;
}

#endif
