/* A fast stand-in for the papers' Metropolis chains on linear models, for the readings other than
 * the main one, and the test that a stand-in agrees with what it stands for. */
#ifndef IH_STAND_IN_H
#define IH_STAND_IN_H

#include "study/paper/trial.h"

/* The random walk of ih_metropolis, run in the axes that make a Gaussian posterior diagonal. */
extern const ih_sampler ih_diagonal_metropolis;

/* The case's own chain, or the stand-in where `fast` is set and it can take the case. */
ih_draws ih_trial_chain(ih_trial *self, bool fast);
/* The distance between two results' means over their replicates, in standard errors. */
double ih_study_distance(ih_study *study, const char *a, const char *b);
/* Records the largest such distance between each NAME of the space-separated list and
 * stand-in-NAME, and the check stand-in-agrees: that it is under four. */
void ih_study_check_stand_in(ih_study *study, const char *names);

#endif
