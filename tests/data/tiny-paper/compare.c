#include "study/paper/study.h"

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const ih_result *wins =
        ih_study_exceeds(study, "near-wins", "near/determined", "far/determined");
    ih_study_check(study, "near-always-wins", ih_result_mean(wins) == 1);
    return ih_study_end(study);
}
