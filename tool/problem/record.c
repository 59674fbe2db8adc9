#include "tool/problem/record.h"

#include <inttypes.h>
#include <string.h>

enum { SIZE_LIMIT = 8 << 20 };

bool ih_record_read(ih_record_file *self, const char *path, ih_pool *pool)
{
    static const char start[] = "; invheat = ";
    ih_error unused;
    *self = (ih_record_file){path};
    return ih_is_regular_file(path) && !ih_same(path, "-") &&
           ih_text_read(&self->text, path, SIZE_LIMIT, pool, &unused) == IH_OK &&
           strncmp(self->text.bytes, start, strlen(start)) == 0;
}

ih_words ih_record_notes(const ih_record_file *self, const char *key, ih_pool *pool)
{
    ih_words notes = {0};
    const char *start = ih_format(pool, "\n; %s = ", key);
    for (const char *text = self->text.bytes; (text = strstr(text, start));) {
        text += strlen(start);
        IH_GROW(pool, notes.word, notes.count);
        notes.word[notes.count++] = ih_format(pool, "%.*s", (int)strcspn(text, "\r\n"), text);
    }
    return notes;
}

const char *ih_record_checksum_line(const char *name, uint64_t sum, ih_pool *pool)
{
    return ih_format(pool, "; checksum = %s %016" PRIx64 "\n", name, sum);
}

bool ih_record_lists(const ih_record_file *self, const char *name)
{
    IH_SCRATCH(scratch);
    return strstr(self->text.bytes, ih_format(&scratch, "\n; checksum = %s ", name)) != NULL;
}

bool ih_record_has_sum(const ih_record_file *self, const char *name, const ih_file_sum *file)
{
    IH_SCRATCH(scratch);
    return !file->failure &&
           strstr(self->text.bytes, ih_record_checksum_line(name, file->sum, &scratch));
}

bool ih_record_vouches_for(const ih_record_file *self, const char *name, const char *path)
{
    ih_file_sum file = {path};
    if (!ih_record_lists(self, name) || !ih_is_regular_file(path))
        return false;
    ih_checksum_files(1, &file);
    return ih_record_has_sum(self, name, &file);
}

bool ih_record_is_intact(const ih_record_file *self)
{
    IH_SCRATCH(scratch);
    const size_t last = strlen(ih_record_checksum_line(IH_RECORD_NAME, 0, &scratch));
    if (self->text.size < last)
        return false;
    const size_t before = self->text.size - last;
    const uint64_t sum = ih_checksum_add(IH_CHECKSUM_START, self->text.bytes, before);
    return ih_same(self->text.bytes + before,
                   ih_record_checksum_line(IH_RECORD_NAME, sum, &scratch));
}
