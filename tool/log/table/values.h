/* The cells of a row, into one array for each column. */
#ifndef IH_VALUES_H
#define IH_VALUES_H

#include "tool/log/reader.h"

typedef struct {
    bool decimal[2]; /* what its numbers show of their decimal mark, indexed by mark == ',' */
    ih_content content;
    ih_cell first_junk;
} ih_habits;

typedef struct {
    ih_reader *reader;
    size_t capacity;
    ih_habits *columns, file;
    ih_token *tokens; /* of the reader's record */
    bool labelled;    /* rows start with words */
} ih_values;

/* Makes room for so many rows, and learns the decimal marks from the first of them. */
ih_values ih_values_open(ih_reader *reader, size_t capacity);
void ih_values_store(const ih_values *self);

#endif
