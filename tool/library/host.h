/* What a call borrows from the program that makes it, and gives back. */
#ifndef IH_HOST_H
#define IH_HOST_H

#include <locale.h>
#include <stddef.h>

typedef struct {
    locale_t locale; /* of the calling thread */
    int threads;     /* that OpenMP offers it */
} ih_host;

/* Until the end of the scope, this thread is in the C locale and OpenBLAS keeps to one thread. */
#define IH_VISIT(name) \
    const ih_host name __attribute__((cleanup(ih_host_leave), unused)) = ih_host_enter()

ih_host ih_host_enter(void);
void ih_host_leave(const ih_host *self);
/* How many threads to use, when asked for so many; 0 leaves it to the host's OpenMP setting. */
size_t ih_host_threads(const ih_host *self, size_t wanted);

#endif
