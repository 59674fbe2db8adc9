/* The columns of a log that a case asks for: found by name or derived, and in the case's units. */
#ifndef IH_SELECTION_H
#define IH_SELECTION_H

#include "tool/log/log.h"
#include "tool/problem/sections.h"

typedef enum {
    IH_ANY_LOG,
    IH_HEADED_AS_SIMULATED, /* given by --data, with the header that `simulate` writes */
    IH_AS_FITTED            /* written by a fit, so in the model's times, names and units */
} ih_log_origin;

typedef struct {
    ih_problem *problem;
    const ih_log *log;
    ih_log_origin origin;
    ih_pool *pool; /* the problem's, for notes */
    ih_pool *scratch;
    ih_error *error;
    const ih_unit *scale; /* of the case's temperatures, once a column has shown it */
    const char *account;  /* of where each column came from */
    size_t taken, converted_unlisted;
} ih_selection;

/* Refuses keys of [columns], and unit keys, that name nothing in the case. */
int ih_selection_check_keys(const ih_problem *problem, ih_error *error);

/* Gives a value for each row of the log. `where` is the line of the case that needs them. */
int ih_selection_take(ih_selection *self, const char *name, const char *where, ih_dimension wanted,
                      double **values);
/* Such as "; T1 from 'CH1' (°F, converted to °C); q from column 4". */
const char *ih_selection_account(const ih_selection *self);

/* conversion.c */
typedef struct {
    const char *name;
    const ih_unit *unit;
    bool doubtful;
    ih_dimension wanted;
    bool operand; /* of a formula, which may turn it into any quantity */
    bool settled; /* by a key */
} ih_stated_unit;

/* Converts the values in place, and says what their unit was and has become. */
int ih_convert_column(ih_selection *self, ih_stated_unit stated, double *values, const char **said);
/* The key's unit is NULL for `none`. */
int ih_unit_of_key(const ih_entry *key, const ih_unit **unit, ih_error *error);

#endif
