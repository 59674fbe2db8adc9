#include "common/checksum.h"

#include <stdio.h>

uint64_t ih_checksum_add(uint64_t sum, const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        sum = (sum ^ ((const unsigned char *)bytes)[i]) * UINT64_C(0x100000001b3);
    return sum;
}

bool ih_checksum_file(const char *path, uint64_t *sum)
{
    FILE *file = fopen(path, "rbe");
    if (!file)
        return false;
    char block[BUFSIZ];
    *sum = IH_CHECKSUM_START;
    while (!feof(file) && !ferror(file))
        *sum = ih_checksum_add(*sum, block, fread(block, 1, sizeof block, file));
    const bool read = !ferror(file);
    fclose(file);
    return read;
}
