/* An .xlsx workbook (ECMA-376): its list of sheets, its shared strings and its number formats. */
#include "tool/log/reader.h"

#include "tool/log/files/sheet.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_SHEETS = 1000, FORMAT_IDS = 1 << 16, STRING_BLOCK = 1 << 16 };

typedef struct {
    const char *name, *id, *part;
    bool hidden;
} sheet_entry;

typedef struct {
    ih_pool *pool;
    ih_workbook_tables tables;
    sheet_entry *sheets;
    size_t count;
    const char *strings_part, *styles_part;
    ih_shown_as *formats; /* by their ids */
    bool in_cell_styles;
    ih_cell_buffer string;
    char *block; /* where the next string goes */
    size_t block_room;
} workbook;

static void on_workbook(void *context, const char *name, const char **attributes)
{
    workbook *self = context;
    const char *from_1904 = ih_xml_attribute(attributes, "date1904");
    self->tables.from_1904 |= ih_same(from_1904, "1") || ih_same(from_1904, "true");
    if (!ih_same(name, "sheet") || self->count == MOST_SHEETS)
        return;
    IH_GROW(self->pool, self->sheets, self->count);
    self->sheets[self->count++] =
        (sheet_entry){ih_cell_text(ih_cell_of(ih_xml_attribute(attributes, "name")), self->pool),
                      ih_format(self->pool, "%s", ih_xml_attribute(attributes, "id")), "",
                      strcasestr(ih_xml_attribute(attributes, "state"), "hidden")};
}

static const char *part_at(const workbook *self, const char *target)
{
    return ih_format(self->pool, "%s%s", *target == '/' ? "" : "xl/", target + (*target == '/'));
}

static void on_relationship(void *context, const char *name, const char **attributes)
{
    workbook *self = context;
    const char *type = strrchr(ih_xml_attribute(attributes, "Type"), '/');
    const char *target = ih_xml_attribute(attributes, "Target");
    if (!ih_same(name, "Relationship") || !type)
        return;
    if (ih_same(type, "/sharedStrings") && !self->strings_part)
        self->strings_part = part_at(self, target);
    if (ih_same(type, "/styles") && !self->styles_part)
        self->styles_part = part_at(self, target);
    for (sheet_entry *sheet = self->sheets; sheet < self->sheets + self->count; sheet++)
        if (!*sheet->part && ih_same(sheet->id, ih_xml_attribute(attributes, "Id")))
            sheet->part = part_at(self, target);
}

/* By the letters of a format's code that are not quoted, escaped or a colour in brackets. */
static ih_shown_as shown_by_code(const char *code)
{
    ih_shown_as shown = IH_SHOWN_AS_NUMBER;
    for (const char *at = code; *at; at += *at != '\0') {
        if (strchr("\\_*", *at))
            at++;
        else if (*at == '"' || (*at == '[' && !strchr("hHmMsS", at[1])) ||
                 !strncasecmp(at, "[mag", 4))
            at += 1 + strcspn(at + 1, *at == '"' ? "\"" : "]");
        else if (strchr("yYdD", *at))
            return IH_SHOWN_AS_DATE;
        else if (strchr("hHsS", *at))
            shown = IH_SHOWN_AS_CLOCK;
    }
    return shown;
}

static ih_shown_as shown_by_id(size_t id)
{
    if ((id >= 18 && id <= 21) || (id >= 32 && id <= 35) || (id >= 45 && id <= 47))
        return IH_SHOWN_AS_CLOCK;
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)
               ? IH_SHOWN_AS_DATE
               : IH_SHOWN_AS_NUMBER;
}

static void on_style(void *context, const char *name, const char **attributes)
{
    workbook *self = context;
    ih_workbook_tables *tables = &self->tables;
    const size_t id = strtoul(ih_xml_attribute(attributes, "numFmtId"), NULL, 10) % FORMAT_IDS;
    if (ih_same(name, "numFmt"))
        self->formats[id] = shown_by_code(ih_xml_attribute(attributes, "formatCode"));
    if (strstr(name, "Xfs"))
        self->in_cell_styles = ih_same(name, "cellXfs");
    if (self->in_cell_styles && ih_same(name, "xf")) {
        IH_GROW(self->pool, tables->styles, tables->style_count);
        tables->styles[tables->style_count++] = self->formats[id];
    }
}

static void on_string_open(void *context, const char *name, const char **attributes)
{
    (void)attributes;
    ih_cell_buffer_follow(&((workbook *)context)->string, name, true);
}

