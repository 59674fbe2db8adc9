/* LabVIEW's .lvm: segments, each with a header that gives every channel's start, step and unit. */
#include "tool/log/reader.h"

#include "tool/log/stamps.h"

#include <math.h>
#include <string.h>

typedef struct {
    double start, step; /* X0 and Delta_X */
    const ih_unit *unit;
} channel;

typedef struct {
    size_t first_row, line;
    double stamp;      /* the seconds of its Date and Time */
    channel *channels; /* by column */
} segment;

struct ih_labview {
    segment *segments;
    size_t count;
    channel *given; /* by cell, in the header being read */
    double days, clock;
    bool spectrum; /* X is a frequency */
    bool special;  /* inside a block that is no part of the table */
};

static bool starts_with(const ih_record *record, const char *word)
{
    return ih_cell_is(record->cells[0], word);
}

static void read_setting(ih_reader *self)
{
    struct ih_labview *labview = self->labview;
    const ih_record *record = &self->record;
    const bool start = starts_with(record, "X0"), step = starts_with(record, "Delta_X");
    const bool unit = starts_with(record, "Y_Unit_Label");
    for (size_t i = 1; i < record->count && i < IH_LOG_COLUMNS && (start || step || unit); i++) {
        const ih_token token = ih_token_of(record->cells[i]);
        const double number = token.content == IH_NUMERAL ? token.value : NAN;
        channel *given = &labview->given[i];
        given->start = start ? number : given->start;
        given->step = step ? number : given->step;
        given->unit = unit ? ih_unit_of(record->cells[i]) : given->unit;
    }
    labview->spectrum |= starts_with(record, "X_Dimension") && record->count > 1 &&
                         ih_cell_is(record->cells[1], "Frequency");
    const ih_token first = record->count > 1 ? ih_token_of(record->cells[1]) : (ih_token){0};
    if (starts_with(record, "Date") && first.content == IH_DATE)
        labview->days = ih_date_days(first.date, IH_YEAR_FIRST);
    if (starts_with(record, "Time") && first.content == IH_CLOCK)
        labview->clock = first.value;
}

static void open_segment(ih_reader *self, size_t first_row, size_t line)
{
    struct ih_labview *labview = self->labview;
    const size_t columns = self->log->columns;
    channel *channels = IH_NEW(self->scratch, channel, columns);
    for (size_t i = 1; i < columns; i++) {
        channel *own = &channels[self->order ? self->order[i] : i];
        *own = labview->given[i];
        /* One step may be given for all. */
        if (!(own->step > 0))
            *own = (channel){labview->given[1].start, labview->given[1].step, own->unit};
    }
    IH_GROW(self->scratch, labview->segments, labview->count);
    labview->segments[labview->count++] =
        (segment){first_row, line, 86400 * labview->days + labview->clock, channels};
}

/* The data follow the line that starts with X_Value. */
void ih_labview_open(ih_reader *self)
{
    self->labview = IH_NEW(self->scratch, struct ih_labview, 1);
    self->labview->given = IH_NEW(self->scratch, channel, IH_LOG_COLUMNS);
    self->top.separator = strstr(self->top.next, "\nSeparator,") ? ',' : '\t';
    self->start = self->top;
    self->ragged = true;
    while (ih_cursor_next(&self->start, &self->record, IH_LOG_COLUMNS) &&
           !starts_with(&self->record, "X_Value"))
        read_setting(self);
    self->log->columns = *self->start.next ? self->record.count : 0;
    if (self->log->columns <= IH_LOG_COLUMNS)
        open_segment(self, 0, self->start.line);
}

