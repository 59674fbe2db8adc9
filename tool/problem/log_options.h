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
    IH_DATA_KEYS
};

extern const ih_key_table ih_data_keys;

bool ih_is_log_option(const char *key);
ih_log_options ih_log_options_of(const ih_value values[IH_DATA_KEYS]);

/* Adds time_zero back to the rows, so that what is written of them reads as the case's log does. */
void ih_restore_log_times(ih_problem *problem, ih_pool *pool);

#endif
