/* Cairo draws a character that no font has as a box as large as the page. */
#ifndef IH_GLYPHS_H
#define IH_GLYPHS_H

#include "common/pool.h"

#include <stdbool.h>

/* The text with blanks for control characters, ? for bytes that are no UTF-8 and, if `check_fonts`,
 * the code of each character that this computer has no font for. For one thread at a time. */
const char *ih_drawable(const char *text, bool check_fonts, ih_pool *pool);

#endif
