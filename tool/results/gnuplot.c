#include "tool/results/gnuplot.h"

#include "common/output.h"
#include "common/text.h"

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
    posix_spawn_file_actions_adddup2(&actions, self->complaints, STDERR_FILENO);
    /* In a group of its own, Ctrl-C does not reach it: it would take the data for commands. */
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    const int failure =
        posix_spawnp(&self->process, program, &actions, &attributes, arguments, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

void ih_gnuplot_start(ih_gnuplot *self)
{
    int ends[2];
    *self = (ih_gnuplot){.pdf = memfd_create("plots", MFD_CLOEXEC),
                         .complaints = memfd_create("complaints", MFD_CLOEXEC)};
    if (self->pdf < 0 || self->complaints < 0 || pipe2(ends, O_CLOEXEC) != 0) {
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

/* Its last line says why. */
static int report_failure(const ih_gnuplot *self, ih_error *error)
{
    char tail[256] = "";
    const off_t end = lseek(self->complaints, 0, SEEK_END), room = sizeof tail - 1;
    if (pread(self->complaints, tail, (size_t)room, end > room ? end - room : 0) <= 0)
        return ih_fail(error, "gnuplot failed");
    char *text = ih_trim(tail), *last = strrchr(text, '\n');
    return ih_fail(error, "gnuplot failed: %s", ih_trim(last ? last : text));
}

static bool ends_well(pid_t process)
{
    int ending = 0;
    while (waitpid(process, &ending, 0) < 0)
        if (errno != EINTR)
            return false;
    return ending == 0;
}

void ih_gnuplot_abandon(const ih_gnuplot *self)
{
    if (self->process > 0)
        kill(-self->process, SIGKILL);
}

int ih_gnuplot_finish(ih_gnuplot *self, const char *path, ih_error *error)
{
    int status = IH_OK;
    if (!self->script) {
        status =
            ih_fail(error, "cannot start gnuplot (%s); is it installed?", strerror(self->failure));
    } else {
        const bool sent = fclose(self->script) == 0;
        if (!ends_well(self->process) || !sent)
            status = report_failure(self, error);
        else if (path)
            status = save(self->pdf, path, error);
    }
    close(self->pdf);
    close(self->complaints);
    *self = (ih_gnuplot){.pdf = -1, .complaints = -1};
    return status;
}
