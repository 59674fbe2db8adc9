/* Values with '#' or ';' stand in double quotes, with a quote of their own doubled. Quotes around
 * any other value are part of it. */
#ifndef IH_QUOTES_H
#define IH_QUOTES_H

#include "common/pool.h"

/* The value that `text` quotes, or NULL if it is not such a value. A comment may follow it. */
const char *ih_unquoted(const char *text, ih_pool *pool);
/* The value as a case file must have it. */
const char *ih_quoted(const char *value, ih_pool *pool);

#endif
