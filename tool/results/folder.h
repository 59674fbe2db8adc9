/* The folder of results. Everything is written to a hidden folder inside it first, and replaces the
 * earlier results only when complete. */
#ifndef IH_FOLDER_H
#define IH_FOLDER_H

#include "tool/fit/fit.h"
#include "tool/results/gnuplot.h"

/* Before the work starts: refuses a folder whose results would replace one of the inputs. */
int ih_results_check(const char *folder, const ih_problem *problem, ih_error *error);
/* With no gnuplot, no plots. A failure to plot is a warning on the fit, since the numbers stand
 * without the plots. */
int ih_results_write(const char *folder, ih_fit *fit, ih_gnuplot *gnuplot, ih_pool *pool,
                     ih_error *error);

#endif
