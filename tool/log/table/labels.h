/* The distinct texts of a column, so that each row needs only the number of its own. */
#ifndef IH_LABELS_H
#define IH_LABELS_H

#include "tool/log/cells.h"

#include <stdint.h>

enum { IH_MOST_LABELS = 1000 };

typedef struct {
    ih_cell text;
    const char *cause; /* why it is no reading */
} ih_label;

typedef struct {
    uint16_t *of_row; /* from 1; 0 for a row without one */
    ih_label *label;  /* by that number, less 1 */
    size_t count;
    bool too_many; /* the further ones count as the first */
    uint16_t *slots;
} ih_labels;

ih_labels *ih_labels_new(size_t rows, ih_pool *pool);
/* The text, which may be any bytes, must outlive the labels. */
void ih_labels_put(ih_labels *self, size_t row, ih_label label, ih_pool *pool);

#endif
