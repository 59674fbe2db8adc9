/* Reads a section of a case by its table of keys. */
#ifndef IH_KEYS_H
#define IH_KEYS_H

#include "models/keys.h"
#include "tool/case/case.h"

/* Reads a section. Entries of the section `overriding`, if not NULL, take precedence. */
int ih_keys_read(const ih_key_table *table, const ih_case *source, const char *overriding,
                 ih_value *values, ih_pool *pool, ih_error *error);
/* The key's index, or table->count. */
size_t ih_keys_find(const ih_key_table *table, const char *name);
void ih_keys_help(const ih_key_table *table, FILE *file);
bool ih_sign_allows(ih_sign sign, double number);
/* Reads one word of a value as a number, with a message that blames `where`. */
int ih_word_number(const char *word, const char *where, double *number, ih_error *error);
/* Like it, but "10%" gives 0.1 and sets *relative. */
int ih_word_amount(const char *word, const char *where, double *number, bool *relative,
                   ih_error *error);
int ih_word_count(const char *word, const char *where, double least, double most, size_t *count,
                  ih_error *error);

#endif
