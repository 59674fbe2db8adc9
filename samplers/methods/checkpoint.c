#include "samplers/methods/checkpoint.h"

#include "common/checksum.h"
#include "common/output.h"

#include <dirent.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <inttypes.h>
#include <omp.h>
#include <string.h>
#include <unistd.h>

/* Raise it when a change to the tempered samplers alters their draws or their state. */
enum { FORMAT = 1, PARTS = 7, PROBES = 3 };
static const char prefix[] = "stage-";
static const double seconds_between = 0.2;

typedef struct {
    void *bytes;
    size_t size;
} part;

ih_fingerprint ih_fingerprint_of(const ih_target *target, const ih_settings *settings,
                                 ih_pool *pool)
{
    if (!settings->checkpoints)
        return (ih_fingerprint){0};
    IH_SCRATCH(scratch);
    ih_evaluator evaluator = ih_evaluator_make(target, &scratch);
    ih_random random = ih_random_stream(0, IH_STREAM_SEARCH, 0, 0);
    const size_t width = 1 + target->prior->dimension;
    double *probes = ih_doubles(pool, PROBES * width);
    for (double *probe = probes; probe < probes + PROBES * width; probe += width)
        probe[0] = ih_find_start(&evaluator, &random, probe + 1);
    return (ih_fingerprint){probes, PROBES * width};
}

ih_checkpoint ih_checkpoint_of(const ih_population *population, const char *method,
                               ih_fingerprint target, ih_pool *pool)
{
    const ih_settings *settings = population->settings;
    if (!settings->checkpoints)
        return (ih_checkpoint){0};
    const uint64_t run[] = {FORMAT, settings->seed, population->chain, population->count};
    uint64_t hash = ih_checksum_add(IH_CHECKSUM_START, run, sizeof run);
    hash = ih_checksum_add(hash, method, strlen(method));
    hash = ih_checksum_add(hash, target.numbers, target.count * sizeof *target.numbers);
    return (ih_checkpoint){ih_format(pool, "%s/%s%016" PRIx64, settings->checkpoints, prefix, hash),
                           omp_get_wtime()};
}

/* Returns their total size. */
static size_t list_parts(ih_population *of, part parts[PARTS])
{
    const size_t n = of->shapes->dimension, number = sizeof(double);
    const part all[PARTS] = {{&of->progress, sizeof of->progress},
                             {&of->step, number},
                             {of->shapes[0].centre, n * number},
                             {of->shapes[0].lower, n * n * number},
                             {of->shapes[1].centre, n * number},
                             {of->shapes[1].lower, n * n * number},
                             {of->particles, of->count * of->width * number}};
    size_t size = 0;
    for (size_t i = 0; i < PARTS; i++) {
        parts[i] = all[i];
        size += all[i].size;
    }
    return size;
}

static bool read_whole(const char *path, unsigned char *bytes, size_t size)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        return false;
    uint64_t sum = 0;
    const bool read = fread(bytes, 1, size, file) == size && fread(&sum, sizeof sum, 1, file) == 1;
    fclose(file);
    return read && sum == ih_checksum_add(0, bytes, size);
}

bool ih_checkpoint_load(const ih_checkpoint *self, ih_population *population)
{
    if (!self->path)
        return false;
    IH_SCRATCH(scratch);
    part parts[PARTS];
    const size_t size = list_parts(population, parts);
    unsigned char *bytes = IH_NEW(&scratch, unsigned char, size);
    bool whole = ih_rank_leads() && read_whole(self->path, bytes, size);
    ih_ranks_follow(&whole, sizeof whole);
    if (!whole)
        return false;
    ih_ranks_follow(bytes, size);
    for (size_t i = 0; i < PARTS; bytes += parts[i++].size)
        memcpy(parts[i].bytes, bytes, parts[i].size);
    ih_shape_refresh(&population->shapes[0]);
    ih_shape_refresh(&population->shapes[1]);
    return true;
}

static int save(const ih_checkpoint *self, const ih_population *population, ih_error *error)
{
    IH_SCRATCH(scratch);
    ih_population copy = *population;
    part parts[PARTS];
    ih_output output;
    uint64_t sum = 0;
    list_parts(&copy, parts);
    IH_TRY(ih_folder_create(population->settings->checkpoints, error));
    IH_TRY(ih_output_open(&output, self->path, &scratch, error));
    for (size_t i = 0; i < PARTS; i++) {
        fwrite(parts[i].bytes, 1, parts[i].size, output.file);
        sum = ih_checksum_add(sum, parts[i].bytes, parts[i].size);
    }
    fwrite(&sum, sizeof sum, 1, output.file);
    return ih_output_close(&output, error);
}

int ih_checkpoint_save(ih_checkpoint *self, const ih_population *population, ih_error *error)
{
    if (!self->path || !ih_rank_leads() || omp_get_wtime() < self->saved_at + seconds_between)
        return IH_OK;
    /* Twice, because another fit that ends in the same folder clears its checkpoints away. */
    if (save(self, population, error) != IH_OK)
        IH_TRY(save(self, population, error));
    self->saved_at = omp_get_wtime();
    return IH_OK;
}

/* Whole, or cut short while it was written. */
static bool is_checkpoint(const char *name)
{
    enum { DIGITS = 16 };
    if (strncmp(name, prefix, strlen(prefix)) != 0)
        return false;
    const char *hash = name + strlen(prefix);
    return strspn(hash, "0123456789abcdef") == DIGITS &&
           (!hash[DIGITS] || fnmatch(".[0-9]*.part", hash + DIGITS, 0) == 0);
}

void ih_checkpoints_remove(const char *folder)
{
    DIR *stream = opendir(folder);
    if (!stream)
        return;
    for (const struct dirent *entry = NULL; (entry = readdir(stream));)
        if (is_checkpoint(entry->d_name))
            unlinkat(dirfd(stream), entry->d_name, 0);
    closedir(stream);
    rmdir(folder);
}
