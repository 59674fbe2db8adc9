/* Tells the kind of a file by its first bytes, whatever its name. */
#include "tool/log/files/files.h"

#include "common/encoding.h"

#include <string.h>

static bool starts_with(const ih_text *bytes, const char *signature)
{
    return strncmp(bytes->bytes, signature, strlen(signature)) == 0;
}

/* Versions 5 to 7.3 end 128 bytes of header with IM, in the byte order of the file. Version 4
 * starts with five small integers, of which the first tells the kind of number. */
static bool is_matlab(const ih_text *bytes)
{
    enum { HEADER = 128 };
    const char *mark = bytes->bytes + HEADER - 4;
    if (bytes->size >= HEADER && (!mark[0] || !mark[1]) &&
        (strncmp(mark + 2, "IM", 2) == 0 || strncmp(mark + 2, "MI", 2) == 0))
        return true;
    uint32_t field[5];
    if (bytes->size <= sizeof field)
        return false;
    memcpy(field, bytes->bytes, sizeof field);
    return field[0] <= 52 && field[1] > 0 && field[2] > 0 && field[3] <= 1 && field[4] > 1 &&
           field[4] <= 64;
}

static int decode(ih_reader *self, ih_text *text)
{
    bool guessed = false;
    IH_TRY(ih_text_decode(text, self->log->path, self->options->encoding, &guessed, self->scratch,
                          self->error));
    IH_TRY(ih_clear_nuls(self, text));
    if (guessed)
        ih_log_note(self, 0,
                    "is not Unicode, so its names were read as Windows-1252; encoding under [data] "
                    "overrides this");
    return IH_OK;
}

int ih_read_file(ih_reader *self)
{
    ih_text bytes;
    ih_book book = {0};
    IH_TRY(ih_text_read(&bytes, self->log->path, IH_LOG_BYTES, self->scratch, self->error));
    if (starts_with(&bytes, "\x1F\x8B"))
        IH_TRY(ih_open_gzip(self, &bytes));
    if (starts_with(&bytes, "PK\3\4"))
        IH_TRY(ih_open_xlsx(self, &bytes, &book));
    else if (starts_with(&bytes, "\xD0\xCF\x11\xE0"))
        IH_TRY(ih_open_xls(self, &bytes, &book));
    if (book.count > 0)
        return ih_read_book(self, &book);
    const bool matlab = is_matlab(&bytes);
    IH_TRY(matlab ? ih_open_mat(self, &bytes) : decode(self, &bytes));
    ih_begin_text(self, &bytes, false);
    if (matlab)
        self->top.separator = '\t';
    IH_TRY(ih_find_layout(self));
    return ih_read_table(self);
}
