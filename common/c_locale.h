/* Numbers are read and written with a point, whatever locale a host program has chosen. */
#ifndef IH_C_LOCALE_H
#define IH_C_LOCALE_H

#include <locale.h>

/* Puts this thread, and no other, in the C locale until the end of the scope. */
#define IH_IN_C_LOCALE                                                                   \
    const locale_t ih_outer_locale __attribute__((cleanup(ih_locale_restore), unused)) = \
        ih_locale_use_c()

/* Returns the thread's earlier locale. */
static inline locale_t ih_locale_use_c(void)
{
    /* The C library hands out one built-in object for this, so there is nothing to free. */
    return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

static inline void ih_locale_restore(const locale_t *earlier)
{
    uselocale(*earlier);
}

#endif
