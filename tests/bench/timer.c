/* Times library calls for the benchmarks, without the cost of starting a process.
 *   timer solve CASE [SETTING...]    the median seconds of one solve */
#include "common/statistics.h"
#include "common/text.h"
#include "study/paper/study.h"

#include <omp.h>

static void open_case(ih_problem *problem, char **words, ih_purpose purpose, ih_pool *pool)
{
    ih_case *source = IH_NEW(pool, ih_case, 1);
    IH_MUST(ih_case_read(source, *words, pool, error));
    while (*++words)
        IH_MUST(ih_case_set(source, *words, pool, error));
    IH_MUST(ih_problem_open(problem, source, purpose, pool, error));
}

/* Repeats the work for half a second, and at least five times. */
static double median_seconds(void (*work)(const void *context), const void *context)
{
    IH_SCRATCH(scratch);
    double *times = NULL;
    size_t count = 0;
    for (const double end = omp_get_wtime() + 0.5; count < 5 || omp_get_wtime() < end; count++) {
        IH_GROW(&scratch, times, count);
        const double start = omp_get_wtime();
        work(context);
        times[count] = omp_get_wtime() - start;
    }
    return ih_quantile(count, times, 0.5);
}

static void solve(const void *context)
{
    IH_SCRATCH(scratch);
    const ih_problem *problem = context;
    IH_MUST(ih_problem_solve(problem, ih_doubles(&scratch, problem->readings), error));
}

int main(int argc, char **argv)
{
    IH_SCRATCH(pool);
    ih_problem problem;
    if (argc >= 3 && ih_same(argv[1], "solve")) {
        open_case(&problem, argv + 2, IH_FOR_SOLVING, &pool);
        printf("%g\n", median_seconds(solve, &problem));
        return IH_OK;
    }
    fputs("timer: see the top of tests/bench/timer.c\n", stderr);
    return IH_BAD_INPUT;
}
