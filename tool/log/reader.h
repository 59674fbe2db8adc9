/* The stages of ih_log_read, in the order that it takes them. */
#ifndef IH_READER_H
#define IH_READER_H

#include "common/text.h"
#include "tool/log/cells.h"
#include "tool/log/log.h"
#include "tool/log/table/labels.h"

/* What the reader keeps about a column while it works. */
typedef struct {
    const char *heading; /* its cell in the row of names */
    const ih_unit *time_unit;
    double *dates; /* packed, beside the seconds of the day in its values */
    size_t clocks, short_clocks, fractions, zones;
    bool words_vary;
    size_t padded_width; /* of the first number, if zeros fill it out, as in 000334 */
    size_t joined_to;    /* the column that has taken it in as a part of its times, plus 1; or 0 */
    const char *source;  /* the columns that it was put together from, or NULL */
    ih_log_clock clock;  /* of a column of times */
    double *times;       /* of its readings, when they are not the axis's */
    ih_labels *labels;   /* its cells that are no readings, or NULL */
    const ih_unit *header_time_unit; /* if its cells are all in another; else NULL */
    bool unit_beside, name_beside;   /* they came from a column of units or labels */
} ih_column_state;

/* Lines count from 1, and columns from 0. */
typedef struct {
    size_t first_line, last_line, first_column, last_column;
} ih_log_range;

typedef struct {
    ih_log *log;
    const ih_log_options *options;
    ih_pool *pool;    /* the log's */
    ih_pool *scratch; /* the reader's */
    ih_error *error;
    ih_record record;         /* with room for IH_LOG_COLUMNS cells */
    ih_cursor top;            /* at the first line that is not skipped */
    ih_cursor start;          /* at the first row of data */
    ih_column_state *state;   /* like the log's columns, with room for one more */
    size_t *order;            /* the column of each cell, which a repeated header may change */
    const char *header;       /* the line of names, or NULL */
    const char *cut_line;     /* the last line, if nothing ends it */
    const ih_unit *time_unit; /* that the text above the header states, or NULL */
    bool ragged;              /* its rows leave out their last cells when these are empty */
    struct ih_labview *labview;
    ih_log_range range;
    bool spreadsheet;   /* its cells were never parted by a separator that could go astray */
    bool timed_by_rows; /* its times are the rows' numbers, times the interval */
    bool like_a_log;    /* the table has times by its header or its stamps, or else has no header */
} ih_reader;

/* Rows that share their times. */
typedef struct {
    size_t rows;
    double *times;
    uint32_t *lines;
} ih_series;

void ih_log_add_note(ih_log *self, const char *note, ih_pool *pool);
void ih_log_note(const ih_reader *self, size_t line, const char *format, ...) IH_PRINTF(3, 4);
/* `return ih_refuse_line(...)` names the file and the line. */
void ih_log_error(const ih_reader *self, size_t line, const char *format, ...) IH_PRINTF(3, 4);
#define ih_refuse_line(self, line, ...) (ih_log_error(self, line, __VA_ARGS__), IH_BAD_INPUT)
/* A column's name in quotes, or "column N". */
const char *ih_quoted_label(const ih_reader *self, size_t column);

/* Whether a column has numbers that are no times, and no bookkeeping. */
bool ih_holds_values(const ih_reader *self, size_t column);

/* range.c: no text is the whole file. */
bool ih_range_parse(const char *text, ih_log_range *range);
bool ih_range_holds(const ih_log_range *self, size_t line, size_t column);
bool ih_range_has_all_columns(const ih_log_range *self);
const char *ih_column_letters(size_t column, ih_pool *pool);

/* files/open.c: turns the file into text, and calls the next three with it. */
int ih_read_file(ih_reader *self);
void ih_begin_text(ih_reader *self, ih_text *text, bool spreadsheet);
/* Finds the separator, the first row of data and the number of columns. */
int ih_find_layout(ih_reader *self);
int ih_read_table(ih_reader *self);

/* table/damage.c */
int ih_clear_nuls(const ih_reader *self, ih_text *text);
/* Whether the record, which is the last line, ends before the rows above it do. */
bool ih_is_cut_short(const ih_reader *self, const ih_token *tokens, size_t usual_fields);

/* layout.c */
typedef struct {
    size_t values, gaps, words;
    size_t stamps, marks; /* among the values; and among the gaps, those that are not empty */
    bool leads_with_value;
    size_t letters, value_letters;
} ih_census;

ih_census ih_census_of(const ih_record *record);

