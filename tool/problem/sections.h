/* The steps of ih_problem_open, in the order it takes them. */
#ifndef IH_SECTIONS_H
#define IH_SECTIONS_H

#include "tool/problem/problem.h"

extern const ih_key_table ih_noise_keys, ih_sampler_keys;
extern const char ih_prior_help[];

int ih_read_sensors(ih_problem *self, ih_pool *pool, ih_error *error);
int ih_read_data(ih_problem *self, ih_purpose purpose, ih_pool *pool, ih_error *error);
int ih_read_noise(ih_problem *self, ih_error *error);
int ih_read_unknowns(ih_problem *self, ih_pool *pool, ih_error *error);
/* Adds the factors of one unknown's prior. A weight that is itself unknown is appended to the
 * unknowns; `auto` leaves its bounds as NaN, for ih_prepare_fit. */
int ih_read_prior(ih_problem *self, size_t unknown, ih_pool *pool, ih_error *error);
/* Reduces a linear model to its matrix, and scales the priors that need it. */
int ih_prepare_fit(ih_problem *self, ih_pool *pool, ih_error *error);
int ih_read_sampler(ih_problem *self, ih_pool *pool, ih_error *error);

/* The part of ih_read_data that reads files; `of` holds the keys of [data]. */
int ih_read_runs(ih_problem *problem, const ih_value *of, ih_purpose purpose, ih_pool *pool,
                 ih_error *error);
/* Whether a file starts with the header that ih_problem_write_readings gives. */
bool ih_has_own_header(const ih_problem *self, const char *path);
ih_interval ih_function_domain(const ih_problem *self, const ih_inputs *inputs);
int ih_check_places(const ih_problem *self, const ih_extent *extent, const double (*places)[3],
                    ih_error *error);
/* The sensor's index, or IH_NONE. */
size_t ih_find_sensor(const ih_problem *self, const char *name);
const char *ih_column_name(const ih_unknown *unknown, size_t node, ih_pool *pool);
/* Renames the unknowns that would share a column. */
int ih_tell_columns_apart(ih_problem *self, ih_pool *pool, ih_error *error);
/* Appends an unknown of `count` coordinates. */
void ih_add_unknown(ih_problem *self, ih_unknown unknown, ih_pool *pool);

#endif
