/* A logger that starts again writes its header again, and not always the same one. */
#include "tool/log/reader.h"

#include "tool/log/words.h"

#include <string.h>

static bool is_same_line(const char *a, const char *b)
{
    const size_t length = strcspn(a, "\r\n");
    return length == strcspn(b, "\r\n") && strncmp(a, b, length) == 0;
}

/* The only column with that heading, or SIZE_MAX. */
static size_t column_headed(const ih_reader *self, const char *text)
{
    size_t found = SIZE_MAX;
    for (size_t c = 0; c < self->log->columns; c++) {
        if (!ih_same(self->state[c].heading, text))
            continue;
        if (found != SIZE_MAX)
            return SIZE_MAX;
        found = c;
    }
    return found;
}

/* A name that several columns share, such as LabVIEW's X_Value, goes with the column after it. */
static size_t column_of(const ih_reader *self, const ih_heading *row, size_t i)
{
    size_t column = column_headed(self, row->text[i]);
    if (column == SIZE_MAX && i + 1 < row->count) {
        const size_t next = column_headed(self, row->text[i + 1]);
        column = next != SIZE_MAX && next > 0 ? next - 1 : i;
    }
    column = column == SIZE_MAX ? i : column;
    return column < self->log->columns && ih_same(self->state[column].heading, row->text[i])
               ? column
               : SIZE_MAX;
}

static bool changes_a_unit(const ih_reader *self, const ih_heading *row)
{
    for (size_t i = 0; i < row->count && i < self->log->columns; i++) {
        const size_t c = self->order[i];
        const ih_unit *unit = ih_unit_named(row->text[i]);
        const ih_unit *own = unit && unit->dimension == IH_DURATION ? self->state[c].time_unit
                                                                    : self->log->column[c].unit;
        if (unit && own && unit != own)
            return true;
    }
    return false;
}

static bool stood_above(const ih_reader *self)
{
    for (const char *line = self->top.next; line < self->start.next;) {
        if (is_same_line(line, self->record.start))
            return true;
        line += strcspn(line, "\r\n");
        line += strspn(line, "\r\n");
    }
    return false;
}

/* Takes the row's order if all its cells are known names. *named counts those that are. */
static bool takes_order(ih_reader *self, const ih_heading *row, size_t *named)
{
    const size_t columns = self->log->columns;
    size_t *order = IH_NEW(self->scratch, size_t, row->count + columns), known = 0;
    bool *taken = IH_NEW(self->scratch, bool, columns);
    for (size_t i = 0; i < row->count; i++) {
        order[i] = column_of(self, row, i);
        if (order[i] != SIZE_MAX && !taken[order[i]]) {
            taken[order[i]] = true;
            known++;
            *named += *row->text[i] != '\0';
        }
    }
    if (known < row->count || *named == 0 || (known == 1 && columns > 1))
        return false;
    for (size_t c = 0; c < columns; c++)
        if (!taken[c])
            order[known++] = c;
    if (memcmp(order, self->order, columns * sizeof *order) != 0)
        ih_log_note(self, row->line,
                    "the header comes again with its columns in another order, which was followed");
    memcpy(self->order, order, columns * sizeof *order);
    return true;
}

static ih_interruption follow(ih_reader *self)
{
    const ih_heading row = ih_heading_of(self, &self->record);
    const bool as_wide = row.count == self->log->columns && row.count > 1;
    size_t named = 0;
    if (!self->header)
        return as_wide && ih_names_time(row.text[0]) ? IH_OTHER_HEADER : IH_REMARK;
    if (takes_order(self, &row, &named))
        return IH_HEADER_AGAIN;
    if (ih_heading_describes(&row))
        return changes_a_unit(self, &row) ? IH_OTHER_HEADER : IH_REMARK;
    /* Between blanks and in comments, any sentence may have a word for each column. */
    const bool names = self->start.separator == ' ' || self->record.comment ? 2 * named >= row.count
                                                                            : named > 0 || as_wide;
    return row.count > 1 && names && !stood_above(self) ? IH_OTHER_HEADER : IH_REMARK;
}

ih_interruption ih_follow_header(ih_reader *self)
{
    IH_SCRATCH(scratch);
    if (self->header && is_same_line(self->header, self->record.start)) {
        for (size_t c = 0; c < self->log->columns; c++)
            self->order[c] = c;
        return IH_HEADER_AGAIN;
    }
    ih_reader passing = *self;
    passing.scratch = &scratch;
    return follow(&passing);
}
