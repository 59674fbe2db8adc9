/* The files of [data]: each run's rows, their readings, and the functions that columns give. */
#include "tool/problem/sections.h"

#include "common/text.h"
#include "tool/problem/fitted.h"
#include "tool/problem/log_options.h"
#include "tool/problem/moments.h"
#include "tool/problem/selection.h"

#include <math.h>
#include <string.h>

/* What is read of one run's file. */
typedef struct {
    ih_problem *problem;
    const ih_value *of;
    ih_log log;
    ih_log_origin origin;
    double **columns; /* the sensors', unless they are not read, and then the drives' */
    size_t first;     /* row of the run in them */
    bool filtered;    /* it has been denoised already */
    size_t rows;      /* up to the end of the window */
    double zero;      /* the log's time at the model's t = 0 */
    ih_pool *pool;
    ih_error *error;
} source;

static void note(const source *self, const char *text)
{
    ih_problem_note(self->problem, text, self->pool);
}

static bool reads_sensors(const ih_problem *problem, ih_purpose purpose)
{
    return purpose == IH_FOR_FITTING || problem->starts_from_readings;
}

static double *axis_of(const source *self)
{
    return self->log.column[self->log.axis].values + self->first;
}

static int read_axis(source *self, ih_run *run)
{
    const ih_log *log = &self->log;
    const ih_model *model = self->problem->model;
    const ih_interval extent = model->extent(&self->problem->inputs).axis;
    const ih_interval window = self->problem->window;
    const double zero = self->zero;
    double *axis = axis_of(self);
    for (size_t row = 0; row < log->rows && !(axis[row] - zero > window.high); self->rows = ++row) {
        axis[row] -= zero;
        if (isnan(axis[row]))
            return ih_refuse(self->error, NULL, "%s:%u: the %s is missing", log->path,
                             log->lines[row], model->axis_label);
        if (row > 0 && axis[row] < axis[row - 1])
            return ih_refuse(self->error, NULL,
                             "%s:%u: the %s in column %zu goes back, from %.10g to %.10g; if the "
                             "log ends above that line, set range = 1:%u under [data]",
                             log->path, log->lines[row], model->axis_label, log->axis + 1,
                             axis[row - 1], axis[row], log->lines[row] - 1);
        if (!ih_interval_holds(extent, axis[row]))
            return ih_refuse(self->error, NULL, "%s:%u: %s must lie from %g to %g, not at %g",
                             log->path, log->lines[row], model->axis_label, extent.low, extent.high,
                             axis[row]);
    }
    if (self->rows == 0 || axis[self->rows - 1] < window.low)
        return ih_refuse(self->error, self->of[IH_DATA_WINDOW].where,
                         "the window holds no row of %s", log->path);
    *run = (ih_run){log->path, self->problem->layout.rows, self->rows, .filtered = self->filtered,
                    .lines = memcpy(IH_NEW(self->pool, uint32_t, self->rows), log->lines,
                                    self->rows * sizeof *log->lines)};
    return IH_OK;
}

/* Appends this run's rows to an array that holds the earlier runs'. */
static double *extended(const source *self, const double *earlier, size_t width)
{
    const size_t kept = self->problem->layout.rows * width;
    double *all = ih_doubles(self->pool, kept + self->rows * width);
    return kept ? memcpy(all, earlier, kept * sizeof *all) : all;
}

static void read_observed(const source *self)
{
    IH_SCRATCH(scratch);
    ih_problem *problem = self->problem;
    const size_t sensors = problem->layout.sensors;
    problem->observed = extended(self, problem->observed, sensors);
    double *observed = problem->observed + problem->layout.rows * sensors;
    size_t missing = 0;
    for (size_t s = 0; s < sensors; s++) {

        for (size_t row = 0; row < self->rows; row++) {
            observed[row * sensors + s] = self->columns[s][self->first + row];
            missing += isnan(observed[row * sensors + s]) != 0;
        }
    }
    if (missing > 0 && !self->log.merged)
        note(self, ih_format(&scratch, "%s: left out %zu missing or overloaded readings",
                             self->log.path, missing));
}

