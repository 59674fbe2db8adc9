/* The numbers of a case that depend on facts, as formulas that are parsed once. */
#include "tool/problem/fact_plan.h"

#include "common/text.h"

size_t ih_find_term(const ih_fact_plan *self, const ih_entry *entry, size_t word)
{
    for (size_t t = 0; t < self->term_count; t++)
        if (self->terms[t].entry == entry && self->terms[t].word == word)
            return t;
    return IH_NONE;
}

bool ih_resolve_names(const ih_problem *self, ih_formula *formula)
{
    bool any = false;
    for (ih_formula_step *step = formula->steps; step < formula->steps + formula->count; step++) {
        if (step->kind != IH_STEP_NAME)
            continue;
        const ih_entry *given =
            step->braced ? NULL : ih_case_find(self->source, "given", step->name);
        step->variable = ih_find_term(self->fact_plan, given, 0);
        if (step->variable != IH_NONE)
            any = true;
        else if (given && ih_number_parse(given->value, &step->number))
            step->kind = IH_STEP_NUMBER;
    }
    return any;
}

int ih_add_term(ih_problem *self, ih_term term, const char *text, ih_pool *pool, ih_error *error)
{
    if (self->fact_count == 0)
        return IH_OK;
    if (!self->fact_plan)
        self->fact_plan = IH_NEW(pool, ih_fact_plan, 1);
    ih_fact_plan *plan = self->fact_plan;
    if (ih_formula_compile(&term.formula, text, pool, error) != IH_OK)
        return ih_refuse(error, term.entry->where, "%s", error->message);
    if (ih_resolve_names(self, &term.formula) || term.fact != IH_NONE) {
        IH_GROW(pool, plan->terms, plan->term_count);
        plan->terms[plan->term_count++] = term;
    }
    return IH_OK;
}

double *ih_terms_at(const ih_fact_plan *self, const double *values, ih_pool *pool)
{
    double *numbers = ih_doubles(pool, self->term_count);
    for (size_t t = 0; t < self->term_count; t++) {
        const ih_term *term = &self->terms[t];
        const double number = ih_formula_value(&term->formula, numbers);
        numbers[t] = term->fact == IH_NONE ? number : values[term->fact] + (number - term->stated);
    }
    return numbers;
}