/* pasted.c: the text without the quotes around each line, or NULL if it has none such. */
const char *ih_unquote_pasted_lines(const ih_reader *self, const char *text);
/* region.c: makes the cursor pass over what stands beside the table; false if nothing does. */
bool ih_find_region(ih_reader *self, ih_cursor *top);

/* headings.c: a line of text, parted so as to stand over the columns if it can be. */
typedef struct {
    const char **text;
    size_t count, fields, line;
    const char *start;
} ih_heading;

ih_heading ih_heading_of(const ih_reader *self, const ih_record *record);
/* Whether it gives units or the like, rather than names. */
bool ih_heading_describes(const ih_heading *row);
/* Such as "Distance:,1 m". */
bool ih_heading_is_setting(const ih_heading *row);
bool ih_is_unit_cell(const char *text);
/* A unit, or a statistic such as Avg. */
bool ih_describes_column(const char *text);

/* header.c: names the columns from the lines above the data. */
int ih_name_columns(ih_reader *self);

/* groups.c: false if the row is no part of the header. `first` is the table's first column. */
bool ih_take_groups(ih_reader *self, const ih_heading *row, size_t first);

/* stated.c: units that are not in a column's own header. */
void ih_read_stated_units(ih_reader *self, const ih_heading *line);
/* Adds the unit that another row of the header gives a column. */
void ih_add_description(ih_reader *self, size_t c, const char *text, bool of_units);
/* Names that do not line up with the columns may still start with "Time (min)". */
void ih_salvage_time_name(ih_reader *self, const ih_heading *row);
/* From the key `names`, starting at the table's first column. */
int ih_take_given_names(ih_reader *self, size_t first);
/* From the columns of units or labels beside the readings. */
void ih_read_neighbours(ih_reader *self);

/* rows.c */
int ih_read_rows(ih_reader *self);

/* restarts.c: a line of text among the rows. */
typedef enum { IH_REMARK, IH_HEADER_AGAIN, IH_OTHER_HEADER } ih_interruption;
ih_interruption ih_follow_header(ih_reader *self);

/* labview.c */
void ih_labview_open(ih_reader *self);
/* Takes in the record if it is one of LabVIEW's own lines, rather than a row. */
bool ih_labview_takes(ih_reader *self);
int ih_labview_times(ih_reader *self);

/* long_format.c */
enum { IH_MOST_LABEL_COLUMNS = 3 };

typedef struct {
    ih_labels *parts;                             /* the sensor of each row */
    size_t columns[IH_MOST_LABEL_COLUMNS], count; /* that name them; none in a wide table */
} ih_division;

int ih_find_sensor_columns(const ih_reader *self, ih_division *division);
/* widen.c: finishes such a log. */
int ih_widen(ih_reader *self, const ih_division *division);

/* times/parts.c: puts together times that are split over columns, or packed into numbers. */
void ih_join_times(ih_reader *self);
/* calendar.c: the part of it for years, months, days and hours in columns of their own. */
void ih_join_calendar(ih_reader *self);
bool ih_is_stamped(const ih_reader *self, size_t column);
bool ih_holds_whole_numbers(const ih_reader *self, size_t column, double least, double most);
void ih_absorb(ih_reader *self, size_t into, size_t part);

/* axis.c: picks the column of times by its evidence. */
int ih_resolve_axis(ih_reader *self);
bool ih_is_counter(const ih_reader *self, size_t column);
/* direction.c: `named` is the column that a key names for the times, or SIZE_MAX. */
void ih_turn_if_newest_first(ih_reader *self, size_t named);

/* seconds.c: turns a column into seconds, and says how. `unit` is NULL when seconds are assumed. */
int ih_resolve_times(ih_reader *self, size_t column, const char **unit);
/* dates.c: the part of it for date stamps. */
int ih_resolve_dates(ih_reader *self, size_t column);

/* pace.c */
typedef struct {
    size_t steps, forward, repeats, backs, ones; /* ones: steps of exactly 1 */
    size_t first_repeat, first_back, longest;    /* the rows that end those steps */
    double longest_step;
} ih_pace;

ih_pace ih_pace_of(size_t rows, const double *times);
/* Names clock changes, pauses, repeated times and times that do not advance. */
int ih_check_pace(ih_reader *self, size_t column);

/* merge.c: gives readings the times that stand beside them, and finishes the log. */
int ih_merge_times(ih_reader *self);

/* average.c and join.c: each column has the rows of its own series. */
int ih_average_rows(const ih_reader *self, size_t count, ih_series *series);
int ih_merge_series(ih_log *log, size_t count, const ih_series *series, ih_pool *pool,
                    ih_error *error);
/* Refuses a time that is missing or goes back. */
int ih_check_joinable(const ih_log *log, ih_error *error);

#endif
