#include "tool/problem/selection.h"

#include "common/text.h"
#include "tool/log/formula.h"

#include <math.h>
#include <string.h>

enum { LISTED = 12 };

/* One column that the case needs. */
typedef struct {
    ih_selection *selection;
    const char *name;
    ih_dimension wanted;
    bool operand, raw; /* of a formula; whose result has a unit of its own */
    const char *account;
    const ih_log_column *first_operand;
} request;

static size_t column_headed(const ih_log *log, const char *name)
{
    for (size_t c = 0; c < log->columns; c++)
        if (c != log->axis && ih_same(log->column[c].name, name))
            return c;
    return IH_NONE;
}

/* A sensor named "3" is the column with that header, if there is one, rather than the third. */
static int find_named(const ih_log *log, const char *name, size_t *column, ih_error *error)
{
    double number = 0;
    *column = ih_number_parse(name, &number) ? column_headed(log, name) : IH_NONE;
    return *column != IH_NONE ? IH_OK : ih_log_find(log, name, column, error);
}

static const ih_entry *unit_key(const ih_selection *self, const char *name)
{
    return ih_case_find(self->problem->source, "data", ih_format(self->scratch, "unit.%s", name));
}

/* By the key for its name, the key for all, its header, or the text above that. */
static int state_unit(const request *self, const char *alias, size_t column, ih_stated_unit *stated)
{
    const ih_selection *selection = self->selection;
    const ih_log_column *own = &selection->log->column[column];
    const ih_entry *key = self->operand ? NULL : unit_key(selection, self->name);
    key = key ? key : unit_key(selection, alias);
    const ih_entry *shared = ih_case_find(selection->problem->source, "data", "unit");
    *stated = (ih_stated_unit){self->operand ? alias : self->name, own->unit, own->unit_doubtful,
                               self->wanted, self->operand};
    if (!own->unit && self->wanted == IH_TEMPERATURE)
        stated->unit = own->path ? own->preamble_unit : selection->log->temperature_unit;
    const ih_unit *given = NULL;
    if (key || shared)
        IH_TRY(ih_unit_of_key(key ? key : shared, &given, selection->error));
    if (key || (shared && (!given || given->dimension == self->wanted))) {
        stated->unit = given;
        stated->doubtful = false;
        stated->settled = true;
    }
    if (own->header_unit && own->unit && !stated->settled)
        return ih_refuse(selection->error, selection->log->path,
                         "the cells of '%s' are in %s, against its header; set unit.%s = %s or %s "
                         "under [data]",
                         own->name, own->unit->name, stated->name, own->unit->name,
                         own->header_unit->name);
    return IH_OK;
}

static int take_column(request *self, const char *alias, size_t column, double *values)
{
    ih_selection *selection = self->selection;
    const ih_log *log = selection->log;
    if (column == log->axis && !self->operand)
        return ih_refuse(selection->error, NULL, "column %zu of %s holds the %s, not %s",
                         column + 1, log->path, selection->problem->model->axis_label, self->name);
    IH_TRY(ih_log_check(log, column, selection->error));
    memcpy(values, log->column[column].values, log->rows * sizeof *values);
    const char *said = "", *codes = ih_log_suspect_codes(log, column, selection->scratch);
    if (codes)
        ih_problem_note(selection->problem, codes, selection->pool);
    if (!self->raw && column != log->axis && selection->origin != IH_AS_FITTED) {
        ih_stated_unit stated;
        IH_TRY(state_unit(self, alias, column, &stated));
        IH_TRY(ih_convert_column(selection, stated, values, &said));
    }
    if (log->merged && log->column[column].timing)
        said = ih_format(selection->scratch, "%s at the times of %s", said,
                         log->column[column].timing);
    const char *quote = *log->column[column].name ? "'" : "";
    self->account =
        ih_format(selection->scratch, "%s%s%s%s%s%s", self->account, *self->account ? " and " : "",
                  quote, ih_log_label(log, column, selection->scratch), quote, said);
    return IH_OK;
}

