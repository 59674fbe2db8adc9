/* FNV-1a: it tells whether bytes have changed, and is no defence against forgery. */
#ifndef IH_CHECKSUM_H
#define IH_CHECKSUM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define IH_CHECKSUM_START UINT64_C(0xcbf29ce484222325)

uint64_t ih_checksum_add(uint64_t sum, const void *bytes, size_t size);
/* False, with errno set, when the file cannot be read. */
bool ih_checksum_file(const char *path, uint64_t *sum);

#endif
