/* The steps of ih_problem_open, in the order it takes them. */
#ifndef IH_SECTIONS_H
#define IH_SECTIONS_H

#include "common/text.h"
#include "tool/problem/problem.h"

extern const ih_key_table ih_noise_keys, ih_sampler_keys;
extern const char ih_prior_help[];

int ih_read_sensors(ih_problem *self, ih_pool *pool, ih_error *error);
int ih_read_data(ih_problem *self, ih_purpose purpose, ih_pool *pool, ih_error *error);
int ih_read_noise(ih_problem *self, ih_pool *pool, ih_error *error);
int ih_read_unknowns(ih_problem *self, ih_pool *pool, ih_error *error);
/* Adds the factors of one unknown's prior. A weight that is itself unknown is appended to the
 * unknowns; `auto` leaves its bounds as NaN, for ih_prepare_fit. */
int ih_read_prior(ih_problem *self, size_t unknown, ih_pool *pool, ih_error *error);
/* Reduces a linear model to its matrix, and scales the priors that need it. */
int ih_prepare_fit(ih_problem *self, ih_pool *pool, ih_error *error);
/* The first of those alone; it does nothing to a model that is not linear. */
int ih_reduce_to_matrix(ih_problem *self, ih_pool *pool, ih_error *error);
int ih_read_sampler(ih_problem *self, ih_pool *pool, ih_error *error);

/* The part of ih_read_data that reads files; `of` holds the keys of [data]. */
int ih_read_runs(ih_problem *problem, const ih_value *of, ih_purpose purpose, ih_pool *pool,
                 ih_error *error);
/* Lists the columns that the model's keys name, before any file is read. */
void ih_find_drives(ih_problem *self, ih_pool *pool);
/* The drive's index, or IH_NONE. */
size_t ih_find_drive(const ih_problem *self, const char *name);
/* Makes one drive's function from its column in a run's rows. Copies what it keeps. */
int ih_take_drive(ih_problem *self, ih_run *run, size_t drive, const double *axis,
                  const double *column, ih_pool *pool, ih_error *error);
/* Without a log, takes every drive from [simulated]. */
int ih_take_stand_ins(ih_problem *self, ih_pool *pool, ih_error *error);
/* Fills each run's `start`, if the case needs it. */
int ih_take_starts(ih_problem *self, ih_pool *pool, ih_error *error);
/* Gives the inputs the functions of that run's columns. */
void ih_apply_drives(const ih_problem *self, size_t run, ih_inputs *inputs);
bool ih_names_column(const ih_key *key, const char *text);
/* Whether the text is one of the words that may stand in place of the key's function. */
bool ih_is_choice(const ih_key *key, const char *text);
void ih_problem_note(ih_problem *self, const char *text, ih_pool *pool);

/* Whether a key is STEM, flux_STEM or STEM.SENSOR. */
bool ih_is_sensor_key(const char *key, const char *stem);
/* The section's entry for a sensor, or NULL: STEM.SENSOR, else flux_STEM for a flux sensor, else
 * STEM, which leaves flux sensors out when there are both kinds. */
const ih_entry *ih_sensor_entry(const ih_problem *self, const char *section, const char *stem,
                                size_t sensor);
/* Refuses such an entry if it names a sensor, or a kind of sensor, that the case lacks. */
int ih_check_sensor_entry(const ih_problem *self, const ih_entry *entry, ih_error *error);
/* The entry KEY.name of [unknowns], or NULL. */
const ih_entry *ih_unknown_option(const ih_problem *self, const ih_entry *entry, const char *name);
/* Whether a key of [unknowns] is for ih_add_noise_unknown. */
bool ih_is_noise_key(const char *key);
int ih_add_noise_unknown(ih_problem *self, const ih_entry *entry, ih_pool *pool, ih_error *error);
int ih_require_noise(const ih_problem *self, ih_purpose purpose, ih_error *error);
/* Sets each unknown's `linear`. */
void ih_mark_linear(ih_problem *self);

