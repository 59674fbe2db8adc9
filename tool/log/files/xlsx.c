/* An .xlsx workbook (ECMA-376): its list of sheets, its shared strings and its number formats. */
#include "tool/log/files/files.h"
#include "tool/log/files/sheet.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_SHEETS = 1000, FORMAT_IDS = 1 << 16, BUILT_IN_FORMATS = 60 };

typedef struct {
    const char *id, *part;
} sheet_entry;

typedef struct {
    ih_pool *pool;
    ih_book *book;
    sheet_entry *entries; /* like the book's sheets */
    ih_workbook_tables tables;
    const char *folder; /* that the targets being read start from */
    const char *main_part, *strings_part, *styles_part;
    ih_number_format *formats; /* by their ids */
    bool in_cell_styles;
    ih_cell_buffer string;
    ih_string_store store;
} workbook;

static void on_workbook(void *context, const char *name, const char **attributes)
{
    workbook *self = context;
    ih_book *book = self->book;
    const char *from_1904 = ih_xml_attribute(attributes, "date1904");
    self->tables.from_1904 |= ih_same(from_1904, "1") || ih_same(from_1904, "true");
    if (!ih_same(name, "sheet") || book->count == MOST_SHEETS)
        return;
    IH_GROW(self->pool, self->entries, book->count);
    IH_GROW(self->pool, book->sheets, book->count);
    self->entries[book->count] =
        (sheet_entry){ih_format(self->pool, "%s", ih_xml_attribute(attributes, "id")), ""};
    book->sheets[book->count++] =
        (ih_sheet){ih_cell_text(ih_cell_of(ih_xml_attribute(attributes, "name")), self->pool),
                   strcasestr(ih_xml_attribute(attributes, "state"), "hidden"),
                   {{self->pool}}};
}

/* A target is a relative reference, whose dot segments go as RFC 3986 says. */
static const char *part_at(const workbook *self, const char *target)
{
    char *path = ih_format(self->pool, "%s%s", strchr("/\\", *target) ? "" : self->folder, target);
    char *part = IH_NEW(self->pool, char, strlen(path) + 2), *end = part, *rest = NULL;
    for (const char *segment = strtok_r(path, "/\\", &rest); segment;
         segment = strtok_r(NULL, "/\\", &rest)) {
        if (ih_same(segment, ".."))
            *(end = end > part ? strrchr(part, '/') : part) = '\0';
        else if (!ih_same(segment, "."))
            end = stpcpy(stpcpy(end, "/"), segment);
    }
    return part + (end > part);
}

static void on_relationship(void *context, const char *name, const char **attributes)
{
    workbook *self = context;
    const char *type = strrchr(ih_xml_attribute(attributes, "Type"), '/');
    const char *target = ih_xml_attribute(attributes, "Target");
    if (!ih_same(name, "Relationship") || !type)
        return;
    if (ih_same(type, "/officeDocument") && !self->main_part)
        self->main_part = part_at(self, target);
    if (ih_same(type, "/sharedStrings") && !self->strings_part)
        self->strings_part = part_at(self, target);
    if (ih_same(type, "/styles") && !self->styles_part)
        self->styles_part = part_at(self, target);
    for (size_t s = 0; s < self->book->count; s++)
        if (!*self->entries[s].part &&
            ih_same(self->entries[s].id, ih_xml_attribute(attributes, "Id")))
            self->entries[s].part = part_at(self, target);
}

static void on_style(void *context, const char *name, const char **attributes)
{
    workbook *self = context;
    ih_workbook_tables *tables = &self->tables;
    const size_t id = strtoul(ih_xml_attribute(attributes, "numFmtId"), NULL, 10) % FORMAT_IDS;
    if (ih_same(name, "numFmt"))
        self->formats[id] = ih_format_of_code(ih_xml_attribute(attributes, "formatCode"));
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
    IH_GROW(self->pool, tables->strings, tables->string_count);
    tables->strings[tables->string_count++] =
        ih_store_string(&self->store, ih_cell_buffer_take(&self->string));
}

static void on_string_text(void *context, const char *text, int length)
{
    ih_cell_buffer_add(&((workbook *)context)->string, text, length);
}

static int read_tables(workbook *self, ih_archive *archive)
{
    self->formats = IH_NEW(self->pool, ih_number_format, FORMAT_IDS);
    for (size_t id = 0; id < BUILT_IN_FORMATS; id++)
        self->formats[id] = ih_format_of_id(id);
    self->folder = ih_path_beside(self->main_part, "", self->pool);
    const char *relationships = ih_format(self->pool, "%s_rels/%s.rels", self->folder,
                                          self->main_part + strlen(self->folder));
    IH_TRY(ih_archive_parse(archive, self->main_part, &(ih_xml_handlers){on_workbook}, self));
    if (self->book->count > 0)
        IH_TRY(ih_archive_parse(archive, relationships, &(ih_xml_handlers){on_relationship}, self));
    if (self->styles_part)
        IH_TRY(ih_archive_parse(archive, self->styles_part, &(ih_xml_handlers){on_style}, self));
    const ih_xml_handlers strings = {on_string_open, on_string_close, on_string_text};
    return self->strings_part && ih_archive_has(archive, self->strings_part)
               ? ih_archive_parse(archive, self->strings_part, &strings, self)
               : IH_OK;
}

static int refuse_archive(const ih_reader *reader)
{
    return ih_refuse_line(reader, 0,
                          "is a zip archive, but no whole .xlsx workbook; unpack it, or save the "
                          "sheet as .xlsx or CSV");
}

int ih_open_xlsx(const ih_reader *reader, ih_text *bytes, ih_book *book)
{
    ih_archive archive __attribute__((cleanup(ih_archive_close))) = {
        NULL, reader->log->path, IH_WORKBOOK_BYTES, reader->error};
    ih_pool *pool = reader->scratch;
    workbook self = {pool, book, .folder = "", .string = ih_cell_buffer_new(pool), .store = {pool}};
    if (!ih_archive_open(&archive, bytes))
        return refuse_archive(reader);
    if (ih_archive_has(&archive, "_rels/.rels"))
        IH_TRY(
            ih_archive_parse(&archive, "_rels/.rels", &(ih_xml_handlers){on_relationship}, &self));
    if (!self.main_part || !ih_archive_has(&archive, self.main_part))
        self.main_part = "xl/workbook.xml";
    if (!ih_archive_has(&archive, self.main_part) || strstr(self.main_part, ".bin"))
        return refuse_archive(reader);
    IH_TRY(read_tables(&self, &archive));
    if (book->count == 0)
        return refuse_archive(reader);
    for (size_t s = 0; s < book->count; s++)
        if (ih_wants_sheet(reader, book, s))
            IH_TRY(
                ih_sheet_read(&archive, self.entries[s].part, &self.tables, &book->sheets[s].grid));
    return IH_OK;
}
