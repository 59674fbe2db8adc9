#include "common/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <string.h>

static bool starts_with(const ih_text *text, const char *bytes, size_t size)
{
    return text->size >= size && memcmp(text->bytes, bytes, size) == 0;
}

static bool is_utf8(const ih_text *text)
{
    const unsigned char *byte = (const unsigned char *)text->bytes, *end = byte + text->size;
    while (byte < end) {
        const unsigned lead = *byte++;
        if (lead < 0x80)
            continue;
        if (lead < 0xC2 || lead > 0xF4)
            return false;
        for (int more = 1 + (lead >= 0xE0) + (lead >= 0xF0); more > 0; more--)
            if (byte == end || (*byte++ & 0xC0) != 0x80)
                return false;
    }
    return true;
}

/* Without a mark, UTF-16 shows as a NUL in every other byte. */
static const char *wide_encoding(const ih_text *text)
{
    if (starts_with(text, "\xFF\xFE\0\0", 4) || starts_with(text, "\0\0\xFE\xFF", 4))
        return "UTF-32";
    if (starts_with(text, "\xFF\xFE", 2) || starts_with(text, "\xFE\xFF", 2))
        return "UTF-16";
    const size_t pairs = (text->size < 4096 ? text->size : 4096) / 2;
    size_t zeros[2] = {0};
    for (size_t i = 0; i < 2 * pairs; i++)
        zeros[i % 2] += text->bytes[i] == '\0';
    if (2 * zeros[1] > pairs && 8 * zeros[0] < pairs)
        return "UTF-16LE";
    return 2 * zeros[0] > pairs && 8 * zeros[1] < pairs ? "UTF-16BE" : NULL;
}

static size_t line_at(const char *text, size_t offset)
{
    size_t line = 1;
    for (size_t i = 0; i < offset; i++)
        line += text[i] == '\n';
    return line;
}

/* When `lenient`, a byte that the code page lacks becomes a question mark. */
static int convert(ih_text *self, const char *path, const char *encoding, bool lenient,
                   ih_pool *pool, ih_error *error)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return ih_refuse(error, path, "no encoding named '%s'", encoding);
    size_t left = self->size, room = 3 * self->size + 4;
    char *from = self->bytes, *start = IH_NEW(pool, char, room + 1), *to = start;
    while (iconv(converter, &from, &left, &to, &room) == (size_t)-1 && lenient && errno != E2BIG) {
        *to++ = '?';
        from++, left--, room--;
    }
    iconv_close(converter);
    *self = (ih_text){start, (size_t)(to - start)};
    return left == 0 ? IH_OK
                     : ih_refuse(error, NULL, "%s:%zu: is not valid %s; the file may be cut short",
                                 path, line_at(start, self->size), encoding);
}

int ih_text_decode(ih_text *self, const char *path, const char *encoding, bool *guessed,
                   ih_pool *pool, ih_error *error)
{
    if (starts_with(self, "PK\3\4", 4) || starts_with(self, "\xD0\xCF\x11\xE0", 4))
        return ih_refuse(
            error, path,
            "is a workbook or a zip archive, not text; export the sheet with Save As, 'CSV UTF-8'");
    if (starts_with(self, "\x1F\x8B", 2))
        return ih_refuse(error, path, "is compressed; unpack it with gunzip");
    encoding = encoding ? encoding : wide_encoding(self);
    *guessed = !encoding && !is_utf8(self);
    if (encoding || *guessed)
        IH_TRY(convert(self, path, encoding ? encoding : "WINDOWS-1252", *guessed, pool, error));
    while (starts_with(self, "\xEF\xBB\xBF", 3))
        *self = (ih_text){self->bytes + 3, self->size - 3};
    /* Loggers pad their files with NULs, and DOS ended them with Ctrl-Z. */
    while (self->size > 0 &&
           (self->bytes[self->size - 1] == '\0' || self->bytes[self->size - 1] == '\x1A'))
        self->bytes[--self->size] = '\0';
    return IH_OK;
}

int ih_text_load(ih_text *self, const char *path, size_t limit, const char *encoding, bool *guessed,
                 ih_pool *pool, ih_error *error)
{
    IH_TRY(ih_text_read(self, path, limit, pool, error));
    IH_TRY(ih_text_decode(self, path, encoding, guessed, pool, error));
    if (strlen(self->bytes) != self->size)
        return ih_refuse(error, NULL, "%s:%zu: has a NUL byte, so it is not text; export it as CSV",
                         path, line_at(self->bytes, strlen(self->bytes)));
    return IH_OK;
}
