/* The stages of ih_log_read. */
#ifndef IH_READER_H
#define IH_READER_H

#include "tool/log/cells.h"
#include "tool/log/log.h"

typedef struct {
    ih_log *log;
    const ih_log_options *options;
    ih_pool *pool;    /* the log's */
    ih_pool *scratch; /* the reader's */
    ih_error *error;
    ih_record record; /* with room for IH_LOG_COLUMNS cells */
    ih_cursor start;  /* at the first row of data */
    bool labview;
    double first_time, time_step; /* of a LabVIEW file that leaves its times out */
} ih_reader;

typedef struct {
    size_t values, gaps, words;
    bool leads_with_value;
    size_t letters, value_letters;
} ih_census;

ih_census ih_census_of(const ih_record *record);
bool ih_census_is_data(const ih_census *self);
void ih_log_note(const ih_reader *self, const char *note);

/* Finds the separator, the first row of data and the number of columns. */
int ih_find_layout(ih_reader *self, const char *text);
/* Names the columns from the lines above the data. */
int ih_name_columns(ih_reader *self, const char *text);
int ih_read_rows(ih_reader *self);
/* Picks the axis, and turns its times into seconds. */
int ih_resolve_axis(ih_reader *self);

#endif
