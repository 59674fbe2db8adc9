/* A case, understood: its model, sensors, data, noise, unknowns and sampler. Read-only once
 * opened, so threads may share it. It points into itself, and must not be moved. */
#ifndef IH_PROBLEM_H
#define IH_PROBLEM_H

#include "models/model.h"
#include "samplers/methods/sampler.h"
#include "samplers/posterior/forward.h"
#include "tool/case/keys.h"

typedef struct {
    const char *name, *where;
    double sd;       /* of its noise; NaN when the case gives none */
    bool relative;   /* sd is a fraction of the reading */
    size_t sd_index; /* the coordinate that holds sd when that is unknown, or IH_NONE */
} ih_sensor;

/* One of the repeated experiments in a fit. */
typedef struct {
    const char *path; /* NULL when its rows are listed in the case */
    size_t first_row, rows;
    ih_profile drive; /* the function that a column of its file gives */
    bool filtered;    /* its readings were denoised by an earlier fit */
} ih_run;

typedef enum {
    IH_MODEL_NUMBER,
    IH_MODEL_FUNCTION,
    IH_SENSOR_PLACE,
    IH_SENSOR_OFFSET,
    IH_NOISE_SD,
    IH_WEIGHT
} ih_role;

/* What a line under [unknowns] makes unknown, or the weight that its prior brings. */
typedef struct {
    const char *name, *unit, *where;
    const ih_entry *entry;
    ih_role role;
    size_t key; /* of the model; for a sensor's place, its coordinate */
    size_t sensor;
    size_t run;          /* IH_NONE when all runs share it */
    size_t first, count; /* its coordinates in the posterior */
    const double *nodes; /* of a function */
} ih_unknown;

typedef enum { IH_FOR_SOLVING, IH_FOR_SIMULATING, IH_FOR_DESIGNING, IH_FOR_FITTING } ih_purpose;

typedef struct {
    const ih_case *source;
    const ih_model *model;
    ih_inputs inputs;    /* as under [model]: these make simulated data */
    ih_inputs inversion; /* the same, with [inversion] applied: these are fitted */
    ih_sensor *sensors;
    ih_layout layout; /* of all the runs, one after another */
    ih_run *runs;
    size_t run_count;
    size_t drive;       /* the model's key that a data column gives, or IH_NONE */
    const char **notes; /* what was skipped or assumed in reading the data */
    size_t note_count;
    size_t readings;       /* rows x sensors */
    const char *data_path; /* of the first run */
    bool simulated;        /* the case asks for its data to be simulated */
    ih_interval window;    /* of the rows that are fitted */
    double denoise;        /* the lambda that readings are filtered with */
    double *observed;      /* the file's readings, NaN where missing; only for fitting */

    ih_unknown *unknowns; /* those that the readings depend on come first */
    size_t unknown_count;
    size_t dimension, model_dimension; /* all coordinates, and those that the readings depend on */
    const char **names;                /* of the coordinates */
    double *nominal;                   /* their values under [model] and [noise], or NaN */
    ih_prior prior;
    double *matrix, *offset; /* readings = offset + matrix x, or NULL when they are not linear */

    const ih_sampler *sampler; /* NULL for method = auto */
    ih_settings settings;
    bool emulate, may_emulate; /* the second leaves it to the fit, which does so for a long log */
    bool prior_only;           /* the likelihood is deleted, as a control */
} ih_problem;

/* Checks the whole case, and requires only what the purpose needs. */
int ih_problem_open(ih_problem *self, const ih_case *source, ih_purpose purpose, ih_pool *pool,
                    ih_error *error);
/* The same for a model that is not in the table. */
int ih_problem_open_with(ih_problem *self, const ih_model *model, const ih_case *source,
                         ih_purpose purpose, ih_pool *pool, ih_error *error);
/* The readings for the values under [model]. */
int ih_problem_solve(const ih_problem *self, double *readings, ih_error *error);
/* Adds the case's noise. Each seed and replicate has its own stream. */
void ih_problem_add_noise(const ih_problem *self, uint64_t seed, size_t replicate,
                          double *readings);
/* The first run's inputs at a point of the posterior; refuses one that makes no physical sense.
 * It gives `of` alone, and no further keys. */
int ih_problem_inputs(const ih_problem *self, const double *x, ih_inputs *inputs, ih_error *error);
/* The readings there. */
int ih_problem_predict(const ih_problem *self, const double *x, double *readings, ih_error *error);
/* A number or count under [model]; NaN when the model has no such key. */
double ih_problem_number(const ih_problem *self, const char *key);
const ih_unknown *ih_problem_unknown(const ih_problem *self, const char *name);
/* A header, then a row for each time or position. With `drive`, a flux that came from a column
 * follows the sensors, so that `fit --data` reads the file alone. */
void ih_problem_write_readings(const ih_problem *self, const double *readings, bool drive,
                               FILE *file);
/* Without the end of the line. */
void ih_problem_write_header(const ih_problem *self, FILE *file);
ih_layout ih_run_layout(const ih_problem *self, size_t run);

#endif
