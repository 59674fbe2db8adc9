/* Driving columns, when facts move. A fit keeps only the result of a column's formula, and so does
 * fitted-readings.csv. So the facts must act on that result alone, as
 *     moved = scale * stated + shift,
 * and two made-up rows then give the scale and the shift exactly. */
#include "tool/problem/fact_plan.h"

#include "common/text.h"
#include "tool/log/units.h"

#include <math.h>
#include <string.h>

enum { MADE_UP_ROWS = 12 };

typedef struct {
    double scale, shift;
} straight_line;

/* From 1 to 1000, and unrelated from one name or row to the next. */
static double made_up(const char *name, size_t row)
{
    uint64_t member = row;
    for (; *name; name++)
        member = 131 * member + (unsigned char)*name;
    ih_random random = ih_random_stream(0, IH_STREAM_STUDY, row, member);
    return pow(1000, ih_random_uniform(&random));
}

static ih_formula in_row(const ih_formula *formula, size_t row, ih_pool *pool)
{
    const ih_formula copy = {IH_NEW(pool, ih_formula_step, formula->count), formula->count};
    for (size_t i = 0; i < copy.count; i++) {
        const ih_formula_step step = formula->steps[i];
        const bool column = step.kind == IH_STEP_NAME && step.variable == IH_NONE;
        copy.steps[i] = column ? (ih_formula_step){IH_STEP_NUMBER, made_up(step.name, row)} : step;
    }
    return copy;
}

/* In the model's unit. */
static double value_of(const ih_column_use *use, const ih_formula *row, const double *terms)
{
    return (ih_formula_value(row, terms) - use->zero) * use->scale;
}

static straight_line line_at(const ih_column_use *use, const double *terms)
{
    const double first = value_of(use, &use->rows[0], terms),
                 second = value_of(use, &use->rows[1], terms);
    const double scale = (second - first) / (use->stated[1] - use->stated[0]);
    return (straight_line){scale, first - scale * use->stated[0]};
}

/* With one fact moved by that many sds; IH_NONE moves none. */
static const double *terms_with(const ih_problem *self, size_t fact, double sds, ih_pool *pool)
{
    double *values = ih_doubles(pool, self->fact_count);
    for (size_t f = 0; f < self->fact_count; f++)
        values[f] = self->facts[f].value + (f == fact ? sds * self->facts[f].sd : 0);
    return ih_terms_at(self->fact_plan, values, pool);
}

/* The least and the greatest in size, so that rounding spoils neither the shift nor the scale. */
static void choose_rows(ih_column_use *use, const ih_formula *rows, const double *stated)
{
    use->stated[0] = use->stated[1] = NAN;
    use->rows[0] = use->rows[1] = rows[0];
    for (size_t i = 0; i < 2 * (size_t)MADE_UP_ROWS; i++) {
        const size_t row = i / 2, end = i % 2;
        const double value = value_of(use, &rows[row], stated), best = fabs(use->stated[end]);
        if (isfinite(value) && !(end ? fabs(value) <= best : fabs(value) >= best)) {
            use->stated[end] = value;
            use->rows[end] = rows[row];
        }
    }
}

static bool is_straight(const ih_column_use *use, const ih_formula *rows, const double *stated,
                        const double *moved)
{
    const straight_line line = line_at(use, moved);
    size_t agreeing = 0;
    for (size_t row = 0; row < MADE_UP_ROWS; row++) {
        const double before = value_of(use, &rows[row], stated),
                     after = value_of(use, &rows[row], moved);
        if (!isfinite(before))
            continue;
        if (!(fabs(line.scale * before + line.shift - after) <=
              1e-11 * (fabs(after) + fabs(line.shift) + fabs(use->stated[0]))))
            return false;
        agreeing++;
    }
    return agreeing > 2;
}

/* As unit.NAME under [data] has the formula's result converted. */
static void take_unit(const ih_problem *self, ih_column_use *use)
{
    IH_SCRATCH(scratch);
    const ih_drive *drive = &self->drives[use->drive];
    const ih_entry *key =
        ih_case_find(self->source, "data", ih_format(&scratch, "unit.%s", drive->name));
    const ih_unit *own = key ? ih_unit_named(key->value) : NULL,
                  *wanted = ih_unit_named(drive->key->unit ? drive->key->unit : "");
    const bool converted = own && wanted && own->dimension == wanted->dimension;
    use->scale = converted ? own->scale : 1;
    use->zero = converted ? own->zero : 0;
}

