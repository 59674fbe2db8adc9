/* The command line of one call. */
#ifndef IH_ARGUMENTS_H
#define IH_ARGUMENTS_H

#include "common/progress.h"
#include "tool/external/external.h"
#include "tool/log/log.h"
#include "tool/problem/problem.h"
#include "tool/results/gnuplot.h"

/* Which flags a call takes. */
enum {
    IH_TAKES_SET = 1,
    IH_TAKES_LOG = 2 | IH_TAKES_SET,
    IH_TAKES_CASE = 4 | IH_TAKES_SET,
    IH_TAKES_OUT = 8,
    IH_TAKES_LAMBDA = 16,
    IH_TAKES_SENSITIVITIES = 32
};

typedef struct {
    const char *call;
    bool help, no_plots, sensitivities;
    const char *seed, *out, *lambda;
    size_t threads; /* 0: as many as OpenMP offers */
    const char **data, **sets, **operands;
    size_t data_count, set_count, operand_count;
    ih_solver_options solver;
    const ih_plot_format *plots;
    ih_meter *meter; /* of a call with a task, or NULL */
} ih_arguments;

/* argv[0] is the call's name. */
int ih_arguments_parse(ih_arguments *self, int argc, char **argv, unsigned takes, ih_pool *pool,
                       ih_error *error);
int ih_arguments_expect_one(const ih_arguments *self, const char *what, ih_error *error);
/* Reads the log that the arguments name, by their --set data.KEY options, and prints its notes. */
int ih_arguments_read_log(const ih_arguments *self, bool one_column, ih_log *log, ih_pool *pool,
                          ih_error *error);
/* Opens the case that the arguments name, with their overrides. */
int ih_arguments_open(const ih_arguments *self, ih_purpose purpose, ih_problem *problem,
                      ih_pool *pool, ih_error *error);

#endif
