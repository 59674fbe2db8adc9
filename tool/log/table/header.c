/* The names and units above the data. */
#include "tool/log/reader.h"

#include "tool/log/words.h"

#include <string.h>

enum { KEPT_LINES = 24, MOST_GROUP_ROWS = 3 };

/* The last lines with any text, nearest first. */
typedef struct {
    ih_heading row[KEPT_LINES + 1];
    size_t count, all;
    size_t first; /* column of the table */
    size_t width; /* of the first row of data, up to its last value */
    size_t clock; /* the column of a clock time that follows a date, or SIZE_MAX */
} block;

static bool is_rule(const ih_record *record)
{
    const size_t length = strcspn(record->start, "\r\n");
    return strspn(record->start, "-=_*+#|,; \t") >= length;
}

/* A unit may be stated in the columns that are otherwise left out. */
static void read_beside(ih_reader *self)
{
    ih_cursor cursor = self->top;
    cursor.beside = NULL;
    while (cursor.next < self->start.next &&
           ih_cursor_next(&cursor, &self->record, IH_LOG_COLUMNS)) {
        const ih_heading row = ih_heading_of(self, &self->record);
        ih_read_stated_units(self, &row);
    }
}

static size_t first_column(ih_reader *self)
{
    enum { ROWS = 20 };
    size_t first = self->log->columns - 1;
    ih_cursor cursor = self->start;
    for (size_t row = 0; row < ROWS && ih_cursor_next(&cursor, &self->record, IH_LOG_COLUMNS);
         row++)
        for (size_t c = 0; c < first && c < self->record.count; c++)
            if (self->record.cells[c].length > 0 && ih_census_of(&self->record).values > 1)
                first = c;
    return first;
}

static void read_above(ih_reader *self, block *above)
{
    ih_cursor cursor = self->top;
    if (cursor.beside && !self->options->range)
        read_beside(self);
    while (cursor.next < self->start.next &&
           ih_cursor_next(&cursor, &self->record, IH_LOG_COLUMNS)) {
        if (self->record.count == 0 || is_rule(&self->record))
            continue;
        memmove(above->row + 1, above->row, (KEPT_LINES - 1) * sizeof *above->row);
        above->row[0] = ih_heading_of(self, &self->record);
        ih_read_stated_units(self, above->row);
        above->count += above->all++ < KEPT_LINES;
    }
    above->first = first_column(self);
    cursor = self->start;
    ih_cursor_next(&cursor, &self->record, IH_LOG_COLUMNS);
    ih_token previous = {0};
    for (size_t c = 0; c < self->record.count && c < self->log->columns; c++) {
        const ih_token token = ih_token_of(self->record.cells[c]);
        above->width = ih_token_is_value(&token) ? c + 1 : above->width;
        if (previous.content == IH_DATE && !previous.has_clock && token.content == IH_CLOCK)
            above->clock = c;
        previous = token;
    }
}

static const char *cell_of(const ih_heading *row, size_t index)
{
    return index < row->count ? row->text[index] : "";
}

static size_t count_cells(const ih_heading *row, bool values)
{
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++) {
        const ih_token token = ih_token_of(ih_cell_of(row->text[i]));
        count += values ? ih_token_is_value(&token) : token.content == IH_WORDS;
    }
    return count;
}

static size_t time_name_in(const ih_heading *row)
{
    for (size_t i = 0; i < row->count; i++)
        if (ih_names_time(row->text[i]) && !ih_is_unit_cell(row->text[i]))
            return i;
    return SIZE_MAX;
}

/* One name may stand over both a date and its clock time. */
static size_t unnamed_clock(const ih_reader *self, const block *above, const ih_heading *names)
{
    const bool one_short = names->count + 1 == self->log->columns &&
                           (self->start.separator == ' ' || names->fields == names->count);
    return one_short && !ih_names_time(cell_of(names, above->clock)) ? above->clock : SIZE_MAX;
}

/* Otherwise it is a title. Between blanks, names only line up when there is one for each column. */
static bool may_name(const ih_reader *self, const block *above, const ih_heading *row)
{
    const size_t columns = self->log->columns;
    if (ih_heading_is_setting(row) && time_name_in(row) == SIZE_MAX)
        return false;
    if (self->start.separator == ' ' && columns > 1)
        return row->count == columns || unnamed_clock(self, above, row) != SIZE_MAX;
    return row->count > 1 || (row->count == 1 && (columns == 1 || row->fields == columns) &&
                              (columns == 1 || ih_names_time(row->text[0])));
}

/* As "T1,T2" does under "Temperature,Temperature", which is then their group. */
static bool tells_names_apart(const ih_heading *row, const ih_heading *upper)
{
    for (size_t i = 1; i < row->count && i < upper->count; i++)
        if (*upper->text[i] && ih_same(upper->text[i], upper->text[i - 1]) &&
            !ih_same(row->text[i], row->text[i - 1]) && !ih_describes_column(row->text[i]))
            return true;
    return false;
}