static void on_string_close(void *context, const char *name)
{
    workbook *self = context;
    ih_workbook_tables *tables = &self->tables;
    ih_cell_buffer_follow(&self->string, name, false);
    if (!ih_same(name, "si"))
        return;
    const size_t size = self->string.length + 1;
    if (size > self->block_room)
        self->block = IH_NEW(self->pool, char, self->block_room = STRING_BLOCK);
    IH_GROW(self->pool, tables->strings, tables->string_count);
    tables->strings[tables->string_count++] = memcpy(self->block, self->string.bytes, size - 1);
    self->block += size;
    self->block_room -= size;
    self->string.length = 0;
}

static void on_string_text(void *context, const char *text, int length)
{
    ih_cell_buffer_add(&((workbook *)context)->string, text, length);
}

static int read_tables(workbook *self, ih_archive *archive)
{
    self->formats = IH_NEW(self->pool, ih_shown_as, FORMAT_IDS);
    for (size_t id = 0; id < 60; id++)
        self->formats[id] = shown_by_id(id);
    IH_TRY(ih_archive_parse(archive, "xl/workbook.xml", &(ih_xml_handlers){on_workbook}, self));
    IH_TRY(ih_archive_parse(archive, "xl/_rels/workbook.xml.rels",
                            &(ih_xml_handlers){on_relationship}, self));
    if (self->styles_part)
        IH_TRY(ih_archive_parse(archive, self->styles_part, &(ih_xml_handlers){on_style}, self));
    const ih_xml_handlers strings = {on_string_open, on_string_close, on_string_text};
    return self->strings_part && ih_archive_has(archive, self->strings_part)
               ? ih_archive_parse(archive, self->strings_part, &strings, self)
               : IH_OK;
}

static const char *list_sheets(const workbook *self)
{
    const char *list = "";
    for (size_t s = 0; s < self->count && s <= 12; s++)
        list = ih_format(self->pool, "%s%s%s", list, s ? ", " : "",
                         s < 12 ? self->sheets[s].name : "...");
    return list;
}

/* By its name, or else by its number from 1. */
static size_t find_sheet(const workbook *self, const char *wanted)
{
    for (size_t s = 0; s < self->count; s++)
        if (strcasecmp(self->sheets[s].name, wanted) == 0)
            return s;
    return strspn(wanted, "0123456789") == strlen(wanted) ? strtoul(wanted, NULL, 10) - 1
                                                          : SIZE_MAX;
}

/* Unasked, it is the visible sheet with the most rows of numbers. */
static int read_sheet(const ih_reader *reader, workbook *self, ih_archive *archive, ih_text *text)
{
    const char *wanted = reader->options->sheet;
    const size_t asked = wanted ? find_sheet(self, wanted) : SIZE_MAX;
    size_t best = SIZE_MAX, most = 0;
    for (size_t s = 0; s < self->count; s++) {
        ih_text own;
        size_t rows = 0;
        if (wanted ? s != asked : self->sheets[s].hidden)
            continue;
        IH_TRY(
            ih_sheet_read(archive, self->sheets[s].part, &self->tables, &own, &rows, self->pool));
        if (best == SIZE_MAX || rows > most) {
            *text = own;
            best = s;
            most = rows;
        }
    }
    if (best == SIZE_MAX)
        return ih_refuse_line(reader, 0, "has no sheet '%s' among: %s; set sheet under [data]",
                              wanted ? wanted : "that is visible", list_sheets(self));
    if (!wanted && self->count > 1)
        ih_log_note(reader, 0,
                    "read the sheet '%s', as none has more rows of numbers; sheet under [data] "
                    "picks among: %s",
                    self->sheets[best].name, list_sheets(self));
    return IH_OK;
}

int ih_unpack_workbook(const ih_reader *self, ih_text *text)
{
    ih_archive archive __attribute__((cleanup(ih_archive_close))) = {
        NULL, self->log->path, IH_WORKBOOK_BYTES, self->error};
    if (!ih_archive_open(&archive, text) || !ih_archive_has(&archive, "xl/workbook.xml"))
        return ih_refuse_line(self, 0,
                              "is a zip archive, but no whole .xlsx workbook; unpack it, or save "
                              "the sheet as .xlsx or CSV");
    workbook book = {self->scratch};
    IH_TRY(read_tables(&book, &archive));
    return read_sheet(self, &book, &archive, text);
}