/* Fills in the rows between a column's own, along straight lines. */
static void interpolate(size_t rows, const double *times, double *values)
{
    size_t last = SIZE_MAX;
    for (size_t row = 0; row < rows; row++) {
        if (isnan(values[row]))
            continue;
        for (size_t between = last + 1; last != SIZE_MAX && between < row; between++)
            values[between] = times[row] > times[last]
                                  ? values[last] + (values[row] - values[last]) *
                                                       (times[between] - times[last]) /
                                                       (times[row] - times[last])
                                  : values[last];
        last = row;
    }
}

/* In a joined log, a formula has the times of its first column. */
static int take_operand(void *context, const char *name, double *values)
{
    request *self = context;
    size_t column = 0;
    IH_TRY(ih_log_find(self->selection->log, name, &column, self->selection->error));
    IH_TRY(take_column(self, name, column, values));
    const ih_log *log = self->selection->log;
    if (!log->joined || column == log->axis)
        return IH_OK;
    self->first_operand = self->first_operand ? self->first_operand : &log->column[column];
    if (self->first_operand->series != log->column[column].series) {
        interpolate(log->rows, log->column[log->axis].values, values);
        self->account = ih_format(self->selection->scratch, "%s, interpolated", self->account);
    }
    return IH_OK;
}

static int derive(request *self, const char *formula, double *values)
{
    ih_selection *selection = self->selection;
    const ih_log *log = selection->log;
    const ih_entry *key = unit_key(selection, self->name);
    self->operand = true;
    self->raw = key;
    IH_TRY(ih_formula_evaluate(
        formula,
        &(ih_formula_source){log->rows, take_operand, self, .path = log->path, .lines = log->lines},
        values, selection->error));
    for (size_t row = 0; row < log->rows; row++)
        if (isinf(values[row]))
            return ih_refuse(selection->error, NULL, "%s:%u: '%.100s' is not finite", log->path,
                             log->lines[row], formula);
    const char *said = "";
    ih_stated_unit stated = {self->name, .wanted = self->wanted, .settled = true};
    if (key) {
        IH_TRY(ih_unit_of_key(key, &stated.unit, selection->error));
        IH_TRY(ih_convert_column(selection, stated, values, &said));
    }
    self->account = ih_format(selection->scratch, "%s%s, of %s", formula, said, self->account);
    return IH_OK;
}

/* A number under [columns] was counted in the case's own log, and may not suit another. */
static void note_rivals(const request *self, const ih_entry *mapped, size_t column)
{
    const ih_selection *selection = self->selection;
    size_t rival = column_headed(selection->log, mapped->value);
    rival = rival == IH_NONE ? column_headed(selection->log, self->name) : rival;
    if (rival != IH_NONE && rival != column)
        ih_problem_note(selection->problem,
                        ih_format(selection->scratch,
                                  "%s: %s is column %zu, as [columns] says, though column %zu is "
                                  "headed '%s'",
                                  selection->log->path, self->name, column + 1, rival + 1,
                                  selection->log->column[rival].name),
                        selection->pool);
}

static int take_mapped(request *self, const ih_entry *mapped, double *values)
{
    ih_selection *selection = self->selection;
    size_t column = 0;
    double number = 0;
    const bool numbered = ih_number_parse(mapped->value, &number);
    if (ih_log_find(selection->log, mapped->value, &column, selection->error) == IH_OK) {
        if (numbered)
            note_rivals(self, mapped, column);
        return take_column(self, mapped->value, column, values);
    }
    const ih_error absent = *selection->error;
    if (!numbered && ih_may_be_formula(mapped->value)) {
        if (derive(self, mapped->value, values) == IH_OK)
            return IH_OK;
        /* It may have been meant as a name, such as T/C 1. */
        if (!strchr(mapped->value, '{') && !ih_starts_with_function(mapped->value))
            return ih_refuse(selection->error, NULL, "%s; and as a formula: %s", absent.message,
                             ih_format(selection->scratch, "%s", selection->error->message));
    }
    ih_entry_explain(mapped, selection->error);
    return IH_BAD_INPUT;
}