/* Whether a row only says more about the columns that the one above it names. */
static bool is_subordinate(const ih_reader *self, const block *above, size_t index)
{
    const ih_heading *row = &above->row[index], *upper = row + 1;
    if (self->labview || !may_name(self, above, upper) || tells_names_apart(row, upper) ||
        (upper->count < row->count && upper->count < above->width &&
         !(upper->fields >= above->width && ih_heading_describes(upper))))
        return false;
    const size_t own = time_name_in(row), uppers = time_name_in(upper);
    if (ih_heading_describes(row))
        return own == SIZE_MAX || uppers != SIZE_MAX || !*cell_of(upper, own);
    const char *under = cell_of(row, uppers);
    if (ih_heading_is_setting(row))
        return uppers != SIZE_MAX && count_cells(upper, true) == 0;
    return own == SIZE_MAX && *under && count_cells(upper, true) == 0 &&
           upper->count >= above->width && (above->width > 2 || ih_is_unit_cell(under));
}

/* Whether the line is like the first row of data, which is the record, but for one cell. */
static bool has_one_bad_cell(const ih_reader *self, const ih_heading *row)
{
    size_t alike = 0, bad = 0;
    for (size_t c = 0; c < row->count && row->count == self->record.count; c++) {
        const ih_token own = ih_token_of(ih_cell_of(row->text[c]));
        const ih_token below = ih_token_of(self->record.cells[c]);
        alike += ih_token_is_value(&own) && own.content == below.content;
        bad += own.content != below.content;
    }
    return alike > 0 && bad == 1;
}

/* A first row with one bad cell looks like a header, but for the true header above it. */
static int check_first_row(ih_reader *self, const block *all)
{
    const ih_heading *above = all->row;
    const size_t columns = self->log->columns;
    bool header = above[1].count == columns &&
                  count_cells(&above[1], false) + all->first == columns &&
                  time_name_in(&above[0]) == SIZE_MAX;
    for (size_t i = 1; i <= MOST_GROUP_ROWS && count_cells(&above[i], true) == 0; i++)
        header |=
            above[1].count == columns && time_name_in(&above[i]) != SIZE_MAX && above[i].count > 1;
    if (!header || !has_one_bad_cell(self, above))
        return IH_OK;
    return ih_refuse_line(self, above[0].line,
                          "the row that starts with '%s' has a cell that is not a number; mend it "
                          "or, if this line is the header, set skip = %zu under [data]",
                          cell_of(above, all->first), above[0].line - 1);
}

static bool is_digits(ih_cell cell, bool signed_too)
{
    const size_t sign = signed_too && cell.length > 0 && strchr("+-", *cell.text);
    return cell.length > sign && strspn(cell.text + sign, "0123456789") >= cell.length - sign;
}

/* R numbers its rows, and gives that column no name. The record is the first row. */
static bool has_row_names(const ih_reader *self, const block *above, const ih_heading *names)
{
    return names->count + 1 == above->width && ih_cell_is(self->record.cells[0], "1");
}

/* Rows wider than their header may have every value under the wrong name. */
static int check_width(ih_reader *self, const block *above, const ih_heading *names)
{
    const ih_cell *cells = self->record.cells;
    if (!names->count || names->count >= above->width || self->labview ||
        unnamed_clock(self, above, names) != SIZE_MAX)
        return IH_OK;
    bool split = false;
    for (size_t c = 2; c < above->width && self->start.separator == ','; c++)
        split |= is_digits(cells[c - 1], true) && is_digits(cells[c], false);
    if ((split || has_row_names(self, above, names)) && names->fields < above->width)
        return ih_refuse_line(self, self->start.line + 1,
                              "has %zu fields, but the header on line %zu has %zu; %s. If not, "
                              "skip = %zu under [data] reads the columns by number",
                              above->width, names->line, names->fields,
                              split ? "decimal commas may have split its numbers, so save it with "
                                      "another separator"
                                    : "the first may be a row's number, so give that a name",
                              names->line);
    if (names->fields < above->width)
        ih_log_note(self, names->line, "names only the first %zu of %zu columns", names->fields,
                    above->width);
    return IH_OK;
}

static bool is_bookkeeping(const ih_reader *self, const ih_heading *names, size_t index)
{
    const char *name = names->text[index];
    if (self->labview)
        return index > 0 && (ih_same(name, "X_Value") || ih_same(name, "Comment"));
    const bool benchlink = strncmp(names->text[0], "Scan", 4) == 0 && names->count > 1;
    return benchlink && ((index == 0 && !ih_names_time(name)) || strncmp(name, "Alarm ", 6) == 0);
}

