#include "study/fit/gnuplot.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdbool.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static int spawn(ih_gnuplot *self, int script)
{
    static char program[] = "gnuplot", no_settings[] = "--default-settings";
    char *const arguments[] = {program, no_settings, NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, script, STDIN_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, self->path, O_WRONLY | O_CREAT, 0666);
    const int failure = posix_spawnp(&self->process, program, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

int ih_gnuplot_start(ih_gnuplot *self, const char *path, ih_error *error)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return ih_fail(error, "cannot start gnuplot: %s", strerror(errno));
    /* A roomy pipe lets the script be written without waiting for gnuplot to read it. */
    fcntl(ends[1], F_SETPIPE_SZ, 1 << 20);
    signal(SIGPIPE, SIG_IGN);
    self->path = path;
    const int failure = spawn(self, ends[0]);
    close(ends[0]);
    self->script = failure ? NULL : fdopen(ends[1], "w");
    if (!self->script) {
        close(ends[1]);
        unlink(path);
        return ih_fail(error, "cannot start gnuplot (%s); is it installed?", strerror(failure));
    }
    fputs(ih_style_script, self->script);
    return IH_OK;
}

void ih_gnuplot_assign(const ih_gnuplot *self, const char *target, const char *text)
{
    /* Octal escapes keep quotes, backquotes and @ from being read as anything else. */
    fprintf(self->script, "%s = \"", target);
    for (const unsigned char *byte = (const unsigned char *)text; *byte; byte++)
        fprintf(self->script, "\\%03o", *byte);
    fputs("\"\n", self->script);
}

/* Blanks the time of day, so that the same fit gives the same bytes. */
static void forget_creation_date(const char *path)
{
    static const char marker[] = "/CreationDate (";
    FILE *file = fopen(path, "r+b");
    if (!file)
        return;
    size_t matched = 0;
    for (int byte = 0; marker[matched] && (byte = getc(file)) != EOF;)
        matched = byte == marker[matched] ? matched + 1 : byte == marker[0];
    const long start = ftell(file) - (long)matched;
    for (int byte = 0; !marker[matched] && byte != ')' && byte != EOF;)
        byte = getc(file);
    const long length = ftell(file) - start;
    if (!marker[matched] && fseek(file, start, SEEK_SET) == 0)
        fprintf(file, "%*s", (int)length, "");
    fclose(file);
}

int ih_gnuplot_finish(ih_gnuplot *self, ih_error *error)
{
    const bool sent = fclose(self->script) == 0;
    int status = 0;
    if (waitpid(self->process, &status, 0) < 0 || !sent || status != 0) {
        unlink(self->path);
        return ih_fail(error, "gnuplot failed");
    }
    forget_creation_date(self->path);
    return IH_OK;
}
