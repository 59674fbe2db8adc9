/* Reading whole files, words and numbers. */
#ifndef IH_TEXT_H
#define IH_TEXT_H

#include "common/pool.h"

#include <stdbool.h>

typedef struct {
    char *bytes; /* followed by a NUL */
    size_t size;
} ih_text;

typedef struct {
    char **word;
    size_t count;
} ih_words;

/* Reads a file, or standard input for "-", of at most `limit` bytes. */
int ih_text_read(ih_text *self, const char *path, size_t limit, ih_pool *pool, ih_error *error);
/* Rather than a pipe, which can be read only once. */
bool ih_is_regular_file(const char *path);
/* The path of `name` in the same folder; for an empty name, the folder with its slash, if any. */
const char *ih_path_beside(const char *path, const char *name, ih_pool *pool);
/* Splits at white space. A comma that ends a word is punctuation and is dropped. */
ih_words ih_words_split(const char *text, ih_pool *pool);
/* True when all of the text is one finite decimal number. */
bool ih_number_parse(const char *text, double *number);
bool ih_same(const char *a, const char *b);
/* Cuts white space from both ends, in place. */
char *ih_trim(char *text);

#endif