static int find_column_use(ih_problem *self, size_t drive, ih_pool *pool, ih_error *error)
{
    IH_SCRATCH(scratch);
    const ih_entry *entry = ih_case_find(self->source, "columns", self->drives[drive].name);
    ih_formula formula, rows[MADE_UP_ROWS];
    if (!entry || !entry->formula)
        return IH_OK;
    if (ih_formula_compile(&formula, entry->formula, pool, error) != IH_OK)
        return ih_refuse(error, entry->where, "%s", error->message);
    if (!ih_resolve_names(self, &formula))
        return IH_OK;
    for (size_t row = 0; row < MADE_UP_ROWS; row++)
        rows[row] = in_row(&formula, row, pool);
    ih_column_use use = {drive};
    const double *stated = terms_with(self, IH_NONE, 0, &scratch);
    take_unit(self, &use);
    choose_rows(&use, rows, stated);
    for (size_t f = 0; f < self->fact_count; f++)
        if (!is_straight(&use, rows, stated, terms_with(self, f, 1, &scratch)) &&
            !is_straight(&use, rows, stated, terms_with(self, f, -1, &scratch)))
            return ih_refuse(error, entry->where,
                             "the tolerance of %s cannot be carried through '%s': it must scale or "
                             "shift the whole column, as in (power - loss) / area. Make %s exact, "
                             "or rewrite the formula so",
                             self->facts[f].name, entry->formula, self->facts[f].name);
    ih_fact_plan *plan = self->fact_plan;
    IH_GROW(pool, plan->columns, plan->column_count);
    plan->columns[plan->column_count++] = use;
    return IH_OK;
}

int ih_find_column_uses(ih_problem *self, ih_pool *pool, ih_error *error)
{
    for (size_t d = 0; d < self->drive_count; d++)
        IH_TRY(find_column_use(self, d, pool, error));
    return IH_OK;
}

static double *along(straight_line line, size_t count, const double *values, ih_pool *pool)
{
    double *moved = ih_doubles(pool, count);
    for (size_t i = 0; i < count; i++)
        moved[i] = line.scale * values[i] + line.shift;
    return moved;
}

static int move_column(const ih_problem *self, const ih_column_use *use, const double *terms,
                       const ih_run *run, ih_pool *pool, ih_error *error)
{
    const ih_drive *drive = &self->drives[use->drive];
    const straight_line line = line_at(use, terms);
    if (!isfinite(line.scale) || !isfinite(line.shift))
        return ih_refuse(error, drive->where, "the column %s is not finite", drive->name);
    ih_drive_values *column = &run->drives[use->drive];
    const ih_profile stated = column->profile;
    double *y = along(line, stated.count, stated.y, pool);
    /* The 0 before the first row is no value of the column. */
    if (drive->key->argument != IH_OF_TIME && stated.count > 1 && stated.x[0] == stated.x[1] &&
        stated.y[0] == 0)
        y[0] = 0;
    column->profile.y = y;
    column->values = along(line, run->rows, column->values, pool);
    return IH_OK;
}

static int move_starts(const ih_problem *copy, ih_pool *pool, ih_error *error)
{
    ih_problem shifted = *copy;
    shifted.notes = NULL;
    shifted.note_count = 0;
    ih_shift_times(copy, &shifted.layout, pool);
    return ih_take_starts(&shifted, pool, error);
}

int ih_move_runs(ih_problem *copy, const double *terms, ih_pool *pool, ih_error *error)
{
    const ih_fact_plan *plan = copy->fact_plan;
    const double lateness = ih_lateness(copy);
    copy->runs = memcpy(IH_NEW(pool, ih_run, copy->run_count), copy->holding->stated_runs,
                        copy->run_count * sizeof(ih_run));
    for (ih_run *run = copy->runs; copy->drive_count && run < copy->runs + copy->run_count; run++) {
        run->drives = memcpy(IH_NEW(pool, ih_drive_values, copy->drive_count), run->drives,
                             copy->drive_count * sizeof(ih_drive_values));
        for (size_t c = 0; c < plan->column_count; c++)
            IH_TRY(move_column(copy, &plan->columns[c], terms, run, pool, error));
        for (size_t d = 0; lateness != 0 && d < copy->drive_count; d++) {
            ih_profile *profile = &run->drives[d].profile;
            profile->x = along((straight_line){1, -lateness}, profile->count, profile->x, pool);
        }
    }
    return lateness != 0 && copy->starts_from_readings ? move_starts(copy, pool, error) : IH_OK;
}
