/* A case, understood: its model, sensors, data, noise, unknowns and sampler. Read-only once
 * opened, so threads may share it. It points into itself, and must not be moved. */
#ifndef IH_PROBLEM_H
#define IH_PROBLEM_H

#include "samplers/sampler.h"
#include "study/models/model.h"

#define IH_NONE SIZE_MAX

typedef struct {
    const char *name, *where;
    double sd;       /* of its noise; NaN when the case gives none */
    bool relative;   /* sd is a fraction of the reading */
    size_t sd_index; /* the coordinate that holds sd when that is unknown, or IH_NONE */
} ih_sensor;

typedef enum { IH_MODEL_NUMBER, IH_MODEL_FUNCTION, IH_NOISE_SD, IH_WEIGHT } ih_role;

/* One line under [unknowns], or the weight that its prior brings. */
typedef struct {
    const char *name, *unit, *where;
    ih_role role;
    size_t key;          /* of the model, for the first two roles */
    size_t first, count; /* its coordinates */
    const double *nodes; /* of a function */
} ih_unknown;

typedef enum { IH_FOR_SOLVING, IH_FOR_SIMULATING, IH_FOR_FITTING } ih_purpose;

typedef struct {
    const ih_case *source;
    const ih_model *model;
    ih_inputs inputs;    /* as under [model]: these make simulated data */
    ih_inputs inversion; /* the same, with [inversion] applied: these are fitted */
    ih_sensor *sensors;
    ih_layout layout;
    size_t readings;       /* rows x sensors */
    const char *data_path; /* NULL without a data file */
    bool simulated;        /* the case asks for its data to be simulated */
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
    bool emulate;
} ih_problem;

/* Checks the whole case, and requires only what the purpose needs. */
int ih_problem_open(ih_problem *self, const ih_case *source, ih_purpose purpose, ih_pool *pool,
                    ih_error *error);
/* The readings for the values under [model]. */
int ih_problem_solve(const ih_problem *self, double *readings, ih_error *error);
/* Adds the case's noise. Each seed and replicate has its own stream. */
void ih_problem_add_noise(const ih_problem *self, uint64_t seed, size_t replicate,
                          double *readings);
/* The model's inputs at a point of the posterior; refuses a point that makes no physical sense. */
int ih_problem_inputs(const ih_problem *self, const double *x, ih_inputs *inputs, ih_error *error);
/* The readings there. */
int ih_problem_predict(const ih_problem *self, const double *x, double *readings, ih_error *error);
/* A number or count under [model]; NaN when the model has no such key. */
double ih_problem_number(const ih_problem *self, const char *key);
const ih_unknown *ih_problem_unknown(const ih_problem *self, const char *name);
/* A header, then a row for each time or position: what `fit --data` reads. */
void ih_problem_write_readings(const ih_problem *self, const double *readings, FILE *file);

#endif
