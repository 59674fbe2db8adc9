#include "common/checksum.h"

#include <errno.h>
#include <stdio.h>

/* Each byte waits for the multiplication before it, so several files take no longer than one. */
enum { LANES = 6 };

static inline uint64_t step(uint64_t sum, unsigned char byte)
{
    return (sum ^ byte) * UINT64_C(0x100000001b3);
}

uint64_t ih_checksum_add(uint64_t sum, const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        sum = step(sum, ((const unsigned char *)bytes)[i]);
    return sum;
}

typedef struct {
    FILE *file;
    ih_file_sum *of;
    unsigned char block[BUFSIZ];
    size_t filled;
} lane;

/* Reads a block of the lane's file, or else of the next file that has one. */
static void fill(lane *self, ih_file_sum **next, const ih_file_sum *end)
{
    while (self->file || *next < end) {
        if (!self->file) {
            self->of = (*next)++;
            self->file = fopen(self->of->path, "rbe");
            *self->of = (ih_file_sum){self->of->path, IH_CHECKSUM_START, self->file ? 0 : errno};
            if (self->file)
                setbuf(self->file, NULL); /* the block is the buffer */
            continue;
        }
        self->filled = fread(self->block, 1, sizeof self->block, self->file);
        if (ferror(self->file))
            self->of->failure = errno;
        else if (self->filled > 0)
            return;
        fclose(self->file);
        self->file = NULL;
    }
    self->filled = 0;
}

void ih_checksum_files(size_t count, ih_file_sum *files)
{
    lane lanes[LANES] = {0};
    ih_file_sum *next = files;
    for (size_t longest = 1; longest > 0;) {
        uint64_t sums[LANES];
        longest = 0;
        for (size_t l = 0; l < LANES; l++) {
            fill(&lanes[l], &next, files + count);
            sums[l] = lanes[l].filled ? lanes[l].of->sum : 0;
            longest = lanes[l].filled > longest ? lanes[l].filled : longest;
        }
        for (size_t i = 0; i < longest; i++)
#pragma GCC unroll LANES
            for (size_t l = 0; l < LANES; l++)
                sums[l] = step(sums[l], lanes[l].block[i]);
        /* A shorter block has run past its end, and is summed again alone. */
        for (lane *own = lanes; own < lanes + LANES; own++)
            if (own->filled > 0)
                own->of->sum = own->filled == longest
                                   ? sums[own - lanes]
                                   : ih_checksum_add(own->of->sum, own->block, own->filled);
    }
}

bool ih_checksum_file(const char *path, uint64_t *sum)
{
    ih_file_sum file = {path};
    ih_checksum_files(1, &file);
    *sum = file.sum;
    errno = file.failure;
    return file.failure == 0;
}
