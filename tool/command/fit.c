#include "tool/command/calls.h"

#include "samplers/methods/checkpoint.h"
#include "tool/results/folder.h"

#include <string.h>

static const char *default_folder(const char *case_path, ih_pool *pool)
{
    const char *slash = strrchr(case_path, '/'), *name = slash ? slash + 1 : case_path;
    const char *dot = strrchr(name, '.');
    return ih_format(pool, "%.*s-fit", (int)(dot ? (size_t)(dot - name) : strlen(name)), name);
}

static int fit_case(const ih_arguments *arguments, ih_gnuplot *gnuplot, ih_pool *pool,
                    ih_error *error)
{
    ih_problem problem;
    ih_fit fit;
    IH_TRY(ih_arguments_open(arguments, IH_FOR_FITTING, &problem, pool, error));
    const char *folder =
        arguments->out ? arguments->out : default_folder(problem.source->path, pool);
    IH_TRY(ih_results_check(folder, &problem, error));
    const char *checkpoints = ih_format(pool, "%s/.checkpoints", folder);
    problem.settings.checkpoints = checkpoints;
    problem.settings.on_ranks = true;
    ih_meter meter = ih_meter_start();
    const int status = ih_fit_run(&fit, &problem, ih_rank_leads() ? &meter : NULL, pool, error);
    ih_meter_clear(&meter);
    if (status != IH_OK || !ih_rank_leads())
        return status;
    if (fit.draws.resumed > 0)
        fprintf(stderr, "invheat: note: resumed an interrupted run, with %zu stages done\n",
                fit.draws.resumed);
    IH_TRY(ih_results_write(folder, &fit, gnuplot, pool, error));
    ih_checkpoints_remove(checkpoints);
    ih_fit_print(&fit, stdout);
    printf("\nResults are in %s\n", folder);
    fflush(stdout);
    for (size_t i = 0; i < fit.warning_count; i++)
        fprintf(stderr, "invheat: warning: %s\n", fit.warnings[i]);
    if (!fit.distrust)
        return IH_OK;
    ih_error_set(error, "do not trust these results", "%s", fit.distrust);
    return IH_UNTRUSTED;
}

static int run(const ih_arguments *arguments, ih_pool *pool, ih_error *error)
{
    ih_ranks_join();
    if (arguments->no_plots || !ih_rank_leads())
        return fit_case(arguments, NULL, pool, error);
    ih_gnuplot gnuplot;
    ih_error unused;
    ih_gnuplot_start(&gnuplot);
    const int status = fit_case(arguments, &gnuplot, pool, error);
    ih_gnuplot_finish(&gnuplot, NULL, &unused);
    return status;
}

const ih_call ih_fit_call = {
    "fit",
    "CASE",
    "estimate the unknowns from readings",
    "Writes summary.csv, draws-N.csv (Stan CSV, one for each chain), unknowns.csv, predicted.csv,\n"
    "fitted-readings.csv, record.ini and plots.pdf. Exits with 3 when the chains did not "
    "converge.\n",
    IH_TAKES_CASE | IH_TAKES_OUT,
    run};
