/* A logger's file, as it was really saved. docs/reading-logs.md describes what is understood. */
#ifndef IH_LOG_H
#define IH_LOG_H

#include "common/pool.h"

#include <stdbool.h>
#include <stdint.h>

enum { IH_LOG_ROWS = 50000000, IH_LOG_COLUMNS = 20000, IH_LOG_CELLS = 500000000 };
#define IH_LOG_BYTES ((size_t)4 << 30)

typedef enum { IH_EITHER_ORDER, IH_DAY_FIRST, IH_MONTH_FIRST, IH_YEAR_FIRST } ih_date_order;

/* Zero leaves each to be detected. */
typedef struct {
    const char *encoding;
    char separator; /* a space stands for any run of blanks */
    char decimal;
    ih_date_order date_order;
    const char *missing; /* a further mark for a missing reading */
    const char *axis;    /* the column of times or positions: its name or number */
    double time_unit;    /* in seconds */
    bool untimed;        /* the axis is a position, or there is none */
    bool one_column;
} ih_log_options;

typedef struct {
    const char *name; /* with its unit; empty without a header */
    double *values;   /* NaN where missing */
    double *dates;    /* of a column of date stamps, until they are resolved */
    size_t present, clocks, short_clocks, fractions;
    size_t junk, junk_line; /* how many cells could not be read, and the first of them */
    const char *junk_text, *junk_cause;
    bool bookkeeping; /* the logger's own, such as a scan number */
} ih_log_column;

typedef struct {
    const char *path;
    size_t rows, columns;
    ih_log_column *column;
    uint32_t *lines;    /* of each row in the file */
    size_t header_line; /* or the first row's */
    size_t axis;        /* the column of times, now in seconds, or of positions */
    bool in_seconds;    /* known to be, rather than assumed */
    const char **notes; /* what was skipped or assumed */
    size_t note_count;
} ih_log;

int ih_log_read(ih_log *self, const char *path, const ih_log_options *options, ih_pool *pool,
                ih_error *error);
/* By its header, whatever the case, padding or unit, or else by its number from 1. */
int ih_log_find(const ih_log *self, const char *wanted, size_t *column, ih_error *error);
/* Refuses a column with a cell that could not be read. */
int ih_log_check(const ih_log *self, size_t column, ih_error *error);
/* Whether a column holds readings, rather than words, nothing or bookkeeping. */
bool ih_log_holds_readings(const ih_log *self, size_t column);
/* Its header, or "column N". */
const char *ih_log_label(const ih_log *self, size_t column, ih_pool *pool);
/* The unit in a header such as "T1 (°C)", "t/ms" or "t_in_ms"; empty if there is none. */
const char *ih_header_unit(const char *name, ih_pool *pool);
/* 0 when it is no unit of time. */
double ih_seconds_in(const char *unit);

#endif
