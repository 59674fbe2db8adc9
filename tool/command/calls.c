#include "tool/command/calls.h"

#include "common/text.h"

#include <sys/stat.h>
#include <unistd.h>

const ih_call *const ih_calls[] = {
    &ih_new_call, &ih_read_call,     &ih_solve_call,   &ih_simulate_call, &ih_design_call,
    &ih_fit_call, &ih_diagnose_call, &ih_denoise_call, &ih_help_call,     NULL,
};

const ih_call *ih_call_named(const char *name)
{
    const ih_call *const *call = ih_calls;
    while (*call && !ih_same((*call)->name, name))
        call++;
    return *call;
}

/* Output to a terminal, or through a pipe to a pager, is not to be written over. */
static bool shares_screen(void)
{
    struct stat output;
    return isatty(STDERR_FILENO) && (isatty(STDOUT_FILENO) || fstat(STDOUT_FILENO, &output) != 0 ||
                                     S_ISFIFO(output.st_mode));
}

int ih_call_run(const ih_call *self, ih_arguments arguments, ih_pool *pool, ih_error *error)
{
    if (!self->task || shares_screen())
        return self->run(&arguments, pool, error);
    ih_meter meter = ih_meter_start();
    ih_meter_watch(&meter);
    ih_meter_show(&meter, self->task, -1);
    arguments.meter = &meter;
    const int status = self->run(&arguments, pool, error);
    ih_meter_clear(&meter);
    return status;
}
