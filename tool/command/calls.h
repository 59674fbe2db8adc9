/* One descriptor for each call of the command. */
#ifndef IH_CALLS_H
#define IH_CALLS_H

#include "tool/command/arguments.h"

typedef struct {
    const char *name, *operands, *summary, *details;
    unsigned takes;
    int (*run)(const ih_arguments *arguments, ih_pool *pool, ih_error *error);
    /* What a long run is said to be doing; NULL if it is quick, or says so itself. */
    const char *task;
} ih_call;

extern const ih_call ih_solve_call, ih_simulate_call, ih_fit_call, ih_diagnose_call,
    ih_denoise_call, ih_design_call, ih_read_call, ih_new_call, ih_help_call;
/* All of them, ending in NULL. */
extern const ih_call *const ih_calls[];

/* The name and text of each model's and experiment's starter in data/examples, which the build
 * compiles in; ends in NULLs. */
extern const char *const ih_starters[][2];

const ih_call *ih_call_named(const char *name);
int ih_call_run(const ih_call *self, ih_arguments arguments, ih_pool *pool, ih_error *error);
void ih_help_models(FILE *file);
void ih_help_overview(FILE *file);
void ih_help_for_call(const ih_call *call, FILE *file);

#endif
