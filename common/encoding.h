/* Text files as people save them, turned into UTF-8. */
#ifndef IH_ENCODING_H
#define IH_ENCODING_H

#include "common/text.h"

/* `encoding` is an iconv name, or NULL to go by the byte-order mark and the bytes; what is not
 * Unicode is then taken as Windows-1252, and *guessed is set. Refuses workbooks and other binaries.
 */
int ih_text_load(ih_text *self, const char *path, size_t limit, const char *encoding, bool *guessed,
                 ih_pool *pool, ih_error *error);
/* The same for bytes that have been read, which may keep NULs among them. */
int ih_text_decode(ih_text *self, const char *path, const char *encoding, bool *guessed,
                   ih_pool *pool, ih_error *error);

#endif
