#include "tool/log/files/sheet.h"

#include "tool/log/log.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { EXCEL_ROWS = 1 << 20, EXCEL_COLUMNS = 1 << 14 };

typedef struct {
    const ih_workbook_tables *tables;
    ih_pool *pool;
    ih_text text;
    size_t capacity;
    size_t line, column; /* that the text has reached, from 1 and from 0 */
    size_t row, next_column, own_column;
    size_t rows_of_numbers, counted_row;
    char type[12];
    ih_shown_as shown;
    bool formula, too_large, damaged;
    ih_cell_buffer cell;
} sheet;

void ih_cell_buffer_follow(ih_cell_buffer *self, const char *name, bool opens)
{
    if (ih_same(name, "rPh"))
        self->phonetic = opens;
    self->wanted = opens && !self->phonetic && (ih_same(name, "v") || ih_same(name, "t"));
}

void ih_cell_buffer_add(ih_cell_buffer *self, const char *text, int length)
{
    for (int i = 0; self->wanted && i < length && self->length + 1 < sizeof self->bytes; i++)
        self->bytes[self->length++] = (char)((unsigned char)text[i] < ' ' ? ' ' : text[i]);
    self->bytes[self->length] = '\0';
}

static void put(sheet *self, char letter)
{
    if (self->text.size + 1 >= self->capacity) {
        self->too_large |= self->capacity >= IH_WORKBOOK_BYTES;
        if (self->too_large)
            return;
        self->capacity = self->capacity ? 4 * self->capacity : 4096;
        char *larger = IH_NEW(self->pool, char, self->capacity);
        self->text.bytes =
            self->text.size ? memcpy(larger, self->text.bytes, self->text.size) : larger;
    }
    self->text.bytes[self->text.size++] = letter;
}

static void put_text(sheet *self, const char *text, bool quoted)
{
    if (quoted)
        put(self, '"');
    for (; *text; text++) {
        if (*text == '"')
            put(self, '"');
        put(self, *text);
    }
    if (quoted)
        put(self, '"');
}

/* A serial date counts days from the end of 1899, or from 1904. */
static void put_stamp(sheet *self, double days)
{
    const long long all = llround(days * 86400e3), seconds = all / 1000;
    char text[64];
    if (self->shown == IH_SHOWN_AS_CLOCK ? days < 3e4 : days < 1) {
        snprintf(text, sizeof text, "%lld:%02lld:%02lld", seconds / 3600, seconds / 60 % 60,
                 seconds % 60);
    } else {
        /* Excel has a 29 February 1900. */
        const long long epoch = self->tables->from_1904 ? 24107 : days < 60 ? 25568 : 25569;
        const time_t since_1970 = (time_t)(seconds - 86400 * epoch);
        struct tm civil;
        strftime(text, sizeof text, "%Y-%m-%d %H:%M:%S", gmtime_r(&since_1970, &civil));
    }
    put_text(self, text, false);
    snprintf(text, sizeof text, ".%03lld", all % 1000);
    put_text(self, all % 1000 ? text : "", false);
}

static void put_number(sheet *self, const char *digits)
{
    double number = 0;
    self->rows_of_numbers += self->counted_row != self->row;
    self->counted_row = self->row;
    if (self->shown != IH_SHOWN_AS_NUMBER && ih_number_parse(digits, &number) && number >= 0 &&
        number < 2.9e6) {
        put_stamp(self, number);
        return;
    }
    put_text(self, digits, false);
    /* So that the point of 1.234 cannot be taken to part thousands. */
    const char *point = strchr(digits, '.');
    if (point && strlen(point) == 4 && strspn(point + 1, "0123456789") == 3 && *digits != '0')
        put(self, '0');
}

static void put_cell(sheet *self)
{
    const char *text = self->cell.bytes;
    if (!*text && (!self->formula || ih_same(self->type, "str")))
        return;
    self->damaged |=
        self->row < self->line || (self->row == self->line && self->own_column < self->column);
    for (; self->line < self->row; self->line++, self->column = 0)
        put(self, '\n');
    for (; self->column < self->own_column; self->column++)
        put(self, '\t');
    if (!*text) {
        put_text(self, "a formula that was saved without its value", true);
    } else if (ih_same(self->type, "s")) {
        const size_t index = strtoul(text, NULL, 10);
        self->damaged |= index >= self->tables->string_count;
        put_text(self, self->damaged ? "" : self->tables->strings[index], true);
    } else if (!*self->type || ih_same(self->type, "n") || ih_same(self->type, "b")) {
        put_number(self, text);
    } else {
        put_text(self, text, true);
    }
}

static void open_cell(sheet *self, const char **attributes)
{
    size_t column = 0;
    for (const char *at = ih_xml_attribute(attributes, "r");
         *at >= 'A' && *at <= 'Z' && column <= EXCEL_COLUMNS; at++)
        column = 26 * column + (size_t)(*at - 'A' + 1);
    self->own_column = column ? column - 1 : self->next_column;
    self->damaged |= self->own_column < self->next_column || self->own_column >= EXCEL_COLUMNS;
    self->next_column = self->own_column + 1;
    const size_t style = strtoul(ih_xml_attribute(attributes, "s"), NULL, 10);
    self->shown =
        style < self->tables->style_count ? self->tables->styles[style] : IH_SHOWN_AS_NUMBER;
    snprintf(self->type, sizeof self->type, "%s", ih_xml_attribute(attributes, "t"));
    self->cell.length = 0;
    self->cell.bytes[0] = '\0';
    self->formula = false;
}

static void on_open(void *context, const char *name, const char **attributes)
{
    sheet *self = context;
    ih_cell_buffer_follow(&self->cell, name, true);
    self->formula |= ih_same(name, "f");
    if (ih_same(name, "c")) {
        open_cell(self, attributes);
    } else if (ih_same(name, "row")) {
        const size_t given = strtoul(ih_xml_attribute(attributes, "r"), NULL, 10);
        self->damaged |= (given && given <= self->row) || given > EXCEL_ROWS;
        self->row = given ? given : self->row + 1;
        self->next_column = 0;
    }
}

static void on_close(void *context, const char *name)
{
    sheet *self = context;
    ih_cell_buffer_follow(&self->cell, name, false);
    if (ih_same(name, "c") && !self->damaged && !self->too_large)
        put_cell(self);
}

static void on_text(void *context, const char *text, int length)
{
    ih_cell_buffer_add(&((sheet *)context)->cell, text, length);
}

int ih_sheet_read(ih_archive *archive, const char *part, const ih_workbook_tables *tables,
                  ih_text *text, size_t *rows_of_numbers, ih_pool *pool)
{
    sheet self = {tables, pool, .line = 1};
    IH_TRY(ih_archive_parse(archive, part, &(ih_xml_handlers){on_open, on_close, on_text}, &self));
    put(&self, '\n');
    if (self.too_large)
        return ih_refuse(archive->error, archive->path,
                         "its cells hold more than the limit of %zu MiB", IH_WORKBOOK_BYTES >> 20);
    if (self.damaged)
        return ih_refuse(archive->error, archive->path,
                         "is a damaged workbook, with a cell out of place or without its text in "
                         "%s; save it again, or as CSV",
                         part);
    *text = self.text;
    *rows_of_numbers = self.rows_of_numbers;
    return IH_OK;
}
