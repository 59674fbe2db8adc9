/* Conduction in one dimension through layers of a slab, a cylinder or a sphere:
 *
 *     rho_cp(T) dT/dt = div(k(T) grad T) + source(t) - side_loss (T - side_ambient(t)).
 *
 * Temperatures are in C, and time starts at 0. A profile without knots is zero, and one with a
 * single knot is a constant, so a zeroed face is insulated. Everything here is thread-safe. */
#ifndef IH_LAYERS_H
#define IH_LAYERS_H

#include "common/error.h"
#include "models/profile.h"

#include <stdbool.h>

enum { IH_LAYER_LIMIT = 8, IH_REFINEMENT_LIMIT = 3 };

/* The value is the power of the radius in the area. */
typedef enum { IH_PLANE, IH_CYLINDER, IH_SPHERE } ih_body_shape;

typedef struct {
    double thickness;
    ih_profile k, rho_cp; /* of temperature */
    ih_profile source;    /* of time, W/m3 */
    double contact;       /* m2 K/W to the layer before; ignored in the first */
} ih_layer;

/* Either held at a temperature, or gaining flux + h (ambient - T) + radiation from the ambient. */
typedef struct {
    bool held;
    ih_profile temperature, flux, ambient; /* of time */
    ih_profile h;                          /* of the face's temperature */
    double emissivity;
} ih_face;

typedef struct {
    ih_body_shape shape;
    double inner_radius; /* 0 for a plane, or a solid body, whose faces[0] must be insulated */
    size_t layer_count;
    ih_layer layers[IH_LAYER_LIMIT];
    ih_face faces[2];        /* front or inner, then back or outer */
    double side_loss;        /* h times perimeter over area, W/m3 K */
    ih_profile side_ambient; /* of time */
    bool steady;             /* starts settled under the values that hold just before time 0 */
    ih_profile initial;      /* otherwise this, of place */
    int refinement;          /* 0 to IH_REFINEMENT_LIMIT; each level is finer in place and time */
} ih_layers;

/* A place is a depth or a radius. On a contact, a temperature is that of the earlier layer. */
typedef struct {
    double place;
    bool flux; /* reads W/m2 towards greater places, and otherwise temperature */
} ih_layers_sensor;

/* Readings are stored row by row. */
typedef struct {
    size_t rows;
    const double *times; /* from 0, never descending */
    size_t sensor_count;
    const ih_layers_sensor *sensors;
} ih_layers_log;

/* The place of the last face. */
double ih_layers_end(const ih_layers *self);
/* True without radiation when k, rho_cp and h are level. The readings are then affine in the
 * fluxes, temperatures, ambients, sources and the start, and need no time stepping. */
bool ih_layers_linear(const ih_layers *self);
/* Refuses what is impossible whatever the temperatures turn out to be. */
int ih_layers_check(const ih_layers *self, const ih_layers_log *log, ih_error *error);
/* Checks, then solves. Also refuses a body that reaches a temperature at which k or rho_cp is not
 * positive. */
int ih_layers_solve(const ih_layers *self, const ih_layers_log *log, double *readings,
                    ih_error *error);

typedef struct {
    const ih_layers *body;
    const ih_layers_log *log;
    double *readings;
} ih_layers_task;

/* For derivatives by differences: solves the first task, and the others to first order in how they
 * differ from it, which should be by about 1e-6. All have the same times, shape and held faces.
 * Nonlinear bodies share the first one's steps, so the differences are smooth, and cost a fraction
 * of a solve each. */
int ih_layers_solve_near(size_t count, const ih_layers_task *tasks, ih_error *error);

#endif
