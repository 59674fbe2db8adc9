/* Each route of the collapsed sampler, and of the linear ones with unknown noise, on a case made to
 * take it; and the linear ones on as many unknowns as the studies have. */
#include "study/calibration/ranks.h"
#include "study/paper/study.h"

#include <math.h>
#include <string.h>

enum { REPLICATES = 300 };

static ih_route intended_route(const char *name)
{
    static const struct {
        const char *name;
        ih_route route;
    } routes[] = {{"linearised", {IH_LINEARISATION}},
                  {"kriged", {IH_KRIGING}},
                  {"few-rows", {IH_KRIGING}},
                  {"delayed-linear", {IH_LINEARISATION, true}},
                  {"delayed-kriged", {IH_KRIGING, true}},
                  {"mirror", {.modes = 2}}};
    for (size_t i = 0; i < IH_LENGTH(routes); i++)
        if (ih_same(routes[i].name, name))
            return routes[i].route;
    return (ih_route){0};
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    bool covering = true;
    double least_p = 1, declined = 0, fewest_on_route = REPLICATES;
    for (size_t i = 0; i < study->input_count; i++) {
        const ih_problem *problem = ih_study_case(study, i);
        const char *file = basename(study->inputs[i]),
                   *name = IH_NAME(study, "%.*s", (int)strcspn(file, "."), file);
        const calibration_set set =
            calibration_simulate(problem, REPLICATES, study->seed + i, &study->pool);
        const calibration found =
            calibrate(&set, (calibration_method){problem->sampler, .route = intended_route(name)});
        const double on_route = (double)found.on_route;
        ih_study_number(study, IH_NAME(study, "%s-on-route", name), on_route);
        ih_study_number(study, IH_NAME(study, "%s-unknowns", name), (double)problem->dimension);
        fewest_on_route = fmin(fewest_on_route, on_route);
        ih_study_number(study, IH_NAME(study, "%s-p", name), found.p);
        ih_study_number(study, IH_NAME(study, "%s-coverage", name), 100 * found.coverage);
        declined += (double)found.declined;
        least_p = fmin(least_p, found.p);
        covering &= fabs(found.coverage - 0.95) < 4 * sqrt(0.95 * 0.05 / REPLICATES);
    }
    ih_study_number(study, "declined", declined);
    ih_study_check(study, "taken", declined < 0.03 * REPLICATES);
    ih_study_check(study, "on-route", fewest_on_route >= 0.75 * REPLICATES);
    ih_study_check(study, "uniform", least_p > 1e-4);
    ih_study_check(study, "covering", covering);
    return ih_study_end(study);
}
