/* A case, understood: its model, sensors, data, noise, unknowns and sampler. Read-only once
 * opened, so threads may share it. It points into itself, and must not be moved. */
#ifndef IH_PROBLEM_H
#define IH_PROBLEM_H

#include "models/model.h"
#include "samplers/methods/sampler.h"
#include "samplers/posterior/forward.h"
#include "tool/case/keys.h"

#include <stdatomic.h>

typedef struct {
    const char *name, *where;
    double sd;       /* of its noise; NaN when the case gives none */
    bool relative;   /* sd is a fraction of the reading */
    size_t sd_index; /* the coordinate that holds sd when that is unknown, or IH_NONE */
    bool flux;       /* it reads W/m2, rather than a temperature */
} ih_sensor;

typedef enum { IH_JOIN_HELD, IH_JOIN_LINES, IH_JOIN_CURVES } ih_joining;

/* A column of the log that gives one of the model's functions. */
typedef struct {
    const char *name, *where;
    const ih_key *key;
    ih_joining joining;
} ih_drive;

/* What it holds in one run. */
typedef struct {
    ih_profile profile;
    const double *values; /* in each row; NaN in a gap */
} ih_drive_values;

/* One of the repeated experiments in a fit. */
typedef struct {
    const char *path; /* NULL when its rows are listed in the case */
    size_t first_row, rows;
    ih_drive_values *drives;
    bool filtered;         /* its readings were denoised by an earlier fit */
    const double *start;   /* what each sensor read at time 0, if the model starts from that */
    const uint32_t *lines; /* of each row in its file, or NULL */
} ih_run;

typedef enum {
    IH_MODEL_NUMBER,
    IH_MODEL_FUNCTION,
    IH_SENSOR_PLACE,
    IH_SENSOR_OFFSET,
    IH_NOISE_SD,
    IH_WEIGHT,
    IH_SLOW_SD,
    IH_SLOW_TIME,
    IH_SENSOR_LAG,
    IH_SENSOR_GAIN,
    IH_SENSOR_DRIFT,
    IH_MODEL_SIDE, /* one number of a size; `sensor` says which */
    IH_COMMON,     /* the value that the runs of an unknown vary about */
    IH_SCATTER,    /* and their sd */
    IH_FACT        /* a value with a tolerance; `key` says which */
} ih_role;

/* What a line under [unknowns] makes unknown, or the weight that its prior brings. */
typedef struct {
    const char *name, *unit, *where;
    const ih_entry *entry;
    ih_role role;
    size_t key; /* of the model; for a sensor's place, its coordinate */
    size_t sensor;
    size_t run;             /* IH_NONE when all runs share it */
    size_t first, count;    /* its coordinates in the posterior */
    const double *nodes;    /* of a function */
    const char *node_label; /* what they measure, such as "time (s)" */
    bool linear; /* the readings are affine in all such unknowns together, given the others */
} ih_unknown;

/* Faults of the whole logger, in s: it reads late, through a further lag, and as an average over
 * the time just past. */
typedef struct {
    double delay, lag, averaging;
    double resolution; /* the shortest step that is worth taking between the rows */
} ih_timing;

static inline bool ih_is_mistimed(ih_timing self)
{
    return self.delay != 0 || self.lag != 0 || self.averaging != 0;
}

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
    ih_drive *drives;
    size_t drive_count;
    size_t *driven_keys, driven_key_count; /* that name a column, in either set of inputs */
    const char **notes;                    /* what was skipped or assumed in reading the data */
    size_t note_count;
    size_t readings;            /* rows x sensors */
    const char *data_path;      /* of the first run */
    bool simulated;             /* the case asks for its data to be simulated */
    ih_interval window;         /* of the rows that are fitted */
    struct ih_moments *moments; /* the stamps in time_zero and window, or NULL */
    double denoise;             /* the lambda that readings are filtered with */
    double *observed;           /* the file's readings, NaN where missing; only for fitting */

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
    bool starts_from_readings; /* so `observed` is read for any purpose */
    struct ih_noise_plan *noise;
    struct ih_instrument *instruments; /* of each sensor; NULL when all are ideal */
    struct ih_fine_rows *fine_rows;    /* of each run; NULL unless a sensor lags, or is mistimed */
    ih_timing timing;                  /* zero but in a copy that holds such a fault */
    const atomic_bool *stop;           /* once it is set, no solve has an answer; may be NULL */
    size_t refinements;                /* how often ih_problem_refine has been applied */

    struct ih_fact *facts; /* the values that are written with a tolerance; see facts.h */
    size_t fact_count;
    struct ih_fact_plan *fact_plan;   /* how they reach the model; NULL when there are none */
    const struct ih_holding *holding; /* NULL while they have their stated values */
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
/* The same at `count` points, `dimension` apart, that lie near the first. Use it for derivatives:
 * it may be much faster, and its differences are smooth. */
int ih_problem_predict_near(const ih_problem *self, size_t count, const double *points,
                            double *readings, ih_error *error);
/* Makes a copy that is discretised more finely about x, and has no matrix; *finer is NULL when
 * there is nothing to refine. */
int ih_problem_refine(const ih_problem *self, const double *x, ih_problem **finer, ih_pool *pool,
                      ih_error *error);
/* What follows from the model's inputs there; nothing if it has no `derive`. A run of IH_NONE is
 * the first, with the common value of whatever varies between runs. */
int ih_problem_derive(const ih_problem *self, const double *x, size_t run, ih_derived *derived,
                      ih_pool *pool, ih_error *error);
/* A copy for the next function to work in, from one call to the next. */
ih_problem *ih_problem_spare(const ih_problem *self, ih_pool *pool);
/* Refuses what ih_problem_inputs does, and derives for the first run from the same set-up. */
int ih_problem_check_and_derive(const ih_problem *self, const double *x, ih_problem *spare,
                                ih_derived *derived, ih_pool *pool, ih_error *error);
/* The true values at its places, for all runs: layout.rows by place_count, row by row. */
int ih_problem_histories(const ih_problem *self, const double *x, double *values, ih_error *error);
/* A number or count under [model]; NaN when the model has no such key. */
double ih_problem_number(const ih_problem *self, const char *key);
const ih_unknown *ih_problem_unknown(const ih_problem *self, const char *name);
/* A header, then a row for each time or position. With `drive`, the columns that drive the case
 * follow the sensors, so that `fit --data` reads the file alone. */
void ih_problem_write_readings(const ih_problem *self, const double *readings, bool drive,
                               FILE *file);
/* Without the end of the line. */
void ih_problem_write_header(const ih_problem *self, FILE *file);
ih_layout ih_run_layout(const ih_problem *self, size_t run);

#endif
