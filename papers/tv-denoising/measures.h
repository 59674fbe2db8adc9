/* What Table 1 and the text say of an estimate, measured on every noise draw. */
#ifndef TV_MEASURES_H
#define TV_MEASURES_H

#include "study/paper/trial.h"

/* Records, after the prefix:
 *   rms-q, coverage, heated-coverage, width, acceptance
 *   flux-at-edges, flux-elsewhere, edge-coverage   near the step's edges, and away from them
 *   converged          the statement that the two chains shown stay near the truth
 *   cold, hot          the estimates at the two nodes whose chains are shown
 *   mostly-below       the statement that the estimate lies under the true flux
 * and, for the fitted temperatures less the `exact` or the `measured` ones, that word and:
 *   -rms, -at-edges, -elsewhere   their rms: in all, near the step's edges, and away from them
 *   -one-signed                   the statement that four fifths of them have one sign
 *   -uncorrelated                 the statement that neighbouring sensors' are not alike
 * Our own draw's residuals go to the table `residuals`. */
void measure_case(ih_study *study, const ih_problem *problem, const char *prefix,
                  size_t replicates);
/* The same results on the same noise draws, by lockstep.h wherever that can run the case. The
 * acceptance rate is then shared by the chains that ran together. */
void measure_case_quickly(ih_study *study, const ih_problem *problem, const char *prefix);

#endif
