/* What a fit finds beyond its unknowns: the quantities and histories that follow from them, and
 * where each estimate's uncertainty comes from. */
#ifndef IH_FINDINGS_H
#define IH_FINDINGS_H

#include "models/model.h"
#include "samplers/diagnostics/diagnostics.h"
#include "tool/fit/budget.h"

/* A posterior mean, and the ends of its central 95 %. */
typedef struct {
    double mean, low, high;
} ih_credible_band;

typedef struct {
    const char *name, *unit;
    const double *draws;
    ih_summary summary;
} ih_derived_estimate;

typedef struct {
    const char *name, *unit;
    bool is_node; /* of a function */
    const ih_budget_term *terms;
    double sd; /* of the draws that the inputs' terms were found from */
} ih_budget_line;

typedef struct {
    ih_derived_estimate *derived;
    size_t derived_count;
    const ih_history_place *places;
    size_t place_count;
    ih_credible_band *histories; /* the problem's rows by place_count */
    ih_budget budget;
    ih_budget_line *lines; /* none when no input is uncertain */
    size_t line_count;
} ih_findings;

#endif