/* What `simulate` or `read` wrote has the sensors' own headers, which win over a column's number,
 * and over a name or a formula that the file cannot answer. */
static const ih_entry *mapping_of(const ih_selection *self, const char *name)
{
    const ih_entry *mapped = ih_case_find(self->problem->source, "columns", name);
    if (!mapped || self->origin == IH_ANY_LOG)
        return mapped;
    size_t column = 0;
    double number = 0;
    ih_error unused;
    const bool answers = !ih_number_parse(mapped->value, &number) &&
                         ih_log_find(self->log, mapped->value, &column, &unused) == IH_OK;
    return self->origin == IH_HEADED_AS_SIMULATED &&
                   (answers || ih_log_find(self->log, name, &column, &unused) != IH_OK)
               ? mapped
               : NULL;
}

int ih_selection_take(ih_selection *self, const char *name, const char *where, ih_dimension wanted,
                      double **values)
{
    double *own = ih_doubles(self->scratch, self->log->rows);
    request needed = {self, name, wanted, .account = ""};
    const ih_entry *mapped = mapping_of(self, name);
    size_t column = 0;
    if (!mapped && find_named(self->log, name, &column, self->error) != IH_OK) {
        ih_entry_explain(ih_case_owner(self->problem->source, name), self->error);
        return ih_refuse(self->error, where, "%s; name the right one under [columns]",
                         self->error->message);
    }
    if ((mapped ? take_mapped(&needed, mapped, own) : take_column(&needed, name, column, own)) !=
        IH_OK)
        return ih_refuse(self->error, mapped ? mapped->where : where, "%s", self->error->message);
    *values = own;
    if (self->taken++ < LISTED)
        self->account = ih_format(self->scratch, "%s; %s from %s",
                                  self->account ? self->account : "", name, needed.account);
    else
        self->converted_unlisted += strstr(needed.account, "converted") != NULL;
    return IH_OK;
}

const char *ih_selection_account(const ih_selection *self)
{
    if (self->taken <= LISTED)
        return self->account ? self->account : "";
    return ih_format(self->scratch, "%s; and %zu more columns, %zu of them converted",
                     self->account, self->taken - LISTED, self->converted_unlisted);
}

static bool is_column_of_case(const ih_problem *problem, const char *name)
{
    return ih_find_sensor(problem, name) != IH_NONE || ih_find_drive(problem, name) != IH_NONE;
}

static bool is_mentioned_under_columns(const ih_problem *problem, const char *name)
{
    for (const ih_entry *entry = NULL; (entry = ih_case_next(problem->source, "columns", entry));)
        if (ih_same(entry->value, name) || ih_formula_mentions(entry->value, name))
            return true;
    return false;
}

int ih_selection_check_keys(const ih_problem *problem, ih_error *error)
{
    for (const ih_entry *entry = NULL; (entry = ih_case_next(problem->source, "columns", entry));)
        if (!is_column_of_case(problem, entry->key))
            return ih_refuse(
                error, entry->where,
                "unknown key '%s' in [columns]: no sensor or column of [model] has that name",
                entry->key);
    for (const ih_entry *entry = NULL; (entry = ih_case_next(problem->source, "data", entry));) {
        const ih_unit *unit = NULL;
        if (strncmp(entry->key, "unit", 4) != 0)
            continue;
        IH_TRY(ih_unit_of_key(entry, &unit, error));
        const char *name = entry->key + strlen("unit.");
        if (entry->key[4] && !is_column_of_case(problem, name) &&
            !is_mentioned_under_columns(problem, name))
            return ih_refuse(error, entry->where,
                             "'%s' is no sensor, and no column of [model] or [columns]", name);
    }
    return IH_OK;
}
