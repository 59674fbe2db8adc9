#include "tool/log/files/grid.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { STRING_BLOCK = 1 << 16 };

/* The reader keeps a full table, which may be this much larger than the cells that exist. */
enum { SPARE_CELLS = 1 << 22, CELLS_PER_CELL = 32 };

const char *ih_store_string(ih_string_store *self, const char *text)
{
    const size_t size = strlen(text) + 1;
    if (size > self->room)
        self->next = IH_NEW(self->pool, char, self->room = size + STRING_BLOCK);
    const char *kept = memcpy(self->next, text, size);
    self->next += size;
    self->room -= size;
    return kept;
}

void ih_grid_add(ih_grid *self, size_t row, size_t column, ih_grid_kind kind, const char *text)
{
    IH_GROW(self->store.pool, self->cells, self->count);
    self->cells[self->count++] =
        (ih_grid_cell){text, (uint32_t)row, (uint16_t)column, (uint8_t)kind};
    if (kind == IH_GRID_VALUE && row != self->last_row_of_values) {
        self->rows_of_values++;
        self->last_row_of_values = (uint32_t)row;
    }
}

const char *ih_after_plain_digits(const char *digits)
{
    const char *point = strchr(digits, '.');
    return point && strlen(point) == 4 && strspn(point + 1, "0123456789") == 3 ? "0" : "";
}

char *ih_write_digits(double number, char text[IH_NUMBER_BYTES])
{
    const int length = snprintf(text, IH_NUMBER_BYTES, "%.17g", number);
    return stpcpy(text + length, ih_after_plain_digits(text));
}

typedef struct {
    const ih_grid *grid;
    ih_log_range range;
    size_t *place;       /* of each column in the text */
    bool *has_values;    /* by column */
    uint16_t *last_copy; /* by cell: the last column that a merged heading spans; or NULL */
    char *bytes;         /* NULL while they are only counted */
    size_t size;
    size_t truths, first_truth; /* among numbers, and the row of the first */
} writer;

static bool is_wanted(const writer *self, const ih_grid_cell *cell)
{
    return ih_range_holds(&self->range, cell->row, cell->column);
}

/* Columns keep their numbers, unless only leaving out the empty ones makes the table fit. */
static bool place_columns(writer *self, bool *closed_up)
{
    size_t cells = 0, rows = 0, row = 0, width = 0, used = 0;
    for (const ih_grid_cell *cell = self->grid->cells; cells < self->grid->count; cell++, cells++) {
        if (!is_wanted(self, cell))
            continue;
        self->place[cell->column] = 1;
        self->has_values[cell->column] |= cell->kind == IH_GRID_VALUE;
        width = cell->column < width ? width : cell->column + 1U;
        rows += cell->row != row;
        row = cell->row;
    }
    const size_t room = SPARE_CELLS + CELLS_PER_CELL * cells;
    *closed_up = rows * width > room;
    bool after_cells = false;
    for (size_t c = 0; c < width; c++) {
        const bool has_cells = self->place[c];
        self->place[c] = used;
        used += has_cells || after_cells || !*closed_up;
        after_cells = has_cells;
    }
    return rows * used <= room;
}

static int by_place(const void *key, const void *element)
{
    const ih_grid_cell *a = key, *b = element;
    return a->row != b->row ? (a->row > b->row) - (a->row < b->row)
                            : (a->column > b->column) - (a->column < b->column);
}

/* A title stands alone in its row, and starts no further right than what is below it. */
static bool is_title(const ih_grid *grid, const ih_grid_cell *cell)
{
    const ih_grid_cell *next = cell + 1;
    return (cell == grid->cells || cell[-1].row != cell->row) &&
           (next == grid->cells + grid->count ||
            (next->row != cell->row && next->column >= cell->column));
}

