/* Strict CSV with one header row and # comment lines: the files that programs write, such as draws
 * and published numbers. */
#ifndef IH_CSV_H
#define IH_CSV_H

#include "common/pool.h"

typedef struct {
    const char *path;
    size_t rows, columns;
    const char **header;
    const char **cells; /* rows x columns */
    size_t header_line;
    size_t *lines; /* where each row ends in the file */
    const char **comments;
    size_t comment_count;
} ih_csv;

int ih_csv_read(ih_csv *self, const char *path, ih_pool *pool, ih_error *error);
int ih_csv_find(const ih_csv *self, const char *name, size_t *column, ih_error *error);
const char *ih_csv_cell(const ih_csv *self, size_t row, size_t column);
/* One column as numbers. Empty, NA and nan give NaN; inf is read as such. */
int ih_csv_numbers(const ih_csv *self, size_t column, double *numbers, ih_error *error);

#endif
