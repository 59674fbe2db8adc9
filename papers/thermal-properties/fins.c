/* Section 7.3 suggests that the grooves act as fins. This is what their extra area does to the
 * two-step estimate of k. Input: the steel case. */
#include "papers/thermal-properties/sample.h"

#include <math.h>

/* Assumed, in W/(m2 K): about that of still air at full pressure, with radiation. */
static const double loss = 10;
/* Section 5.3, in micrometres. */
static const double depth = 40, pitch = 500;

/* The block loses heat through every face; the model that is fitted is insulated. */
static double fitted_k(const run *exact, const model_table *table, double h)
{
    IH_SCRATCH(scratch);
    run cooled = *exact;
    cooled.block.h = h;
    cooled.rises = run_model(&cooled, (properties){exact->block.alpha, exact->block.k}, &scratch);
    const misfit fit = misfit_of(&cooled, table, &scratch);
    return best_fit(&fit).k;
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const run exact = exact_run(ih_study_case(study, 0), &study->pool);
    const model_table *table = model_tabulate(&exact, method_of(study).lag, &study->pool);
    const double gain = 2 * depth / pitch;
    const double change =
        100 * (fitted_k(&exact, table, loss * (1 + gain)) / fitted_k(&exact, table, loss) - 1);
    ih_study_number(study, "loss", loss);
    ih_study_number(study, "area", 100 * gain);
    ih_study_number(study, "k", change);
    ih_study_check(study, "cannot", fabs(change) < 1);
    return ih_study_end(study);
}
