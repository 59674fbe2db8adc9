/* [data] and [columns]: the rows, their readings, and a function that a column gives. */
#include "tool/problem/sections.h"

#include "common/text.h"
#include "tool/case/function.h"
#include "tool/problem/log_options.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What is read of one run's file. */
typedef struct {
    ih_problem *problem;
    const ih_value *of;
    ih_log log;
    bool own_format; /* written by `simulate` for this case, so [columns] does not apply */
    size_t rows;     /* up to the end of the window */
    ih_pool *pool;
    ih_error *error;
} source;

static void note(const source *self, const char *text)
{
    ih_problem *problem = self->problem;
    IH_GROW(self->pool, problem->notes, problem->note_count);
    problem->notes[problem->note_count++] = ih_format(self->pool, "%s", text);
}

/* The header that ih_problem_write_readings gives. */
static bool has_own_format(const ih_problem *problem, const char *path)
{
    IH_SCRATCH(scratch);
    char *header = NULL;
    size_t size = 0;
    FILE *memory = open_memstream(&header, &size),
         *file = ih_is_regular_file(path) ? fopen(path, "rb") : NULL;
    ih_problem_write_header(problem, memory);
    fclose(memory);
    char *found = IH_NEW(&scratch, char, size + 2);
    const bool same = file && fread(found, 1, size + 1, file) > size &&
                      strncmp(found, header, size) == 0 && strchr(",\n", found[size]);
    if (file)
        fclose(file);
    free(header);
    return same;
}

static int find_column(const source *self, const char *name, const char *where, size_t *column)
{
    IH_SCRATCH(scratch);
    const ih_entry *mapped =
        self->own_format ? NULL : ih_case_find(self->problem->source, "columns", name);
    const int status = ih_log_find(&self->log, mapped ? mapped->value : name, column, self->error);
    if (status != IH_OK) {
        ih_entry_explain(mapped ? mapped : ih_case_owner(self->problem->source, name), self->error);
        return ih_refuse(self->error, mapped ? mapped->where : where, "%s%s", self->error->message,
                         mapped ? "" : "; name the right one under [columns]");
    }
    if (*column == self->log.axis)
        return ih_refuse(self->error, mapped ? mapped->where : where,
                         "column %zu of %s holds the %s, not %s", *column + 1, self->log.path,
                         self->problem->model->axis_label, name);
    const char *unit = ih_header_unit(self->log.column[*column].name, &scratch);
    if (strstr(unit, "kW") || ih_same(unit, "F") || strstr(unit, "°F") || strstr(unit, "degF"))
        note(self, ih_format(&scratch, "%s: %s is in %s, and is not converted to SI units",
                             self->log.path, name, unit));
    return ih_log_check(&self->log, *column, self->error);
}

static int read_axis(source *self, ih_run *run)
{
    const ih_log *log = &self->log;
    const ih_model *model = self->problem->model;
    const ih_interval extent = model->extent(&self->problem->inputs).axis;
    const ih_value *window = &self->of[IH_DATA_WINDOW];
    const double zero = self->own_format ? 0 : self->of[IH_DATA_TIME_ZERO].number;
    double *axis = log->column[log->axis].values;
    for (size_t row = 0; row < log->rows && !(window->text && axis[row] - zero > window->list[1]);
         self->rows = ++row) {
        axis[row] -= zero;
        if (isnan(axis[row]))
            return ih_refuse(self->error, NULL, "%s:%u: the %s is missing", log->path,
                             log->lines[row], model->axis_label);
        if (row > 0 && axis[row] < axis[row - 1])
            return ih_refuse(self->error, NULL,
                             "%s:%u: the %s in column %zu goes back, from %.10g to %.10g",
                             log->path, log->lines[row], model->axis_label, log->axis + 1,
                             axis[row - 1], axis[row]);
        if (!ih_interval_holds(extent, axis[row]))
            return ih_refuse(self->error, NULL, "%s:%u: %s must lie from %g to %g, not at %g",
                             log->path, log->lines[row], model->axis_label, extent.low, extent.high,
                             axis[row]);
    }
    if (self->rows == 0 || (window->text && axis[self->rows - 1] < window->list[0]))
        return ih_refuse(self->error, window->where, "the window holds no row of %s", log->path);
    *run = (ih_run){log->path, self->problem->layout.rows, self->rows};
    return IH_OK;
}

/* Appends this run's rows to an array that holds the earlier runs'. */
static double *extended(const source *self, const double *earlier, size_t width)
{
    const size_t kept = self->problem->layout.rows * width;
    double *all = ih_doubles(self->pool, kept + self->rows * width);
    return kept ? memcpy(all, earlier, kept * sizeof *all) : all;
}

static int read_observed(const source *self)
{
    IH_SCRATCH(scratch);
    ih_problem *problem = self->problem;
    const size_t sensors = problem->layout.sensors;
    problem->observed = extended(self, problem->observed, sensors);
    double *observed = problem->observed + problem->layout.rows * sensors;
    size_t missing = 0;
    for (size_t s = 0; s < sensors; s++) {
        size_t column = 0;
        IH_TRY(find_column(self, problem->sensors[s].name, problem->sensors[s].where, &column));
        for (size_t row = 0; row < self->rows; row++) {
            observed[row * sensors + s] = self->log.column[column].values[row];
            missing += isnan(observed[row * sensors + s]) != 0;
        }
    }
    if (missing > 0)
        note(self, ih_format(&scratch, "%s: left out %zu missing or overloaded readings",
                             self->log.path, missing));
    return IH_OK;
}

