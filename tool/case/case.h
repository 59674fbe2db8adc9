/* A case file as text: its entries, each knowing where it came from. */
#ifndef IH_CASE_H
#define IH_CASE_H

#include "common/pool.h"

#include <stdio.h>

typedef struct {
    const char *section, *key, *value;
    const char *where;  /* "file:line", or the flag that set it */
    const char *folder; /* that a relative path in the value starts from; ends in '/' or is empty */
    const char *uncut;  /* the value with the comment that ended it, or NULL */
    const char *formula; /* the value before its arithmetic was worked out, or NULL */
} ih_entry;

typedef struct {
    const char *path;
    ih_entry *entries;
    size_t count;
} ih_case;

int ih_case_read(ih_case *self, const char *path, ih_pool *pool, ih_error *error);
/* Its own list of entries, which share the original's text. */
ih_case ih_case_copy(const ih_case *self, ih_pool *pool);
/* Adds or replaces an entry; an empty value removes it. */
int ih_case_put(ih_case *self, ih_entry entry, ih_pool *pool, ih_error *error);
/* The same, from "section.key=value". */
int ih_case_set(ih_case *self, const char *assignment, ih_pool *pool, ih_error *error);
/* As --data does: these files, if there are any, take the place of all the case's own. */
int ih_case_replace_files(ih_case *self, size_t count, const char *const *paths, ih_pool *pool,
                          ih_error *error);
/* Refuses a name that is no section of a case. */
int ih_case_check_section(const char *name, const char *where, ih_error *error);
const ih_entry *ih_case_find(const ih_case *self, const char *section, const char *key);
/* The entry whose value is at this address, or NULL. */
const ih_entry *ih_case_owner(const ih_case *self, const char *value);
/* The section's entry after `previous` (NULL for its first), or NULL. */
const ih_entry *ih_case_next(const ih_case *self, const char *section, const ih_entry *previous);
const char *ih_entry_path(const ih_entry *self, ih_pool *pool);
/* For a value that names no column or file: adds to the message if a comment or quotes may be why.
 * `self` may be NULL. */
void ih_entry_explain(const ih_entry *self, ih_error *error);
void ih_case_write(const ih_case *self, FILE *file);

#endif
