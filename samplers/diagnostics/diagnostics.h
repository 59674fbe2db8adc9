/* Summaries and convergence diagnostics of Vehtari et al. (2021), as in R's posterior package. */
#ifndef IH_DIAGNOSTICS_H
#define IH_DIAGNOSTICS_H

#include "samplers/diagnostics/draws.h"

/* What a run must reach to be trusted. */
#define IH_RHAT_LIMIT 1.01
#define IH_ESS_FLOOR 400.0

/* A diagnostic that does not exist (constant, too short or not finite draws) is NaN. */
typedef struct {
    double mean, sd, low, median, high; /* low and high bound the central 95 % */
    double mcse_mean, ess_bulk, ess_tail, rhat;
    size_t constant_chains;
} ih_summary;

/* Of `chains` chains laid end to end. */
ih_summary ih_summarise(size_t chains, size_t length, const double *values);
/* The five descriptive fields alone. */
ih_summary ih_describe(size_t count, const double *values);
bool ih_summary_converged(const ih_summary *self);
/* One summary for each column of the draws; the first is of the log density. */
ih_summary *ih_summarise_draws(const ih_draws *draws, size_t threads, ih_pool *pool);
/* The same, for as many draws as the earlier ones. A column that is as it was keeps its summary. */
ih_summary *ih_summarise_again(const ih_draws *draws, const ih_draws *earlier,
                               const ih_summary *known, size_t threads, ih_pool *pool);
/* The descriptive fields of each coordinate. */
ih_summary *ih_describe_draws(const ih_draws *draws, ih_pool *pool);

#endif
