/* The statements that span several cases. */
#include "study/paper/study.h"

static const char *in_every_case(ih_study *study, const char *statement)
{
    return IH_NAME(study, "sine-17/%s sine-161/%s triangle-17/%s triangle-161/%s", statement,
                   statement, statement, statement);
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    ih_study_exceeds(study, "sine-wider", "sine-161/sd-at-0.5", "sine-17/sd-at-0.5");
    ih_study_exceeds(study, "triangle-wider", "triangle-161/sd-at-0.3", "triangle-17/sd-at-0.3");
    ih_study_exceeds(study, "triangle-later", "triangle-161/arrival", "triangle-17/arrival");
    ih_study_all(study, "shaped", in_every_case(study, "shaped"));
    const bool whole = ih_study_choice_among(study, "wall", "seen whole") == 1;
    ih_study_all(study, "recovered",
                 in_every_case(study, whole ? "whole-recovered" : "seen-recovered"));
    return ih_study_end(study);
}
