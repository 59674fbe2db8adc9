/* [data] and [columns] */
#include "study/problem/sections.h"

#include "common/csv.h"
#include "common/text.h"
#include "study/case/function.h"

#include <math.h>

enum { FILE_NAME, AT, SIMULATED, TIME, POSITION, DENOISE };

static const ih_key keys[] = {
    [FILE_NAME] = {"file", IH_TEXT, "", "", "the readings, relative to the case file"},
    [AT] = {"at", IH_TEXT, "", "",
            "without a file, the rows: 'A B ...' or 'A to B count N' or 'A to B step S'"},
    [SIMULATED] = {"simulated", IH_CHOICE, "", "no", "without a file, fit simulated readings",
                   .choices = "no yes"},
    [TIME] = {"time", IH_TEXT, "", "", "the column of times: header or number; else the first"},
    [POSITION] = {"position", IH_TEXT, "", "", "the same, for models whose rows are positions"},
    [DENOISE] = {"denoise", IH_NUMBER, "", "0",
                 "filter each row across its sensors with this lambda before a fit",
                 IH_NOT_NEGATIVE},
};
const ih_key_table ih_data_keys = {"data", keys, IH_LENGTH(keys)};

static int find_column(const ih_csv *table, const char *wanted, const char *where, size_t *column,
                       ih_error *error)
{
    double number = 0;
    if (ih_csv_find(table, wanted, column, error) == IH_OK)
        return IH_OK;
    if (!ih_number_parse(wanted, &number))
        return ih_refuse(error, where, "%s", error->message);
    IH_TRY(ih_word_count(wanted, where, 1, (double)table->columns, column, error));
    --*column;
    return IH_OK;
}

static int read_axis(ih_problem *self, const ih_csv *table, const ih_value *named, ih_pool *pool,
                     ih_error *error)
{
    size_t column = 0;
    if (named->text && !ih_same(table->header[0], self->model->axis_column))
        IH_TRY(find_column(table, named->text, named->where, &column, error));
    double *axis = ih_doubles(pool, table->rows);
    IH_TRY(ih_csv_numbers(table, column, axis, error));
    const ih_interval extent = self->model->extent(&self->inputs).axis;
    for (size_t row = 0; row < table->rows; row++)
        if (!ih_interval_holds(extent, axis[row]) || (row > 0 && axis[row] < axis[row - 1]))
            return ih_refuse(error, NULL, "%s:%zu: %s must ascend within %g to %g, but is '%s'",
                             table->path, table->lines[row], self->model->axis_label, extent.low,
                             extent.high, ih_csv_cell(table, row, column));
    self->layout.axis = axis;
    self->layout.rows = table->rows;
    return table->rows ? IH_OK : ih_refuse(error, table->path, "has no rows of data");
}

static int read_observed(ih_problem *self, const ih_csv *table, ih_pool *pool, ih_error *error)
{
    IH_SCRATCH(scratch);
    const size_t sensors = self->layout.sensors;
    double *values = ih_doubles(&scratch, table->rows);
    self->observed = ih_doubles(pool, table->rows * sensors);
    for (size_t s = 0; s < sensors; s++) {
        const ih_sensor *sensor = &self->sensors[s];
        const ih_entry *mapped = ih_case_find(self->source, "columns", sensor->name);
        size_t column = 0;
        IH_TRY(find_column(table, mapped ? mapped->value : sensor->name,
                           mapped ? mapped->where : sensor->where, &column, error));
        IH_TRY(ih_csv_numbers(table, column, values, error));
        for (size_t row = 0; row < table->rows; row++)
            self->observed[row * sensors + s] = isfinite(values[row]) ? values[row] : NAN;
    }
    return IH_OK;
}

static int read_listed_rows(ih_problem *self, ih_value *at, ih_pool *pool, ih_error *error)
{
    if (!at->text)
        return ih_refuse(error, at->where, "no rows to work on; give file or at under [data]");
    IH_TRY(ih_sequence_parse(at, pool, error));
    const ih_interval extent = self->model->extent(&self->inputs).axis;
    if (!ih_interval_holds(extent, at->list[0]) ||
        !ih_interval_holds(extent, at->list[at->count - 1]))
        return ih_refuse(error, at->where, "%s must lie from %g to %g", self->model->axis_label,
                         extent.low, extent.high);
    self->layout.axis = at->list;
    self->layout.rows = at->count;
    return IH_OK;
}

int ih_read_data(ih_problem *self, ih_purpose purpose, ih_pool *pool, ih_error *error)
{
    ih_value of[IH_LENGTH(keys)];
    IH_TRY(ih_keys_read(&ih_data_keys, self->source, NULL, of, pool, error));
    for (const ih_entry *entry = NULL; (entry = ih_case_next(self->source, "columns", entry));)
        if (ih_find_sensor(self, entry->key) == IH_NONE)
            return ih_refuse(error, entry->where, "no sensor named '%s'", entry->key);
    if (of[FILE_NAME].text) {
        IH_SCRATCH(scratch);
        ih_csv table;
        self->data_path = ih_entry_path(ih_case_find(self->source, "data", "file"), pool);
        IH_TRY(ih_csv_read(&table, self->data_path, &scratch, error));
        IH_TRY(read_axis(self, &table, &of[of[TIME].text ? TIME : POSITION], pool, error));
        if (purpose == IH_FOR_FITTING)
            IH_TRY(read_observed(self, &table, pool, error));
    } else {
        self->simulated = of[SIMULATED].count;
        if (purpose == IH_FOR_FITTING && !self->simulated)
            return ih_refuse(error, of[FILE_NAME].where,
                             "no readings to fit; give --data FILE, or file under [data]");
        IH_TRY(read_listed_rows(self, &of[AT], pool, error));
    }
    self->denoise = of[DENOISE].number;
    self->readings = self->layout.rows * self->layout.sensors;
    return IH_OK;
}
