/* Problems whose evidence is known, for the appendix and for the tests. */
#ifndef IH_KNOWN_H
#define IH_KNOWN_H

#include "samplers/posterior/target.h"

typedef struct {
    const char *name;
    ih_target target;
    double log_evidence; /* by closed form or quadrature */
} known_problem;

/* Six standard normals, whose sum over sqrt(6) is measured as 4 +- 0.2 (Betz et al. 2016). */
known_problem known_sum(ih_pool *pool);
/* ln L = (2 + cos(x/2) cos(y/2))^5 on [0, 10 pi]^2: eighteen narrow modes. */
known_problem known_eggbox(ih_pool *pool);

#endif
