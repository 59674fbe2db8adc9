#include "tool/log/files/sheet.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A cell holds at most 32,767 characters. */
enum { LONGEST_CELL = 1 << 17, ESCAPE_LENGTH = sizeof "_x000D_" - 1 };

typedef struct {
    const ih_workbook_tables *tables;
    ih_grid *grid;
    size_t row, next_column, column;
    char type[12];
    ih_number_format format;
    bool formula, damaged;
    ih_cell_buffer cell;
} sheet;

ih_cell_buffer ih_cell_buffer_new(ih_pool *pool)
{
    return (ih_cell_buffer){IH_NEW(pool, char, LONGEST_CELL + 1)};
}

void ih_cell_buffer_follow(ih_cell_buffer *self, const char *name, bool opens)
{
    if (ih_same(name, "rPh"))
        self->phonetic = opens;
    self->wanted = opens && !self->phonetic && (ih_same(name, "v") || ih_same(name, "t"));
}

void ih_cell_buffer_add(ih_cell_buffer *self, const char *text, int length)
{
    for (int i = 0; self->wanted && i < length && self->length < LONGEST_CELL; i++)
        self->bytes[self->length++] = (char)((unsigned char)text[i] < ' ' ? ' ' : text[i]);
}

/* In UTF-8. Control characters become blanks, and so do the halves of a surrogate pair. */
static char *put_character(char *to, unsigned long code)
{
    code = code < ' ' || (code >= 0xD800 && code < 0xE000) ? ' ' : code;
    if (code >= 0x800)
        *to++ = (char)(0xE0 | code >> 12);
    if (code >= 0x80)
        *to++ = (char)(code < 0x800 ? 0xC0 | code >> 6 : 0x80 | (code >> 6 & 0x3F));
    *to++ = (char)(code < 0x80 ? code : 0x80 | (code & 0x3F));
    return to;
}

/* _xHHHH_ stands for the character with that code (ECMA-376, 22.9.2.19). */
const char *ih_cell_buffer_take(ih_cell_buffer *self)
{
    char *to = self->bytes;
    self->bytes[self->length] = '\0';
    self->length = 0;
    for (const char *at = self->bytes; *at;) {
        const bool escape = at[0] == '_' && at[1] == 'x' &&
                            strspn(at + 2, "0123456789abcdefABCDEF") == 4 && at[6] == '_';
        if (escape)
            to = put_character(to, strtoul(at + 2, NULL, 16));
        else
            *to++ = *at;
        at += escape ? ESCAPE_LENGTH : 1;
    }
    *to = '\0';
    return self->bytes;
}

static void add(const sheet *self, ih_grid_kind kind, const char *text)
{
    ih_grid_add(self->grid, self->row, self->column, kind, text);
}

static void close_cell(sheet *self)
{
    const char *text = ih_cell_buffer_take(&self->cell), *type = self->type;
    ih_string_store *store = &self->grid->store;
    char shown[IH_SHOWN_BYTES];
    if (ih_same(type, "e")) {
        add(self, IH_GRID_TEXT, "#N/A");
    } else if (!*text) {
        if (self->formula && !ih_same(type, "str"))
            add(self, IH_GRID_VALUE, ih_unsaved_formula);
    } else if (ih_same(type, "s")) {
        const size_t index = strtoul(text, NULL, 10);
        self->damaged |= index >= self->tables->string_count;
        add(self, IH_GRID_TEXT, self->damaged ? "" : self->tables->strings[index]);
    } else if (ih_same(type, "b")) {
        add(self, IH_GRID_TRUTH, ih_same(text, "1") || ih_same(text, "true") ? "1" : "0");
    } else if ((!*type || ih_same(type, "n")) && strlen(text) <= IH_MOST_DIGITS) {
        ih_show_number(text, &self->format, self->tables->from_1904, shown);
        add(self, IH_GRID_VALUE, ih_store_string(store, shown));
    } else {
        add(self, IH_GRID_TEXT, ih_store_string(store, text));
    }
}

static void open_cell(sheet *self, const char **attributes)
{
    size_t column = 0;
    for (const char *at = ih_xml_attribute(attributes, "r");
         *at >= 'A' && *at <= 'Z' && column <= IH_GRID_COLUMNS; at++)
        column = 26 * column + (size_t)(*at - 'A' + 1);
    self->column = column ? column - 1 : self->next_column;
    self->damaged |=
        self->column < self->next_column || self->column >= IH_GRID_COLUMNS || self->row == 0;
    self->next_column = self->column + 1;
    const size_t style = strtoul(ih_xml_attribute(attributes, "s"), NULL, 10);
    self->format =
        style < self->tables->style_count ? self->tables->styles[style] : (ih_number_format){0};
    snprintf(self->type, sizeof self->type, "%s", ih_xml_attribute(attributes, "t"));
    self->cell.length = 0;
    self->formula = false;
}

static void on_open(void *context, const char *name, const char **attributes)
{
    sheet *self = context;
    ih_grid *grid = self->grid;
    ih_log_range merge;
    ih_cell_buffer_follow(&self->cell, name, true);
    self->formula |= ih_same(name, "f");
    if (ih_same(name, "c")) {
        open_cell(self, attributes);
    } else if (ih_same(name, "row")) {
        const size_t given = strtoul(ih_xml_attribute(attributes, "r"), NULL, 10);
        self->damaged |= (given && given <= self->row) || given > IH_GRID_ROWS;
        self->row = given ? given : self->row + 1;
        self->next_column = 0;
    } else if (ih_same(name, "mergeCell") &&
               ih_range_parse(ih_xml_attribute(attributes, "ref"), &merge)) {
        IH_GROW(grid->store.pool, grid->merges, grid->merge_count);
        grid->merges[grid->merge_count++] = merge;
    }
}

/* Cells or rows inside a cell would put it out of order. */
static bool follows_the_last(const sheet *self)
{
    const ih_grid_cell *last = self->grid->count ? &self->grid->cells[self->grid->count - 1] : NULL;
    return !last || last->row < self->row || last->column < self->column;
}

static void on_close(void *context, const char *name)
{
    sheet *self = context;
    ih_cell_buffer_follow(&self->cell, name, false);
    if (!ih_same(name, "c"))
        return;
    self->damaged |= !follows_the_last(self);
    if (!self->damaged)
        close_cell(self);
}

static void on_text(void *context, const char *text, int length)
{
    ih_cell_buffer_add(&((sheet *)context)->cell, text, length);
}

int ih_sheet_read(ih_archive *archive, const char *part, const ih_workbook_tables *tables,
                  ih_grid *grid)
{
    IH_SCRATCH(scratch);
    sheet self = {tables, grid, .cell = ih_cell_buffer_new(&scratch)};
    IH_TRY(ih_archive_parse(archive, part, &(ih_xml_handlers){on_open, on_close, on_text}, &self));
    if (self.damaged)
        return ih_refuse(archive->error, archive->path,
                         "is a damaged workbook, with a cell out of place or without its text in "
                         "%s; save it again, or as CSV",
                         part);
    return IH_OK;
}
