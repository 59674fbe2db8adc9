/* What an experiment can tell before it is made, from the model's derivatives at the case's values.
 */
#ifndef IH_DESIGN_H
#define IH_DESIGN_H

#include "tool/problem/posterior.h"

typedef struct {
    const ih_problem *problem;
    size_t n;
    double *sensitivities; /* n x readings: the change in each reading per unit of each unknown */
    double *information;   /* Fisher's, n x n, for unknowns in units of `scales` */
    double *scales;        /* the priors' spreads, in the unknowns' own units */
    double *alone;         /* each one's sd if all the others were known */
    double *expected; /* its sd with the others unknown, the tolerances, and the priors' help */
    double *if_exact; /* the same without the tolerances */
    double determined;
} ih_design;

int ih_design_make(ih_design *self, const ih_problem *problem, ih_pool *pool, ih_error *error);
void ih_design_print(const ih_design *self, FILE *file);
/* A row for each reading, and a column for each unknown. */
void ih_design_write_sensitivities(const ih_design *self, FILE *file);

#endif
