/* One line of a header: its cells, and whether they are names. */
#include "tool/log/reader.h"

#include "tool/log/words.h"

#include <string.h>

typedef enum { AT_BLANKS, AT_WIDE_GAPS, AFTER_UNITS, AT_LEFT_EDGES, AT_RIGHT_EDGES } parting;

/* Whether a cell of the first row starts, or ends, that far into its line. */
static bool is_edge(const ih_reader *self, size_t offset, bool left)
{
    const char *row = self->start.next;
    if (offset == 0 || strnlen(row, offset) < offset || strcspn(row, "\r\n") < offset)
        return false;
    const bool blank_before = row[offset - 1] == ' ', blank = strchr(" \r\n", row[offset]);
    return blank != blank_before && blank_before == left;
}

static size_t letters_between(const char *start, const char *end)
{
    size_t count = 0;
    for (; start < end; start++)
        count += (*start & 0xC0) != 0x80;
    return count;
}

/* Between blanks, "Time (s)" is one name; two blanks or more always part names. */
static bool continues(const ih_reader *self, const ih_record *record, size_t i, parting how)
{
    const ih_cell cell = record->cells[i], previous = record->cells[i - 1];
    const char *gap = previous.text + previous.length;
    if (self->start.separator != ' ' || cell.text != gap + 1 || *gap != ' ')
        return false;
    switch (how) {
    case AT_BLANKS:
        return strchr("([", *cell.text) && !strchr("([", *previous.text);
    case AFTER_UNITS:
        return !strchr(")]", gap[-1]);
    case AT_LEFT_EDGES:
        return !is_edge(self, letters_between(record->start, cell.text), true);
    case AT_RIGHT_EDGES:
        return !is_edge(self, letters_between(record->start, gap), false);
    default:
        return true;
    }
}

static size_t count_names(const ih_reader *self, const ih_record *record, size_t cells, parting how)
{
    size_t count = 0;
    for (size_t i = 0; i < cells; i++)
        count += i == 0 || !continues(self, record, i, how);
    return count;
}

ih_heading ih_heading_of(const ih_reader *self, const ih_record *record)
{
    enum { MOST_WORDS = 2000 };
    const size_t cells = record->count < IH_LOG_COLUMNS ? record->count : IH_LOG_COLUMNS;
    const size_t columns = self->log->columns, plain = count_names(self, record, cells, AT_BLANKS);
    parting how = AT_BLANKS;
    for (parting other = AT_RIGHT_EDGES; other > AT_BLANKS && plain > columns && cells < MOST_WORDS;
         other--)
        how = count_names(self, record, cells, other) == columns ? other : how;
    ih_heading row = {IH_NEW(self->scratch, const char *, cells + 1), 0, record->fields,
                      record->line, record->start};
    /* The # that made the line a comment may be the name of a counter. */
    const bool numbered = record->comment && *record->start == '#' && cells > 0;
    if (numbered && self->start.separator == ' ' && plain + 1 == columns &&
        !ih_names_time(ih_cell_text(record->cells[0], self->scratch)))
        row.text[row.count++] = "#";
    for (size_t i = 0; i < cells; i++) {
        const char *text = ih_cell_text(record->cells[i], self->scratch);
        if (i > 0 && continues(self, record, i, how))
            row.text[row.count - 1] =
                ih_format(self->scratch, "%.500s %s", row.text[row.count - 1], text);
        else
            row.text[row.count++] = numbered && i == 0 && !*text ? "#" : text;
    }
    return row;
}

bool ih_is_unit_cell(const char *text)
{
    return *text == '(' || *text == '[' || ih_unit_named(text) ||
           ih_is_listed(
               ih_cell_of(text),
               " - 1 hh:mm:ss TS RN mA Pa hPa kPa mbar bar psi Hz rpm ppm lx lux m/s l/min "
               "kg/s m3/h cm µm um g kg unit units unit: units: ");
}

bool ih_heading_describes(const ih_heading *row)
{
    size_t units = 0, others = 0, alike = 0;
    bool surely = false;
    for (size_t i = 0; i < row->count; i++) {
        const char *text = row->text[i];
        const ih_unit *unit = ih_unit_named(text);
        const bool describes =
            ih_is_unit_cell(text) ||
            ih_is_listed(ih_cell_of(text), " smp avg ave ave. average mean inst max tot std ");
        surely |= unit && strlen(text) > 1 &&
                  (unit->dimension == IH_TEMPERATURE || unit->dimension == IH_FLUX);
        units += describes;
        others += *text && !describes;
        alike += i > 1 && *text && ih_same(text, row->text[1]);
    }
    return surely || units > others || (alike > 0 && alike + 2 == row->count);
}
