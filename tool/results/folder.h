/* The folder of results. Everything is written to a hidden folder inside it first, and replaces the
 * earlier results only when complete. Writers take turns, and no signal's handling is changed. */
#ifndef IH_FOLDER_H
#define IH_FOLDER_H

#include "tool/fit/fit.h"
#include "tool/results/gnuplot.h"

#include <signal.h>

/* Before the work starts: refuses a folder that cannot be made or written, or where results would
 * replace anything but an earlier fit's. It leaves nothing behind. */
int ih_results_check(const char *folder, const ih_problem *problem, ih_error *error);
/* Checks, then writes. With no gnuplot, no plots. A failure to plot is a warning on the fit, since
 * the numbers stand without the plots. */
int ih_results_write(const char *folder, ih_fit *fit, ih_gnuplot *gnuplot, ih_pool *pool,
                     ih_error *error);
/* For a folder that has been checked: if a file has come into the way since, the results stay in
 * the hidden folder, which the error names. A signal handler may set `*stop`, and the folder is
 * then left as it was, or whole. */
int ih_results_write_unless(const volatile sig_atomic_t *stop, const char *folder, ih_fit *fit,
                            ih_gnuplot *gnuplot, ih_pool *pool, ih_error *error);

#endif
