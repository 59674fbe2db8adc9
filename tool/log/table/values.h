/* The cells of a row, into one array for each column. */
#ifndef IH_VALUES_H
#define IH_VALUES_H

#include "tool/log/reader.h"

typedef struct {
    bool decimal[2]; /* what its numbers show of their decimal mark, indexed by mark == ',' */
    ih_content content;
    ih_cell first_junk;
    double last_date;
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

/* ending.c: the lines of text since the last row. */
typedef struct {
    size_t line; /* the first of them, or 0 */
    bool after_blank, values;
    bool other_header, names_time, keeps_names; /* keeps some of the table's, in their places */
} ih_footer;

void ih_footer_add(ih_footer *self, const ih_reader *reader, size_t last_row_line);
/* Leaves out the last rows if the first of them holds the sums or the means of those above. */
void ih_drop_totals(const ih_reader *self);
/* Whether the reader's record, which looks like a row, belongs with the footer. */
bool ih_is_below_the_table(const ih_values *self, const ih_footer *footer, ih_cursor cursor);

#endif
