/* Memory with one owner. Results live in the caller's pool, temporaries in an IH_SCRATCH pool that
 * is released at the end of its scope. A pool belongs to one thread at a time. Sizes are checked
 * where input is read, so running out of memory is not recoverable: it ends the process with 1. */
#ifndef IH_POOL_H
#define IH_POOL_H

#include "common/error.h"

#include <stddef.h>

typedef struct {
    struct ih_block *newest;
    char *room; /* on the stack, where a scratch pool puts what fits; else NULL */
    size_t room_size, room_used;
} ih_pool;

/* Most temporaries are small, and malloc would cost more than the work on them. */
#define IH_SCRATCH(name) IH_SCRATCH_WITH_ROOM(name, 2048)
#define IH_SCRATCH_WITH_ROOM(name, bytes) \
    char name##_room[bytes];              \
    ih_pool name __attribute__((cleanup(ih_pool_free))) = {NULL, name##_room, bytes}
#define IH_NEW(pool, type, count) ((type *)ih_pool_take(pool, count, sizeof(type)))
#define IH_NOT_NULL __attribute__((returns_nonnull))

/* Makes room for element `count` of an array that grows by one element at a time from NULL. */
#define IH_GROW(pool, array, count) ((array) = ih_pool_grow(pool, array, count, sizeof *(array)))

/* Zeroed, and aligned for any vector instruction. */
void *ih_pool_take(ih_pool *self, size_t count, size_t size) IH_NOT_NULL;
/* Not zeroed: for room of which only a part is used, and is written before it is read. */
void *ih_pool_reserve(ih_pool *self, size_t count, size_t size) IH_NOT_NULL;
void *ih_pool_copy(ih_pool *self, const void *items, size_t count, size_t size);
void *ih_pool_grow(ih_pool *self, void *array, size_t count, size_t size) IH_NOT_NULL;
void ih_pool_free(ih_pool *self);

double *ih_doubles(ih_pool *pool, size_t count) IH_NOT_NULL;
double *ih_doubles_copy(ih_pool *pool, const double *values, size_t count) IH_NOT_NULL;
char *ih_format(ih_pool *pool, const char *format, ...) IH_PRINTF(2, 3) IH_NOT_NULL;

#endif
