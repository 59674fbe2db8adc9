#include "tool/command/calls.h"

#include "tool/fit/design.h"

static int run(const ih_arguments *arguments, ih_pool *pool, ih_error *error)
{
    ih_problem problem;
    ih_design design;
    IH_TRY(ih_arguments_open(arguments, IH_FOR_DESIGNING, &problem, pool, error));
    ih_meter meter = ih_meter_start();
    ih_meter_watch(&meter);
    ih_meter_show(&meter, "finding the sensitivities", -1);
    const int status = ih_design_make(&design, &problem, pool, error);
    ih_meter_clear(&meter);
    IH_TRY(status);
    (arguments->sensitivities ? ih_design_write_sensitivities : ih_design_print)(&design, stdout);
    return IH_OK;
}

const ih_call ih_design_call = {"design",
                                "CASE",
                                "before measuring: sensitivities and expected precision",
                                "Works at the values under [model] and [noise], and needs no "
                                "readings. Also says which unknowns\n"
                                "the data cannot tell apart.\n",
                                IH_TAKES_CASE | IH_TAKES_SENSITIVITIES,
                                run};
