/* A host with settings of its own, which the library must neither heed nor change.
 * particular CASE fits the case into case/, and a model of its own into own/. */
#include <invheat.h>

#include <cblas.h>
#include <ini.h>
#include <locale.h>
#include <omp.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REQUIRE(condition) require(condition, #condition)

static void require(bool holds, const char *what)
{
    if (holds)
        return;
    fprintf(stderr, "not so: %s\n", what);
    _Exit(1);
}

static const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGXFSZ};
static char half[8];
static atomic_int calls_on_workers;

static void handle(int number)
{
    (void)number;
}

static void require_locale(void)
{
    char text[8];
    snprintf(text, sizeof text, "%.1f", 0.5);
    REQUIRE(strcmp(text, half) == 0);
}

static void require_settings(void)
{
    require_locale();
    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++) {
        struct sigaction action;
        sigaction(signals[i], NULL, &action);
        REQUIRE(action.sa_handler == handle && !(action.sa_flags & SA_RESTART));
    }
    REQUIRE(ini_allow_multiline && ini_allow_no_value && !ini_allow_inline_comments);
    REQUIRE(!ini_use_stack && !ini_stop_on_first_error && ini_max_line == 10);
    REQUIRE(*ini_start_comment_prefixes == 'k' && strcmp(ini_inline_comment_prefixes, ";") == 0);
    REQUIRE(openblas_get_parallel() == OPENBLAS_SEQUENTIAL || openblas_get_num_threads() == 2);
    REQUIRE(omp_get_max_threads() == 2);
}

static int line(void *context, const double *unknowns, double *readings)
{
    (void)context;
    require_locale();
    calls_on_workers += omp_get_thread_num() > 0;
    for (int row = 0; row < 3; row++)
        readings[row] = 1e6 * unknowns[0] * row;
    return 0;
}

static void finish(invheat *fit, const char *folder)
{
    require_settings();
    require(invheat_run(fit) == INVHEAT_OK, invheat_message(fit));
    require_settings();
    require(invheat_write(fit, folder) == INVHEAT_OK, invheat_message(fit));
    invheat_free(fit);
    require_settings();
}

int main(int argc, char **argv)
{
    REQUIRE(argc == 2 && setlocale(LC_ALL, ""));
    REQUIRE(ini_allow_multiline && ini_max_line == 200);
    printf("%d BLAS threads, %.1f\n", openblas_get_num_threads(), 0.5);
    snprintf(half, sizeof half, "%.1f", 0.5);
    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++)
        sigaction(signals[i], &(struct sigaction){.sa_handler = handle}, NULL);
    ini_allow_no_value = true;
    ini_allow_inline_comments = ini_use_stack = false;
    ini_max_line = 10;
    ini_start_comment_prefixes = "k";
    openblas_set_num_threads(2);
    omp_set_num_threads(2);

    invheat *fit = invheat_new(line, NULL, 3, 1, (double[]){0.1, 1.4, 3.1});
    invheat_unknown(fit, "slope", 1, 1.5e-6, "uniform 0.5e-6 2.5e-6");
    invheat_set(fit, "noise.sigma=0.3");
    finish(fit, "own");
    REQUIRE(calls_on_workers > 0 || openblas_get_parallel() == OPENBLAS_SEQUENTIAL);
    finish(invheat_open(argv[1]), "case");
    return 0;
}
