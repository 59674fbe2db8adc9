#ifndef IH_PLOTS_H
#define IH_PLOTS_H

#include "tool/fit/fit.h"
#include "tool/results/gnuplot.h"

/* Sends the data that figures/fit.gp describes, then that script. */
void ih_fit_plot(const ih_fit *fit, const ih_gnuplot *gnuplot);

#endif
