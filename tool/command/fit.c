#include "tool/command/calls.h"

#include "samplers/methods/checkpoint.h"
#include "tool/results/folder.h"

#include <errno.h>
#include <string.h>

static const char *default_folder(const char *case_path, ih_pool *pool)
{
    const char *slash = strrchr(case_path, '/'), *name = slash ? slash + 1 : case_path;
    const char *dot = strrchr(name, '.');
    return ih_format(pool, "%.*s-fit", (int)(dot ? (size_t)(dot - name) : strlen(name)), name);
}

static volatile sig_atomic_t interrupted;
static const ih_gnuplot *volatile drawing;

static void note_interruption(int number)
{
    const int earlier = errno;
    interrupted = number;
    if (drawing)
        ih_gnuplot_abandon(drawing);
    errno = earlier;
}

/* Without SA_RESTART, so that a wait for the folder ends too. */
static void handle_interruptions(void (*handler)(int))
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < IH_LENGTH(numbers); i++) {
        struct sigaction present;
        if (sigaction(numbers[i], NULL, &present) == 0 && present.sa_handler != SIG_IGN)
            sigaction(numbers[i], &(struct sigaction){.sa_handler = handler}, NULL);
    }
}

/* An interruption takes effect once the folder is whole, or as it was. */
static int write_results(const char *folder, ih_fit *fit, ih_gnuplot *gnuplot, ih_pool *pool,
                         ih_error *error)
{
    drawing = gnuplot;
    handle_interruptions(note_interruption);
    const int status = ih_results_write_unless(&interrupted, folder, fit, gnuplot, pool, error);
    handle_interruptions(SIG_DFL);
    drawing = NULL;
    if (interrupted)
        raise(interrupted);
    return status;
}

static int fit_and_write(const ih_arguments *arguments, const char **folder, ih_fit *fit,
                         ih_meter *meter, ih_gnuplot *gnuplot, ih_pool *pool, ih_error *error)
{
    ih_problem *problem = IH_NEW(pool, ih_problem, 1);
    ih_meter_show(meter, "reading the case and its logs", -1);
    IH_TRY(ih_arguments_open(arguments, IH_FOR_FITTING, problem, pool, error));
    *folder = arguments->out ? arguments->out : default_folder(problem->source->path, pool);
    if (ih_rank_leads())
        IH_TRY(ih_results_check(*folder, problem, error));
    const char *checkpoints = ih_format(pool, "%s/.checkpoints", *folder);
    problem->settings.checkpoints = checkpoints;
    problem->settings.on_ranks = true;
    IH_TRY(ih_fit_run_for(fit, problem, meter, pool, error));
    if (!ih_rank_leads())
        return IH_OK;
    if (fit->draws.resumed > 0)
        fprintf(stderr, "invheat: note: resumed an interrupted run, with %zu stages done\n",
                fit->draws.resumed);
    ih_fit_explain(fit, pool);
    IH_TRY(write_results(*folder, fit, gnuplot, pool, error));
    ih_checkpoints_remove(checkpoints);
    return IH_OK;
}

static int fit_case(const ih_arguments *arguments, ih_gnuplot *gnuplot, ih_pool *pool,
                    ih_error *error)
{
    ih_fit fit;
    const char *folder = NULL;
    ih_meter meter = ih_meter_start();
    if (ih_rank_leads())
        ih_meter_watch(&meter);
    const int status = fit_and_write(arguments, &folder, &fit, ih_rank_leads() ? &meter : NULL,
                                     gnuplot, pool, error);
    ih_meter_clear(&meter);
    if (status != IH_OK || !ih_rank_leads())
        return status;
    ih_fit_print(&fit, stdout);
    printf("\nResults are in %s\n", folder);
    fflush(stdout);
    for (size_t i = 0; i < fit.warning_count; i++)
        fprintf(stderr, "invheat: warning: %s\n", fit.warnings[i]);
    if (ih_fit_verdict(&fit, error) == IH_OK)
        return IH_OK;
    ih_error_set(error, "do not trust these results", "%s", error->message);
    return IH_UNTRUSTED;
}

static int run(const ih_arguments *arguments, ih_pool *pool, ih_error *error)
{
    ih_ranks_join();
    if (arguments->no_plots || !ih_rank_leads())
        return fit_case(arguments, NULL, pool, error);
    ih_gnuplot gnuplot;
    ih_error unused;
    ih_gnuplot_start(&gnuplot, arguments->plots);
    const int status = fit_case(arguments, &gnuplot, pool, error);
    ih_gnuplot_finish(&gnuplot, NULL, &unused);
    return status;
}

const ih_call ih_fit_call = {
    "fit",
    "CASE",
    "estimate the unknowns from readings",
    "Writes summary.csv, draws-N.csv (Stan CSV, one for each chain), unknowns.csv, predicted.csv,\n"
    "fitted-readings.csv, record.ini and plots.pdf; and derived.csv, histories.csv, budget.csv,\n"
    "checks.csv, modes.csv and outliers.csv where the fit has them. Exits with 3 when the chains\n"
    "did not converge, or the model does not describe the data.\n"
    "Replaces only what an earlier fit wrote, and otherwise refuses before sampling.\n",
    IH_TAKES_CASE | IH_TAKES_OUT,
    run};
