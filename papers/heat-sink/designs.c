/* The search for the flux and the sensors: the linearised CoVs that each pair would give.
 * Inputs: cases 1A, 2A and 3A. */
#include "papers/heat-sink/least_squares.h"

#include <math.h>

static const int fluxes[] = {500, 250};
static const struct {
    int across, along;
} layouts[] = {{81, 81}, {41, 41}, {41, 21}, {21, 21}, {41, 11}};

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    for (size_t design = 0; design < IH_LENGTH(fluxes) * IH_LENGTH(layouts); design++) {
        const int flux = fluxes[design / IH_LENGTH(layouts)];
        const int across = layouts[design % IH_LENGTH(layouts)].across;
        const int along = layouts[design % IH_LENGTH(layouts)].along;
        for (size_t input = 0; input < study->input_count; input++) {
            const ih_problem *problem =
                ih_study_open(study, input,
                              "model.flux=%d;sensors.Y=0.02 0 to 0.02 0.02 count %d;"
                              "sensors.X=0 0.0005 to 0.04 0.0005 count %d",
                              flux, across, along);
            const best_fit fit = fit_least_squares(study, problem, ih_study_solve(study, problem));
            for (size_t i = 0; i < problem->dimension; i++)
                ih_study_number(study,
                                IH_NAME(study, "%d-%d-%d-%zua-%s", flux, across, along, input + 1,
                                        problem->names[i]),
                                100 * fit.sd[i] / fabs(fit.x[i]));
        }
    }
    return ih_study_end(study);
}
