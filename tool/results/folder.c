#include "tool/results/folder.h"

#include "common/output.h"
#include "common/text.h"
#include "tool/results/files.h"

#include <dirent.h>
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char summary_name[] = "summary.csv";

static ih_words list(const char *folder, ih_pool *pool)
{
    ih_words names = {0};
    DIR *stream = opendir(folder);
    for (const struct dirent *entry = NULL; stream && (entry = readdir(stream));) {
        IH_GROW(pool, names.word, names.count);
        names.word[names.count++] = ih_format(pool, "%s", entry->d_name);
    }
    if (stream)
        closedir(stream);
    return names;
}

static bool same_file(const char *a, const char *b)
{
    struct stat first, second;
    return a && stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

int ih_results_check(const char *folder, const ih_problem *problem, ih_error *error)
{
    IH_SCRATCH(scratch);
    struct stat status;
    if (!*folder || (stat(folder, &status) == 0 && !S_ISDIR(status.st_mode)))
        return ih_refuse(error, NULL, "--out '%s' is not a folder", folder);
    const ih_words names = list(folder, &scratch);
    for (size_t i = 0; i < names.count; i++) {
        const char *path = ih_format(&scratch, "%s/%s", folder, names.word[i]);
        bool input = same_file(problem->source->path, path);
        for (size_t run = 0; run < problem->run_count; run++)
            input |= same_file(problem->runs[run].path, path);
        if (input && ih_is_result_file(names.word[i]))
            return ih_refuse(error, path, "is an input of this fit; choose another --out folder");
    }
    return IH_OK;
}

static void remove_results(const char *folder)
{
    IH_SCRATCH(scratch);
    const ih_words names = list(folder, &scratch);
    unlink(ih_format(&scratch, "%s/%s", folder, summary_name));
    for (size_t i = 0; i < names.count; i++)
        if (ih_is_result_file(names.word[i]))
            unlink(ih_format(&scratch, "%s/%s", folder, names.word[i]));
}

static int move(const char *name, const char *from, const char *to, ih_error *error)
{
    IH_SCRATCH(scratch);
    const char *target = ih_format(&scratch, "%s/%s", to, name);
    if (rename(ih_format(&scratch, "%s/%s", from, name), target) != 0)
        return ih_fail(error, "%s: cannot write: %s; the results are in %s", target,
                       strerror(errno), from);
    return IH_OK;
}

/* The summary goes first and returns last, so a folder that has one is whole. */
static int replace(const char *folder, const char *staging, ih_error *error)
{
    IH_SCRATCH(scratch);
    const ih_words names = list(staging, &scratch);
    remove_results(folder);
    for (size_t i = 0; i < names.count; i++)
        if (ih_is_result_file(names.word[i]) && !ih_same(names.word[i], summary_name))
            IH_TRY(move(names.word[i], staging, folder, error));
    return move(summary_name, staging, folder, error);
}

static volatile sig_atomic_t interrupted;

static void note_interruption(int number)
{
    interrupted = number;
}

static void handle_interruptions(void (*handler)(int))
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < IH_LENGTH(numbers); i++)
        if (signal(numbers[i], handler) == SIG_IGN)
            signal(numbers[i], SIG_IGN);
}

int ih_results_write(const char *folder, ih_fit *fit, ih_gnuplot *gnuplot, ih_pool *pool,
                     ih_error *error)
{
    IH_TRY(ih_folder_create(folder, error));
    char *staging = ih_format(pool, "%s/.invheat-XXXXXX", folder);
    if (!mkdtemp(staging))
        return ih_fail(error, "%s: cannot write: %s", folder, strerror(errno));
    handle_interruptions(note_interruption);
    int status = ih_fit_write_files(fit, gnuplot, staging, pool, error);
    if (status != IH_OK || interrupted)
        remove_results(staging);
    else
        status = replace(folder, staging, error);
    rmdir(staging);
    handle_interruptions(SIG_DFL);
    if (interrupted)
        raise(interrupted);
    return status;
}
