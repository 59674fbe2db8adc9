#include "tool/log/files/archive.h"

#include "tool/log/log.h"

#include <expat.h>
#include <minizip/unzip.h>
#include <stdio.h>
#include <string.h>

enum { CHUNK = 1 << 16, IGNORING_CASE = 2 };

static void *open_bytes(void *opaque, const void *bytes, int mode)
{
    (void)opaque, (void)mode;
    const ih_text *text = bytes;
    return fmemopen(text->bytes, text->size, "rb");
}

bool ih_archive_open(ih_archive *self, ih_text *bytes)
{
    zlib_filefunc64_def access;
    fill_fopen64_filefunc(&access);
    access.zopen64_file = open_bytes;
    self->zip = unzOpen2_64(bytes, &access);
    return self->zip;
}

void ih_archive_close(ih_archive *self)
{
    if (self->zip)
        unzClose(self->zip);
}

bool ih_archive_has(const ih_archive *self, const char *part)
{
    return unzLocateFile(self->zip, part, IGNORING_CASE) == UNZ_OK;
}

static const char *local_name(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

const char *ih_xml_attribute(const char **attributes, const char *name)
{
    for (; *attributes; attributes += 2)
        if (ih_same(local_name(*attributes), name))
            return attributes[1];
    return "";
}

typedef struct {
    const ih_xml_handlers *handlers;
    void *context;
    XML_Parser parser;
} relay;

static void on_open(void *data, const char *name, const char **attributes)
{
    const relay *self = data;
    if (self->handlers->open)
        self->handlers->open(self->context, local_name(name), attributes);
}

static void on_close(void *data, const char *name)
{
    const relay *self = data;
    if (self->handlers->close)
        self->handlers->close(self->context, local_name(name));
}

static void on_text(void *data, const char *text, int length)
{
    const relay *self = data;
    if (self->handlers->text)
        self->handlers->text(self->context, text, length);
}

/* A workbook has no DTD, whose entities could swell it past the limit. */
static void on_doctype(void *data, const char *name, const char *system, const char *public,
                       int internal)
{
    (void)name, (void)system, (void)public, (void)internal;
    XML_StopParser(((relay *)data)->parser, XML_FALSE);
}

static int refuse_damaged(const ih_archive *self, const char *part)
{
    return ih_refuse(self->error, self->path,
                     "is a damaged workbook, whose %s cannot be read; save it again, or as CSV",
                     part);
}

static int feed(ih_archive *self, const char *part, XML_Parser parser)
{
    for (int size = 1; size > 0;) {
        void *buffer = XML_GetBuffer(parser, CHUNK);
        size = buffer ? unzReadCurrentFile(self->zip, buffer, CHUNK) : -1;
        if (size < 0 || XML_ParseBuffer(parser, size, size == 0) != XML_STATUS_OK)
            return refuse_damaged(self, part);
    }
    return IH_OK;
}

int ih_archive_parse(ih_archive *self, const char *part, const ih_xml_handlers *handlers,
                     void *context)
{
    unz_file_info64 about;
    if (!ih_archive_has(self, part) ||
        unzGetCurrentFileInfo64(self->zip, &about, NULL, 0, NULL, 0, NULL, 0) != UNZ_OK)
        return refuse_damaged(self, part);
    /* minizip unpacks no more than the size that is declared. */
    if (about.uncompressed_size > self->room)
        return ih_refuse(self->error, self->path,
                         "unpacks to more than the limit of %zu MiB; save the sheet as CSV",
                         IH_WORKBOOK_BYTES >> 20);
    self->room -= about.uncompressed_size;
    if (unzOpenCurrentFile(self->zip) != UNZ_OK)
        return refuse_damaged(self, part);
    relay to = {handlers, context, XML_ParserCreate(NULL)};
    XML_SetUserData(to.parser, &to);
    XML_SetElementHandler(to.parser, on_open, on_close);
    XML_SetCharacterDataHandler(to.parser, on_text);
    XML_SetStartDoctypeDeclHandler(to.parser, on_doctype);
    const int status = feed(self, part, to.parser);
    XML_ParserFree(to.parser);
    const bool intact = unzCloseCurrentFile(self->zip) == UNZ_OK;
    return status == IH_OK && !intact ? refuse_damaged(self, part) : status;
}
