/* The units that logs state, however they are spelled and wherever in a header they stand. */
#ifndef IH_UNITS_H
#define IH_UNITS_H

#include "tool/log/cells.h"

typedef enum {
    IH_OTHER_DIMENSION,
    IH_TEMPERATURE,
    IH_FLUX,
    IH_POWER,
    IH_SOURCE,
    IH_DURATION
} ih_dimension;

/* A reading is (reading - zero) * scale in °C, W/m2, W, W/m3 or s. */
typedef struct ih_unit {
    const char *name;
    ih_dimension dimension;
    double scale, zero;
    const char *spellings;
} ih_unit;

typedef struct {
    const ih_unit *unit; /* NULL when there is none */
    size_t start;
    bool doubtful; /* a bare letter, as in T1_F, which may also be a mere label */
} ih_unit_mention;

/* The unit that is the whole of the text, or NULL. */
const ih_unit *ih_unit_of(ih_cell text);
const ih_unit *ih_unit_named(const char *text);
/* The unit of time, or of anything else, in "Time (min) Run 1", "t_in_ms" or "Temp, °F (S/N 7)". */
ih_unit_mention ih_time_unit_in(const char *header);
ih_unit_mention ih_reading_unit_in(const char *header);
/* 0 when it is no unit of time. */
double ih_seconds_in(const char *unit);

#endif
