/* Says where a tolerance does not count, so that nobody takes it to be in the error bars. */
#include "tool/problem/fact_plan.h"

#include "common/text.h"

#include <string.h>

static void mark_variables(const ih_formula *formula, bool *terms)
{
    for (size_t i = 0; i < formula->count; i++)
        if (formula->steps[i].kind == IH_STEP_NAME && formula->steps[i].variable != IH_NONE)
            terms[formula->steps[i].variable] = true;
}

static void mark(size_t term, bool *terms)
{
    if (term != IH_NONE)
        terms[term] = true;
}

/* The facts that the marked terms depend on. A term uses only earlier ones. */
static const bool *facts_behind(const ih_problem *self, bool *terms, ih_pool *pool)
{
    bool *facts = IH_NEW(pool, bool, self->fact_count);
    for (size_t t = self->fact_plan->term_count; t > 0; t--) {
        const ih_term *term = &self->fact_plan->terms[t - 1];
        if (!terms[t - 1])
            continue;
        mark_variables(&term->formula, terms);
        mark(term->fact, facts);
    }
    return facts;
}

static bool replaces_input(const ih_unknown *unknown, const ih_input_use *use, size_t number)
{
    return ih_frees_key(unknown) && unknown->key == use->key &&
           (unknown->role != IH_MODEL_SIDE || unknown->sensor == number);
}

static bool replaces_place(const ih_unknown *unknown, const ih_place_use *use)
{
    return unknown->role == IH_SENSOR_PLACE && unknown->sensor == use->sensor &&
           unknown->key == use->coordinate;
}

static bool replaces_trait(const ih_unknown *unknown, const ih_trait_use *use)
{
    const bool trait = unknown->role == IH_SENSOR_OFFSET || unknown->role == IH_SENSOR_LAG ||
                       unknown->role == IH_SENSOR_GAIN || unknown->role == IH_SENSOR_DRIFT;
    return trait && unknown->sensor == use->sensor && unknown->key == use->trait;
}

/* Some of the unknowns, and which uses to mark: those that they replace, or all the others. */
typedef struct {
    const ih_unknown *first, *end;
    bool replaced;
} choice;

static void mark_inputs(const ih_fact_plan *plan, choice some, bool *terms)
{
    for (size_t i = 0; i < plan->input_count; i++) {
        const ih_input_use *use = &plan->inputs[i];
        /* A prior's `model` is the value under [model], and a fit solves with [inversion]. */
        for (size_t n = 0; use->inversion != some.replaced && n < use->count; n++) {
            bool replaced = false;
            for (const ih_unknown *u = some.first; u < some.end; u++)
                replaced |= replaces_input(u, use, n);
            mark(replaced == some.replaced ? use->amounts[n].term : IH_NONE, terms);
        }
    }
}

static bool *mark_uses(const ih_fact_plan *plan, choice some, ih_pool *pool)
{
    bool *terms = IH_NEW(pool, bool, plan->term_count);
    mark_inputs(plan, some, terms);
    for (size_t i = 0; i < plan->place_count; i++) {
        bool replaced = false;
        for (const ih_unknown *u = some.first; u < some.end; u++)
            replaced |= replaces_place(u, &plan->places[i]);
        mark(replaced == some.replaced ? plan->places[i].first.term : IH_NONE, terms);
        mark(replaced == some.replaced ? plan->places[i].last.term : IH_NONE, terms);
    }
    for (size_t i = 0; i < plan->trait_count; i++) {
        bool replaced = false;
        for (const ih_unknown *u = some.first; u < some.end; u++)
            replaced |= replaces_trait(u, &plan->traits[i]);
        mark(replaced == some.replaced ? plan->traits[i].term : IH_NONE, terms);
    }
    return terms;
}

/* Says which facts a line of the case takes as stated, and marks them as mentioned. */
static void note_stated(ih_problem *self, const ih_entry *entry, const char *what, bool *terms,
                        bool *mentioned, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const bool *facts = facts_behind(self, terms, &scratch);
    const char *names = NULL;
    for (size_t f = 0; f < self->fact_count; f++) {
        if (facts[f])
            names = names ? ih_format(&scratch, "%s, %s", names, self->facts[f].name)
                          : self->facts[f].name;
        mentioned[f] |= facts[f];
    }
    if (names)
        ih_problem_note(
            self,
            ih_format(&scratch,
                      "%s: the %s of %s takes %s as stated, and no tolerance counts there",
                      entry->where, what, entry->key, names),
            pool);
}

static void note_prior(ih_problem *self, const ih_entry *entry, bool *mentioned, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const ih_fact_plan *plan = self->fact_plan;
    choice own = {self->unknowns, self->unknowns, true};
    const ih_unknown *const end = self->unknowns + self->unknown_count;
    while (own.first < end && own.first->entry != entry)
        own.first++;
    if (own.first == end)
        return;
    const bool centred = strstr(entry->value, "model") != NULL;
    for (own.end = own.first; centred && own.end < end && own.end->entry == entry;)
        own.end++;
    bool *terms = mark_uses(plan, own, &scratch);
    for (size_t t = 0; t < plan->term_count; t++)
        terms[t] |= plan->terms[t].entry == entry;
    note_stated(self, entry, "prior", terms, mentioned, pool);
}

static void note_readings(ih_problem *self, const ih_entry *entry, bool *mentioned, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    ih_formula formula;
    ih_error unused;
    if (!entry->formula || ih_find_sensor(self, entry->key) == IH_NONE ||
        ih_formula_compile(&formula, entry->formula, &scratch, &unused) != IH_OK ||
        !ih_resolve_names(self, &formula))
        return;
    bool *terms = IH_NEW(&scratch, bool, self->fact_plan->term_count);
    mark_variables(&formula, terms);
    note_stated(self, entry, "column", terms, mentioned, pool);
}

void ih_note_idle_tolerances(ih_problem *self, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const ih_fact_plan *plan = self->fact_plan;
    bool *mentioned = IH_NEW(&scratch, bool, self->fact_count);
    for (const ih_entry *entry = NULL; (entry = ih_case_next(self->source, "unknowns", entry));)
        note_prior(self, entry, mentioned, pool);
    for (const ih_entry *entry = NULL; (entry = ih_case_next(self->source, "columns", entry));)
        note_readings(self, entry, mentioned, pool);
    bool *terms = mark_uses(
        plan, (choice){self->unknowns, self->unknowns + self->unknown_count, false}, &scratch);
    mark(plan->time_zero.term, terms);
    for (size_t c = 0; c < plan->column_count; c++)
        mark_variables(plan->columns[c].rows, terms);
    const bool *counted = facts_behind(self, terms, &scratch);
    for (size_t f = 0; f < self->fact_count; f++)
        if (!counted[f] && !mentioned[f])
            ih_problem_note(self,
                            ih_format(&scratch,
                                      "%s: the tolerance of %s has no effect, since the model uses "
                                      "it nowhere, or only for what is unknown",
                                      self->facts[f].where, self->facts[f].name),
                            pool);
}
