/* Setting a fit up, running it, and reading its results. */
#include "tool/library/handle.h"

#include "common/c_locale.h"
#include "common/text.h"
#include "tool/library/host.h"
#include "tool/results/folder.h"
#include "tool/results/stan_csv.h"
#include "tool/version.h"

#include <math.h>
#include <string.h>

invheat *ih_handle_new(void)
{
    ih_pool pool = {0};
    invheat *self = IH_NEW(&pool, invheat, 1);
    self->pool = pool;
    return self;
}

int ih_handle_keep(invheat *self, int status)
{
    self->fault = self->fault ? self->fault : status;
    return self->fault;
}

invheat *invheat_open(const char *path)
{
    IH_IN_C_LOCALE;
    invheat *self = ih_handle_new();
    self->fault = path ? ih_case_read(&self->source, ih_format(&self->pool, "%s", path),
                                      &self->pool, &self->error)
                       : ih_refuse(&self->error, "invheat_open", "needs a case file");
    return self;
}

void invheat_free(invheat *self)
{
    if (!self)
        return;
    ih_pool pool = self->pool;
    ih_pool_free(&self->run_pool);
    ih_pool_free(&pool);
}

/* The rest of an own model's case is made from the calls that describe the model. */
static bool suits_own_model(const char *setting)
{
    static const char *const open[] = {"noise.", "unknowns.", "sampler.", "instruments.",
                                       "data.window"};
    for (size_t i = 0; i < IH_LENGTH(open); i++)
        if (strncmp(setting, open[i], strlen(open[i])) == 0)
            return !strstr(setting, ".nodes");
    return false;
}

int invheat_set(invheat *self, const char *setting)
{
    IH_TRY(self->fault);
    if (self->own.function && !suits_own_model(setting))
        return ih_handle_keep(
            self,
            ih_refuse(&self->error, setting,
                      "only noise, priors, instruments, the window and the sampler can be set"));
    return ih_handle_keep(self, ih_case_set(&self->source, setting, &self->pool, &self->error));
}

int invheat_data(invheat *self, const char *path)
{
    IH_TRY(self->fault);
    if (self->own.function || (path && !*path))
        return ih_handle_keep(self, ih_refuse(&self->error, "invheat_data",
                                              "needs a case from invheat_open, and a file"));
    if (!path) {
        self->data = NULL;
        self->data_count = 0;
        return IH_OK;
    }
    IH_GROW(&self->pool, self->data, self->data_count);
    self->data[self->data_count++] = ih_format(&self->pool, "%s", path);
    return IH_OK;
}

int invheat_solver(invheat *self, const char *program, const char *folder, double timeout)
{
    IH_TRY(self->fault);
    if (self->own.function || !program || !(timeout >= 0))
        return ih_handle_keep(
            self, ih_refuse(&self->error, "invheat_solver",
                            "needs a case from invheat_open, a program, and no negative time"));
    self->solver = (ih_solver_options){ih_format(&self->pool, "%s", program),
                                       folder ? ih_format(&self->pool, "%s", folder) : NULL,
                                       timeout, .stop = &self->stopped};
    return IH_OK;
}

void invheat_stop(invheat *self)
{
    self->stopped = true;
}

void invheat_threads(invheat *self, size_t threads)
{
    self->threads = threads;
}

static int open_problem(invheat *self, const ih_host *host)
{
    ih_pool *pool = &self->run_pool;
    self->run_source = ih_case_copy(&self->source, pool);
    if (self->own.function)
        return ih_handle_open_own(self, host->locale);
    IH_TRY(
        ih_case_replace_files(&self->run_source, self->data_count, self->data, pool, &self->error));
    self->solver.threads = ih_host_threads(host, self->threads);
    return ih_problem_open_for(&self->problem, &self->run_source, IH_FOR_FITTING, &self->solver,
                               pool, &self->error);
}

static int run(invheat *self)
{
    IH_VISIT(host);
    self->fitted = false;
    ih_pool_free(&self->run_pool);
    IH_TRY(open_problem(self, &host));
    self->problem.settings.threads = ih_host_threads(&host, self->threads);
    self->problem.stop = &self->stopped;
    IH_TRY(ih_fit_run_for(&self->fit, &self->problem, NULL, &self->run_pool, &self->error));
    ih_fit_explain(&self->fit, &self->run_pool);
    self->fitted = true;
    return ih_fit_verdict(&self->fit, &self->error);
}

int invheat_run(invheat *self)
{
    IH_TRY(self->fault);
    const int status = run(self);
    if (!atomic_exchange(&self->stopped, false))
        return status;
    self->fitted = false;
    return ih_fail(&self->error, "the fit was stopped");
}

size_t invheat_chains(const invheat *self)
{
    return self->fitted ? self->fit.draws.chains : 0;
}

const char *invheat_variable(const invheat *self, size_t index)
{
    return self->fitted && index < self->fit.problem->dimension ? self->fit.problem->names[index]
                                                                : NULL;
}

/* Its column in the draws, or IH_NONE. */
static size_t find(const invheat *self, const char *variable)
{
    for (size_t i = 0; self->fitted && i <= self->fit.problem->dimension; i++)
        if (ih_same(variable, i ? self->fit.problem->names[i - 1] : "lp__"))
            return i;
    return IH_NONE;
}

double invheat_summary(const invheat *self, const char *variable, const char *column)
{
    const ih_derived_estimate *derived = ih_handle_derived(self, variable);
    if (derived)
        return ih_summary_cell(&derived->summary, column);
    const size_t index = find(self, variable);
    return index == IH_NONE ? NAN : ih_summary_cell(&self->fit.summaries[index], column);
}

const double *invheat_draws(invheat *self, const char *variable, size_t *count)
{
    const size_t index = find(self, variable);
    const ih_derived_estimate *derived = ih_handle_derived(self, variable);
    *count = index == IH_NONE && !derived ? 0 : ih_draws_count(&self->fit.draws);
    if (derived)
        return derived->draws;
    return index == IH_NONE ? NULL : ih_draws_column(&self->fit.draws, index, &self->run_pool);
}

double invheat_log_evidence(const invheat *self, double *error)
{
    const bool known = self->fitted && self->fit.draws.stages > 0;
    if (error)
        *error = known ? self->fit.draws.evidence_error : NAN;
    return known ? self->fit.draws.log_evidence : NAN;
}

const char *invheat_warning(const invheat *self, size_t index)
{
    return self->fitted && index < self->fit.warning_count ? self->fit.warnings[index] : NULL;
}

const char *invheat_note(const invheat *self, size_t index)
{
    if (!self->fitted)
        return NULL;
    const ih_problem *problem = self->fit.problem;
    if (index < problem->note_count)
        return problem->notes[index];
    index -= problem->note_count;
    if (index < self->fit.note_count)
        return self->fit.notes[index];
    index -= self->fit.note_count;
    return index < self->fit.found_count ? self->fit.found[index] : NULL;
}

int invheat_write(invheat *self, const char *folder)
{
    if (!self->fitted)
        return ih_refuse(&self->error, "invheat_write", "there has been no run");
    IH_VISIT(host);
    self->own.locale = host.locale;
    return ih_results_write(folder, &self->fit, NULL, &self->run_pool, &self->error);
}

const char *invheat_message(const invheat *self)
{
    return self->error.message;
}

const char *invheat_version(void)
{
    return IH_VERSION;
}
