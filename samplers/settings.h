/* What the caller asks of any sampler. */
#ifndef IH_SETTINGS_H
#define IH_SETTINGS_H

#include "common/progress.h"
#include "samplers/diagnostics/draws.h"

#include <stdint.h>

#define IH_AUTOMATIC SIZE_MAX

typedef enum { IH_NORMAL_STEPS, IH_UNIFORM_STEPS } ih_proposal;

typedef struct {
    uint64_t seed;
    size_t threads;
    ih_meter *meter; /* or NULL */
    size_t chains;
    size_t draws;          /* kept in each chain */
    size_t warmup, thin;   /* in states, or IH_AUTOMATIC */
    size_t effort;         /* multiplies the automatic warm-up and thinning */
    const double *start;   /* NULL: each chain starts at its own draw from the prior */
    const ih_draws *pilot; /* adaptive only: rough draws, to take its starts and first shape from */
    ih_proposal proposal;  /* Metropolis-Hastings only, as are the next two */
    const double *steps;   /* the sd of each coordinate's step */
    double denoise;        /* the lambda that filters candidates; above 0, the chain is not valid */
    const char *checkpoints; /* tempering only, as is the next: a folder to resume from, or NULL */
    bool on_ranks;           /* every MPI rank makes this call, and they share the particles */
    bool full_model;         /* collapsed only: the model itself accepts or rejects every move */
    bool rough; /* collapsed only: the likelihood is a rough guide, so its surrogate may be too */
} ih_settings;

ih_settings ih_settings_default(void);
size_t ih_settings_warmup(const ih_settings *self, size_t automatic);
size_t ih_settings_thin(const ih_settings *self, size_t automatic);
/* Refuses more draws than can be kept. */
int ih_settings_check(const ih_settings *self, size_t dimension, ih_error *error);
/* How many threads to give `tasks` independent tasks. */
int ih_settings_threads(const ih_settings *self, size_t tasks);

/* Shows how far a loop over the chains has come, from within any of them. */
void ih_settings_report(const ih_settings *self, const char *task, size_t chain, double share);

#endif
