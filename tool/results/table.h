/* The estimates as they are shown to a reader, on the terminal and in the plots. */
#ifndef IH_TABLE_H
#define IH_TABLE_H

#include "tool/fit/fit.h"

typedef struct {
    const char *label, *unit;
    const ih_summary *summary; /* NULL when the label is a remark */
    const char *mean, *sd, *low, *high;
    const char *budget; /* such as "flux_scale 96 %, noise 4 %"; empty if it has none */
} ih_table_row;

typedef struct {
    ih_table_row *rows;
    size_t count, first_derived;
} ih_table;

/* With at most `most_alike` of the unknowns that one line of the case makes, such as offsets. */
ih_table ih_table_of(const ih_fit *fit, size_t most_alike, ih_pool *pool);
/* What was fitted, and how. */
const char *ih_fit_heading(const ih_fit *fit, ih_pool *pool);

#endif
