/* A gnuplot process that draws one PDF in the project's style. No shell is involved. */
#ifndef IH_GNUPLOT_H
#define IH_GNUPLOT_H

#include "common/error.h"

#include <stdio.h>
#include <sys/types.h>

typedef struct {
    FILE *script; /* NULL when gnuplot could not be started */
    int failure;  /* then, why */
    pid_t process;
    int pdf, complaints; /* its standard output and standard error */
} ih_gnuplot;

/* The texts of figures/NAME.gp, which the build compiles in. */
extern const char ih_style_script[], ih_fit_script[];

/* Start it before the work, and it is loaded by the time it is needed. */
void ih_gnuplot_start(ih_gnuplot *self);
/* Writes `target = 'text'`, so that the text can only ever be a string. */
void ih_gnuplot_assign(const ih_gnuplot *self, const char *target, const char *text);
/* Ends the process at once; safe in a signal handler. */
void ih_gnuplot_abandon(const ih_gnuplot *self);
/* Waits for the PDF and saves it, unless `path` is NULL. Harmless when called again. */
int ih_gnuplot_finish(ih_gnuplot *self, const char *path, ih_error *error);

#endif
