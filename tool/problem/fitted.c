#include "tool/problem/fitted.h"

#include "common/csv.h"
#include "tool/case/keys.h"
#include "tool/problem/record.h"

#include <string.h>
#include <unistd.h>

static int read_denoise(const char *record, double *denoise, ih_error *error)
{
    IH_SCRATCH(scratch);
    ih_case recorded;
    IH_TRY(ih_case_read(&recorded, record, &scratch, error));
    const ih_entry *entry = ih_case_find(&recorded, "data", "denoise");
    return entry ? ih_word_number(entry->value, entry->where, denoise, error) : IH_OK;
}

int ih_fitted_recognise(ih_fitted *self, const char *path, const ih_case *source, ih_pool *pool,
                        ih_error *error)
{
    IH_SCRATCH(scratch);
    ih_record_file own, neighbour;
    const bool is_record = ih_record_read(&own, source->path, &scratch);
    const bool named = ih_same(path, ih_path_beside(path, IH_FITTED_READINGS_NAME, &scratch));
    const bool vouched = is_record && ih_record_vouches_for(&own, IH_FITTED_READINGS_NAME, path);
    const ih_record_file *record = vouched || (named && is_record) ? &own : NULL;
    if (named && !vouched &&
        ih_record_read(&neighbour, ih_path_beside(path, IH_RECORD_NAME, pool), &scratch))
        record = &neighbour;
    *self = (ih_fitted){.runs = 1};
    if (!record)
        return IH_OK;
    const size_t runs = ih_record_notes(record, "data", &scratch).count;
    *self = (ih_fitted){record->path, is_record, runs ? runs : 1};
    return read_denoise(record->path, &self->denoise, error);
}

/* predicted.csv starts with the first sensor's rows, and gives the run of each. */
static bool split_as_predicted(const ih_fitted *self, const ih_log *log, size_t *ends)
{
    IH_SCRATCH(scratch);
    const char *path = ih_path_beside(self->record, "predicted.csv", &scratch);
    ih_csv table;
    ih_error unused;
    size_t column = 0, run = 0;
    if (!ih_is_regular_file(path) || ih_csv_read(&table, path, &scratch, &unused) != IH_OK ||
        ih_csv_find(&table, "run", &column, &unused) != IH_OK)
        return false;
    for (size_t row = 0;
         row < table.rows && ih_same(ih_csv_cell(&table, row, 0), ih_csv_cell(&table, 0, 0));
         row++) {
        run += row > 0 &&
               !ih_same(ih_csv_cell(&table, row, column), ih_csv_cell(&table, row - 1, column));
        if (run == self->runs)
            return false;
        ends[run] = row + 1;
    }
    return run + 1 == self->runs && ends[run] == log->rows;
}

static bool split_where_time_goes_back(const ih_fitted *self, const ih_log *log, size_t *ends)
{
    const double *axis = log->column[log->axis].values;
    size_t run = 0;
    for (size_t row = 0; row < log->rows; row++) {
        run += row > 0 && axis[row] < axis[row - 1];
        if (run == self->runs)
            return false;
        ends[run] = row + 1;
    }
    return run + 1 == self->runs;
}

int ih_fitted_split(const ih_fitted *self, const ih_log *log, size_t *ends, ih_error *error)
{
    ends[0] = log->rows;
    if (self->runs == 1 || split_where_time_goes_back(self, log, ends) ||
        split_as_predicted(self, log, ends))
        return IH_OK;
    return ih_refuse(error, log->path,
                     "holds the %zu runs of %s, but neither its rows nor predicted.csv show where "
                     "each starts; give each run's log with --data",
                     self->runs, self->record);
}

const char *ih_fitted_in_place_of_logs(const ih_case *source, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    ih_record_file record;
    bool absent = false;
    if (!ih_record_read(&record, source->path, &scratch))
        return NULL;
    const bool intact = ih_record_is_intact(&record);
    const ih_words logs = ih_record_notes(&record, "data", &scratch);
    for (const ih_entry *entry = NULL; (entry = ih_case_next(source, "data", entry));) {
        if (strncmp(entry->key, "file", 4) != 0)
            continue;
        /* A file that the user has named since is never passed over. */
        bool recorded = intact;
        for (size_t i = 0; i < logs.count; i++)
            recorded |= strstr(logs.word[i], entry->value) != NULL;
        if (!recorded || strncmp(entry->where, "--", 2) == 0)
            return NULL;
        absent |= ih_same(entry->value, "-") || access(ih_entry_path(entry, &scratch), F_OK) != 0;
    }
    const char *path = ih_path_beside(source->path, IH_FITTED_READINGS_NAME, pool);
    return absent && ih_is_regular_file(path) ? path : NULL;
}
