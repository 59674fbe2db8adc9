/* A log's lines, their cells, and what a cell holds. */
#ifndef IH_CELLS_H
#define IH_CELLS_H

#include "common/pool.h"

#include <stdbool.h>

typedef struct {
    const char *text;
    size_t length;
} ih_cell;

typedef struct {
    const char *start;
    size_t line;
    ih_cell *cells;
    size_t count;  /* up to the last cell that is not empty; may exceed the room for cells */
    size_t fields; /* with the empty ones */
    bool comment;
} ih_record;

typedef struct {
    const char *next;
    size_t line;
    char separator;
    const char *after_stamp; /* what a terminal puts between its own stamp and the line, or NULL */
    bool labels;             /* a label ends its cell, as in T1:21.5 */
    const bool *beside;   /* by column: it is no part of the table, and reads as empty; or NULL */
    size_t indent;        /* a line that has values and starts left of this reads as empty */
    bool indented_header; /* and so does one that has only words */
} ih_cursor;

/* Reads the next record into cells that have room for `room`; false at the end of the text. */
bool ih_cursor_next(ih_cursor *self, ih_record *record, size_t room);
/* The cell's text, with doubled quotes undone and its blanks tidied. */
char *ih_cell_text(ih_cell cell, ih_pool *pool);
ih_cell ih_cell_of(const char *text);
bool ih_cell_is(ih_cell cell, const char *word);

typedef enum { IH_EMPTY, IH_GAP, IH_NUMERAL, IH_CLOCK, IH_DATE, IH_WORDS, IH_UNSAVED } ih_content;

/* The text that stands for a workbook's formula that was saved without its value. */
extern const char ih_unsaved_formula[];

typedef struct {
    ih_content content;
    double value;   /* a number, with any mark read as a decimal one; or the seconds of a clock */
    char mark;      /* '.' or ',' where the number has a decimal mark */
    bool groupable; /* the mark could also separate thousands, as in 1,234 */
    bool has_clock, short_clock, fraction, zoned; /* short: two fields, such as 12:30 */
    double date;                                  /* its three fields, packed for ih_date_days */
    const struct ih_unit *unit;                   /* that follows the number */
    double zone;                                  /* the offset from UTC that has been taken off */
} ih_token;

ih_token ih_token_of(ih_cell cell);
bool ih_token_is_value(const ih_token *self);

#endif
