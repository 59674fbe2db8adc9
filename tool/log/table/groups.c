/* Rows of a header that stand above the names, and each speak of one column or of several. */
#include "tool/log/reader.h"

#include "tool/log/words.h"

#include <string.h>

/* More columns than this are not compared in pairs. */
enum { MOST_COMPARED = 500 };

static const char *cell_of(const ih_heading *row, size_t c)
{
    return c < row->count && !ih_describes_column(row->text[c]) ? row->text[c] : "";
}

static bool repeats_a_cell(const ih_heading *row)
{
    for (size_t c = 1; c < row->count; c++)
        if (*cell_of(row, c) && ih_same(row->text[c], row->text[c - 1]))
            return true;
    return false;
}

/* A merged cell is saved as its text and then blanks, or as its text again and again. */
static const char **spread(const ih_reader *self, const ih_heading *row)
{
    const ih_log *log = self->log;
    const char **over = IH_NEW(self->scratch, const char *, log->columns), *open = "";
    const bool spelled_out = repeats_a_cell(row);
    for (size_t c = 0; c < log->columns; c++) {
        const bool blank = c >= row->count || !*row->text[c];
        over[c] = !blank ? cell_of(row, c) : *log->column[c].name ? open : "";
        open = spelled_out || ih_names_time(over[c]) ? "" : over[c];
    }
    return over;
}

static bool tells_apart(const ih_log *log, const char *const *over)
{
    bool any = false;
    for (size_t c = 0; c < log->columns && c < MOST_COMPARED; c++) {
        for (size_t other = 0; other < c && *log->column[c].name; other++) {
            if (!ih_same(log->column[c].name, log->column[other].name) ||
                !ih_same(log->column[c].group, log->column[other].group))
                continue;
            if (ih_same(over[c], over[other]))
                return false;
            any = true;
        }
    }
    return any;
}

/* Rather than the last line of a preamble, which starts at the table's edge and owes nothing to the
 * row below it. */
static bool is_row_of_groups(const ih_reader *self, const ih_heading *row, size_t first)
{
    bool completes = false, numbers = false, all_alike = true;
    for (size_t c = first; c < row->count; c++) {
        const char *name = self->state[c].heading;
        const ih_token token = ih_token_of(ih_cell_of(row->text[c]));
        completes |= *cell_of(row, c) && (!*name || ih_is_unit_cell(name)) &&
                     (c > first || ih_names_time(row->text[c]));
        numbers |= ih_token_is_value(&token);
        all_alike &= c <= first + 1 || ih_same(row->text[c], row->text[c - 1]);
    }
    const bool indented = row->count > first && !*row->text[first];
    return !numbers && (completes || indented || (repeats_a_cell(row) && !all_alike));
}

/* "Heater at 5 kW" gives an amount, and not the unit of what is under it. */
static bool states_unit(const char *group)
{
    const ih_unit_mention unit = ih_reading_unit_in(group);
    size_t before = unit.start;
    while (before > 0 && group[before - 1] == ' ')
        before--;
    return unit.unit && !unit.doubtful && !(before > 0 && strchr("0123456789", group[before - 1]));
}

static void put_under(ih_reader *self, size_t c, const char *group)
{
    ih_log_column *column = &self->log->column[c];
    const char *own = column->name;
    if (!*own || (ih_is_unit_cell(own) && (strlen(own) > 1 || ih_names_time(group)))) {
        column->name = ih_format(self->pool, "%s", group);
        ih_add_description(self, c, own, true);
        return;
    }
    if (strncmp(own, group, strlen(group)) == 0 && strchr(" ", own[strlen(group)]))
        return;
    if (states_unit(group)) {
        if (!ih_names_time(own))
            ih_add_description(self, c, group, false);
        group = ih_name_without_unit(group, self->scratch);
    }
    column->group =
        ih_format(self->pool, "%s%s%s", group, *group && *column->group ? ": " : "", column->group);
}

/* What stands over the times may say what the row holds, as "Channel" does. */
static bool starts_with_label(const ih_reader *self, const ih_heading *row, size_t first)
{
    return first + 1 < row->count && !ih_names_time(row->text[first]) &&
           ih_names_time(self->log->column[first].name) &&
           !ih_same(row->text[first], row->text[first + 1]);
}

bool ih_take_groups(ih_reader *self, const ih_heading *row, size_t first)
{
    const ih_log *log = self->log;
    if (self->start.separator == ' ' || row->count > log->columns || ih_heading_is_setting(row))
        return false;
    const char *const *over = spread(self, row);
    const bool needed = tells_apart(log, over);
    if (!needed && !is_row_of_groups(self, row, first))
        return false;
    const char *label = !needed && starts_with_label(self, row, first) ? row->text[first] : NULL;
    bool any = false;
    for (size_t c = first; c < log->columns; c++) {
        if (!*over[c] || over[c] == label)
            continue;
        put_under(self, c, over[c]);
        any = true;
    }
    return any;
}
