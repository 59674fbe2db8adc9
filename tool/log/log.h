/* A logger's file, as it was really saved. docs/reading-logs.md describes what is understood. */
#ifndef IH_LOG_H
#define IH_LOG_H

#include "tool/log/units.h"

#include <stdbool.h>
#include <stdint.h>

enum { IH_LOG_ROWS = 50000000, IH_LOG_COLUMNS = 20000, IH_LOG_CELLS = 500000000 };
#define IH_LOG_BYTES ((size_t)4 << 30)
#define IH_WORKBOOK_BYTES ((size_t)1 << 30) /* unpacked */

typedef enum { IH_EITHER_ORDER, IH_DAY_FIRST, IH_MONTH_FIRST, IH_YEAR_FIRST } ih_date_order;

/* Zero leaves each to be detected. */
typedef struct {
    const char *encoding;
    char separator; /* a space stands for any run of blanks */
    char decimal;
    ih_date_order date_order;
    const char *missing; /* further marks for a missing reading */
    const char *axis;    /* the column of times or positions: its name or number */
    double time_unit;    /* in seconds */
    bool untimed;        /* the axis is a position, or there is none */
    bool one_column;
    bool times_optional;       /* a log without times is noted, not refused */
    double interval;           /* in seconds, between rows or between counts of the axis */
    size_t skip;               /* lines at the top */
    const char *sheet;         /* of a workbook: its name or number */
    bool steady_clock;         /* it never changes for daylight saving */
    const char *range;         /* of the table's cells, such as B5:D200 */
    const char *names;         /* of the columns, in place of the header's */
    const char *variable;      /* of a MATLAB file */
    const char *sensor_column; /* that names each row's sensor, or "none" */
    size_t average;            /* so many rows become one */
} ih_log_options;

typedef struct {
    const char *name;    /* with its unit; empty without a header */
    double *values;      /* NaN where missing */
    const ih_unit *unit; /* of its readings, or NULL */
    bool unit_doubtful;
    const char *timing; /* where its times came from, if not from the axis */
    size_t present;
    size_t junk, junk_line; /* how many cells could not be read, and the first of them */
    const char *junk_text, *junk_cause;
    bool bookkeeping;             /* the logger's own, such as a scan number */
    const char *group;            /* what the header says above its name; empty if nothing */
    const ih_unit *header_unit;   /* if its cells are all in another; else NULL */
    const ih_unit *preamble_unit; /* of temperatures, in a log that joins files; or NULL */
    const char *path;             /* of its file, in such a log; or NULL */
    size_t series;                /* columns that share their times have the same */
} ih_log_column;

enum { IH_MOST_CLOCK_CHANGES = 16 };

/* What a log's stamps said before they became seconds from the first. */
typedef struct {
    enum { IH_NO_CLOCK, IH_CLOCK_TIMES, IH_CALENDAR } kind;
    double origin; /* the first stamp, in seconds since midnight or 1970; in UTC if zoned */
    double month_first_shift; /* of the origin, where the order of the dates is left open */
    bool zoned, in_minutes;   /* in minutes: 12:30 is minutes and seconds */
    double zone;              /* the first stamp's offset from UTC */
    size_t change_count;      /* for daylight saving, which were undone */
    struct {
        double at, by; /* the log's time, and how far its clock jumped */
    } changes[IH_MOST_CLOCK_CHANGES];
} ih_log_clock;

typedef struct {
    const char *path;
    size_t rows, columns;
    ih_log_column *column;
    uint32_t *lines;    /* of each row in the file */
    size_t header_line; /* or the first row's */
    size_t axis;        /* the column of times, now in seconds, or of positions */
    bool in_seconds;    /* known to be, rather than assumed */
    const char *timing; /* where the axis came from, in words; NULL if the log has none */
    bool merged;        /* columns had times of their own, so each is missing at the others' */
    const ih_unit *temperature_unit; /* that the text above the header states, or NULL */
    const char **notes;              /* what was skipped or assumed */
    size_t note_count;
    ih_log_clock clock;
    bool joined; /* it was merged from several files, or from the sensors of a long table */
} ih_log;

int ih_log_read(ih_log *self, const char *path, const ih_log_options *options, ih_pool *pool,
                ih_error *error);
/* One log of files that each have their own times. Stamps are lined up, and then each file's offset
 * is added, in seconds. The columns are numbered on from file to file. */
int ih_log_join(ih_log *self, size_t count, const ih_log *files, const double *offsets,
                ih_pool *pool, ih_error *error);
/* By its header, whatever the case, padding or unit, or else by its number from 1. */
int ih_log_find(const ih_log *self, const char *wanted, size_t *column, ih_error *error);
/* Refuses a column with a cell that could not be read. */
int ih_log_check(const ih_log *self, size_t column, ih_error *error);
/* Whether a column holds readings, rather than words, nothing or bookkeeping. */
bool ih_log_holds_readings(const ih_log *self, size_t column);
/* Its header, after its group if it has one; or "column N". */
const char *ih_log_label(const ih_log *self, size_t column, ih_pool *pool);
const char *ih_name_without_unit(const char *name, ih_pool *pool);
/* Such as "61 rows over 30 s; time from 'Zeit' (min)", for those rows of the axis. */
const char *ih_log_describe(const ih_log *self, size_t rows, const double *axis, ih_pool *pool);
/* A note on readings that look like a sensor's codes for an error, or NULL. */
const char *ih_log_suspect_codes(const ih_log *self, size_t column, ih_pool *pool);

#endif
