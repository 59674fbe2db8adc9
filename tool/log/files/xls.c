/* An .xls workbook of Excel 97 to 2003, through FreeXL. */
#include "tool/log/files/files.h"

#include "common/c_locale.h"

#include <freexl.h>
#include <stdio.h>
#include <string.h>

#ifndef IH_FREEXL
#define IH_FREEXL "libfreexl.so"
#endif

typedef struct {
    __typeof__(freexl_open) *open;
    __typeof__(freexl_close) *close;
    __typeof__(freexl_get_info) *info;
    __typeof__(freexl_get_worksheet_name) *name;
    __typeof__(freexl_select_active_worksheet) *select;
    __typeof__(freexl_worksheet_dimensions) *size;
    __typeof__(freexl_get_cell_value) *cell;
} library;

static const char *const functions[] = {"freexl_open",
                                        "freexl_close",
                                        "freexl_get_info",
                                        "freexl_get_worksheet_name",
                                        "freexl_select_active_worksheet",
                                        "freexl_worksheet_dimensions",
                                        "freexl_get_cell_value",
                                        NULL};

static void add_cell(ih_grid *grid, size_t row, size_t column, const FreeXL_CellValue *cell)
{
    IH_SCRATCH(scratch);
    if (cell->type == FREEXL_CELL_INT || cell->type == FREEXL_CELL_DOUBLE) {
        char digits[IH_NUMBER_BYTES];
        ih_write_digits(cell->type == FREEXL_CELL_INT ? cell->value.int_value
                                                      : cell->value.double_value,
                        digits);
        ih_grid_add(grid, row, column, IH_GRID_VALUE, ih_store_string(&grid->store, digits));
    } else if (cell->type != FREEXL_CELL_NULL && cell->value.text_value) {
        char *text = ih_format(&scratch, "%s", cell->value.text_value);
        for (char *at = text; *at; at++)
            *at = (char)((unsigned char)*at < ' ' ? ' ' : *at);
        const bool words = cell->type == FREEXL_CELL_TEXT || cell->type == FREEXL_CELL_SST_TEXT;
        if (*text)
            ih_grid_add(grid, row, column, words ? IH_GRID_TEXT : IH_GRID_VALUE,
                        ih_store_string(&grid->store, text));
    }
}

static bool read_cells(const library *xl, const void *file, size_t sheet, ih_grid *grid)
{
    unsigned rows = 0;
    unsigned short columns = 0;
    if (xl->select(file, (unsigned short)sheet) != FREEXL_OK ||
        xl->size(file, &rows, &columns) != FREEXL_OK || rows > IH_GRID_ROWS ||
        columns > IH_GRID_COLUMNS)
        return false;
    for (unsigned row = 0; row < rows; row++) {
        for (unsigned short column = 0; column < columns; column++) {
            FreeXL_CellValue cell;
            if (xl->cell(file, row, column, &cell) != FREEXL_OK)
                return false;
            add_cell(grid, row + 1, column, &cell);
        }
    }
    return true;
}

static bool read_sheets(const library *xl, const void *file, const ih_reader *reader, ih_book *book)
{
    unsigned count = 0, password = 0;
    if (xl->info(file, FREEXL_BIFF_SHEET_COUNT, &count) != FREEXL_OK || count == 0 ||
        xl->info(file, FREEXL_BIFF_PASSWORD, &password) != FREEXL_OK ||
        password == FREEXL_BIFF_OBFUSCATED)
        return false;
    book->sheets = IH_NEW(reader->scratch, ih_sheet, count);
    for (; book->count < count; book->count++) {
        const char *name = NULL;
        if (xl->name(file, (unsigned short)book->count, &name) != FREEXL_OK)
            return false;
        book->sheets[book->count] =
            (ih_sheet){ih_cell_text(ih_cell_of(name ? name : ""), reader->scratch),
                       .grid = {{reader->scratch}}};
    }
    for (size_t s = 0; s < count; s++)
        if (ih_wants_sheet(reader, book, s) && !read_cells(xl, file, s, &book->sheets[s].grid))
            return false;
    return true;
}

int ih_open_xls(const ih_reader *reader, const ih_text *bytes, ih_book *book)
{
    IH_IN_C_LOCALE;
    IH_MEMORY_FILE(copy);
    library xl;
    const void *file = NULL;
    IH_TRY(ih_load_library(reader, IH_FREEXL, "libfreexl-dev", functions, &xl));
    IH_TRY(ih_memory_file_open(&copy, reader, bytes));
    const bool read =
        xl.open(copy.path, &file) == FREEXL_OK && read_sheets(&xl, file, reader, book);
    if (file)
        xl.close(file);
    if (!read)
        return ih_refuse_line(reader, 0,
                              "is damaged, has a password, or is no .xls workbook; save the sheet "
                              "as .xlsx or CSV");
    ih_log_note(reader, 0,
                "in an .xls file, formulas read as empty cells, stamps to the whole second, and "
                "units in number formats not at all; if it has such, save it as .xlsx");
    return IH_OK;
}
