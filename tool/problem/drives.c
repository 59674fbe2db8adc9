/* What a case takes from its log besides the readings to fit: functions of time, and the start. */
#include "tool/problem/sections.h"

#include "common/text.h"
#include "tool/case/function.h"
#include "tool/problem/joining.h"

#include <math.h>

bool ih_is_choice(const ih_key *key, const char *text)
{
    IH_SCRATCH(scratch);
    const ih_words choices = ih_words_split(key->choices ? key->choices : "", &scratch);
    for (size_t i = 0; i < choices.count; i++)
        if (ih_same(choices.word[i], text))
            return true;
    return false;
}

size_t ih_find_drive(const ih_problem *self, const char *name)
{
    for (size_t d = 0; d < self->drive_count; d++)
        if (ih_same(self->drives[d].name, name))
            return d;
    return IH_NONE;
}

bool ih_names_column(const ih_key *key, const char *text)
{
    return key->column && text && !ih_function_is_written_out(text);
}

static void add_drive(ih_problem *self, const ih_key *key, ih_value *value, ih_pool *pool)
{
    IH_GROW(pool, self->driven_keys, self->driven_key_count);
    self->driven_keys[self->driven_key_count++] = (size_t)(key - self->model->table.keys);
    for (value->count = 0; value->count < self->drive_count; value->count++) {
        const ih_drive *earlier = &self->drives[value->count];
        if (ih_same(earlier->name, value->text) && earlier->key->joined == key->joined)
            return;
    }
    IH_GROW(pool, self->drives, self->drive_count);
    self->drives[self->drive_count++] =
        (ih_drive){value->text, value->where, key, ih_joining_of(self->source, value->text, key)};
}

void ih_find_drives(ih_problem *self, ih_pool *pool)
{
    for (size_t i = 0; i < 2 * self->model->table.count; i++) {
        const ih_key *key = &self->model->table.keys[i / 2];
        ih_value *value = ih_input(i % 2 ? &self->inversion : &self->inputs, i / 2);
        if (key->kind != IH_FUNCTION || !value->text)
            continue;
        if (ih_is_choice(key, value->text))
            self->starts_from_readings |= ih_same(value->text, "readings");
        else if (ih_names_column(key, value->text))
            add_drive(self, key, value, pool);
    }
}

static const char *const in_a_gap[] = {[IH_JOIN_HELD] = "the value before was held",
                                       [IH_JOIN_LINES] = "a straight line bridges the gap",
                                       [IH_JOIN_CURVES] = "a curve bridges the gap"};

int ih_take_drive(ih_problem *self, ih_run *run, size_t drive, const double *axis,
                  const double *column, ih_pool *pool, ih_error *error)
{
    IH_SCRATCH(scratch);
    const char *name = self->drives[drive].name;
    const ih_key *key = self->drives[drive].key;
    size_t missing = 0, first = 0;
    for (size_t row = run->rows; row > 0; row--) {
        missing += isnan(column[row - 1]) != 0;
        first = isnan(column[row - 1]) ? first : row - 1;
    }
    if (missing == run->rows)
        return ih_refuse(error, self->drives[drive].where, "column '%s' of %s has no values", name,
                         run->path);
    if (missing > 0)
        ih_problem_note(self,
                        ih_format(&scratch, "%s: %s is missing in %zu rows, where %s", run->path,
                                  name, missing, in_a_gap[self->drives[drive].joining]),
                        pool);
    /* A model whose time starts at 0 needs a value from then on. */
    const bool from_zero = key->argument == IH_OF_TIME;
    if (from_zero && axis[first] > 0 && run->path)
        ih_problem_note(self,
                        ih_format(&scratch, "%s: %s starts at %g s, and is taken as %g until then",
                                  run->path, name, axis[first], column[first]),
                        pool);
    if (!run->drives)
        run->drives = IH_NEW(pool, ih_drive_values, self->drive_count);
    run->drives[drive] =
        (ih_drive_values){ih_join_column(&self->drives[drive], run->rows, axis, column, pool),
                          ih_doubles_copy(pool, column, run->rows)};
    return IH_OK;
}

void ih_apply_drives(const ih_problem *self, size_t run, ih_inputs *inputs)
{
    for (size_t i = 0; i < self->driven_key_count; i++) {
        ih_value *value = ih_input(inputs, self->driven_keys[i]);
        if (value->from_column)
            value->profile = self->runs[run].drives[value->count].profile;
    }
}

int ih_take_starts(ih_problem *self, ih_pool *pool, ih_error *error)
{
    const size_t sensors = self->layout.sensors;
    IH_TRY(ih_joining_check_keys(self, error));
    if (self->starts_from_readings && !self->observed)
        return ih_refuse(error, self->source->path,
                         "a start from the readings needs a log; give --data FILE, or file under "
                         "[data]");
    for (size_t r = 0; self->starts_from_readings && r < self->run_count; r++) {
        IH_SCRATCH(scratch);
        ih_run *run = &self->runs[r];
        double *start = ih_doubles(pool, sensors), latest = 0;
        for (size_t s = 0; s < sensors; s++) {
            const ih_profile read =
                ih_join_by_lines(run->rows, self->layout.axis + run->first_row,
                                 self->observed + run->first_row * sensors + s, sensors, &scratch);
            start[s] = read.count ? ih_profile_at(&read, 0) : NAN;
            latest = read.count && !self->sensors[s].flux ? fmax(latest, read.x[0]) : latest;
        }
        run->start = start;
        if (latest > 0)
            ih_problem_note(self,
                            ih_format(&scratch,
                                      "%s: readings as late as %g s stand for those at the start",
                                      run->path, latest),
                            pool);
    }
    return IH_OK;
}
