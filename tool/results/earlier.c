#include "tool/results/earlier.h"

#include "tool/results/files.h"
#include "tool/results/unsummed.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static int is_result(const struct dirent *entry)
{
    return ih_is_result_file(entry->d_name);
}

int ih_earlier_list(const char *folder, ih_words *names, ih_pool *pool, ih_error *error)
{
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_result, versionsort);
    if (count < 0)
        return ih_fail(error, "%s: cannot read the folder: %s", folder, strerror(errno));
    *names = (ih_words){IH_NEW(pool, char *, (size_t)count), (size_t)count};
    for (int i = 0; i < count; i++) {
        names->word[i] = ih_format(pool, "%s", entries[i]->d_name);
        free(entries[i]);
    }
    free(entries);
    return IH_OK;
}

static bool same_file(const char *a, const char *b)
{
    struct stat first, second;
    return a && stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static bool is_input(const ih_problem *problem, const char *path)
{
    IH_SCRATCH(scratch);
    bool input = same_file(problem->source->path, path);
    for (size_t run = 0; run < problem->run_count; run++)
        input |= same_file(problem->runs[run].path, path);
    for (const ih_entry *file = NULL; (file = ih_case_next(problem->source, "data", file));)
        input |=
            strncmp(file->key, "file", 4) == 0 && same_file(ih_entry_path(file, &scratch), path);
    return input;
}

/* Why the file must be left alone, or NULL. */
static const char *objection(const ih_record_file *record, const char *folder, const char *name)
{
    static const char foreign[] = "is not known to be from an earlier fit";
    IH_SCRATCH(scratch);
    const char *path = ih_format(&scratch, "%s/%s", folder, name);
    struct stat status;
    if (!record || lstat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return foreign;
    if (ih_record_notes(record, "checksum", &scratch).count == 0)
        return ih_unsummed_is_result(record, folder, name) ? NULL : foreign;
    if (!ih_record_lists(record, name))
        return foreign;
    const bool intact = ih_same(name, IH_RECORD_NAME) ? ih_record_is_intact(record)
                                                      : ih_record_vouches_for(record, name, path);
    return intact ? NULL : "has been changed since a fit wrote it";
}

int ih_earlier_check(const char *folder, const ih_problem *problem, ih_error *error)
{
    IH_SCRATCH(scratch);
    ih_words names;
    ih_record_file record;
    IH_TRY(ih_earlier_list(folder, &names, &scratch, error));
    const bool recorded =
        ih_record_read(&record, ih_format(&scratch, "%s/" IH_RECORD_NAME, folder), &scratch);
    for (size_t i = 0; i < names.count; i++) {
        const char *path = ih_format(&scratch, "%s/%s", folder, names.word[i]);
        if (is_input(problem, path))
            return ih_refuse(error, path, "is an input of this fit; choose another --out folder");
    }
    for (size_t i = 0; i < names.count; i++) {
        const char *why = objection(recorded ? &record : NULL, folder, names.word[i]);
        if (why)
            return ih_refuse(
                error, NULL,
                "%s/%s: %s, so nothing was replaced; move it, or choose another folder", folder,
                names.word[i], why);
    }
    return IH_OK;
}
