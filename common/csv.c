#include "common/csv.h"

#include "common/encoding.h"

#include <csv.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#define SIZE_LIMIT ((size_t)2 << 30)

typedef struct {
    ih_csv *table;
    ih_pool *pool;
    ih_error *error;
    int status;
    char *store; /* where the next field's text goes */
    const char **fields;
    size_t field_count, row_start, line;
} collector;

static void add_field(void *text, size_t length, void *state)
{
    collector *self = state;
    IH_GROW(self->pool, self->fields, self->field_count);
    self->fields[self->field_count++] = self->store;
    if (length > 0)
        memcpy(self->store, text, length);
    self->store += length + 1;
}

static void end_row(int terminator, void *state)
{
    (void)terminator;
    collector *self = state;
    ih_csv *table = self->table;
    const size_t width = self->field_count - self->row_start;
    self->row_start = self->field_count;
    if (table->columns == 0) {
        table->columns = width;
        table->header_line = self->line;
    } else if (width == table->columns) {
        IH_GROW(self->pool, table->lines, table->rows);
        table->lines[table->rows++] = self->line;
    } else if (self->status == IH_OK) {
        self->status = ih_refuse(self->error, NULL, "%s:%zu: %zu fields, but the header has %zu",
                                 table->path, self->line, width, table->columns);
    }
}

/* Feeds the parser a line at a time, to know the line of every row. */
static int parse_lines(collector *self, struct csv_parser *parser, const char *text)
{
    bool quoted = false, well_formed = true;
    while (*text && well_formed && self->status == IH_OK) {
        size_t length = strcspn(text, "\n");
        length += text[length] == '\n';
        self->line++;
        if (quoted || *text != '#') {
            well_formed = csv_parse(parser, text, length, add_field, end_row, self) == length;
            for (size_t i = 0; i < length; i++)
                quoted ^= text[i] == '"';
        } else {
            ih_csv *table = self->table;
            IH_GROW(self->pool, table->comments, table->comment_count);
            table->comments[table->comment_count++] =
                ih_format(self->pool, "%.*s", (int)length, text);
        }
        text += length;
    }
    IH_TRY(self->status);
    if (!well_formed || csv_fini(parser, add_field, end_row, self) != 0)
        return ih_refuse(self->error, NULL, "%s:%zu: a quotation mark is out of place",
                         self->table->path, self->line);
    return self->status;
}

int ih_csv_read(ih_csv *self, const char *path, ih_pool *pool, ih_error *error)
{
    IH_SCRATCH(scratch);
    ih_text text;
    bool guessed = false;
    IH_TRY(ih_text_load(&text, path, SIZE_LIMIT, NULL, &guessed, &scratch, error));
    *self = (ih_csv){.path = path};
    collector state = {self, pool, error, .store = IH_NEW(pool, char, text.size + 2)};
    struct csv_parser parser;
    csv_init(&parser, CSV_STRICT | CSV_STRICT_FINI);
    const int status = parse_lines(&state, &parser, text.bytes);
    csv_free(&parser);
    IH_TRY(status);
    if (self->columns == 0)
        return ih_refuse(error, path, "has no header row");
    self->header = state.fields;
    self->cells = state.fields + self->columns;
    return IH_OK;
}

int ih_csv_find(const ih_csv *self, const char *name, size_t *column, ih_error *error)
{
    for (*column = 0; *column < self->columns; ++*column)
        if (ih_same(self->header[*column], name))
            return IH_OK;
    return ih_refuse(error, NULL, "%s:%zu: no column named '%s'", self->path, self->header_line,
                     name);
}

const char *ih_csv_cell(const ih_csv *self, size_t row, size_t column)
{
    return self->cells[row * self->columns + column];
}

static bool parse_special(const char *cell, double *number)
{
    const char *word = cell + (*cell == '-' || *cell == '+');
    if (strcasecmp(word, "inf") == 0) {
        *number = *cell == '-' ? -INFINITY : INFINITY;
        return true;
    }
    *number = NAN;
    return !*cell || ih_same(cell, "NA") || strcasecmp(word, "nan") == 0;
}

int ih_csv_numbers(const ih_csv *self, size_t column, double *numbers, ih_error *error)
{
    for (size_t row = 0; row < self->rows; row++) {
        const char *cell = ih_csv_cell(self, row, column);
        if (!ih_number_parse(cell, &numbers[row]) && !parse_special(cell, &numbers[row]))
            return ih_refuse(error, NULL, "%s:%zu: '%s' in column '%s' is not a number", self->path,
                             self->lines[row], cell, self->header[column]);
    }
    return IH_OK;
}
