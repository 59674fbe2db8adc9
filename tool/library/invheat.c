/* The caller's function becomes a model like any other, in a case that is never on disk. */
#include "tool/library/invheat.h"

#include "common/text.h"
#include "tool/results/folder.h"
#include "tool/results/stan_csv.h"
#include "tool/version.h"

#include <math.h>
#include <string.h>

struct invheat {
    ih_pool pool, run_pool;
    invheat_model *function;
    void *context;
    double *observed;
    size_t threads, dimension, counts[IH_KEY_LIMIT];
    ih_key keys[IH_KEY_LIMIT];
    bool linear, fitted;
    ih_model model;
    ih_case source;
    ih_problem problem;
    ih_fit fit;
    int fault;
    ih_error error;
};

static ih_extent extent(const ih_inputs *inputs)
{
    (void)inputs;
    return (ih_extent){{0, INFINITY}, {{0, INFINITY}}, {0, 1}};
}

static int solve(const ih_inputs *inputs, const ih_layout *layout, double *readings,
                 ih_error *error)
{
    (void)layout;
    IH_SCRATCH(scratch);
    const invheat *self = inputs->context;
    double *unknowns = ih_doubles(&scratch, self->dimension), *next = unknowns;
    for (size_t key = 1; key < self->model.table.count; key++) {
        const ih_value *value = &inputs->of[key];
        const size_t count = self->counts[key];
        for (size_t i = 0; i < count; i++)
            *next++ = count == 1 ? value->number
                                 : value->profile.y[value->profile.count == count ? i : 0];
    }
    if (self->function(self->context, unknowns, readings) != 0)
        return ih_refuse(error, NULL, "the model has no answer at a point that it is needed for");
    return IH_OK;
}

static int keep(invheat *self, int status)
{
    self->fault = self->fault ? self->fault : status;
    return self->fault;
}

static int put(invheat *self, const char *section, const char *key, const char *value)
{
    const ih_entry entry = {section, key, value, ih_format(&self->pool, "%s.%s", section, key), ""};
    return self->fault ? self->fault
                       : keep(self, ih_case_put(&self->source, entry, &self->pool, &self->error));
}

invheat *invheat_new(invheat_model *model, void *context, size_t rows, size_t sensors,
                     const double *observed)
{
    ih_pool pool = {0};
    invheat *self = IH_NEW(&pool, invheat, 1);
    *self = (invheat){pool, .function = model, .context = context, .keys = {IH_NAME_KEY},
                      .source.path = "invheat_run"};
    self->model = (ih_model){"own",
                             "the caller's function",
                             {"model", self->keys, 1},
                             "row",
                             "row",
                             "reading",
                             "place",
                             "x",
                             .extent = extent,
                             .solve = solve,
                             .context = self};
    if (!model || !observed || rows == 0 || sensors == 0) {
        keep(self, ih_refuse(&self->error, "invheat_new", "needs a model and some readings"));
        return self;
    }
    self->observed = ih_doubles_copy(&self->pool, observed, rows * sensors);
    put(self, "model", "name", self->model.name);
    put(self, "sensors", sensors > 1 ? "y" : "y1",
        sensors > 1 ? ih_format(&self->pool, "0 to 0 count %zu", sensors) : "0");
    put(self, "data", "at",
        rows > 1 ? ih_format(&self->pool, "1 to %zu count %zu", rows, rows) : "1");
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

static bool is_usable(const invheat *self, const char *name)
{
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";
    return *name && !name[strspn(name, letters)] && !ih_same(name, "sigma") &&
           !ih_same(name, "offset") &&
           ih_keys_find(&self->model.table, name) == self->model.table.count;
}

int invheat_unknown(invheat *self, const char *name, size_t count, double guess, const char *prior)
{
    const size_t key = self->model.table.count;
    IH_TRY(self->fault);
    if (key == IH_KEY_LIMIT || count == 0 || !*prior)
        return keep(self, ih_refuse(&self->error, name,
                                    "needs a count, a prior, and one of the %d places for unknowns",
                                    IH_KEY_LIMIT - 1));
    if (!is_usable(self, name))
        return keep(self, ih_refuse(&self->error, name,
                                    "this name is taken, or is not of letters, digits and _"));
    name = ih_format(&self->pool, "%s", name);
    self->keys[key] = (ih_key){name, count > 1 ? IH_FUNCTION : IH_NUMBER, "", NULL, ""};
    self->counts[key] = count;
    self->dimension += count;
    self->model.table.count++;
    put(self, "model", name, ih_format(&self->pool, "%.17g", guess));
    put(self, "unknowns", name, ih_format(&self->pool, "%s", prior));
    if (count > 1)
        put(self, "unknowns", ih_format(&self->pool, "%s.nodes", name),
            ih_format(&self->pool, "%zu", count));
    return self->fault;
}

int invheat_set(invheat *self, const char *setting)
{
    static const char *const open[] = {"noise.", "unknowns.", "sampler."};
    IH_TRY(self->fault);
    for (size_t i = 0; i < IH_LENGTH(open); i++)
        if (strncmp(setting, open[i], strlen(open[i])) == 0 && !strstr(setting, ".nodes"))
            return keep(self, ih_case_set(&self->source, setting, &self->pool, &self->error));
    return keep(self,
                ih_refuse(&self->error, setting, "only noise, priors and the sampler can be set"));
}

void invheat_linear(invheat *self)
{
    self->linear = true;
}

void invheat_threads(invheat *self, size_t threads)
{
    self->threads = threads;
}

int invheat_run(invheat *self)
{
    IH_TRY(self->fault);
    ih_problem *problem = &self->problem;
    self->fitted = false;
    ih_pool_free(&self->run_pool);
    for (size_t key = 1; key < self->model.table.count; key++)
        self->keys[key].linear = self->linear;
    IH_TRY(ih_problem_open_with(problem, &self->model, &self->source, IH_FOR_DESIGNING,
                                &self->run_pool, &self->error));
    problem->observed = self->observed;
    problem->data_path = problem->runs->path = "invheat_new";
    problem->settings.threads = self->threads ? self->threads : problem->settings.threads;
    IH_TRY(ih_fit_run(&self->fit, problem, NULL, &self->run_pool, &self->error));
    self->fitted = true;
    ih_error_set(&self->error, NULL, "%s", self->fit.distrust ? self->fit.distrust : "");
    return self->fit.distrust ? INVHEAT_UNTRUSTED : INVHEAT_OK;
}

/* Its column in the draws, or IH_NONE. */
static size_t find(const invheat *self, const char *variable)
{
    for (size_t i = 0; self->fitted && i <= self->problem.dimension; i++)
        if (ih_same(variable, i ? self->problem.names[i - 1] : "lp__"))
            return i;
    return IH_NONE;
}

double invheat_summary(const invheat *self, const char *variable, const char *column)
{
    const size_t index = find(self, variable);
    return index == IH_NONE ? NAN : ih_summary_cell(&self->fit.summaries[index], column);
}

const double *invheat_draws(invheat *self, const char *variable, size_t *count)
{
    const size_t index = find(self, variable);
    *count = index == IH_NONE ? 0 : ih_draws_count(&self->fit.draws);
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

int invheat_write(invheat *self, const char *folder)
{
    if (!self->fitted)
        return ih_refuse(&self->error, "invheat_write", "there has been no run");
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
