/* The cells that a sheet of a workbook has, in the order of their rows and columns. */
#ifndef IH_GRID_H
#define IH_GRID_H

#include "tool/log/reader.h"

enum { IH_GRID_ROWS = 1 << 20, IH_GRID_COLUMNS = 1 << 14, IH_NUMBER_BYTES = 28 };

/* A value is a number or a time, and a truth is "0" or "1". */
typedef enum { IH_GRID_VALUE, IH_GRID_TEXT, IH_GRID_TRUTH } ih_grid_kind;

/* Rows count from 1, and columns from 0. */
typedef struct {
    const char *text;
    uint32_t row;
    uint16_t column;
    uint8_t kind;
} ih_grid_cell;

/* Many short strings, in few blocks of memory. */
typedef struct {
    ih_pool *pool;
    char *next;
    size_t room;
} ih_string_store;

typedef struct ih_grid {
    ih_string_store store;
    ih_grid_cell *cells;
    size_t count, rows_of_values;
    uint32_t last_row_of_values;
    ih_log_range *merges;
    size_t merge_count;
} ih_grid;

const char *ih_store_string(ih_string_store *self, const char *text);
/* The text must outlive the grid. */
void ih_grid_add(ih_grid *self, size_t row, size_t column, ih_grid_kind kind, const char *text);
/* What must follow these digits so that the point of 1.234 cannot be taken to part thousands. */
const char *ih_after_plain_digits(const char *digits);
/* Digits that the reader gives back as this very number, in the C locale. Returns their end. */
char *ih_write_digits(double number, char text[IH_NUMBER_BYTES]);
/* As text for the reader: tabs part the cells, and each row is on the line of its number. */
int ih_grid_write(const ih_grid *self, const ih_reader *reader, ih_text *text);

#endif
