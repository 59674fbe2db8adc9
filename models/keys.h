/* One table of keys serves parsing, validation and help. */
#ifndef IH_KEY_TABLE_H
#define IH_KEY_TABLE_H

#include "models/profile.h"

#include <stdbool.h>

typedef enum { IH_NUMBER, IH_COUNT, IH_LIST, IH_CHOICE, IH_TEXT, IH_FUNCTION } ih_kind;
typedef enum { IH_ANY, IH_POSITIVE, IH_NOT_NEGATIVE } ih_sign;
/* What a function depends on. The first is whatever the model's extent says. */
typedef enum { IH_OF_EXTENT, IH_OF_TIME, IH_OF_TEMPERATURE, IH_OF_PLACE } ih_argument;

typedef struct {
    const char *name;
    ih_kind kind;
    const char *unit;
    const char *fallback; /* NULL: required. "": optional, with no default */
    const char *help;
    ih_sign sign;       /* of a number, or of every number in a list */
    double least, most; /* the bounds of a count, or of a list's length */
    const char
        *choices; /* separated by spaces; for a function, words that may stand in its place */
    bool linear;  /* the readings are affine in all such keys together */
    bool fixed;   /* a number that cannot be an unknown */
    bool column;  /* a function that a data column can give */
    bool dotted;  /* also stands as name.SOMETHING */
    ih_argument argument;
    bool joined;   /* its column is joined by straight lines, rather than held from row to row */
    bool unlisted; /* one of a series, which help and messages leave out */
    bool sides;    /* a list of x, y and z that may be unknown; the model adds value->shift */
} ih_key;

typedef struct {
    const char *text;  /* NULL for an optional key that is absent */
    const char *where; /* for messages */
    double number;
    size_t count; /* a count, the index of a choice, or the length of a list */
    const double *list;
    ih_profile profile; /* left for ih_function_parse, which needs the function's domain */
    bool from_column;   /* `count` then says which of the case's columns */
    double shift[3];    /* from a list's numbers to those that a fit is trying */
} ih_value;

typedef struct {
    const char *section;
    const ih_key *keys;
    size_t count;
} ih_key_table;

#endif
