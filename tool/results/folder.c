#include "tool/results/folder.h"

#include "common/output.h"
#include "tool/problem/record.h"
#include "tool/results/earlier.h"
#include "tool/results/files.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static const char summary_name[] = "summary.csv";
static const volatile sig_atomic_t never = 0;

/* Waits its turn, and returns a descriptor that holds the folder until it is closed; or -1. On a
 * file system without locks it goes on without one. */
static int hold(const char *folder, int kind, const volatile sig_atomic_t *stop)
{
    const int held = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    while (held >= 0 && !*stop && flock(held, kind) != 0 && errno == EINTR)
        continue;
    return held;
}

static bool is_still_there(int held, const char *folder)
{
    struct stat own, named;
    return fstat(held, &own) != 0 || (stat(folder, &named) == 0 && own.st_ino == named.st_ino);
}

static char *make_staging(const char *folder, ih_pool *pool)
{
    return mkdtemp(ih_format(pool, "%s/.invheat-XXXXXX", folder));
}

static int check_name(const char *folder, ih_error *error)
{
    struct stat status;
    if (!*folder || (stat(folder, &status) == 0 && !S_ISDIR(status.st_mode)))
        return ih_refuse(error, NULL, "--out '%s' is not a folder", folder);
    return IH_OK;
}

/* Tries the nearest folder on the way that exists, since permissions do not tell the whole story.
 */
static int check_writable(const char *folder, ih_error *error)
{
    IH_SCRATCH(scratch);
    char *nearest = ih_format(&scratch, "%s", folder);
    struct stat status;
    int failure = 0;
    while (!failure && lstat(nearest, &status) != 0) {
        failure = errno == ENOENT ? 0 : errno;
        if (strlen(basename(ih_format(&scratch, "%s", nearest))) > NAME_MAX)
            failure = ENAMETOOLONG;
        nearest = dirname(nearest);
    }
    const char *trial = failure ? NULL : make_staging(nearest, &scratch);
    if (!trial)
        return ih_fail(error, "%s: cannot %s: %s", folder,
                       ih_same(nearest, folder) ? "write" : "create the folder",
                       strerror(failure ? failure : errno));
    rmdir(trial);
    return IH_OK;
}

int ih_results_check(const char *folder, const ih_problem *problem, ih_error *error)
{
    IH_TRY(check_name(folder, error));
    IH_TRY(check_writable(folder, error));
    const int held = hold(folder, LOCK_SH, &never);
    if (held < 0)
        return errno == ENOENT
                   ? IH_OK
                   : ih_fail(error, "%s: cannot read the folder: %s", folder, strerror(errno));
    const int status = ih_earlier_check(folder, problem, error);
    close(held);
    return status;
}

static int remove_file(const char *folder, const char *name, ih_error *error)
{
    IH_SCRATCH(scratch);
    const char *path = ih_format(&scratch, "%s/%s", folder, name);
    if (unlink(path) != 0 && errno != ENOENT)
        return ih_fail(error, "%s: cannot replace: %s", path, strerror(errno));
    return IH_OK;
}

static int remove_all_but_record(const char *folder, ih_error *error)
{
    IH_SCRATCH(scratch);
    ih_words names;
    IH_TRY(remove_file(folder, summary_name, error));
    IH_TRY(ih_earlier_list(folder, &names, &scratch, error));
    for (size_t i = 0; i < names.count; i++)
        if (!ih_same(names.word[i], IH_RECORD_NAME))
            IH_TRY(remove_file(folder, names.word[i], error));
    return IH_OK;
}

static int move(const char *name, const char *from, const char *to, ih_error *error)
{
    IH_SCRATCH(scratch);
    const char *target = ih_format(&scratch, "%s/%s", to, name);
    if (rename(ih_format(&scratch, "%s/%s", from, name), target) != 0)
        return ih_fail(error, "%s: cannot write: %s", target, strerror(errno));
    return IH_OK;
}

/* The summary goes first and returns last, so a folder that has one is whole. The record changes in
 * between, so wherever this is cut short, the files are those of the record beside them. */
static int replace(const char *folder, const char *staging, ih_error *error)
{
    IH_SCRATCH(scratch);
    ih_words names;
    IH_TRY(remove_all_but_record(folder, error));
    IH_TRY(move(IH_RECORD_NAME, staging, folder, error));
    IH_TRY(ih_earlier_list(staging, &names, &scratch, error));
    for (size_t i = 0; i < names.count; i++)
        if (!ih_same(names.word[i], summary_name))
            IH_TRY(move(names.word[i], staging, folder, error));
    return move(summary_name, staging, folder, error);
}

static void discard(const char *staging)
{
    ih_error unused;
    remove_all_but_record(staging, &unused);
    remove_file(staging, IH_RECORD_NAME, &unused);
    rmdir(staging);
}

static int stage_and_replace(const volatile sig_atomic_t *stop, const char *folder, ih_fit *fit,
                             ih_gnuplot *gnuplot, ih_pool *pool, ih_error *error)
{
    const char *staging = make_staging(folder, pool);
    if (!staging)
        return ih_fail(error, "%s: cannot write: %s", folder, strerror(errno));
    const int written = ih_fit_write_files(fit, gnuplot, staging, pool, error);
    /* Looked at last of all, since the folder may have changed while the work went on. */
    int status =
        written == IH_OK && !*stop ? ih_earlier_check(folder, fit->problem, error) : written;
    if (written != IH_OK || *stop) {
        discard(staging);
        return *stop ? ih_fail(error, "interrupted") : status;
    }
    status = status == IH_OK ? replace(folder, staging, error) : status;
    if (status != IH_OK)
        ih_error_set(error, NULL, "%s; the results are in %s", error->message, staging);
    rmdir(staging);
    return status;
}

int ih_results_write_unless(const volatile sig_atomic_t *stop, const char *folder, ih_fit *fit,
                            ih_gnuplot *gnuplot, ih_pool *pool, ih_error *error)
{
    IH_TRY(check_name(folder, error));
    const bool is_new = access(folder, F_OK) != 0;
    int held = -1;
    /* The writer before this one may have given up, and taken its empty folder away. */
    do {
        if (held >= 0)
            close(held);
        IH_TRY(ih_folder_create(folder, error));
        held = hold(folder, LOCK_EX, stop);
    } while (held >= 0 && !*stop && !is_still_there(held, folder));
    if (held < 0)
        return ih_fail(error, "%s: cannot read the folder: %s", folder, strerror(errno));
    const int status = *stop ? ih_fail(error, "interrupted")
                             : stage_and_replace(stop, folder, fit, gnuplot, pool, error);
    if (status != IH_OK && is_new)
        rmdir(folder);
    close(held);
    return status;
}

int ih_results_write(const char *folder, ih_fit *fit, ih_gnuplot *gnuplot, ih_pool *pool,
                     ih_error *error)
{
    IH_TRY(ih_results_check(folder, fit->problem, error));
    return ih_results_write_unless(&never, folder, fit, gnuplot, pool, error);
}
