/* Reading what follows from a fit's unknowns, and its budget. */
#include "tool/library/handle.h"

#include "common/text.h"

#include <math.h>

static const ih_findings *findings(const invheat *self)
{
    static const ih_findings none = {0};
    return self->fitted ? &self->fit.findings : &none;
}

const char *invheat_derived(const invheat *self, size_t index)
{
    return index < findings(self)->derived_count ? findings(self)->derived[index].name : NULL;
}

const ih_derived_estimate *ih_handle_derived(const invheat *self, const char *name)
{
    for (size_t q = 0; q < findings(self)->derived_count; q++)
        if (ih_same(name, invheat_derived(self, q)))
            return &findings(self)->derived[q];
    return NULL;
}

const char *invheat_input(const invheat *self, size_t index)
{
    const ih_budget *budget = &findings(self)->budget;
    if (index < budget->input_count)
        return budget->inputs[index].name;
    return index == budget->input_count && index > 0 ? "noise" : NULL;
}

double invheat_budget(const invheat *self, const char *variable, const char *input,
                      const char *column)
{
    const ih_findings *found = findings(self);
    size_t line = 0, j = 0;
    while (line < found->line_count && !ih_same(found->lines[line].name, variable))
        line++;
    while (invheat_input(self, j) && !ih_same(invheat_input(self, j), input))
        j++;
    if (line == found->line_count || !invheat_input(self, j))
        return NAN;
    const ih_budget_term *term = &found->lines[line].terms[j];
    return ih_same(column, "sensitivity")    ? term->sensitivity
           : ih_same(column, "contribution") ? term->contribution
           : ih_same(column, "percent")      ? 100 * term->share
                                             : NAN;
}

const char *invheat_history_name(const invheat *self, size_t index)
{
    return index < findings(self)->place_count ? findings(self)->places[index].name : NULL;
}

const double *invheat_history(invheat *self, const char *name, const char *column, size_t *count)
{
    static const char *const columns[] = {"time", "mean", "q2.5", "q97.5"};
    const ih_findings *found = findings(self);
    size_t place = 0, c = 0;
    while (place < found->place_count && !ih_same(found->places[place].name, name))
        place++;
    while (c < IH_LENGTH(columns) && !ih_same(columns[c], column))
        c++;
    *count = 0;
    if (place == found->place_count || c == IH_LENGTH(columns))
        return NULL;
    const ih_layout *layout = &self->fit.problem->layout;
    double *values = ih_doubles(&self->run_pool, layout->rows);
    for (size_t row = 0; row < layout->rows; row++) {
        const ih_credible_band *band = &found->histories[row * found->place_count + place];
        values[row] = (double[]){layout->axis[row], band->mean, band->low, band->high}[c];
    }
    *count = layout->rows;
    return values;
}
