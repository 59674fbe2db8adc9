/* The caller's function becomes a model like any other, in a case that is never on disk. */
#include "tool/library/handle.h"

#include "common/text.h"

#include <math.h>
#include <string.h>

static ih_extent extent(const ih_inputs *inputs)
{
    const ih_own_model *self = inputs->context;
    return (ih_extent){{self->times ? self->times[0] : 0, INFINITY}, {{0, INFINITY}}, {0, 1}};
}

int ih_handle_put(invheat *self, const char *section, const char *key, const char *value)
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
    IH_GROW(&self->pool, own->linear_keys, index);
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
                                         .solve = ih_own_solve,
                                         .context = &self->own,
                                         .many_keys = true}};
    add_key(self, (ih_key)IH_NAME_KEY, 0);
    if (!model || !observed || rows == 0 || sensors == 0) {
        ih_handle_keep(self,
                       ih_refuse(&self->error, "invheat_new", "needs a model and some readings"));
        return self;
    }
    self->own.stopped = &self->stopped;
    self->own.rows = rows;
    self->own.sensors = sensors;
    self->own.observed = ih_doubles_copy(&self->pool, observed, rows * sensors);
    ih_handle_put(self, "model", "name", self->own.model.name);
    ih_handle_put(self, "sensors", sensors > 1 ? "y" : "y1",
                  sensors > 1 ? ih_format(&self->pool, "0 to 0 count %zu", sensors) : "0");
    ih_handle_put(self, "data", "at",
                  rows > 1 ? ih_format(&self->pool, "1 to %zu count %zu", rows, rows) : "1");
    return self;
}

static bool is_plain(const char *name)
{
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";
    return name && *name && !name[strspn(name, letters)];
}

static bool is_usable(const invheat *self, const char *name)
{
    return is_plain(name) && !ih_same(name, "sigma") && !ih_same(name, "offset") &&
           ih_keys_find(&self->own.model.table, name) == self->own.model.table.count;
}

int ih_handle_require_own(invheat *self, const char *call)
{
    if (self->fault || self->own.function)
        return self->fault;
    return ih_handle_keep(self,
                          ih_refuse(&self->error, call,
                                    "is for a model of your own; change a case with invheat_set"));
}

int invheat_unknown(invheat *self, const char *name, size_t count, double guess, const char *prior)
{
    IH_TRY(ih_handle_require_own(self, "invheat_unknown"));
    if (count == 0 || !*prior)
        return ih_handle_keep(self, ih_refuse(&self->error, name, "needs a count and a prior"));
    if (!is_usable(self, name))
        return ih_handle_keep(self,
                              ih_refuse(&self->error, name,
                                        "this name is taken, or is not of letters, digits and _"));
    name = ih_format(&self->pool, "%s", name);
    add_key(self, (ih_key){name, count > 1 ? IH_FUNCTION : IH_NUMBER, "", NULL, ""}, count);
    ih_handle_put(self, "model", name, ih_format(&self->pool, "%.17g", guess));
    ih_handle_put(self, "unknowns", name, ih_format(&self->pool, "%s", prior));
    if (count > 1)
        ih_handle_put(self, "unknowns", ih_format(&self->pool, "%s.nodes", name),
                      ih_format(&self->pool, "%zu", count));
    return self->fault;
}

void invheat_linear(invheat *self)
{
    self->own.linear = ih_handle_require_own(self, "invheat_linear") == IH_OK;
}

int invheat_linear_in(invheat *self, const char *name)
{
    IH_TRY(ih_handle_require_own(self, "invheat_linear_in"));
    const size_t key = ih_keys_find(&self->own.model.table, name);
    if (key == 0 || key == self->own.model.table.count)
        return ih_handle_keep(self,
                              ih_refuse(&self->error, name, "no such unknown has been added"));
    self->own.linear_keys[key] = true;
    return IH_OK;
}

int invheat_times(invheat *self, const double *times)
{
    ih_own_model *own = &self->own;
    IH_TRY(ih_handle_require_own(self, "invheat_times"));
    for (size_t row = 0; row < own->rows; row++)
        if (!times || !isfinite(times[row]) || (row > 0 && times[row] <= times[row - 1]))
            return ih_handle_keep(
                self, ih_refuse(&self->error, "invheat_times",
                                "the time of row %zu is not finite, or not after the one before",
                                row + 1));
    own->times = ih_doubles_copy(&self->pool, times, own->rows);
    own->model.axis_column = "time_s";
    own->model.axis_label = "time (s)";
    char *list = IH_NEW(&self->pool, char, 26 * own->rows), *end = list;
    for (size_t row = 0; row < own->rows; row++) {
        IH_SCRATCH(digits);
        end = stpcpy(end, ih_format(&digits, "%s%.17g", row ? " " : "", times[row]));
    }
    return ih_handle_put(self, "data", "at", list);
}

int invheat_sensors(invheat *self, const char *const *names)
{
    IH_TRY(ih_handle_require_own(self, "invheat_sensors"));
    for (const ih_entry *old = NULL; (old = ih_case_next(&self->source, "sensors", NULL));)
        IH_TRY(ih_handle_put(self, "sensors", old->key, ""));
    for (size_t s = 0; s < self->own.sensors; s++) {
        if (!names || !is_plain(names[s]) || ih_case_find(&self->source, "sensors", names[s]))
            return ih_handle_keep(
                self, ih_refuse(&self->error, "invheat_sensors",
                                "name %zu is taken, or is not of letters, digits and _", s + 1));
        IH_TRY(ih_handle_put(self, "sensors", ih_format(&self->pool, "%s", names[s]), "0"));
    }
    return IH_OK;
}

int invheat_jacobian(invheat *self, invheat_derivatives *derivatives)
{
    IH_TRY(ih_handle_require_own(self, "invheat_jacobian"));
    self->own.derivatives = derivatives;
    self->own.model.solve_near = derivatives ? ih_own_solve_near : NULL;
    return IH_OK;
}

/* Returns whether the caller has said that any is linear. */
static bool mark_as_said(ih_own_model *own)
{
    bool any = false;
    for (size_t key = 1; key < own->model.table.count; key++)
        any |= own->keys[key].linear = own->linear || own->linear_keys[key];
    return any;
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
    const bool said = mark_as_said(own);
    /* The faults' priors are for a log in time, which rows without times need not be. */
    if (!own->times && !ih_case_find(&self->run_source, "noise", "faults"))
        IH_TRY(ih_case_put(&self->run_source,
                           (ih_entry){"noise", "faults", "none", "noise.faults", ""},
                           &self->run_pool, &self->error));
    IH_TRY(open_as_marked(self));
    /* Only the default sampler gains by it. Where all are linear, its first surrogate is exact. */
    if (!said && !self->problem.sampler && own->model.table.count > 2) {
        if (ih_find_linear_keys(&self->problem, own->keys))
            IH_TRY(open_as_marked(self));
        else
            mark_as_said(own);
    }
    self->problem.observed = own->observed;
    self->problem.data_path = self->problem.runs->path = "invheat_new";
    return IH_OK;
}
