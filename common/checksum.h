/* FNV-1a: it tells whether bytes have changed, and is no defence against forgery. */
#ifndef IH_CHECKSUM_H
#define IH_CHECKSUM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define IH_CHECKSUM_START UINT64_C(0xcbf29ce484222325)

uint64_t ih_checksum_add(uint64_t sum, const void *bytes, size_t size);

typedef struct {
    const char *path;
    uint64_t sum;
    int failure; /* the errno of a file that cannot be read, or 0 */
} ih_file_sum;

/* Takes the paths, and sets the rest. */
void ih_checksum_files(size_t count, ih_file_sum *files);
/* False, with errno set, when the file cannot be read. */
bool ih_checksum_file(const char *path, uint64_t *sum);

#endif
