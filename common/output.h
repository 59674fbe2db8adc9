/* Files that appear whole or not at all, and the CSV that goes into them. */
#ifndef IH_OUTPUT_H
#define IH_OUTPUT_H

#include "common/pool.h"

#include <stdio.h>

typedef struct {
    FILE *file;
    const char *path;
    const char *temporary;
    ih_pool buffer; /* lasts as long as the file is open */
} ih_output;

/* Writes go to a file beside `path`, which takes its name only when closed without error. */
int ih_output_open(ih_output *self, const char *path, ih_pool *pool, ih_error *error);
/* Under its own name at once, in a folder that nothing reads until all its files are whole. */
int ih_output_open_staged(ih_output *self, const char *path, ih_error *error);
int ih_output_close(ih_output *self, ih_error *error);
/* Creates a folder and its missing parents. */
int ih_folder_create(const char *path, ih_error *error);

/* One field, quoted where needed, and kept from being run as a spreadsheet formula. */
void ih_csv_write_text(FILE *file, const char *text);
void ih_csv_write_header(FILE *file, size_t count, const char *const *names);
/* To twelve significant digits; NaN is an empty field. */
void ih_csv_write_number(FILE *file, double value);
/* Rounds the values to what that writes of them. */
void ih_round_as_written(size_t count, double *values);
/* With as many digits as it takes to read back the same double. */
void ih_csv_write_exact(FILE *file, double value);
void ih_csv_write_row(FILE *file, size_t count, const double *values);

#define IH_CSV_ROW(file, ...) \
    ih_csv_write_row(file, IH_LENGTH(((double[]){__VA_ARGS__})), (double[]){__VA_ARGS__})

#endif
