#include "tool/results/gnuplot.h"

#include "common/output.h"
#include "common/text.h"
#include "tool/results/glyphs.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdbool.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

static const ih_plot_format formats[] = {
    {"pdf", "pdfcairo size 21cm,15cm font 'Liberation Sans,11' linewidth 0.9 dashlength 2"},
    {"png",
     "pngcairo size 1680,1200 font 'Liberation Sans,11' fontscale 1.41 linewidth 1.8 pointscale "
     "2.4",
     "IEND\xAE\x42\x60\x82"},
    {"svg",
     "svg size 1050,750 dynamic background 'white' font 'Liberation Sans,12.9' linewidth 1.1",
     "</svg>\n\n"},
};

const ih_plot_format *ih_plot_format_named(const char *name)
{
    for (size_t i = 0; i < IH_LENGTH(formats); i++)
        if (ih_same(formats[i].name, name))
            return &formats[i];
    return NULL;
}

static int spawn(ih_gnuplot *self, int script)
{
    static char program[] = "gnuplot", no_settings[] = "--default-settings";
    char *const arguments[] = {program, no_settings, NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, script, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, self->pages, STDOUT_FILENO);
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

void ih_gnuplot_start(ih_gnuplot *self, const ih_plot_format *format)
{
    int ends[2];
    *self = (ih_gnuplot){.pages = memfd_create("plots", MFD_CLOEXEC),
                         .complaints = memfd_create("complaints", MFD_CLOEXEC),
                         .format = format};
    if (self->pages < 0 || self->complaints < 0 || pipe2(ends, O_CLOEXEC) != 0) {
        self->failure = errno;
        return;
    }
    /* A roomy pipe lets the script be written without waiting for gnuplot to read it. */
    fcntl(ends[1], F_SETPIPE_SZ, 1 << 20);
    signal(SIGPIPE, SIG_IGN);
    self->failure = spawn(self, ends[0]);
    close(ends[0]);
    self->script = self->failure ? NULL : fdopen(ends[1], "w");
    if (!self->script) {
        close(ends[1]);
        return;
    }
    /* Setting the terminal again ends one file and begins the next. */
    fprintf(self->script, "%s%sset terminal %s noenhanced%s\n", ih_style_script,
            format->page_end ? "new_page = \"" : "new_page = ''; ", format->terminal,
            format->page_end ? "\"" : "");
    fflush(self->script);
}

void ih_gnuplot_assign(const ih_gnuplot *self, const char *target, const char *text)
{
    IH_SCRATCH(scratch);
    /* An SVG is drawn with the fonts of whoever opens it. */
    text = ih_drawable(text, !ih_same(self->format->name, "svg"), &scratch);
    /* Octal escapes keep quotes, backquotes and @ from being read as anything else. */
    fprintf(self->script, "%s = \"", target);
    for (const unsigned char *byte = (const unsigned char *)text; *byte; byte++)
        fprintf(self->script, "\\%03o", *byte);
    fputs("\"\n", self->script);
}

static int save_bytes(const char *bytes, size_t size, const char *path, ih_error *error)
{
    IH_SCRATCH(scratch);
    ih_output output;
    IH_TRY(ih_output_open(&output, path, &scratch, error));
    fwrite(bytes, 1, size, output.file);
    return ih_output_close(&output, error);
}

static int save_each_page(const ih_plot_format *format, const char *bytes, size_t size,
                          const char *stem, ih_error *error)
{
    IH_SCRATCH(scratch);
    const char *last = bytes + size, *end = NULL;
    const size_t mark = strlen(format->page_end);
    for (size_t page = 1; (end = memmem(bytes, (size_t)(last - bytes), format->page_end, mark));
         page++, bytes = end + mark)
        IH_TRY(save_bytes(bytes, (size_t)(end - bytes) + mark,
                          ih_format(&scratch, "%s-%zu.%s", stem, page, format->name), error));
    return bytes == last ? IH_OK : ih_fail(error, "gnuplot left a page unfinished");
}

static int save(const ih_gnuplot *self, const char *stem, ih_error *error)
{
    IH_SCRATCH(scratch);
    const off_t end = lseek(self->pages, 0, SEEK_END);
    const size_t size = end > 0 ? (size_t)end : 0;
    char *bytes = IH_NEW(&scratch, char, size + 1);
    if (size == 0 || pread(self->pages, bytes, size, 0) != end)
        return ih_fail(error, "gnuplot drew nothing");
    if (self->format->page_end)
        return save_each_page(self->format, bytes, size, stem, error);
    /* Without the time of day, the same fit gives the same bytes. */
    static const char marker[] = "/CreationDate (";
    char *date = memmem(bytes, size, marker, strlen(marker));
    if (date)
        memset(date, ' ', strcspn(date, ")") + 1);
    return save_bytes(bytes, size, ih_format(&scratch, "%s.%s", stem, self->format->name), error);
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

int ih_gnuplot_finish(ih_gnuplot *self, const char *stem, ih_error *error)
{
    int status = IH_OK;
    if (!self->script) {
        status =
            ih_fail(error, "cannot start gnuplot (%s); is it installed?", strerror(self->failure));
    } else {
        const bool sent = fclose(self->script) == 0;
        if (!ends_well(self->process) || !sent)
            status = report_failure(self, error);
        else if (stem)
            status = save(self, stem, error);
    }
    close(self->pages);
    close(self->complaints);
    *self = (ih_gnuplot){.pages = -1, .complaints = -1};
    return status;
}
