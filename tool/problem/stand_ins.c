/* [simulated]: functions of time that stand in for the log's columns while there is no log. */
#include "tool/problem/sections.h"

#include "tool/case/function.h"

static int take_stand_in(ih_problem *self, size_t drive, ih_pool *pool, ih_error *error)
{
    IH_SCRATCH(scratch);
    const char *name = self->drives[drive].name;
    const ih_entry *entry = ih_case_find(self->source, "simulated", name);
    if (!entry)
        return ih_refuse(error, self->drives[drive].where,
                         "'%s' is no number, and there is no data file for it to be a column of",
                         name);
    const double *axis = self->layout.axis;
    const size_t rows = self->layout.rows;
    ih_value function = {.text = entry->value, .where = entry->where};
    IH_TRY(ih_function_parse(&function, 0, axis[rows - 1], &scratch, error));
    double *column = ih_doubles(&scratch, rows);
    for (size_t row = 0; row < rows; row++)
        column[row] = ih_profile_at(&function.profile, axis[row]);
    return ih_take_drive(self, self->runs, drive, axis, column, pool, error);
}

int ih_take_stand_ins(ih_problem *self, ih_pool *pool, ih_error *error)
{
    for (size_t drive = 0; drive < self->drive_count; drive++)
        IH_TRY(take_stand_in(self, drive, pool, error));
    for (const ih_entry *entry = NULL; (entry = ih_case_next(self->source, "simulated", entry));)
        if (ih_find_drive(self, entry->key) == IH_NONE)
            return ih_refuse(error, entry->where,
                             "unknown key '%s' in [simulated]: no column of [model] has that name",
                             entry->key);
    return IH_OK;
}
