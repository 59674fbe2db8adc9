/* Results and claims as LaTeX, for the macros of report/macros.tex. */
#ifndef IH_LATEX_H
#define IH_LATEX_H

#include "study/claims/claims.h"

/* Text that stays text, whatever characters it holds. */
void ih_latex_write_text(const char *text, FILE *file);
/* To `digits` significant digits, though never rounding the whole part of a plain number. */
void ih_latex_write_number(double value, int digits, FILE *file);
void ih_latex_write_macros(const ih_claims *claims, const ih_results *results, FILE *file);
/* `abridged` leaves out the claims that are assumed or unverifiable. */
void ih_latex_write_table(const ih_claims *claims, bool abridged, FILE *file);

#endif
