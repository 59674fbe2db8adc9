#include "tool/log/table/values.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { SAMPLE_ROWS = 2000 };

static void learn_habits(ih_values *self)
{
    ih_reader *reader = self->reader;
    ih_cursor cursor = reader->start;
    const ih_record *record = &reader->record;
    for (size_t row = 0;
         row < SAMPLE_ROWS && ih_cursor_next(&cursor, &reader->record, IH_LOG_COLUMNS); row++) {
        const ih_census census = ih_census_of(record);
        self->labelled |= row == 0 && !census.leads_with_value && !reader->labview;
        for (size_t c = 0; (self->labelled || census.leads_with_value) && c < record->count &&
                           c < reader->log->columns;
             c++) {
            const ih_token token = ih_token_of(record->cells[c]);
            if (token.content != IH_NUMERAL)
                continue;
            if (token.mark && !token.groupable)
                self->file.decimal[token.mark == ','] =
                    self->columns[c].decimal[token.mark == ','] = true;
        }
    }
}

/* 1 where the mark in a number like 1,234 is decimal, 1000 where it parts thousands, 0 if unclear.
 */
static double grouping(const ih_values *self, size_t column, char mark)
{
    const bool comma = mark == ',';
    const ih_habits *own = &self->columns[column];
    if (self->reader->options->decimal)
        return self->reader->options->decimal == mark ? 1 : 1000;
    if (own->decimal[comma] || own->decimal[!comma])
        return own->decimal[comma] ? 1 : 1000;
    if (self->file.decimal[comma])
        return 1;
    return self->file.decimal[!comma] || (comma && self->reader->start.separator == ',') ? 0 : 1;
}

static void note_junk(const ih_values *self, size_t index, const char *cause)
{
    const size_t c = self->reader->order[index];
    ih_log_column *column = &self->reader->log->column[c];
    const ih_record *record = &self->reader->record;
    const ih_cell cell = record->cells[index];
    ih_labels **labels = &self->reader->state[c].labels;
    *labels = *labels ? *labels : ih_labels_new(self->capacity, self->reader->scratch);
    ih_labels_put(*labels, self->reader->log->rows, (ih_label){cell, cause}, self->reader->scratch);
    if (column->junk++ > 0) {
        const ih_cell first = self->columns[c].first_junk;
        self->reader->state[c].words_vary |=
            cell.length != first.length || strncasecmp(cell.text, first.text, cell.length) != 0;
        return;
    }
    self->columns[c].first_junk = cell;
    column->junk_line = record->line;
    column->junk_text =
        ih_cell_text((ih_cell){cell.text, cell.length < 60 ? cell.length : 60}, self->reader->pool);
    column->junk_cause = cause;
}

/* Returns false when the cells above had another. */
static bool take_unit(const ih_values *self, size_t c, const ih_unit *unit)
{
    ih_log_column *column = &self->reader->log->column[c];
    ih_column_state *state = &self->reader->state[c];
    const bool duration = unit->dimension == IH_DURATION;
    const ih_unit **own = duration ? &state->time_unit : &column->unit;
    if (*own && *own != unit && !column->unit_doubtful) {
        if (column->present > 1)
            return false;
        *(duration ? &state->header_time_unit : &column->header_unit) = *own;
    }
    *own = unit;
    column->unit_doubtful = false;
    return true;
}

static void count_stamp(const ih_values *self, size_t c, const ih_token *token)
{
    ih_column_state *state = &self->reader->state[c];
    if (token->content == IH_DATE) {
        state->dates =
            state->dates ? state->dates : ih_doubles(self->reader->scratch, self->capacity);
        state->dates[self->reader->log->rows] = self->columns[c].last_date = token->date;
    }
    state->clocks += token->has_clock;
    state->short_clocks += token->short_clock;
    state->fractions += token->fraction;
    if (token->zoned && state->zones++ == 0)
        state->clock = (ih_log_clock){.zoned = true, .zone = token->zone};
}

static double store_value(const ih_values *self, size_t index)
{
    const size_t c = self->reader->order[index];
    ih_log_column *column = &self->reader->log->column[c];
    ih_token *token = &self->tokens[index];
    if (token->content == IH_UNSAVED) {
        note_junk(self, index,
                  "cannot be worked out; open the workbook in a spreadsheet, and save it");
        return NAN;
    }
    /* A date may stand before the first clock time of its day alone. */
    if (token->content == IH_CLOCK && column->present > 0 && self->reader->state[c].clocks > 0 &&
        self->columns[c].content == IH_DATE && token->value < 86400)
        *token = (ih_token){IH_DATE, token->value, .has_clock = true, .fraction = token->fraction,
                            .date = self->columns[c].last_date};
    if (column->present > 0 && token->content != self->columns[c].content) {
        note_junk(self, index, "is not of the same kind as the cells above it");
        return NAN;
    }
    if (column->present == 0) {
        const char *text = self->reader->record.cells[index].text;
        self->reader->state[c].padded_width = *text == '0' ? strspn(text, "0123456789") : 0;
        self->columns[c].content = token->content;
    }
    column->present++;
    if (token->content != IH_NUMERAL)
        count_stamp(self, c, token);
    if (token->unit && !take_unit(self, c, token->unit))
        note_junk(self, index, "is not in the unit of the cells or the header above it");
    const double factor = token->groupable ? grouping(self, c, token->mark) : 1;
    if (factor == 0)
        note_junk(self, index,
                  "may have a decimal mark or a thousands mark; set decimal = point or comma under "
                  "[data]");
    return factor > 1 ? round(token->value * factor) : token->value;
}

void ih_values_store(const ih_values *self)
{
    ih_log *log = self->reader->log;
    const ih_record *record = &self->reader->record;
    for (size_t i = 0; i < log->columns; i++) {
        const bool given = i < record->count;
        if (given && self->tokens[i].content == IH_WORDS)
            note_junk(self, i,
                      "is not a number; if it marks a missing reading, set missing under [data]");
        log->column[self->reader->order[i]].values[log->rows] =
            given && ih_token_is_value(&self->tokens[i]) ? store_value(self, i) : NAN;
    }
    log->lines[log->rows++] = (uint32_t)record->line;
}

ih_values ih_values_open(ih_reader *reader, size_t capacity)
{
    ih_log *log = reader->log;
    log->lines = IH_NEW(reader->pool, uint32_t, capacity);
    for (size_t c = 0; c < log->columns; c++)
        log->column[c].values = ih_doubles(reader->pool, capacity);
    ih_values self = {reader, capacity, IH_NEW(reader->scratch, ih_habits, log->columns),
                      .tokens = IH_NEW(reader->scratch, ih_token, IH_LOG_COLUMNS)};
    learn_habits(&self);
    return self;
}