static int read_drive(const source *self, ih_run *run)
{
    IH_SCRATCH(scratch);
    const ih_value *value = ih_input(&self->problem->inputs, self->problem->drive);
    size_t column = 0, missing = 0;
    IH_TRY(find_column(self, value->text, value->where, &column));
    double *x = ih_doubles(self->pool, 2 * self->rows), *y = ih_doubles(self->pool, 2 * self->rows);
    for (size_t row = 0; row < self->rows; row++) {
        const double level = self->log.column[column].values[row];
        x[2 * row] = x[2 * row + 1] = self->log.column[self->log.axis].values[row];
        y[2 * row] = row > 0 ? y[2 * row - 1] : 0;
        y[2 * row + 1] = isnan(level) ? y[2 * row] : level;
        missing += isnan(level) != 0;
    }
    run->drive = (ih_profile){2 * self->rows, x, y};
    if (missing == self->rows)
        return ih_refuse(self->error, value->where, "column '%s' of %s has no values", value->text,
                         self->log.path);
    if (missing > 0)
        note(self,
             ih_format(&scratch, "%s: %s is missing in %zu rows, where the value before was held",
                       self->log.path, value->text, missing));
    return IH_OK;
}

static int read_run(source self, const ih_entry *file, ih_purpose purpose)
{
    IH_SCRATCH(scratch);
    ih_problem *problem = self.problem;
    const char *path = ih_entry_path(file, self.pool);
    self.own_format = strncmp(file->where, "--", 2) == 0 && has_own_format(problem, path);
    ih_log_options options =
        self.own_format ? (ih_log_options){.axis = "1"} : ih_log_options_of(self.of);
    options.untimed = !ih_same(problem->model->axis_column, "time_s");
    if (ih_log_read(&self.log, path, &options, &scratch, self.error) != IH_OK) {
        if (strstr(self.error->message, "no column named"))
            ih_entry_explain(ih_case_owner(problem->source, options.axis), self.error);
        else if (!ih_is_regular_file(path))
            ih_entry_explain(file, self.error);
        return ih_refuse(self.error, *file->where == '-' ? NULL : file->where, "%s",
                         self.error->message);
    }
    for (size_t i = 0; i < self.log.note_count; i++)
        note(&self, self.log.notes[i]);
    IH_GROW(self.pool, problem->runs, problem->run_count);
    ih_run *run = &problem->runs[problem->run_count++];
    IH_TRY(read_axis(&self, run));
    if (purpose == IH_FOR_FITTING)
        IH_TRY(read_observed(&self));
    if (problem->drive != IH_NONE)
        IH_TRY(read_drive(&self, run));
    double *axis = extended(&self, problem->layout.axis, 1);
    memcpy(axis + problem->layout.rows, self.log.column[self.log.axis].values,
           self.rows * sizeof *axis);
    problem->layout.axis = axis;
    problem->layout.rows += self.rows;
    return IH_OK;
}

static int read_listed_rows(ih_problem *self, ih_value *of, ih_purpose purpose, ih_pool *pool,
                            ih_error *error)
{
    ih_value *at = &of[IH_DATA_AT];
    self->simulated = of[IH_DATA_SIMULATED].count;
    if (purpose == IH_FOR_FITTING && !self->simulated)
        return ih_refuse(error, of[IH_DATA_FILE].where,
                         "no readings to fit; give --data FILE, or file under [data]");
    if (self->drive != IH_NONE)
        return ih_refuse(error, ih_input(&self->inputs, self->drive)->where,
                         "'%s' is no number, and there is no data file for it to be a column of",
                         ih_input(&self->inputs, self->drive)->text);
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
    self->runs = IH_NEW(pool, ih_run, self->run_count = 1);
    self->runs->rows = at->count;
    return IH_OK;
}

static int check_columns(ih_problem *self, ih_error *error)
{
    self->drive = IH_NONE;
    for (size_t i = 0; i < self->model->table.count; i++)
        if (self->model->table.keys[i].column &&
            !ih_function_is_written_out(ih_input(&self->inputs, i)->text))
            self->drive = i;
    for (const ih_entry *entry = NULL; (entry = ih_case_next(self->source, "columns", entry));)
        if (ih_find_sensor(self, entry->key) == IH_NONE &&
            (self->drive == IH_NONE ||
             !ih_same(entry->key, ih_input(&self->inputs, self->drive)->text)))
            return ih_refuse(
                error, entry->where,
                "unknown key '%s' in [columns]: no sensor or flux column has that name",
                entry->key);
    return IH_OK;
}

int ih_read_data(ih_problem *self, ih_purpose purpose, ih_pool *pool, ih_error *error)
{
    ih_value of[IH_DATA_KEYS];
    IH_TRY(ih_keys_read(&ih_data_keys, self->source, NULL, of, pool, error));
    IH_TRY(check_columns(self, error));
    for (const ih_entry *entry = NULL; (entry = ih_case_next(self->source, "data", entry));)
        if (strncmp(entry->key, "file", 4) == 0)
            IH_TRY(read_run((source){self, of, .pool = pool, .error = error}, entry, purpose));
    if (self->run_count == 0)
        IH_TRY(read_listed_rows(self, of, purpose, pool, error));
    self->data_path = self->runs->path;
    const double *window = of[IH_DATA_WINDOW].list;
    self->window =
        window ? (ih_interval){window[0], window[1]} : (ih_interval){-INFINITY, INFINITY};
    self->denoise = of[IH_DATA_DENOISE].number;
    if ((double)self->layout.rows * (double)self->layout.sensors > IH_LOG_CELLS)
        return ih_refuse(error, of[IH_DATA_AT].where, "more than the limit of %d readings",
                         IH_LOG_CELLS);
    self->readings = self->layout.rows * self->layout.sensors;
    return IH_OK;
}