/* A heading that is merged over several columns is written over each. */
static void spread_merges(writer *self, ih_pool *pool)
{
    const ih_grid *grid = self->grid;
    self->last_copy = grid->merge_count ? IH_NEW(pool, uint16_t, grid->count) : NULL;
    for (size_t m = 0; m < grid->merge_count && grid->count > 0; m++) {
        const ih_log_range *merge = &grid->merges[m];
        const ih_grid_cell corner = {NULL, (uint32_t)merge->first_line,
                                     (uint16_t)merge->first_column};
        const ih_grid_cell *cell =
            bsearch(&corner, grid->cells, grid->count, sizeof corner, by_place);
        if (!cell || cell->kind != IH_GRID_TEXT || is_title(grid, cell) ||
            ih_token_of(ih_cell_of(cell->text)).content != IH_WORDS)
            continue;
        size_t last = cell->column;
        const bool followed = cell + 1 < grid->cells + grid->count && cell[1].row == cell->row;
        const size_t end = followed ? cell[1].column : IH_GRID_COLUMNS;
        while (last < merge->last_column && last + 1 < end && self->has_values[last + 1])
            last++;
        self->last_copy[cell - grid->cells] = (uint16_t)last;
    }
}

static void put(writer *self, char letter, size_t count)
{
    if (self->bytes)
        memset(self->bytes + self->size, letter, count);
    self->size += count;
}

static void put_plain(writer *self, const char *text, size_t length)
{
    if (self->bytes)
        memcpy(self->bytes + self->size, text, length);
    self->size += length;
}

static void put_cell(writer *self, const ih_grid_cell *cell)
{
    /* A column of truths is a switch. Among numbers, one is what IF() gives for no number. */
    const bool missing = cell->kind == IH_GRID_TRUTH && self->has_values[cell->column];
    const char *text = missing ? "#N/A" : cell->text;
    if (missing && self->bytes && self->truths++ == 0)
        self->first_truth = cell->row;
    if (cell->kind != IH_GRID_TEXT) {
        put_plain(self, text, strlen(text));
        return;
    }
    put(self, '"', 1);
    for (const char *quote = NULL; (quote = strchr(text, '"')); text = quote + 1) {
        put_plain(self, text, (size_t)(quote - text));
        put(self, '"', 2);
    }
    put_plain(self, text, strlen(text));
    put(self, '"', 1);
}

static void put_rows(writer *self)
{
    size_t line = 1, place = 0;
    self->size = 0;
    for (size_t i = 0; i < self->grid->count && self->size <= IH_WORKBOOK_BYTES; i++) {
        const ih_grid_cell *cell = &self->grid->cells[i];
        if (!is_wanted(self, cell))
            continue;
        put(self, '\n', cell->row - line);
        place = cell->row > line ? 0 : place;
        line = cell->row;
        size_t c = cell->column;
        do {
            put(self, '\t', self->place[c] - place);
            place = self->place[c];
            put_cell(self, cell);
        } while (self->last_copy && c++ < self->last_copy[i]);
    }
    put(self, '\n', 1);
}

int ih_grid_write(const ih_grid *self, const ih_reader *reader, ih_text *text)
{
    IH_SCRATCH(scratch);
    writer out = {self, reader->range, IH_NEW(&scratch, size_t, IH_GRID_COLUMNS),
                  IH_NEW(&scratch, bool, IH_GRID_COLUMNS)};
    bool closed_up = false;
    if (!place_columns(&out, &closed_up))
        return ih_refuse_line(reader, 0,
                              "its cells are too scattered to be a table; give the table's range "
                              "under [data], such as A1:C500");
    spread_merges(&out, &scratch);
    put_rows(&out);
    if (out.size > IH_WORKBOOK_BYTES)
        return ih_refuse_line(reader, 0, "its cells hold more than the limit of %zu MiB",
                              IH_WORKBOOK_BYTES >> 20);
    out.bytes = IH_NEW(reader->scratch, char, out.size + 1);
    put_rows(&out);
    *text = (ih_text){out.bytes, out.size};
    if (closed_up)
        ih_log_note(reader, 0,
                    "has cells very far apart, so each stretch of empty columns counts as one");
    if (out.truths > 0)
        ih_log_note(reader, out.first_truth,
                    "has TRUE or FALSE among numbers; %zu such cell%s read as missing", out.truths,
                    out.truths > 1 ? "s were" : " was");
    return IH_OK;
}