bool ih_labview_takes(ih_reader *self)
{
    struct ih_labview *labview = self->labview;
    const ih_record *record = &self->record;
    if (labview->special || starts_with(record, "***Start_Special***")) {
        labview->special = !starts_with(record, "***End_Special***");
        return true;
    }
    const char first = *record->start;
    if (first != '*' && (first < 'A' || first > 'Z' || starts_with(record, "NaN")))
        return false;
    if (starts_with(record, "X_Value")) {
        if (ih_follow_header(self) != IH_HEADER_AGAIN)
            return false;
        open_segment(self, self->log->rows, record->line);
    }
    read_setting(self);
    return true;
}

/* To fifteen digits, which drops the errors of the arithmetic and none of the file's digits. */
static double rounded(double time)
{
    const double scale = time != 0 ? pow(10, 14 - floor(log10(fabs(time)))) : 1;
    return isfinite(scale) && scale >= 1 && scale < 1e23 ? round(time * scale) / scale : time;
}

/* A segment whose times start again is placed by its Date and Time. */
static double *times_of(const ih_reader *self, size_t column, const double *written)
{
    const struct ih_labview *labview = self->labview;
    const size_t rows = self->log->rows;
    const double *readings = self->log->column[column].values;
    double *times = ih_doubles(self->scratch, rows), latest = -INFINITY, origin = NAN;
    for (const segment *part = labview->segments; part < labview->segments + labview->count;
         part++) {
        const channel *own = &part->channels[column];
        const size_t end = part + 1 < labview->segments + labview->count ? part[1].first_row : rows;
        const double first =
            written && end > part->first_row ? written[part->first_row] : own->start;
        origin = isnan(origin) ? first - part->stamp : origin;
        const double placed = origin + part->stamp;
        const double shift =
            first <= latest && placed > latest ? round((placed - first) * 1e9) / 1e9 : 0;
        for (size_t row = part->first_row; row < end; row++) {
            const double time =
                written ? written[row] : own->start + (double)(row - part->first_row) * own->step;
            times[row] = shift == 0 && written ? time : rounded(time + shift);
            latest = isnan(readings[row]) ? latest : times[row];
        }
    }
    return times;
}

static int read_unit(const ih_reader *self, size_t c)
{
    const struct ih_labview *labview = self->labview;
    ih_log_column *column = &self->log->column[c];
    const ih_unit *unit = labview->segments->channels[c].unit;
    for (size_t s = 1; s < labview->count; s++)
        if (labview->segments[s].channels[c].unit != unit && unit)
            return ih_refuse_line(self, labview->segments[s].line, "%s changes its unit here",
                                  ih_quoted_label(self, c));
    if (unit && (!column->unit || column->unit_doubtful)) {
        column->unit = unit;
        column->unit_doubtful = false;
    }
    return IH_OK;
}

/* Leaves the first channel's times in the first column, and any others' with their columns. */
int ih_labview_times(ih_reader *self)
{
    ih_log *log = self->log;
    const double *written = NULL;
    double *shared = NULL;
    for (size_t c = 0; c < log->columns; c++) {
        const ih_log_column *column = &log->column[c];
        if (ih_same(self->state[c].heading, "X_Value")) {
            IH_TRY(ih_log_check(log, c, self->error));
            written = column->present > 0 ? column->values : NULL;
        } else if (ih_log_holds_readings(log, c)) {
            IH_TRY(read_unit(self, c));
            if ((!written && !(self->labview->segments->channels[c].step > 0)))
                continue;
            double *times = times_of(self, c, written);
            shared = shared ? shared : times;
            if (memcmp(times, shared, log->rows * sizeof *times) != 0)
                self->state[c].times = times;
        }
    }
    if (shared) {
        for (size_t row = 0; row < log->rows; row++)
            log->column[0].values[row] = shared[row];
        log->column[0].present = log->rows;
    }
    if (self->labview->spectrum) {
        log->column[0].name = "Frequency";
        return IH_OK;
    }
    self->state[0].time_unit = ih_unit_named("s");
    if (self->labview->days > 0)
        self->state[0].clock =
            (ih_log_clock){IH_CALENDAR, self->labview->segments->stamp - log->column[0].values[0]};
    return IH_OK;
}
