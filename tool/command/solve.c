#include "tool/command/calls.h"

#include "tool/problem/log_options.h"

static int print_readings(const ih_arguments *arguments, ih_purpose purpose, ih_pool *pool,
                          ih_error *error)
{
    ih_problem problem;
    IH_TRY(ih_arguments_open(arguments, purpose, &problem, pool, error));
    double *readings = ih_doubles(pool, problem.readings);
    IH_TRY(ih_problem_solve(&problem, readings, error));
    if (purpose == IH_FOR_SIMULATING) {
        ih_problem_add_noise(&problem, problem.settings.seed, 0, readings);
        ih_restore_log_times(&problem, pool);
    }
    ih_problem_write_readings(&problem, readings, purpose == IH_FOR_SIMULATING, stdout);
    return IH_OK;
}

static int solve(const ih_arguments *arguments, ih_pool *pool, ih_error *error)
{
    return print_readings(arguments, IH_FOR_SOLVING, pool, error);
}

static int simulate(const ih_arguments *arguments, ih_pool *pool, ih_error *error)
{
    return print_readings(arguments, IH_FOR_SIMULATING, pool, error);
}

const ih_call ih_solve_call = {
    "solve",
    "CASE",
    "print the readings that the model predicts",
    "Prints CSV: the time or position, then a column for each sensor. The rows are those of the\n"
    "data file, or of 'at' under [data].\n",
    IH_TAKES_CASE,
    solve,
    "solving"};

const ih_call ih_simulate_call = {
    "simulate",
    "CASE",
    "the same, with the noise of [noise] added",
    "Prints CSV that 'invheat fit CASE --data FILE' reads. The same seed gives the same noise.\n",
    IH_TAKES_CASE,
    simulate,
    "simulating"};
