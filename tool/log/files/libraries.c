/* Libraries that are loaded when a file needs them. */
#include "tool/log/files/files.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

int ih_load_library(const ih_reader *reader, const char *library, const char *package,
                    const char *const *names, void *functions)
{
    void *handle = dlopen(library, RTLD_LAZY | RTLD_LOCAL);
    for (size_t i = 0; handle && names[i]; i++) {
        void *function = dlsym(handle, names[i]);
        memcpy((char *)functions + i * sizeof function, &function, sizeof function);
        handle = function ? handle : NULL;
    }
    if (!handle)
        return ih_refuse_line(reader, 0, "needs %s, which Debian's %s installs (%s)", library,
                              package, dlerror());
    return IH_OK;
}

int ih_memory_file_open(ih_memory_file *self, const ih_reader *reader, const ih_text *bytes)
{
    self->descriptor = memfd_create("log", MFD_CLOEXEC);
    ssize_t written = self->descriptor < 0 ? -1 : 0;
    for (size_t done = 0; written >= 0 && done < bytes->size; done += (size_t)written)
        written = write(self->descriptor, bytes->bytes + done, bytes->size - done);
    if (written < 0)
        return ih_fail(reader->error, "cannot hold %s in memory: %s", reader->log->path,
                       strerror(errno));
    snprintf(self->path, sizeof self->path, "/proc/self/fd/%d", self->descriptor);
    return IH_OK;
}

void ih_memory_file_close(ih_memory_file *self)
{
    if (self->descriptor >= 0)
        close(self->descriptor);
}
