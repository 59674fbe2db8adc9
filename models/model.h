/* What the command needs to know about a forward model. A new model fills one descriptor and adds
 * its name to IH_MODELS. */
#ifndef IH_MODEL_H
#define IH_MODEL_H

#include "common/pool.h"
#include "models/keys.h"
#include "models/layout.h"

enum { IH_KEY_LIMIT = 25 };

/* The first key of every model. */
#define IH_NAME_KEY                              \
    {                                            \
        "name", IH_TEXT, "", NULL, "which model" \
    }

/* The values under [model], in the order of the model's keys. The first IH_KEY_LIMIT are held in
 * place, so that a solve copies them without allocating. */
typedef struct {
    ih_value of[IH_KEY_LIMIT];
    const void *context; /* the model's */
    ih_value *further;   /* those that `of` has no room for, or NULL */
    bool accepted; /* by `check`, with other numbers; a fit never changes which keys are given */
} ih_inputs;

/* The value of any key, however many the model has. Like strchr, it leaves const to the caller. */
static inline ih_value *ih_input(const ih_inputs *self, size_t key)
{
    return key < IH_KEY_LIMIT ? (ih_value *)&self->of[key] : &self->further[key - IH_KEY_LIMIT];
}

typedef struct {
    double low, high;
} ih_interval;

/* Where rows, sensors and the arguments of functions may lie. A function with no upper end stops at
 * the last row. */
typedef struct {
    ih_interval axis, place[3], function;
} ih_extent;

typedef struct {
    const char *name, *unit;
    double value;
} ih_derived_value;

/* A place without a sensor whose history is worth reporting, such as a face. */
typedef struct {
    const char *name, *unit;
    double place[3];
    bool flux;
} ih_history_place;

/* What follows from a model's inputs. The two lists have the same names at all points of a fit. */
typedef struct {
    ih_derived_value *quantities;
    size_t quantity_count;
    ih_history_place *places;
    size_t place_count;
} ih_derived;

void ih_derived_add(ih_derived *self, ih_derived_value quantity, ih_pool *pool);
void ih_derived_add_place(ih_derived *self, ih_history_place place, ih_pool *pool);

typedef struct {
    const ih_inputs *inputs;
    const ih_layout *layout;
    double *readings;
} ih_solve_task;

/* A sensor that reads something other than a point. Its line under [sensors] starts with `word`. */
typedef struct {
    const char *word, *help;
    bool placeless; /* no coordinates follow */
} ih_sensor_form;

typedef struct {
    const char *name, *summary;
    ih_key_table table;
    const char *axis_column; /* the header of the first column that `solve` prints */
    const char *axis_label, *reading_label, *function_label;
    const char *coordinates; /* of a sensor, one letter each */
    bool costly;             /* worth emulating in a fit */
    ih_extent (*extent)(const ih_inputs *inputs);
    /* Faults that involve several keys; may be NULL. */
    int (*check)(const ih_inputs *inputs, const ih_layout *layout, ih_error *error);
    /* Safe to call from several threads. */
    int (*solve)(const ih_inputs *inputs, const ih_layout *layout, double *readings,
                 ih_error *error);
    const void *context;
    bool many_keys; /* it reads its keys with ih_input, and so may have more than IH_KEY_LIMIT */
    /* The rest is optional. */
    bool flux_sensors;      /* it honours layout->flux */
    bool sensors_on_faces;  /* one at the end of its extent stays there when the size is unknown */
    const char *refinement; /* a count among its keys that a fit raises until it is fine enough */
    /* Whether a key marked linear is so in this case, where each key has that many unknown values.
     */
    bool (*stays_linear)(const ih_inputs *inputs, const size_t *unknown_values, size_t key);
    /* Adds to `derived`, for inputs that passed `check`. */
    void (*derive)(const ih_inputs *inputs, ih_derived *derived, ih_pool *pool);
    /* Solves the first task and others that differ little from it, faster than one by one or with
     * smoother differences. */
    int (*solve_near)(size_t count, const ih_solve_task *tasks, ih_error *error);
    /* For a solver that is dear and noisy: the relative step of its differences; else 0. */
    double difference_step;
    const ih_sensor_form *sensor_forms; /* ending in a NULL word; it honours layout->forms */
    /* Its temperatures must be in °C. Otherwise a case may be written in any one scale. */
    bool true_units;
} ih_model;

#define IH_MODELS(X) \
    X(block) X(disc) X(layers) X(wall_flux) X(inlet_profile) X(heat_sink) X(thin_plate)
#define IH_DECLARE_MODEL(name) extern const ih_model ih_##name##_model;
IH_MODELS(IH_DECLARE_MODEL)
/* All of them, ending in NULL. */
extern const ih_model *const ih_models[];

int ih_model_named(const char *name, const char *where, const ih_model **model, ih_error *error);
/* The form that a sensor's first word names, as in layout->forms. */
size_t ih_sensor_form_named(const ih_model *self, const char *word);
/* Allows for rounding at the ends. */
bool ih_interval_holds(ih_interval self, double value);

#endif
