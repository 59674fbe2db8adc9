/* Finding a column by its name. */
#include "tool/log/log.h"

#include "common/text.h"
#include "tool/case/quotes.h"

#include <math.h>
#include <string.h>
#include <strings.h>

/* Where the unit's part of a name begins; its length when there is none. */
static size_t unit_start(const char *name)
{
    const size_t length = strlen(name);
    if (length > 0 && strchr(")]", name[length - 1])) {
        const char *open = strrchr(name, name[length - 1] == ')' ? '(' : '[');
        return open ? (size_t)(open - name) : length;
    }
    for (size_t at = length; at > 1; at--)
        if (strchr("_ /,", name[at - 1]) && (ih_seconds_in(name + at) > 0 || name[at - 1] == '/' ||
                                             strncmp(name + at, "°", 2) == 0))
            return at - 1;
    return length;
}

const char *ih_name_without_unit(const char *name, ih_pool *pool)
{
    return ih_trim(ih_format(pool, "%.*s", (int)unit_start(name), name));
}

/* How well a header answers to a name: 0 not at all, and more the more exactly. */
static int likeness(const char *header, const char *wanted)
{
    if (!strcasestr(header, wanted))
        return 0;
    IH_SCRATCH(scratch);
    /* ih_csv_write_text puts an apostrophe before what a spreadsheet would run as a formula. */
    header += *header == '\'' && *wanted != '\'' && header[1] && strchr("=+-@", header[1]);
    const char *bare = ih_name_without_unit(header, &scratch);
    /* BenchLink writes "101 <T1> (C)". */
    const size_t open = strcspn(bare, "<");
    const char *inner = bare + open + (bare[open] != '\0');
    const ih_unit_mention unit = ih_reading_unit_in(header);
    size_t stem = unit.unit ? unit.start : strcspn(header, ",([");
    if (stem >= 3 && strstr("（［【", ih_format(&scratch, "%.3s", header + stem - 3)))
        stem -= 3;
    while (stem > 0 && strchr(" _/,:([{", header[stem - 1]))
        stem--;
    const char *const forms[] = {header, bare,
                                 ih_format(&scratch, "%.*s", (int)strcspn(inner, ">"), inner),
                                 ih_trim(ih_format(&scratch, "%.*s", (int)open, bare))};
    /* The last resort is what stands before a unit in the middle, as in "Temp, °F (S/N 7)". */
    int best = stem == strlen(wanted) && strncasecmp(header, wanted, stem) == 0;
    for (int i = 3; i >= 0; i--) {
        const int match = ih_same(forms[i], wanted)           ? 9 - i
                          : strcasecmp(forms[i], wanted) == 0 ? 5 - i
                                                              : 0;
        best = match > best ? match : best;
    }
    return *wanted ? best : 0;
}

const char *ih_log_label(const ih_log *self, size_t column, ih_pool *pool)
{
    const ih_log_column *own = &self->column[column];
    const char *name = *own->name ? own->name : ih_format(pool, "column %zu", column + 1);
    return own->group && *own->group ? ih_format(pool, "%s: %s", own->group, name) : name;
}

/* Its own name counts most, then that with its group, and last the group alone. Quotes that kept a
 * # from starting a comment may have been meant as a part of the header. */
static int answer(const ih_log *self, size_t column, const char *wanted)
{
    IH_SCRATCH(scratch);
    enum { RANK = 10 };
    const ih_log_column *own = &self->column[column];
    const bool grouped = own->group && *own->group;
    const int matches[] = {likeness(own->name, ih_quoted(wanted, &scratch)),
                           grouped && !own->bookkeeping ? likeness(own->group, wanted) : 0,
                           grouped ? likeness(ih_log_label(self, column, &scratch), wanted) : 0,
                           likeness(own->name, wanted)};
    int best = 0;
    for (int i = 0; i < (int)IH_LENGTH(matches); i++)
        best = matches[i] ? RANK * i + matches[i] : best;
    return best;
}

static int refuse_absent(const ih_log *self, const char *wanted, ih_error *error)
{
    IH_SCRATCH(scratch);
    const char *known = ih_log_label(self, 0, &scratch);
    for (size_t c = 1; c < self->columns && c <= 12; c++)
        known =
            ih_format(&scratch, "%s, %s", known, c < 12 ? ih_log_label(self, c, &scratch) : "...");
    return ih_refuse(error, NULL, "%s:%zu: no column named '%.200s' among: %s", self->path,
                     self->header_line, wanted, known);
}

int ih_log_find(const ih_log *self, const char *wanted, size_t *column, ih_error *error)
{
    double number = 0;
    const bool counts = ih_number_parse(wanted, &number) && number == floor(number) &&
                        number >= 1 && number <= (double)self->columns;
    if (counts) {
        *column = (size_t)number - 1;
        return IH_OK;
    }
    int best = 0;
    size_t rival = SIZE_MAX;
    for (size_t c = 0; c < self->columns; c++) {
        const int match = c == self->axis ? 0 : answer(self, c, wanted);
        if (match > 0 && match >= best) {
            rival = match == best ? *column : SIZE_MAX;
            *column = c;
            best = match;
        }
    }
    if (rival != SIZE_MAX) {
        IH_SCRATCH(scratch);
        const char *label = ih_log_label(self, *column, &scratch);
        const bool same = ih_same(label, ih_log_label(self, rival, &scratch));
        return ih_refuse(
            error, NULL,
            "%s:%zu: columns %zu and %zu both answer to '%s'; give its number under [columns]%s",
            self->path, self->header_line, rival + 1, *column + 1, wanted,
            same ? "" : ih_format(&scratch, ", or a full name such as %s", label));
    }
    return best > 0 ? IH_OK : refuse_absent(self, wanted, error);
}
