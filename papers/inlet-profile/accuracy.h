#ifndef INLET_ACCURACY_H
#define INLET_ACCURACY_H

#include "study/paper/trial.h"

#include <math.h>

/* Our criterion for "accurate": every mean within 10 % of the truth, the paper's tighter prior sd.
 */
static inline bool is_accurate(const ih_problem *problem, const ih_summary *nodes)
{
    bool accurate = true;
    for (size_t i = 0; i < problem->unknowns[0].count; i++)
        accurate &= fabs(nodes[i].mean / problem->nominal[i] - 1) < 0.1;
    return accurate;
}

#endif
