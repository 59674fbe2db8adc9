#include "tool/command/calls.h"

#include "common/text.h"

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
