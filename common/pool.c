#include "common/pool.h"

#include "common/c_locale.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { ALIGNMENT = 64, FIRST_CAPACITY = 16, PAGE_BYTES = 4096, HUGE_BYTES = 32 << 20 };

struct ih_block {
    struct ih_block *older;
    void *payload;
};

/* The address sanitizer sees an overrun only of a block that has its own allocation. */
extern void __asan_init(void) __attribute__((weak)); /* NOLINT: its name is not ours to choose */

static size_t padding_before(const char *start)
{
    return -(uintptr_t)start % ALIGNMENT;
}

static void *take_from_room(ih_pool *self, size_t count, size_t size)
{
    size_t bytes = 0;
    if (!self->room || __asan_init || __builtin_mul_overflow(count, size, &bytes))
        return NULL;
    const size_t start = self->room_used + padding_before(self->room + self->room_used);
    if (start >= self->room_size || bytes > self->room_size - start)
        return NULL;
    self->room_used = start + bytes;
    return self->room + start;
}

static void *take_block(ih_pool *self, size_t count, size_t size, bool zeroed)
{
    const size_t overhead = sizeof(struct ih_block) + ALIGNMENT;
    struct ih_block *block = NULL;
    if (count <= (SIZE_MAX / 2 - overhead) / size)
        block = zeroed ? calloc(1, overhead + count * size) : malloc(overhead + count * size);
    if (!block) {
        fprintf(stderr, "invheat: out of memory (%zu items of %zu bytes)\n", count, size);
        _Exit(IH_FAILED);
    }
    /* Large arrays otherwise spend longer on page faults than on their contents. */
    if (count * size >= HUGE_BYTES)
        madvise((char *)block - (uintptr_t)block % PAGE_BYTES, count * size, MADV_HUGEPAGE);
    char *start = (char *)(block + 1);
    block->payload = start + padding_before(start);
    block->older = self->newest;
    self->newest = block;
    return block->payload;
}

/* calloc gets large blocks already zeroed from the system, but in glibc it passes by the thread's
 * cache of small ones. */
void *ih_pool_take(ih_pool *self, size_t count, size_t size)
{
    if (count > PAGE_BYTES || size > PAGE_BYTES || count * size > PAGE_BYTES)
        return take_block(self, count, size, true);
    return memset(ih_pool_reserve(self, count, size), 0, count * size);
}

void *ih_pool_reserve(ih_pool *self, size_t count, size_t size)
{
    void *items = take_from_room(self, count, size);
    return items ? items : take_block(self, count, size, false);
}

void *ih_pool_copy(ih_pool *self, const void *items, size_t count, size_t size)
{
    void *copy = ih_pool_reserve(self, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

/* Moves one block into a pool of its own. */
static ih_pool detach(ih_pool *self, const void *payload)
{
    struct ih_block **link = &self->newest;
    while (*link && (*link)->payload != payload)
        link = &(*link)->older;
    const ih_pool alone = {*link};
    if (alone.newest) {
        *link = alone.newest->older;
        alone.newest->older = NULL;
    }
    return alone;
}

void *ih_pool_grow(ih_pool *self, void *array, size_t count, size_t size)
{
    if (!array)
        return ih_pool_take(self, FIRST_CAPACITY, size);
    /* Capacities are powers of two, so the count tells when the array is full. */
    if (count < FIRST_CAPACITY || (count & (count - 1)) != 0)
        return array;
    ih_pool old = detach(self, array);
    void *larger = memcpy(ih_pool_take(self, 2 * count, size), array, count * size);
    ih_pool_free(&old);
    return larger;
}

void ih_pool_free(ih_pool *self)
{
    while (self->newest) {
        struct ih_block *block = self->newest;
        self->newest = block->older;
        free(block);
    }
    self->room_used = 0;
}

double *ih_doubles(ih_pool *pool, size_t count)
{
    return IH_NEW(pool, double, count);
}

double *ih_doubles_copy(ih_pool *pool, const double *values, size_t count)
{
    return ih_pool_copy(pool, values, count, sizeof *values);
}

char *ih_format(ih_pool *pool, const char *format, ...)
{
    IH_IN_C_LOCALE;
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = IH_NEW(pool, char, size);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}
