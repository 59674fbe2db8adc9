#include "common/output.h"

#include "common/text.h"

#include <csv.h>
#include <errno.h>
#include <stdio_ext.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BUFFER_BYTES = 1 << 16 };

static int open_as(ih_output *self, const char *path, const char *temporary, ih_error *error)
{
    self->path = path;
    self->temporary = temporary;
    self->file = fopen(self->temporary, "wb");
    if (!self->file)
        return ih_fail(error, "%s: cannot write: %s", path, strerror(errno));
    /* One thread writes it, and a lock for each field would cost more than the field. */
    __fsetlocking(self->file, FSETLOCKING_BYCALLER);
    self->buffer = (ih_pool){0};
    setvbuf(self->file, ih_pool_reserve(&self->buffer, BUFFER_BYTES, 1), _IOFBF, BUFFER_BYTES);
    return IH_OK;
}

int ih_output_open(ih_output *self, const char *path, ih_pool *pool, ih_error *error)
{
    return open_as(self, path, ih_format(pool, "%s.%ld.part", path, (long)getpid()), error);
}

int ih_output_open_staged(ih_output *self, const char *path, ih_error *error)
{
    return open_as(self, path, path, error);
}

int ih_output_close(ih_output *self, ih_error *error)
{
    const bool written = !ferror(self->file);
    const bool closed = fclose(self->file) == 0;
    ih_pool_free(&self->buffer);
    if (closed && written &&
        (self->temporary == self->path || rename(self->temporary, self->path) == 0))
        return IH_OK;
    const int status = ih_fail(error, "%s: cannot write: %s", self->path, strerror(errno));
    unlink(self->temporary);
    return status;
}

int ih_folder_create(const char *path, ih_error *error)
{
    IH_SCRATCH(scratch);
    char *partial = ih_format(&scratch, "%s/", path);
    for (char *slash = strchr(partial + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(partial, 0777) != 0 && errno != EEXIST)
            return ih_fail(error, "%s: cannot create the folder: %s", partial, strerror(errno));
        *slash = '/';
    }
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISDIR(status.st_mode))
        return ih_refuse(error, path, "is not a folder");
    return IH_OK;
}

void ih_csv_write_text(FILE *file, const char *text)
{
    IH_SCRATCH(scratch);
    double number = 0;
    if (*text && strchr("=+-@", *text) && !ih_number_parse(text, &number))
        text = ih_format(&scratch, "'%s", text);
    if (strpbrk(text, ",;\"\r\n\t") || *text == '#' || *text == ' ')
        csv_fwrite(file, text, strlen(text));
    else
        fputs(text, file);
}

void ih_csv_write_header(FILE *file, size_t count, const char *const *names)
{
    for (size_t i = 0; i < count; i++) {
        ih_csv_write_text(file, names[i]);
        fputc(i + 1 < count ? ',' : '\n', file);
    }
}