/* Returns whether the row belongs to the header. */
static bool add_descriptions(ih_reader *self, const block *above, size_t index, size_t names)
{
    const ih_heading *row = &above->row[index];
    const bool of_units = index < names || ih_heading_describes(row);
    const size_t columns = self->log->columns;
    if (index == names || (index > names && (row->count < above->width || row->count > columns ||
                                             (!of_units && above->width < 3))))
        return false;
    /* Between blanks, a row of units that is one short has none for its stamps. */
    const size_t shift =
        self->start.separator == ' ' && row->count < columns && !ih_time_unit_in(row->text[0]).unit
            ? columns - row->count
            : 0;
    for (size_t i = 0; i < row->count && i + shift < columns; i++)
        ih_add_description(self, i + shift, row->text[i], of_units);
    return of_units;
}

/* A name that the row of names leaves blank may stand in a row above it. */
static void fill_blank_names(ih_reader *self, const block *above, const ih_heading *row)
{
    if (row->count < above->width || row->count > self->log->columns || ih_heading_describes(row) ||
        count_cells(row, true) > 0)
        return;
    for (size_t c = 0; c < row->count; c++)
        if (!*self->log->column[c].name && (c > 0 || ih_names_time(row->text[c])))
            self->log->column[c].name = ih_format(self->pool, "%s", row->text[c]);
}

static void set_names(ih_reader *self, const block *above, const ih_heading *names)
{
    ih_log *log = self->log;
    const size_t gap = unnamed_clock(self, above, names);
    log->header_line = names->count ? names->line : self->start.line + 1;
    log->columns = names->count > log->columns ? names->count : log->columns;
    log->column = IH_NEW(self->pool, ih_log_column, log->columns + 1);
    self->state = IH_NEW(self->scratch, ih_column_state, log->columns + 1);
    self->order = IH_NEW(self->scratch, size_t, log->columns);
    self->header = names->start;
    for (size_t c = 0; c < log->columns; c++) {
        const size_t index = c - (c > gap);
        const bool named = c != gap && index < names->count;
        log->column[c].name = named ? ih_format(self->pool, "%s", names->text[index]) : "";
        log->column[c].group = "";
        log->column[c].bookkeeping = named && is_bookkeeping(self, names, index);
        self->state[c].heading = log->column[c].name;
        self->order[c] = c;
    }
}

/* A row of nothing but units, which need not reach the table's last column. */
static bool take_units(ih_reader *self, const ih_heading *row)
{
    for (size_t c = 0; c < row->count; c++)
        if (*row->text[c] && (c >= self->log->columns || !ih_unit_named(row->text[c])))
            return false;
    for (size_t c = 0; c < row->count && self->start.separator != ' '; c++)
        ih_add_description(self, c, row->text[c], true);
    return self->start.separator != ' ';
}

/* Returns how many more lines belong to the header. */
static size_t take_other_rows(ih_reader *self, const block *above, size_t names)
{
    bool *belongs = IH_NEW(self->scratch, bool, above->count);
    const size_t last =
        names + MOST_GROUP_ROWS < above->count ? names + MOST_GROUP_ROWS : above->count - 1;
    size_t count = 0;
    for (size_t i = names + 1; i <= last && i <= names + 2; i++)
        fill_blank_names(self, above, &above->row[i]);
    for (size_t i = 0; i < above->count; i++)
        belongs[i] = add_descriptions(self, above, i, names);
    for (size_t i = names + 1; i <= last && above->row[i].line + 1 >= above->row[i - 1].line; i++) {
        belongs[i] = belongs[i] || (i < last && take_units(self, &above->row[i]));
        belongs[i] |= ih_take_groups(self, &above->row[i], above->first);
        if (!belongs[i])
            break;
    }
    for (size_t i = 0; i < above->count; i++)
        count += belongs[i];
    return count;
}

int ih_name_columns(ih_reader *self)
{
    ih_log *log = self->log;
    block above = {.clock = SIZE_MAX};
    read_above(self, &above);
    IH_TRY(check_first_row(self, &above));
    size_t index = 0;
    while (index + 1 < above.count && is_subordinate(self, &above, index))
        index++;
    const bool named = may_name(self, &above, &above.row[index]);
    const ih_heading *names = &above.row[named ? index : KEPT_LINES];
    const bool row_names =
        time_name_in(above.row) != SIZE_MAX && has_row_names(self, &above, above.row);
    IH_TRY(check_width(self, &above, row_names ? above.row : names));
    set_names(self, &above, names);
    const size_t skipped =
        above.all - named - (named && !self->labview ? take_other_rows(self, &above, index) : 0);
    if (!named && self->start.separator == ' ')
        ih_salvage_time_name(self, above.row);
    if (self->options->names)
        IH_TRY(ih_take_given_names(self, above.first));
    for (size_t c = 0; c < log->columns; c++) {
        const ih_unit_mention stated = ih_reading_unit_in(log->column[c].name);
        log->column[c].unit = stated.unit;
        log->column[c].unit_doubtful = stated.doubtful;
        self->state[c].time_unit = ih_time_unit_in(log->column[c].name).unit;
    }
    if (skipped > 0)
        ih_log_note(self, 0, "skipped %zu line%s of text above the %s on line %zu", skipped,
                    skipped > 1 ? "s" : "", named ? "header" : "data", log->header_line);
    return IH_OK;
}
