/* A gnuplot process that draws one PDF in the project's style. No shell is involved. */
#ifndef IH_GNUPLOT_H
#define IH_GNUPLOT_H

#include "common/error.h"

#include <stdio.h>
#include <sys/types.h>

typedef struct {
    FILE *script;
    pid_t process;
    const char *path;
} ih_gnuplot;

/* The texts of figures/NAME.gp, which the build compiles in. */
extern const char ih_style_script[], ih_fit_script[];

int ih_gnuplot_start(ih_gnuplot *self, const char *path, ih_error *error);
/* Writes `target = 'text'`, so that the text can only ever be a string. */
void ih_gnuplot_assign(const ih_gnuplot *self, const char *target, const char *text);
/* Waits for the PDF; on failure leaves no file. */
int ih_gnuplot_finish(ih_gnuplot *self, ih_error *error);

#endif