/* Whether a file starts with the header that ih_problem_write_readings gives. */
bool ih_has_own_header(const ih_problem *self, const char *path);
/* Of a function of time, or of whatever the model's extent says. */
ih_interval ih_function_domain(const ih_problem *self, const ih_inputs *inputs);
/* Where a function's argument lies, if the last row is at `last`. */
ih_interval ih_key_domain(const ih_problem *self, const ih_inputs *inputs, const ih_key *key,
                          double last);
/* Refuses a number that the key's sign does not allow. */
int ih_check_signs(const ih_key *key, const ih_value *value, size_t count, const double *numbers,
                   ih_error *error);
/* Gives each of the model's functions its profile. */
int ih_parse_functions(const ih_problem *self, ih_inputs *inputs, ih_pool *pool, ih_error *error);
/* Decides how many nodes an unknown function has, and where. */
int ih_place_nodes(ih_problem *self, ih_unknown *unknown, ih_pool *pool, ih_error *error);
/* Appends an unknown once, or once for each run. */
int ih_add_for_runs(ih_problem *self, ih_unknown unknown, ih_pool *pool, ih_error *error);
/* Whether its runs are drawn about a common value, which then takes the prior. */
bool ih_varies(const ih_problem *self, const ih_unknown *unknown);
/* Appends the common value and the scatter of each such unknown, with their priors. */
int ih_tie_runs(ih_problem *self, ih_pool *pool, ih_error *error);
/* A copy to which unknowns and marginals can be added, and whose noise can be changed. */
ih_problem *ih_problem_copy(const ih_problem *self, ih_pool *pool);
/* For prior.allows; the context is the problem. */
bool ih_makes_sense(const void *context, const double *x);
/* A copy that can be changed without changing the original. */
void ih_copy_inputs(const ih_problem *self, const ih_inputs *original, ih_inputs *copy,
                    ih_pool *pool);
/* Makes such a copy of one that was assigned. */
void ih_own_further_inputs(const ih_problem *self, ih_inputs *inputs, ih_pool *pool);
/* A run's inputs and layout at x, checked; without x, those under [model]. The rows are as
 * stated, so a solve needs ih_shift_times too. */
int ih_set_up(const ih_problem *self, const double *x, size_t run, ih_inputs *inputs,
              ih_layout *layout, ih_pool *pool, ih_error *error);
/* Moves the layout's rows by as much as time_zero differs from its stated value. */
void ih_shift_times(const ih_problem *self, ih_layout *layout, ih_pool *pool);
int ih_solve_finite(const ih_problem *self, size_t count, const ih_solve_task *tasks,
                    ih_error *error);
int ih_check_places(const ih_problem *self, const ih_extent *extent, const double (*places)[3],
                    ih_error *error);
static inline bool ih_frees_key(const ih_unknown *unknown)
{
    return unknown->role == IH_MODEL_NUMBER || unknown->role == IH_MODEL_FUNCTION ||
           unknown->role == IH_MODEL_SIDE;
}
static inline bool ih_applies(const ih_unknown *unknown, ih_role role, size_t run)
{
    return unknown->role == role && (unknown->run == IH_NONE || unknown->run == run);
}
/* Where a place goes when the body changes size: with its face, if it is on one. */
double ih_carried(double place, ih_interval usual, ih_interval now);
/* Whether its form takes no coordinates. */
bool ih_is_placeless(const ih_problem *self, size_t sensor);
/* 1 if a line under [sensors] starts with a word for what is read, and else 0. */
size_t ih_words_before_place(const ih_model *model, ih_words words);
/* The sensor's index, or IH_NONE. */
size_t ih_find_sensor(const ih_problem *self, const char *name);
const char *ih_column_name(const ih_unknown *unknown, size_t node, ih_pool *pool);
/* Renames the unknowns that would share a column. */
int ih_tell_columns_apart(ih_problem *self, ih_pool *pool, ih_error *error);
/* Appends an unknown of `count` coordinates. */
void ih_add_unknown(ih_problem *self, ih_unknown unknown, ih_pool *pool);

#endif
