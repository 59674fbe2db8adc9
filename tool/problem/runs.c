/* The files of [data]: each run's rows, their readings, and a function that a column gives. */
#include "tool/problem/sections.h"

#include "common/text.h"
#include "tool/problem/fitted.h"
#include "tool/problem/log_options.h"

#include <math.h>
#include <string.h>

/* What is read of one run's file. */
typedef struct {
    ih_problem *problem;
    const ih_value *of;
    ih_log log;
    bool own_format; /* written by invheat for this case, so [columns] does not apply */
    bool filtered;   /* it has been denoised already */
    size_t rows;     /* up to the end of the window */
    ih_pool *pool;
    ih_error *error;
} source;

static void note(const source *self, const char *text)
{
    ih_problem_note(self->problem, text, self->pool);
}

/* A sensor named "3" is the column with that header, if there is one, rather than the third. */
static int find_named(const ih_log *log, const char *name, size_t *column, ih_error *error)
{
    double number = 0;
    for (*column = 0; ih_number_parse(name, &number) && *column < log->columns; ++*column)
        if (*column != log->axis && ih_same(log->column[*column].name, name))
            return IH_OK;
    return ih_log_find(log, name, column, error);
}

static int find_column(const source *self, const char *name, const char *where, size_t *column)
{
    IH_SCRATCH(scratch);
    const ih_entry *mapped =
        self->own_format ? NULL : ih_case_find(self->problem->source, "columns", name);
    const int status = mapped ? ih_log_find(&self->log, mapped->value, column, self->error)
                              : find_named(&self->log, name, column, self->error);
    if (status != IH_OK) {
        ih_entry_explain(mapped ? mapped : ih_case_owner(self->problem->source, name), self->error);
        return ih_refuse(self->error, mapped ? mapped->where : where, "%s%s", self->error->message,
                         mapped ? "" : "; name the right one under [columns]");
    }
    if (*column == self->log.axis)
        return ih_refuse(self->error, mapped ? mapped->where : where,
                         "column %zu of %s holds the %s, not %s", *column + 1, self->log.path,
                         self->problem->model->axis_label, name);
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
    *run = (ih_run){log->path, self->problem->layout.rows, self->rows, .filtered = self->filtered};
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

static int read_drive(const source *self, ih_run *run, size_t index)
{
    const ih_drive *drive = &self->problem->drives[index];
    size_t column = 0;
    IH_TRY(find_column(self, drive->name, drive->where, &column));
    return ih_take_drive(self->problem, run, index, self->log.column[self->log.axis].values,
                         self->log.column[column].values, self->pool, self->error);
}

/* From those rows of the file. */
static int read_run(source self, size_t first, size_t end, ih_purpose purpose)
{
    IH_SCRATCH(scratch);
    ih_problem *problem = self.problem;
    ih_log_column *columns = IH_NEW(&scratch, ih_log_column, self.log.columns);
    for (size_t c = 0; c < self.log.columns; c++) {
        columns[c] = self.log.column[c];
        if (columns[c].values)
            columns[c].values += first;
    }
    self.log.column = columns;
    self.log.lines += first;
    self.log.rows = end - first;
    IH_GROW(self.pool, problem->runs, problem->run_count);
    ih_run *run = &problem->runs[problem->run_count++];
    IH_TRY(read_axis(&self, run));
    if (purpose == IH_FOR_FITTING || problem->starts_from_readings)
        IH_TRY(read_observed(&self));
    for (size_t d = 0; d < problem->drive_count; d++)
        IH_TRY(read_drive(&self, run, d));
    double *axis = extended(&self, problem->layout.axis, 1);
    memcpy(axis + problem->layout.rows, self.log.column[self.log.axis].values,
           self.rows * sizeof *axis);
    problem->layout.axis = axis;
    problem->layout.rows += self.rows;
    return IH_OK;
}

static int note_filtering(source *self, const ih_fitted *fitted)
{
    IH_SCRATCH(scratch);
    const ih_value *denoise = &self->of[IH_DATA_DENOISE];
    self->filtered = fitted->denoise > 0;
    if (self->filtered && denoise->number > 0 && denoise->number != fitted->denoise)
        return ih_refuse(self->error, denoise->where,
                         "%s has been filtered with denoise = %g already; to filter otherwise, fit "
                         "the log itself",
                         self->log.path, fitted->denoise);
    if (self->filtered)
        note(self, ih_format(&scratch, "%s: filtered with denoise = %g already, and not again",
                             self->log.path, fitted->denoise));
    return IH_OK;
}

static int read_file(source self, const ih_entry *file, ih_purpose purpose)
{
    IH_SCRATCH(scratch);
    ih_problem *problem = self.problem;
    const char *path = ih_entry_path(file, self.pool);
    ih_fitted fitted;
    IH_TRY(ih_fitted_recognise(&fitted, path, problem->source, self.pool, self.error));
    self.own_format = fitted.of_this_case ||
                      (strncmp(file->where, "--", 2) == 0 && ih_has_own_header(problem, path));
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
    if (purpose == IH_FOR_FITTING)
        IH_TRY(note_filtering(&self, &fitted));
    size_t *ends = IH_NEW(&scratch, size_t, fitted.runs);
    IH_TRY(ih_fitted_split(&fitted, &self.log, ends, self.error));
    for (size_t run = 0; run < fitted.runs; run++)
        IH_TRY(read_run(self, run ? ends[run - 1] : 0, ends[run], purpose));
    return IH_OK;
}

int ih_read_runs(ih_problem *problem, const ih_value *of, ih_purpose purpose, ih_pool *pool,
                 ih_error *error)
{
    const source self = {problem, of, .pool = pool, .error = error};
    const ih_case *given = problem->source;
    const char *fitted = ih_fitted_in_place_of_logs(given, pool);
    if (fitted) {
        note(&self, ih_format(pool, "%s stands in for the logs of the record", fitted));
        return read_file(self, &(ih_entry){"data", "file", fitted, given->path, ""}, purpose);
    }
    for (const ih_entry *entry = NULL; (entry = ih_case_next(given, "data", entry));)
        if (strncmp(entry->key, "file", 4) == 0)
            IH_TRY(read_file(self, entry, purpose));
    return IH_OK;
}
