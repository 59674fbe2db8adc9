#include "tool/results/gnuplot.h"

#include "common/output.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdbool.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

static int spawn(ih_gnuplot *self, int script)
{
    static char program[] = "gnuplot", no_settings[] = "--default-settings";
    char *const arguments[] = {program, no_settings, NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, script, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, self->pdf, STDOUT_FILENO);
    const int failure = posix_spawnp(&self->process, program, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

void ih_gnuplot_start(ih_gnuplot *self)
{
    int ends[2];
    *self = (ih_gnuplot){.pdf = memfd_create("plots", MFD_CLOEXEC)};
    if (self->pdf < 0 || pipe2(ends, O_CLOEXEC) != 0) {
        self->failure = errno;
        return;
    }
    /* A roomy pipe lets the script be written without waiting for gnuplot to read it. */
    fcntl(ends[1], F_SETPIPE_SZ, 1 << 20);
    signal(SIGPIPE, SIG_IGN);
    self->failure = spawn(self, ends[0]);
    close(ends[0]);
    self->script = self->failure ? NULL : fdopen(ends[1], "w");
    if (self->script)
        fputs(ih_style_script, self->script);
    else
        close(ends[1]);
}

void ih_gnuplot_assign(const ih_gnuplot *self, const char *target, const char *text)
{
    /* Octal escapes keep quotes, backquotes and @ from being read as anything else. */
    fprintf(self->script, "%s = \"", target);
    for (const unsigned char *byte = (const unsigned char *)text; *byte; byte++)
        fprintf(self->script, "\\%03o", *byte);
    fputs("\"\n", self->script);
}

static int save(int pdf, const char *path, ih_error *error)
{
    IH_SCRATCH(scratch);
    const off_t end = lseek(pdf, 0, SEEK_END);
    const size_t size = end > 0 ? (size_t)end : 0;
    char *bytes = IH_NEW(&scratch, char, size + 1);
    if (size == 0 || pread(pdf, bytes, size, 0) != end)
        return ih_fail(error, "gnuplot drew nothing");
    /* Without the time of day, the same fit gives the same bytes. */
    static const char marker[] = "/CreationDate (";
    char *date = memmem(bytes, size, marker, strlen(marker));
    if (date)
        memset(date, ' ', strcspn(date, ")") + 1);
    ih_output output;
    IH_TRY(ih_output_open(&output, path, &scratch, error));
    fwrite(bytes, 1, size, output.file);
    return ih_output_close(&output, error);
}

int ih_gnuplot_finish(ih_gnuplot *self, const char *path, ih_error *error)
{
    int status = IH_OK, ending = 0;
    if (!self->script) {
        status =
            ih_fail(error, "cannot start gnuplot (%s); is it installed?", strerror(self->failure));
    } else {
        const bool sent = fclose(self->script) == 0;
        if (waitpid(self->process, &ending, 0) < 0 || !sent || ending != 0)
            status = ih_fail(error, "gnuplot failed");
        else if (path)
            status = save(self->pdf, path, error);
    }
    close(self->pdf);
    *self = (ih_gnuplot){.pdf = -1};
    return status;
}
