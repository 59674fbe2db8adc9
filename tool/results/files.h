/* The files that make up a fit's results. */
#ifndef IH_FILES_H
#define IH_FILES_H

#include "tool/fit/fit.h"
#include "tool/results/gnuplot.h"

bool ih_is_result_file(const char *name);
/* Into an empty folder. */
int ih_fit_write_files(ih_fit *fit, ih_gnuplot *gnuplot, const char *folder, ih_pool *pool,
                       ih_error *error);

#endif
