/* The tables that only some fits have. Each has a test of whether this one does. */
#ifndef IH_FINDINGS_CSV_H
#define IH_FINDINGS_CSV_H

#include "tool/fit/fit.h"

bool ih_has_derived(const ih_fit *fit);
void ih_write_derived(const ih_fit *fit, FILE *file);
bool ih_has_histories(const ih_fit *fit);
void ih_write_histories(const ih_fit *fit, FILE *file);
bool ih_has_budget(const ih_fit *fit);
void ih_write_budget(const ih_fit *fit, FILE *file);
bool ih_has_checks(const ih_fit *fit);
void ih_write_checks(const ih_fit *fit, FILE *file);
bool ih_has_modes(const ih_fit *fit);
void ih_write_modes(const ih_fit *fit, FILE *file);
bool ih_has_outliers(const ih_fit *fit);
void ih_write_outliers(const ih_fit *fit, FILE *file);

/* The run that a row belongs to, looking from run `from` on. */
size_t ih_run_of_row(const ih_problem *problem, size_t row, size_t from);

#endif
