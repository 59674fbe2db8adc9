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

static ih_heading parted(const ih_reader *self, const ih_record *record, size_t cells, parting how)
{
    const size_t columns = self->log->columns, plain = count_names(self, record, cells, AT_BLANKS);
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
                ih_format(self->scratch, "%.2000s %s", row.text[row.count - 1], text);
        else
            row.text[row.count++] = numbered && i == 0 && !*text ? "#" : text;
    }
    return row;
}

/* Where the next name starts in "Point: 12Temperature (K)": after a digit or a bracket, or where
 * the name's own first word comes again. */
static size_t unglued_length(const char *name)
{
    const size_t word = strcspn(name, " ");
    size_t at = *name != '\0';
    for (; name[at]; at++) {
        const bool capital = name[at] >= 'A' && name[at] <= 'Z' && name[at + 1] >= 'a';
        if ((capital && strchr("0123456789)]", name[at - 1])) ||
            (at > word && word > 1 && name[at - 1] != ' ' &&
             strncmp(name + at, name, word + 1) == 0))
            break;
    }
    return at;
}

/* COMSOL pads its names to a width, and writes those that are longer with nothing between them. */
static ih_heading unglued(const ih_reader *self, ih_heading row)
{
    const size_t columns = self->log->columns;
    const char **names = IH_NEW(self->scratch, const char *, columns + 1);
    size_t count = 0;
    for (size_t i = 0; i < row.count; i++) {
        for (const char *rest = row.text[i]; *rest && count <= columns;) {
            const size_t length = unglued_length(rest);
            names[count++] = ih_format(self->scratch, "%.*s", (int)length, rest);
            rest += length;
        }
    }
    return (ih_heading){names, count, row.fields, row.line, row.start};
}

ih_heading ih_heading_of(const ih_reader *self, const ih_record *record)
{
    enum { MOST_WORDS = 2000 };
    const size_t cells = record->count < IH_LOG_COLUMNS ? record->count : IH_LOG_COLUMNS;
    const size_t columns = self->log->columns, plain = count_names(self, record, cells, AT_BLANKS);
    if (plain == columns || cells >= MOST_WORDS || self->start.separator != ' ')
        return parted(self, record, cells, AT_BLANKS);
    for (parting how = AT_WIDE_GAPS; how <= AT_RIGHT_EDGES && plain > columns; how++) {
        if (count_names(self, record, cells, how) == columns)
            return parted(self, record, cells, how);
        const ih_heading apart = how == AT_WIDE_GAPS && record->comment
                                     ? unglued(self, parted(self, record, cells, how))
                                     : (ih_heading){0};
        if (apart.count == columns)
            return apart;
    }
    return parted(self, record, cells, AT_BLANKS);
}

bool ih_is_unit_cell(const char *text)
{
    return *text == '(' || *text == '[' || ih_unit_named(text) ||
           ih_is_listed(
               ih_cell_of(text),
               " - 1 hh:mm:ss TS RN mA Pa hPa kPa mbar bar psi Hz rpm ppm lx lux m/s l/min "
               "kg/s m3/h cm µm um g kg unit units unit: units: ");
}

bool ih_describes_column(const char *text)
{
    return ih_is_unit_cell(text) ||
           ih_is_listed(ih_cell_of(text), " smp avg ave ave. average mean inst max tot std ");
}

bool ih_heading_is_setting(const ih_heading *row)
{
    for (size_t i = 1; i < row->count; i++) {
        const size_t length = strlen(row->text[i - 1]);
        if (length > 1 && strchr(":=", row->text[i - 1][length - 1]) && *row->text[i] &&
            strchr("0123456789+-.", *row->text[i]))
            return true;
    }
    return false;
}

bool ih_heading_describes(const ih_heading *row)
{
    size_t units = 0, others = 0, alike = 0;
    bool surely = false;
    for (size_t i = 0; i < row->count; i++) {
        const char *text = row->text[i];
        const ih_unit *unit = ih_unit_named(text);
        const bool describes = ih_describes_column(text);
        surely |= unit && strlen(text) > 1 &&
                  (unit->dimension == IH_TEMPERATURE || unit->dimension == IH_FLUX);
        units += describes;
        others += *text && !describes;
        alike += i > 1 && *text && ih_same(text, row->text[1]);
    }
    return surely || units > others || (alike > 0 && alike + 2 == row->count);
}
