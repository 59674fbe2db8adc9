/* The caller's function becomes a model like any other, in a case that is never on disk. */
#include "tool/library/handle.h"

#include "common/text.h"

#include <math.h>
#include <string.h>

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
    const ih_own_model *self = inputs->context;
    double *unknowns = ih_doubles(&scratch, self->dimension), *next = unknowns;
    for (size_t key = 1; key < self->model.table.count; key++) {
        const ih_value *value = ih_input(inputs, key);
        const size_t count = self->counts[key];
        for (size_t i = 0; i < count; i++)
            *next++ = count == 1 ? value->number
                                 : value->profile.y[value->profile.count == count ? i : 0];
    }
    const locale_t ours = uselocale(self->locale);
    const int refused = self->function(self->context, unknowns, readings);
    uselocale(ours);
    if (refused)
        return ih_refuse(error, NULL, "the model has no answer at a point that it is needed for");
    return IH_OK;
}

static int put(invheat *self, const char *section, const char *key, const char *value)
{
    const ih_entry entry = {section, key, value, ih_format(&self->pool, "%s.%s", section, key), ""};
    return self->fault
               ? self->fault
               : ih_handle_keep(self, ih_case_put(&self->source, entry, &self->pool, &self->error));
}

static void add_key(invheat *self, ih_key key, size_t count)
{
    ih_own_model *own = &self->own;
    const size_t index = own->model.table.count++;
    IH_GROW(&self->pool, own->keys, index);
    IH_GROW(&self->pool, own->counts, index);
    own->keys[index] = key;
    own->counts[index] = count;
    own->model.table.keys = own->keys;
    own->dimension += count;
}

invheat *invheat_new(invheat_model *model, void *context, size_t rows, size_t sensors,
                     const double *observed)
{
    invheat *self = ih_handle_new();
    self->source.path = "invheat_run";
    self->own = (ih_own_model){model, context,
                               .model = {"own",
                                         "the caller's function",
                                         {"model"},
                                         "row",
                                         "row",
                                         "reading",
                                         "place",
                                         "x",
                                         .extent = extent,
                                         .solve = solve,
                                         .context = &self->own,
                                         .many_keys = true}};
    add_key(self, (ih_key)IH_NAME_KEY, 0);
    if (!model || !observed || rows == 0 || sensors == 0) {
        ih_handle_keep(self,
                       ih_refuse(&self->error, "invheat_new", "needs a model and some readings"));
        return self;
    }
    self->own.observed = ih_doubles_copy(&self->pool, observed, rows * sensors);
    put(self, "model", "name", self->own.model.name);
    /* The faults' priors are for a heat-transfer experiment, which this need not be. */
    put(self, "noise", "faults", "none");
    put(self, "sensors", sensors > 1 ? "y" : "y1",
        sensors > 1 ? ih_format(&self->pool, "0 to 0 count %zu", sensors) : "0");
    put(self, "data", "at",
        rows > 1 ? ih_format(&self->pool, "1 to %zu count %zu", rows, rows) : "1");
    return self;
}

static bool is_usable(const invheat *self, const char *name)
{
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";
    return *name && !name[strspn(name, letters)] && !ih_same(name, "sigma") &&
           !ih_same(name, "offset") &&
           ih_keys_find(&self->own.model.table, name) == self->own.model.table.count;
}

static int require_own(invheat *self, const char *call)
{
    if (self->fault || self->own.function)
        return self->fault;
    return ih_handle_keep(self,
                          ih_refuse(&self->error, call,
                                    "is for a model of your own; change a case with invheat_set"));
}

int invheat_unknown(invheat *self, const char *name, size_t count, double guess, const char *prior)
{
    IH_TRY(require_own(self, "invheat_unknown"));
    if (count == 0 || !*prior)
        return ih_handle_keep(self, ih_refuse(&self->error, name, "needs a count and a prior"));
    if (!is_usable(self, name))
        return ih_handle_keep(self,
                              ih_refuse(&self->error, name,
                                        "this name is taken, or is not of letters, digits and _"));
    name = ih_format(&self->pool, "%s", name);
    add_key(self, (ih_key){name, count > 1 ? IH_FUNCTION : IH_NUMBER, "", NULL, ""}, count);
    put(self, "model", name, ih_format(&self->pool, "%.17g", guess));
    put(self, "unknowns", name, ih_format(&self->pool, "%s", prior));
    if (count > 1)
        put(self, "unknowns", ih_format(&self->pool, "%s.nodes", name),
            ih_format(&self->pool, "%zu", count));
    return self->fault;
}

void invheat_linear(invheat *self)
{
    self->own.linear = require_own(self, "invheat_linear") == IH_OK;
}

static void mark_all(ih_own_model *own, bool linear)
{
    for (size_t key = 1; key < own->model.table.count; key++)
        own->keys[key].linear = linear;
}

static int open_as_marked(invheat *self)
{
    return ih_problem_open_with(&self->problem, &self->own.model, &self->run_source,
                                IH_FOR_DESIGNING, &self->run_pool, &self->error);
}

int ih_handle_open_own(invheat *self, locale_t locale)
{
    ih_own_model *own = &self->own;
    own->locale = locale;
    mark_all(own, own->linear);
    IH_TRY(open_as_marked(self));
    /* Only the default sampler gains by it. Where all are linear, its first surrogate is exact. */
    if (!own->linear && !self->problem.sampler && own->model.table.count > 2) {
        if (ih_find_linear_keys(&self->problem, own->keys))
            IH_TRY(open_as_marked(self));
        else
            mark_all(own, false);
    }
    self->problem.observed = own->observed;
    self->problem.data_path = self->problem.runs->path = "invheat_new";
    return IH_OK;
}
