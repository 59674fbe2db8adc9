/* One sheet of a workbook, written out as text for the reader of logs. */
#ifndef IH_SHEET_H
#define IH_SHEET_H

#include "tool/log/files/archive.h"

/* What a number's format shows it as. */
typedef enum { IH_SHOWN_AS_NUMBER, IH_SHOWN_AS_CLOCK, IH_SHOWN_AS_DATE } ih_shown_as;

/* The text of the element being read; what is longer is no name or number, and is cut. */
typedef struct {
    char bytes[256];
    size_t length;
    bool wanted, phonetic;
} ih_cell_buffer;

/* What the sheets of a workbook share. */
typedef struct {
    const char **strings;
    size_t string_count;
    ih_shown_as *styles;
    size_t style_count;
    bool from_1904;
} ih_workbook_tables;

/* Follow the elements that hold a cell's text: v and t, but not those of a pronunciation. */
void ih_cell_buffer_follow(ih_cell_buffer *self, const char *name, bool opens);
void ih_cell_buffer_add(ih_cell_buffer *self, const char *text, int length);

/* Tabs part the cells, and each row is on the line of its number. */
int ih_sheet_read(ih_archive *archive, const char *part, const ih_workbook_tables *tables,
                  ih_text *text, size_t *rows_of_numbers, ih_pool *pool);

#endif
