#include "common/error.h"

#include "common/c_locale.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void ih_error_set(ih_error *self, const char *where, const char *format, ...)
{
    IH_IN_C_LOCALE;
    /* Built aside, so that a caller may quote the earlier message in the new one. */
    ih_error next = {{0}};
    if (where)
        snprintf(next.message, sizeof next.message, "%s: ", where);
    const size_t used = strlen(next.message);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(next.message + used, sizeof next.message - used, format, arguments);
    va_end(arguments);
    *self = next;
}
