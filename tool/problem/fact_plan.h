/* How facts reach the model: through the terms that depend on them, and the uses of those. */
#ifndef IH_FACT_PLAN_H
#define IH_FACT_PLAN_H

#include "tool/log/formula.h"
#include "tool/problem/facts.h"
#include "tool/problem/sections.h"

/* A number in the case that has a tolerance, or whose formula uses one that has. */
typedef struct {
    const ih_entry *entry;
    size_t word;        /* of the entry's value */
    ih_formula formula; /* its variables are earlier terms */
    size_t fact;        /* its own, or IH_NONE */
    double stated;
} ih_term;

typedef struct {
    double stated;
    size_t term; /* IH_NONE for an exact number */
} ih_amount;

/* A key of the model whose numbers move, or a function whose domain may. */
typedef struct {
    size_t key;
    bool inversion;
    const char *shape; /* of a function that is not a plain number; else NULL */
    ih_amount *amounts;
    size_t count;
    bool moves;
} ih_input_use;

/* One coordinate of sensor `index` of the `count` on a line of [sensors]. */
typedef struct {
    size_t sensor, coordinate, index, count;
    ih_amount first, last;
} ih_place_use;

typedef struct {
    size_t sensor, trait, term;
} ih_trait_use;

/* A driving column whose formula uses facts. It is worked out for two made-up rows. */
typedef struct {
    size_t drive;
    ih_formula rows[2];
    double stated[2];
    double scale, zero; /* of the formula's unit */
} ih_column_use;

typedef struct ih_fact_plan {
    ih_term *terms;
    ih_input_use *inputs;
    ih_place_use *places;
    ih_trait_use *traits;
    ih_column_use *columns;
    size_t term_count, input_count, place_count, trait_count, column_count;
    ih_amount time_zero;
} ih_fact_plan;

typedef struct ih_holding {
    size_t first;              /* coordinate of the facts, or IH_NONE when they are held */
    double lateness;           /* of time_zero, after its stated value */
    const ih_run *stated_runs; /* before any fact moved them; NULL if none has */
    const char *refusal;       /* why the values make no sense, or NULL */
} ih_holding;

/* How much of a problem is to follow the facts. */
typedef enum {
    IH_MOVE_BODY, /* enough to check a point and derive from it: not the columns or sines */
    IH_MOVE_FIT,  /* all that a prediction reads */
    IH_MOVE_ALL   /* and the values that make simulated data */
} ih_reach;

/* fact_terms.c */
/* The term at that word of the entry, or IH_NONE. */
size_t ih_find_term(const ih_fact_plan *self, const ih_entry *entry, size_t word);
/* Makes each given name a variable or a number, and says whether any is a variable. The names of
 * columns are left with IH_NONE. */
bool ih_resolve_names(const ih_problem *self, ih_formula *formula);
/* Keeps the term if it depends on a fact; `text` is its arithmetic. */
int ih_add_term(ih_problem *self, ih_term term, const char *text, ih_pool *pool, ih_error *error);
/* The value of every term, for those values of the facts. */
double *ih_terms_at(const ih_fact_plan *self, const double *values, ih_pool *pool);

/* fact_uses.c: a step of ih_problem_open. */
int ih_find_fact_uses(ih_problem *self, ih_pool *pool, ih_error *error);
/* fact_notes.c: says where a tolerance does not count. */
void ih_note_idle_tolerances(ih_problem *self, ih_pool *pool);

/* fact_columns.c */
int ih_find_column_uses(ih_problem *self, ih_pool *pool, ih_error *error);
/* Gives the copy runs whose drives and start follow the terms and its holding. */
int ih_move_runs(ih_problem *copy, const double *terms, ih_pool *pool, ih_error *error);

/* fact_moves.c */
ih_problem *ih_hold(const ih_problem *self, const double *values, ih_reach reach, ih_pool *pool);
/* The same for the body, in a spare that was last held elsewhere. It lasts as long as the pool. */
int ih_hold_spare(const ih_problem *self, const double *values, ih_problem *spare, ih_pool *pool,
                  ih_error *error);
/* Empties the lists and functions that were moved for one point, and went with its pool. */
void ih_forget_moved(const ih_problem *self, ih_inputs *inputs);

static inline bool ih_reads_facts(const ih_problem *self)
{
    return self->holding && self->holding->first != IH_NONE;
}

static inline double ih_lateness(const ih_problem *self)
{
    return self->holding ? self->holding->lateness : 0;
}

/* The problem itself, unless it reads its facts from x: then a copy that holds them so. */
static inline const ih_problem *ih_problem_at(const ih_problem *self, const double *x,
                                              ih_reach reach, ih_pool *pool)
{
    return x && ih_reads_facts(self) ? ih_hold(self, x + self->holding->first, reach, pool) : self;
}

#endif
