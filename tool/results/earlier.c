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

/* Whether an earlier fit wrote a file of that name. One without checksums is known by its form. */
static bool is_known(const ih_record_file *record, bool summed, const char *folder,
                     const char *name)
{
    IH_SCRATCH(scratch);
    struct stat status;
    if (lstat(ih_format(&scratch, "%s/%s", folder, name), &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    return summed ? ih_record_lists(record, name) : ih_unsummed_is_result(record, folder, name);
}

static int refuse_file(const char *path, const char *why, ih_error *error)
{
    return ih_refuse(error, NULL,
                     "%s: %s, so nothing was replaced; move it, or choose another folder", path,
                     why);
}

int ih_earlier_check(const char *folder, const ih_problem *problem, ih_error *error)
{
    IH_SCRATCH(scratch);
    ih_words names;
    ih_record_file record;
    IH_TRY(ih_earlier_list(folder, &names, &scratch, error));
    const bool recorded =
        ih_record_read(&record, ih_format(&scratch, "%s/" IH_RECORD_NAME, folder), &scratch);
    const bool summed = recorded && ih_record_notes(&record, "checksum", &scratch).count > 0;
    ih_file_sum *files = IH_NEW(&scratch, ih_file_sum, names.count);
    for (size_t i = 0; i < names.count; i++) {
        files[i].path = ih_format(&scratch, "%s/%s", folder, names.word[i]);
        if (is_input(problem, files[i].path))
            return ih_refuse(error, files[i].path,
                             "is an input of this fit; choose another --out folder");
    }
    for (size_t i = 0; i < names.count; i++)
        if (!recorded || !is_known(&record, summed, folder, names.word[i]))
            return refuse_file(files[i].path, "is not known to be from an earlier fit", error);
    if (!summed)
        return IH_OK;
    ih_checksum_files(names.count, files);
    for (size_t i = 0; i < names.count; i++)
        if (!(ih_same(names.word[i], IH_RECORD_NAME)
                  ? ih_record_is_intact(&record)
                  : ih_record_has_sum(&record, names.word[i], &files[i])))
            return refuse_file(files[i].path, "has been changed since a fit wrote it", error);
    return IH_OK;
}
