/* A .gz file, which may be several streams one after another. */
#include "tool/log/files/files.h"

#include <string.h>
#include <zlib.h>

enum { GZIP_ONLY = 16, MOST_AT_ONCE = 1 << 30 };

static uInt at_once(size_t bytes)
{
    return bytes < MOST_AT_ONCE ? (uInt)bytes : MOST_AT_ONCE;
}

static void grow(ih_text *text, size_t *capacity, ih_pool *pool)
{
    ih_pool old = *pool;
    *pool = (ih_pool){0};
    *capacity = *capacity > IH_LOG_BYTES / 2 ? IH_LOG_BYTES + 1 : 2 * *capacity;
    char *larger = IH_NEW(pool, char, *capacity + 1);
    text->bytes = text->size ? memcpy(larger, text->bytes, text->size) : larger;
    ih_pool_free(&old);
}

/* Returns zlib's last status, which is Z_OK if the text grew past the limit. */
static int inflate_all(z_stream *stream, const ih_text *packed, ih_text *text, ih_pool *pool)
{
    const Bytef *end = (const Bytef *)packed->bytes + packed->size;
    size_t capacity = 2 * packed->size;
    int status = Z_OK;
    grow(text, &capacity, pool);
    stream->next_in = (Bytef *)packed->bytes;
    while (status == Z_OK && text->size <= IH_LOG_BYTES) {
        if (text->size == capacity)
            grow(text, &capacity, pool);
        stream->avail_in = at_once((size_t)(end - stream->next_in));
        stream->next_out = (Bytef *)text->bytes + text->size;
        stream->avail_out = at_once(capacity - text->size);
        status = inflate(stream, Z_NO_FLUSH);
        text->size = (size_t)(stream->next_out - (Bytef *)text->bytes);
        /* Zeros may pad the file. */
        if (status == Z_STREAM_END && stream->next_in < end && *stream->next_in)
            status = inflateReset(stream);
    }
    return status;
}

int ih_open_gzip(const ih_reader *reader, ih_text *bytes)
{
    IH_SCRATCH(scratch);
    z_stream stream = {0};
    ih_text text = {0};
    if (inflateInit2(&stream, GZIP_ONLY + MAX_WBITS) != Z_OK)
        return ih_fail(reader->error, "cannot start zlib");
    const int status = inflate_all(&stream, bytes, &text, &scratch);
    inflateEnd(&stream);
    if (text.size > IH_LOG_BYTES)
        return ih_refuse_line(reader, 0, "unpacks to more than the limit of %zu MiB",
                              IH_LOG_BYTES >> 20);
    if (status != Z_STREAM_END)
        return ih_refuse_line(reader, 0, "is a gzip file that is %s; zcat may save its start",
                              status == Z_BUF_ERROR ? "cut short" : "damaged");
    *bytes = (ih_text){memcpy(IH_NEW(reader->scratch, char, text.size + 1), text.bytes, text.size),
                       text.size};
    return IH_OK;
}
