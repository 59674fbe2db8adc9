/* One case on fresh noise draws: by the library's sampler under the main reading, and by the faster
 * stand-in under the others. search.c checks that the two agree. */
#include "papers/tv-denoising/measures.h"

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const ih_problem *problem = ih_study_case(study, 0);
    ih_study_number(study, "readings", (double)problem->readings);
    if (ih_study_is_main(study))
        measure_case(study, problem, "", IH_REPLICATES);
    else
        measure_case_quickly(study, problem, "");
    return ih_study_end(study);
}
