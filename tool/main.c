#include "common/address_space.h"
#include "common/text.h"
#include "tool/command/calls.h"
#include "tool/version.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/auxv.h>
#include <unistd.h>

/* As it loads, OpenBLAS starts a worker for each core, and one that finds no room for its buffer
 * hangs the program; malloc, too, reserves 64 MiB for each thread. Only the environment prevents
 * these, so under a limit on memory the command starts itself again, before any library wakes. */
static void restart_frugally(int argc, char **argv, char **environment)
{
    (void)argc;
    static char serial[] = "OPENBLAS_NUM_THREADS=1", one_arena[] = "MALLOC_ARENA_MAX=1";
    if (!ih_address_space_is_limited() || (*environment && ih_same(*environment, serial)))
        return;
    IH_SCRATCH(scratch);
    size_t count = 0;
    while (environment[count])
        count++;
    char **frugal = IH_NEW(&scratch, char *, count + 3);
    frugal[0] = serial;
    frugal[1] = one_arena;
    memcpy(frugal + 2, environment, count * sizeof *frugal);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel gives the path as a number
    execve((const char *)getauxval(AT_EXECFN), argv, frugal);
}

static void (*const first_of_all)(int, char **, char **)
    __attribute__((section(".preinit_array"), used)) = restart_frugally;

static int dispatch(int argc, char **argv, ih_error *error)
{
    IH_SCRATCH(pool);
    if (argc < 2) {
        ih_help_overview(stderr);
        return ih_refuse(error, NULL, "no call given");
    }
    if (ih_same(argv[1], "--version")) {
        puts("invheat " IH_VERSION);
        return IH_OK;
    }
    const bool wants_help = ih_same(argv[1], "--help") || ih_same(argv[1], "-h");
    const ih_call *call = wants_help ? &ih_help_call : ih_call_named(argv[1]);
    if (!call)
        return ih_refuse(error, NULL, "no call named '%s'; see 'invheat --help'", argv[1]);
    ih_arguments arguments;
    IH_TRY(ih_arguments_parse(&arguments, argc - 1, argv + 1, call->takes, &pool, error));
    if (!arguments.help)
        return ih_call_run(call, arguments, &pool, error);
    ih_help_for_call(call, stdout);
    return IH_OK;
}

int main(int argc, char **argv)
{
    /* A file-size limit then shows as a write error, which is cleaned up after. */
    signal(SIGXFSZ, SIG_IGN);
    ih_error error;
    int status = dispatch(argc, argv, &error);
    if (fflush(stdout) != 0 || ferror(stdout))
        status = ih_fail(&error, "cannot write the output: %s", strerror(errno));
    if (status != IH_OK)
        fprintf(stderr, "invheat: %s\n", error.message);
    return status;
}
