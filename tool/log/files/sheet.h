/* The cells of one sheet of an .xlsx workbook. */
#ifndef IH_SHEET_H
#define IH_SHEET_H

#include "tool/log/files/archive.h"
#include "tool/log/files/formats.h"
#include "tool/log/files/grid.h"

/* The text of the element being read. */
typedef struct {
    char *bytes;
    size_t length;
    bool wanted, phonetic;
} ih_cell_buffer;

/* What the sheets of a workbook share. */
typedef struct {
    const char **strings;
    size_t string_count;
    ih_number_format *styles;
    size_t style_count;
    bool from_1904;
} ih_workbook_tables;

ih_cell_buffer ih_cell_buffer_new(ih_pool *pool);
/* Follow the elements that hold a cell's text: v and t, but not those of a pronunciation. */
void ih_cell_buffer_follow(ih_cell_buffer *self, const char *name, bool opens);
void ih_cell_buffer_add(ih_cell_buffer *self, const char *text, int length);
/* Empties the buffer. Its text, with escapes undone, lasts until more is added. */
const char *ih_cell_buffer_take(ih_cell_buffer *self);

int ih_sheet_read(ih_archive *archive, const char *part, const ih_workbook_tables *tables,
                  ih_grid *grid);

#endif
