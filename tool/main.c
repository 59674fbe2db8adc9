#include "common/text.h"
#include "tool/command/calls.h"
#include "tool/version.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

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
        return call->run(&arguments, &pool, error);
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
