/* The XML parts of a zip archive that is in memory. */
#ifndef IH_ARCHIVE_H
#define IH_ARCHIVE_H

#include "common/text.h"

typedef struct {
    void *zip;
    const char *path;
    size_t room; /* how many more bytes may be unpacked */
    ih_error *error;
} ih_archive;

/* Names come without their namespace's prefix. Any of these may be NULL. */
typedef struct {
    void (*open)(void *context, const char *name, const char **attributes);
    void (*close)(void *context, const char *name);
    void (*text)(void *context, const char *text, int length);
} ih_xml_handlers;

/* False when the bytes are no archive. */
bool ih_archive_open(ih_archive *self, ih_text *bytes);
void ih_archive_close(ih_archive *self);
bool ih_archive_has(const ih_archive *self, const char *part);
int ih_archive_parse(ih_archive *self, const char *part, const ih_xml_handlers *handlers,
                     void *context);
/* Its value, or "". */
const char *ih_xml_attribute(const char **attributes, const char *name);

#endif
