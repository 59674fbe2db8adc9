/* The keys of [data], and those among them that say how to read a file. */
#ifndef IH_LOG_OPTIONS_H
#define IH_LOG_OPTIONS_H

#include "tool/log/log.h"
#include "tool/problem/problem.h"

enum {
    IH_DATA_FILE,
    IH_DATA_AT,
    IH_DATA_SIMULATED,
    IH_DATA_TIME_ZERO,
    IH_DATA_WINDOW,
    IH_DATA_DENOISE,
    IH_DATA_UNIT,
    IH_DATA_JOINED,
    IH_DATA_TOGETHER,
    IH_DATA_CLOCK_OFFSET,
    /* From here on, they say how to read a file. */
    IH_DATA_TIME,
    IH_DATA_POSITION,
    IH_DATA_TIME_UNIT,
    IH_DATA_DATE_ORDER,
    IH_DATA_SEPARATOR,
    IH_DATA_DECIMAL,
    IH_DATA_ENCODING,
    IH_DATA_MISSING,
    IH_DATA_INTERVAL,
    IH_DATA_SKIP,
    IH_DATA_SHEET,
    IH_DATA_DAYLIGHT_SAVING,
    IH_DATA_RANGE,
    IH_DATA_NAMES,
    IH_DATA_VARIABLE,
    IH_DATA_SENSOR_COLUMN,
    IH_DATA_AVERAGE,
    IH_DATA_KEYS
};

extern const ih_key_table ih_data_keys;

bool ih_is_log_option(const char *key);
ih_log_options ih_log_options_of(const ih_value values[IH_DATA_KEYS]);
/* The keys as they hold for one file: for `file.2`, `sheet.2` takes the place of `sheet`. */
int ih_data_keys_of_file(const ih_case *source, const ih_entry *file, ih_value values[IH_DATA_KEYS],
                         ih_pool *pool, ih_error *error);
/* Refuses such a key for a file that the case does not have. */
int ih_check_file_numbers(const ih_case *source, ih_error *error);

/* Adds time_zero back to the rows, so that what is written of them reads as the case's log does. */
void ih_restore_log_times(ih_problem *problem, ih_pool *pool);

#endif
