/* The readings as a linear function of the unknowns' steps and the faults' coefficients, about one
 * centre. */
#ifndef IH_LINEARISATION_H
#define IH_LINEARISATION_H

#include "samplers/surrogate/columns.h"
#include "tool/faults/catalogue.h"
#include "tool/problem/posterior.h"

/* What smooths the readings, if anything does. Each has its own centre. */
typedef enum { IH_SHARP, IH_LAGGED, IH_AVERAGED, IH_SMOOTHINGS } ih_smoothing;

typedef struct {
    ih_smoothing smoothing;
    double *x;
    double *held; /* each column's coefficient; 0 unless the model itself holds it */
} ih_centre;

/* What all the linearisations of a fit share. */
typedef struct {
    const ih_catalogue *catalogue;
    const ih_problem *problem;
    const double *observed; /* NaN where missing or set aside */
    const ih_settings *settings;
    struct ih_fine_rows *plain_rows; /* the case's own, or NULL */
    struct ih_fine_rows *timed_rows; /* NULL until a fault of timing is held */
} ih_evidence;

typedef struct {
    const ih_evidence *evidence;
    ih_centre centre;
    ih_posterior *posterior;
    ih_structure structure;
    ih_columns columns; /* the unknowns' */
    double *predicted;
    double *solved; /* the catalogue's solved shapes, each with all the readings */
} ih_linearisation;

/* A copy of the problem that holds the centre's facts and timing. */
ih_problem *ih_problem_at_centre(const ih_evidence *evidence, const ih_centre *centre,
                                 ih_pool *pool);
/* It points into itself. False where the model has no answer. */
bool ih_linearise(ih_linearisation *self, const ih_evidence *evidence, ih_centre centre,
                  ih_pool *pool);

/* probes.c */
bool ih_solve_shapes(ih_linearisation *self);

/* shapes.c. Its columns are the unknowns, then the catalogue's terms, and last the residuals with
 * what the centre holds put back. */
size_t ih_column_count(const ih_linearisation *self);

/* Some of the readings. */
typedef struct {
    size_t sensor; /* IH_NONE for all */
    bool first_half;
} ih_part;

/* Adds the products of the whitened columns over that part. Returns the log determinant of the
 * noise's covariance there. */
double ih_add_products(const ih_linearisation *self, ih_part part, double *products);
/* Sets each reading's sum of the columns times these factors, one for each but the residuals. */
void ih_combine_columns(const ih_linearisation *self, const double *factors, double *readings);

#endif
