/* A gnuplot process that draws pages in the project's style. No shell is involved. */
#ifndef IH_GNUPLOT_H
#define IH_GNUPLOT_H

#include "common/error.h"

#include <stdio.h>
#include <sys/types.h>

typedef struct {
    const char *name;     /* also the ending of its files */
    const char *terminal; /* gnuplot's, for a page of 21 by 15 cm */
    const char *page_end; /* the bytes that end a page's file; NULL when one file holds them all */
} ih_plot_format;

/* NULL when there is none. */
const ih_plot_format *ih_plot_format_named(const char *name);

typedef struct {
    FILE *script; /* NULL when gnuplot could not be started */
    int failure;  /* then, why */
    pid_t process;
    int pages, complaints; /* its standard output and standard error */
    const ih_plot_format *format;
} ih_gnuplot;

/* The texts of figures/NAME.gp, which the build compiles in. */
extern const char ih_style_script[], ih_fit_script[];

/* Start it before the work, and it is loaded by the time it is needed. The script
 * begins each page with `eval new_page`. */
void ih_gnuplot_start(ih_gnuplot *self, const ih_plot_format *format);
/* Writes `target = 'text'`, so that the text can only ever be a string. */
void ih_gnuplot_assign(const ih_gnuplot *self, const char *target, const char *text);
/* Ends the process at once; safe in a signal handler. */
void ih_gnuplot_abandon(const ih_gnuplot *self);
/* Waits for the pages and saves them, as STEM.pdf or STEM-1.png and so on, unless `stem` is NULL.
 * Harmless when called again. */
int ih_gnuplot_finish(ih_gnuplot *self, const char *stem, ih_error *error);

#endif
