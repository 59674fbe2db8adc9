/* record.ini, read back: a case, with notes of the form "; key = text" on the fit that wrote it.
 * Its last notes are the checksums of that fit's files, and the very last is of the record itself.
 * Records of version 0.1.0 may have none. */
#ifndef IH_RECORD_H
#define IH_RECORD_H

#include "common/checksum.h"
#include "common/text.h"

#include <stdint.h>

#define IH_RECORD_NAME "record.ini"
#define IH_FITTED_READINGS_NAME "fitted-readings.csv"

typedef struct {
    const char *path;
    ih_text text;
} ih_record_file;

/* False when there is no such file, or it does not start as a record does. */
bool ih_record_read(ih_record_file *self, const char *path, ih_pool *pool);
/* The text of each note with that key. */
ih_words ih_record_notes(const ih_record_file *self, const char *key, ih_pool *pool);

/* The line by which a record vouches for a file. */
const char *ih_record_checksum_line(const char *name, uint64_t sum, ih_pool *pool);
/* Whether it has a checksum for that name. */
bool ih_record_lists(const ih_record_file *self, const char *name);
/* Whether that is the sum which it has for that name. */
bool ih_record_has_sum(const ih_record_file *self, const char *name, const ih_file_sum *file);
/* Whether the file at `path` holds the bytes that the fit wrote under that name. */
bool ih_record_vouches_for(const ih_record_file *self, const char *name, const char *path);
/* Whether the record itself is as it was written. */
bool ih_record_is_intact(const ih_record_file *self);

#endif
