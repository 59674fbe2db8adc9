#include "common/text.h"

#include "common/c_locale.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char blanks[] = " \t\r\n\v\f";

static int read_stream(ih_text *self, FILE *file, const char *path, size_t limit, ih_pool *pool,
                       ih_error *error)
{
    struct stat status;
    const bool sized = fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode);
    size_t capacity = sized ? (size_t)status.st_size + 1 : 4096;
    *self = (ih_text){0};
    while (self->size <= limit && (self->bytes || capacity <= limit + 1)) {
        char *larger = IH_NEW(pool, char, capacity + 1);
        if (self->bytes)
            memcpy(larger, self->bytes, self->size);
        self->bytes = larger;
        self->size += fread(larger + self->size, 1, capacity - self->size, file);
        if (ferror(file))
            return ih_refuse(error, path, "cannot read: %s", strerror(errno));
        if (self->size < capacity)
            return IH_OK;
        capacity = 4 * capacity > limit ? limit + 1 : 4 * capacity;
    }
    return ih_refuse(error, path, "larger than the limit of %zu MiB", limit >> 20);
}

int ih_text_read(ih_text *self, const char *path, size_t limit, ih_pool *pool, ih_error *error)
{
    if (ih_same(path, "-"))
        return read_stream(self, stdin, path, limit, pool, error);
    FILE *file = fopen(path, "rb");
    if (!file)
        return ih_refuse(error, path, "cannot open: %s", strerror(errno));
    const int status = read_stream(self, file, path, limit, pool, error);
    fclose(file);
    return status;
}

bool ih_is_regular_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

ih_words ih_words_split(const char *text, ih_pool *pool)
{
    ih_words words = {IH_NEW(pool, char *, strlen(text) / 2 + 2), 0};
    char *rest = NULL;
    for (char *word = strtok_r(ih_format(pool, "%s", text), blanks, &rest); word;
         word = strtok_r(NULL, blanks, &rest)) {
        char *last = word + strlen(word) - 1;
        if (*last == ',')
            *last = '\0';
        if (*word)
            words.word[words.count++] = word;
    }
    return words;
}

bool ih_number_parse(const char *text, double *number)
{
    /* strtod alone would also take hexadecimal, "inf" and "nan". */
    if (text[strspn(text, "0123456789+-.eE")] != '\0')
        return false;
    IH_IN_C_LOCALE;
    char *end = NULL;
    *number = strtod(text, &end);
    return end != text && *end == '\0' && isfinite(*number);
}

bool ih_same(const char *a, const char *b)
{
    return *a == *b && strcmp(a, b) == 0;
}

char *ih_trim(char *text)
{
    text += strspn(text, blanks);
    for (size_t length = strlen(text); length > 0 && strchr(blanks, text[length - 1]); length--)
        text[length - 1] = '\0';
    return text;
}

const char *ih_path_beside(const char *path, const char *name, ih_pool *pool)
{
    const char *slash = strrchr(path, '/');
    return ih_format(pool, "%.*s%s", slash ? (int)(slash - path) + 1 : 0, path, name);
}