/* From those rows of the file. */
static int read_run(source self, size_t first, size_t end, ih_purpose purpose)
{
    ih_problem *problem = self.problem;
    self.first = first;
    self.log.lines += first;
    self.log.rows = end - first;
    IH_GROW(self.pool, problem->runs, problem->run_count);
    ih_run *run = &problem->runs[problem->run_count++];
    IH_TRY(read_axis(&self, run));
    if (reads_sensors(problem, purpose))
        read_observed(&self);
    for (size_t d = 0; d < problem->drive_count; d++)
        IH_TRY(ih_take_drive(problem, run, d, axis_of(&self),
                             self.columns[problem->layout.sensors + d] + first, self.pool,
                             self.error));
    double *axis = extended(&self, problem->layout.axis, 1);
    memcpy(axis + problem->layout.rows, axis_of(&self), self.rows * sizeof *axis);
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

/* Sets *offset to what the case adds to the file's times. */
static int open_log(const source *self, const ih_entry *file, ih_log *log, double *offset,
                    ih_pool *scratch)
{
    const ih_problem *problem = self->problem;
    const char *path = ih_entry_path(file, self->pool);
    ih_value of[IH_DATA_KEYS];
    IH_TRY(ih_data_keys_of_file(problem->source, file, of, scratch, self->error));
    ih_log_options options = ih_log_options_of(of);
    *offset = self->origin == IH_ANY_LOG ? of[IH_DATA_CLOCK_OFFSET].number : 0;
    /* The keys on layout describe the case's own log. */
    if (self->origin == IH_AS_FITTED)
        options = (ih_log_options){.axis = "1", .sensor_column = "none"};
    if (self->origin == IH_HEADED_AS_SIMULATED)
        options = (ih_log_options){.axis = "1",
                                   .missing = options.missing,
                                   .sensor_column = "none",
                                   .average = options.average};
    options.untimed = !ih_same(problem->model->axis_column, "time_s");
    if (ih_log_read(log, path, &options, scratch, self->error) == IH_OK)
        return IH_OK;
    if (strstr(self->error->message, "no column named"))
        ih_entry_explain(ih_case_owner(problem->source, options.axis), self->error);
    else if (!ih_is_regular_file(path))
        ih_entry_explain(file, self->error);
    return ih_refuse(self->error, *file->where == '-' ? NULL : file->where, "%s",
                     self->error->message);
}

/* Leaves the first file's offset to time_zero, so that its stamps still tell the time. */
static int open_logs(source *self, size_t count, const ih_entry *const *files, ih_pool *scratch)
{
    ih_log *logs = IH_NEW(scratch, ih_log, count);
    double *offsets = ih_doubles(scratch, count);
    for (size_t f = 0; f < count; f++)
        IH_TRY(open_log(self, files[f], &logs[f], &offsets[f], scratch));
    const double first_offset = *offsets;
    for (size_t f = 0; f < count; f++)
        offsets[f] -= first_offset;
    self->log = *logs;
    if (count > 1)
        IH_TRY(ih_log_join(&self->log, count, logs, offsets, scratch, self->error));
    self->log.path = ih_format(self->pool, "%s", self->log.path);
    if (self->origin != IH_AS_FITTED) {
        for (size_t i = 0; i < self->log.note_count; i++)
            note(self, self->log.notes[i]);
        self->zero = self->of[IH_DATA_TIME_ZERO].number;
        IH_TRY(ih_find_time_zero(self->problem, &self->log, &self->zero, self->error));
    }
    IH_TRY(ih_find_window(self->problem, &self->log, self->zero, self->pool, self->error));
    self->zero -= first_offset;
    return IH_OK;
}

/* Where columns have times of their own, some rows hold only columns that the case does not use. */
static void drop_foreign_rows(source *self, size_t count)
{
    ih_log *log = &self->log;
    size_t kept = 0;
    for (size_t row = 0; row < log->rows; row++) {
        bool used = false;
        for (size_t c = 0; c < count; c++) {
            used |= !isnan(self->columns[c][row]);
            self->columns[c][kept] = self->columns[c][row];
        }
        axis_of(self)[kept] = axis_of(self)[row];
        log->lines[kept] = log->lines[row];
        kept += used;
    }
    log->rows = kept;
}

static int select_columns(source *self, ih_purpose purpose, ih_pool *scratch)
{
    ih_problem *problem = self->problem;
    const size_t sensors = problem->layout.sensors, count = sensors + problem->drive_count;
    ih_selection selection = {problem, &self->log, self->origin, self->pool, scratch, self->error};
    self->columns = IH_NEW(scratch, double *, count);
    for (size_t s = 0; s < sensors && reads_sensors(problem, purpose); s++) {
        const ih_sensor *sensor = &problem->sensors[s];
        IH_TRY(ih_selection_take(&selection, sensor->name, sensor->where,
                                 sensor->flux ? IH_FLUX : IH_TEMPERATURE, &self->columns[s]));
    }
    for (size_t d = 0; d < problem->drive_count; d++) {
        const ih_drive *drive = &problem->drives[d];
        const ih_unit *unit = ih_unit_named(drive->key->unit ? drive->key->unit : "");
        IH_TRY(ih_selection_take(&selection, drive->name, drive->where,
                                 unit ? unit->dimension : IH_OTHER_DIMENSION,
                                 &self->columns[sensors + d]));
    }
    if (self->log.merged && reads_sensors(problem, purpose))
        drop_foreign_rows(self, count);
    const double zero = self->zero;
    if (selection.taken > 0)
        note(self,
             ih_format(scratch, "%s: read %s%s%s", self->log.path,
                       ih_log_describe(&self->log, self->log.rows, axis_of(self), scratch),
                       zero == 0 ? "" : ih_format(scratch, ", less time_zero = %.10g s", zero),
                       ih_selection_account(&selection)));
    return IH_OK;
}

static ih_log_origin origin_of(const ih_problem *problem, const ih_entry *file, const char *path,
                               const ih_fitted *fitted)
{
    const bool headed = strncmp(file->where, "--", 2) == 0 && ih_has_own_header(problem, path);
    if (fitted->of_this_case || (headed && fitted->record))
        return IH_AS_FITTED;
    return headed ? IH_HEADED_AS_SIMULATED : IH_ANY_LOG;
}

/* Several files are read as one. */
static int read_files(source self, size_t count, const ih_entry *const *files, ih_purpose purpose)
{
    IH_SCRATCH(scratch);
    const char *path = ih_entry_path(*files, self.pool);
    ih_fitted fitted;
    IH_TRY(ih_fitted_recognise(&fitted, path, self.problem->source, self.pool, self.error));
    self.origin = count > 1 ? IH_ANY_LOG : origin_of(self.problem, *files, path, &fitted);
    IH_TRY(open_logs(&self, count, files, &scratch));
    IH_TRY(select_columns(&self, purpose, &scratch));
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
        const ih_entry *file = &(ih_entry){"data", "file", fitted, given->path, ""};
        return read_files(self, 1, &file, purpose);
    }
    const ih_entry **files = IH_NEW(pool, const ih_entry *, given->count);
    size_t count = 0;
    for (const ih_entry *entry = NULL; (entry = ih_case_next(given, "data", entry));)
        if (strncmp(entry->key, "file", 4) == 0)
            files[count++] = entry;
    const size_t in_a_run = of[IH_DATA_TOGETHER].count ? count : 1;
    for (size_t first = 0; first < count; first += in_a_run)
        IH_TRY(read_files(self, in_a_run, files + first, purpose));
    return IH_OK;
}
