/* Draws as Stan CSV files, one for each chain, and their summary table. */
#ifndef IH_STAN_CSV_H
#define IH_STAN_CSV_H

#include "tool/fit/fit.h"

typedef struct {
    const char **names;
    size_t count;
    ih_summary *summaries;
} ih_summary_table;

/* The chain's draws, or the warm-up rows that its sampler kept. */
void ih_stan_csv_write(const ih_fit *fit, size_t chain, bool warmup, FILE *file);
/* Leaves out saved warm-up rows, and the sampler's own columns (name__) other than lp__. */
int ih_stan_csv_summarise(ih_summary_table *table, size_t chains, const char *const *paths,
                          ih_pool *pool, ih_error *error);
/* The number under that column of summary.csv; NaN when there is no such column. */
double ih_summary_cell(const ih_summary *summary, const char *column);
void ih_summary_table_write(const ih_summary_table *self, FILE *file);

#endif
