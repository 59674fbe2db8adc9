#include "tool/command/calls.h"

#include "common/output.h"

static bool is_shown(const ih_log *log, size_t column)
{
    return column != log->axis && ih_log_holds_readings(log, column);
}

/* A unit that stood elsewhere in the file must not be lost on the way to a fit. */
static const char *label_with_unit(const ih_log *log, size_t column, ih_pool *pool)
{
    const char *label = ih_log_label(log, column, pool);
    const ih_unit *unit = log->column[column].unit;
    const bool as_assumed = unit && unit->scale == 1 && unit->zero == 0;
    if (unit && log->column[column].header_unit)
        return ih_format(pool, "%s (%s)", ih_name_without_unit(label, pool), unit->name);
    return !unit || as_assumed || ih_reading_unit_in(label).unit == unit
               ? label
               : ih_format(pool, "%s (%s)", label, unit->name);
}

static int choose_columns(const ih_log *log, size_t *shown, size_t *count, ih_pool *pool,
                          ih_error *error)
{
    const char *dropped = "";
    shown[(*count)++] = log->axis;
    for (size_t c = 0; c < log->columns; c++) {
        if (is_shown(log, c)) {
            IH_TRY(ih_log_check(log, c, error));
            shown[(*count)++] = c;
            if (log->column[c].header_unit && log->column[c].unit)
                fprintf(stderr,
                        "invheat: note: %s: the cells of '%s' are in %s, against its header\n",
                        log->path, log->column[c].name, log->column[c].unit->name);
            const char *codes = ih_log_suspect_codes(log, c, pool);
            if (codes)
                fprintf(stderr, "invheat: note: %s\n", codes);
        } else if (c != log->axis && (log->column[c].present > 0 || log->column[c].junk > 0)) {
            dropped = ih_format(pool, "%s%s%s", dropped, *dropped ? ", " : "",
                                ih_log_label(log, c, pool));
        }
    }
    if (*dropped)
        fprintf(stderr, "invheat: note: %s: left out what holds no readings: %s\n", log->path,
                dropped);
    return IH_OK;
}

static int run(const ih_arguments *arguments, ih_pool *pool, ih_error *error)
{
    ih_log log;
    IH_TRY(ih_arguments_read_log(arguments, false, &log, pool, error));
    size_t *shown = IH_NEW(pool, size_t, log.columns), count = 0;
    IH_TRY(choose_columns(&log, shown, &count, pool, error));
    if (log.timing)
        fprintf(stderr, "invheat: note: %s: read %s\n", log.path,
                ih_log_describe(&log, log.rows, log.column[log.axis].values, pool));
    const char **names = IH_NEW(pool, const char *, count);
    for (size_t i = 0; i < count; i++)
        names[i] = i == 0 && log.in_seconds ? "time_s" : label_with_unit(&log, shown[i], pool);
    ih_csv_write_header(stdout, count, names);
    for (size_t row = 0; row < log.rows; row++) {
        if (row % 65536 == 0)
            ih_meter_show(arguments->meter, "writing the table", (double)row / (double)log.rows);
        for (size_t i = 0; i < count; i++) {
            ih_csv_write_exact(stdout, log.column[shown[i]].values[row]);
            putchar_unlocked(i + 1 < count ? ',' : '\n');
        }
    }
    return IH_OK;
}

const ih_call ih_read_call = {
    "read",
    "FILE",
    "print a log as it was understood",
    "Prints clean CSV, the times first. Time stamps become seconds from the first; numeric times "
    "keep\n"
    "their zero, and become seconds where their unit is stated; a missing reading is empty. What "
    "was\n"
    "skipped or assumed goes to standard error. A FILE of - is standard input.\n",
    IH_TAKES_LOG,
    run,
    "reading the log"};
