/* The names that the unknowns have in the results. */
#include "tool/problem/sections.h"

#include "common/text.h"

#include <ctype.h>
#include <string.h>

/* In a Stan CSV file a dot starts an index, so the rest of a name keeps to letters and digits. To
 * tell two sensors apart, it keeps the letters of other scripts too, and gives a sign's code. */
static const char *column_name(const ih_unknown *unknown, size_t node, bool in_full, ih_pool *pool)
{
    static const char hex[] = "0123456789ABCDEF";
    char *name = IH_NEW(pool, char, 3 * strlen(unknown->name) + 1), *end = name;
    const char *dot = strchr(unknown->name, '.');
    for (const char *letter = unknown->name; *letter; letter++) {
        const unsigned char byte = (unsigned char)*letter;
        const bool kept = byte < 128 ? isalnum(byte) || byte == '_' : in_full;
        *end++ = (char)(kept ? *letter : '_');
        if (!kept && in_full && letter != dot) {
            *end++ = hex[byte / 16];
            *end++ = hex[byte % 16];
        }
    }
    if (unknown->run != IH_NONE)
        name = ih_format(pool, "%s_run%zu", name, unknown->run + 1);
    return unknown->count > 1 ? ih_format(pool, "%s.%zu", name, node + 1) : name;
}

const char *ih_column_name(const ih_unknown *unknown, size_t node, ih_pool *pool)
{
    return column_name(unknown, node, false, pool);
}

static void spell_out_shared_names(ih_problem *self, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const ih_unknown *all = self->unknowns;
    bool *shared = IH_NEW(&scratch, bool, self->unknown_count);
    for (size_t u = 0; u < self->unknown_count; u++)
        for (size_t earlier = 0; earlier < u; earlier++)
            if (ih_same(self->names[all[u].first], self->names[all[earlier].first]))
                shared[u] = shared[earlier] = true;
    for (size_t u = 0; u < self->unknown_count; u++)
        for (size_t node = 0; shared[u] && node < all[u].count; node++)
            self->names[all[u].first + node] = column_name(&all[u], node, true, pool);
}

int ih_tell_columns_apart(ih_problem *self, ih_pool *pool, ih_error *error)
{
    spell_out_shared_names(self, pool);
    for (const ih_unknown *u = self->unknowns; u != self->unknowns + self->unknown_count; u++)
        for (const ih_unknown *earlier = self->unknowns; earlier < u; earlier++)
            if (ih_same(self->names[u->first], self->names[earlier->first]))
                return ih_refuse(error, u->where,
                                 "'%s' and '%s' would share the column %s; rename a sensor",
                                 earlier->name, u->name, self->names[u->first]);
    return IH_OK;
}
