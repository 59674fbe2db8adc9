/* Whether a table is in long format, where a column says which sensor each row is from.
 *
 * The rows are divided by one column after another, for as long as that explains something: times
 * that repeat or go back, or labels that take turns. A column that only says what state the
 * experiment is in explains neither. */
#include "tool/log/reader.h"

#include "tool/log/words.h"

#include <math.h>
#include <string.h>

/* In the order that they are tried. */
typedef enum { NAMED_WORDS, WORDS, NAMED_NUMBERS, NUMBERS, UNITS, NO_LABELS } column_kind;

/* A label that is a number must come again this soon, unless its column is named for sensors. */
enum { MOST_NUMBERS = 200 };

typedef struct {
    size_t fresh; /* rows that are later than all before them with their label */
    size_t turns; /* rows whose label is not that of the last row in the coarser part */
} tally;

static bool names_sensors(const char *name)
{
    return !strpbrk(name, "0123456789") && !ih_reading_unit_in(name).unit &&
           ih_has_word(name, " sensor sensors channel chan ch entity device probe thermocouple tc "
                             "tag node variable parameter field metric topic series id kanal "
                             "capteur sonde canal ") &&
           !ih_has_word(name, " status state alarm mode type step cycle record event value reading "
                              "temp temperature ");
}

static bool soon_recurs(const ih_log *log, const double *values)
{
    for (size_t row = 2; row < log->rows && row <= MOST_NUMBERS && values[1] != values[0]; row++)
        if (values[row] == values[0])
            return true;
    return false;
}

static column_kind kind_of(const ih_reader *self, size_t c, bool times_clash)
{
    const ih_log *log = self->log;
    const ih_log_column *column = &log->column[c];
    const ih_labels *labels = self->state[c].labels;
    if (c == log->axis || column->bookkeeping || ih_is_stamped(self, c))
        return NO_LABELS;
    if (column->present == 0) {
        if (!labels || labels->count < 2 || labels->too_many || 10 * column->junk < 9 * log->rows)
            return NO_LABELS;
        return ih_has_word(column->name, " unit units einheit ") || ih_unit_named(column->junk_text)
                   ? UNITS
               : names_sensors(column->name) ? NAMED_WORDS
                                             : WORDS;
    }
    if (column->present < log->rows)
        return NO_LABELS;
    if (names_sensors(column->name))
        return NAMED_NUMBERS;
    return (times_clash || !self->header) && soon_recurs(log, column->values) ? NUMBERS : NO_LABELS;
}

/* The rows that share both their part of `coarse` and their cell of the column. */
static ih_labels *divide(const ih_reader *self, const ih_labels *coarse, size_t c, ih_pool *pool)
{
    const ih_log *log = self->log;
    const ih_labels *words = self->state[c].labels;
    ih_labels *fine = ih_labels_new(log->rows, pool);
    double(*keys)[2] = ih_pool_take(pool, IH_MOST_LABELS + 1, sizeof *keys);
    for (size_t row = 0; row < log->rows && !fine->too_many; row++) {
        double *key = keys[fine->count];
        key[0] = coarse->of_row[row];
        key[1] = words && words->of_row[row] ? -1e300 * words->of_row[row]
                                             : log->column[c].values[row] + 0.0;
        ih_labels_put(fine, row, (ih_label){{(const char *)key, sizeof *keys}}, pool);
    }
    return fine;
}

static tally tally_of(const ih_log *log, const ih_labels *coarse, const ih_labels *fine)
{
    IH_SCRATCH(scratch);
    const double *times = log->column[log->axis].values;
    double *latest = ih_doubles(&scratch, fine->count + 1);
    uint16_t *last = IH_NEW(&scratch, uint16_t, coarse->count + 1);
    tally self = {0};
    for (size_t i = 0; i <= fine->count; i++)
        latest[i] = -INFINITY;
    for (size_t row = 0; row < log->rows; row++) {
        const uint16_t label = fine->of_row[row];
        self.fresh += !(times[row] <= latest[label]);
        latest[label] = fmax(latest[label], times[row]);
        self.turns += last[coarse->of_row[row]] != label;
        last[coarse->of_row[row]] = label;
    }
    return self;
}

/* The sum of the sizes of a column's steps, each from the last row with the same label. */
static double variation(const ih_log *log, const double *values, const ih_labels *labels)
{
    IH_SCRATCH(scratch);
    double *last = ih_doubles(&scratch, labels->count + 1), sum = 0;
    for (size_t i = 0; i <= labels->count; i++)
        last[i] = NAN;
    for (size_t row = 0; row < log->rows; row++) {
        double *own = &last[labels->of_row[row]];
        sum += fmax(0, fabs(values[row] - *own));
        *own = isnan(values[row]) ? *own : values[row];
    }
    return sum;
}

/* Every reading that varies within a part does so far less than over the parts together. */
static bool is_smoother(const ih_reader *self, const ih_labels *coarse, const ih_labels *fine)
{
    const ih_log *log = self->log;
    bool any = false;
    for (size_t c = 0; c < log->columns; c++) {
        if (!ih_holds_values(self, c))
            continue;
        const double within = variation(log, log->column[c].values, fine);
        if (2 * within > variation(log, log->column[c].values, coarse))
            return false;
        any |= within > 0;
    }
    return any;
}

/* Nearly every row has the label that followed the last row's the time before. */
static bool is_cyclic(const ih_log *log, const ih_labels *labels)
{
    IH_SCRATCH(scratch);
    uint16_t *follower = IH_NEW(&scratch, uint16_t, labels->count + 1);
    size_t surprises = 0;
    for (size_t row = 1; row < log->rows; row++) {
        uint16_t *expected = &follower[labels->of_row[row - 1]];
        surprises += *expected && *expected != labels->of_row[row];
        *expected = labels->of_row[row];
    }
    return 10 * surprises < log->rows && 3 * labels->count <= log->rows;
}

static bool explains(const ih_reader *self, size_t c, column_kind kind, const ih_labels *coarse,
                     const ih_labels *fine)
{
    const ih_log *log = self->log;
    if (fine->too_many || fine->count <= coarse->count || 2 * fine->count > log->rows)
        return false;
    const tally own = tally_of(log, coarse, fine);
    const double gain = (double)own.fresh / (double)tally_of(log, coarse, coarse).fresh;
    const bool in_turn = 10 * own.turns >= 9 * log->rows;
    switch (kind) {
    case NAMED_WORDS:
        return true;
    case WORDS:
    case UNITS:
        return gain >= 1.25 || in_turn ||
               (3 * own.turns >= log->rows && is_smoother(self, coarse, fine));
    default:
        /* Readings that happen to repeat would not all be there at every time. */
        if (gain >= 0.8 * (double)fine->count / (double)coarse->count && gain >= 1.25 &&
            (in_turn || kind == NAMED_NUMBERS))
            return true;
        return in_turn && ih_holds_whole_numbers(self, c, 0, INFINITY) && is_cyclic(log, fine) &&
               (kind == NAMED_NUMBERS || (!self->header && is_smoother(self, coarse, fine)));
    }
}

static void take(ih_division *self, size_t c, ih_labels *fine)
{
    self->parts = fine;
    self->columns[self->count++] = c;
}

static int take_named(const ih_reader *self, ih_division *division)
{
    const ih_words names = ih_split_names(self->options->sensor_column, self->scratch);
    for (size_t i = 0; i < names.count; i++) {
        size_t c = 0;
        IH_TRY(ih_log_find(self->log, names.word[i], &c, self->error));
        ih_labels *fine = divide(self, division->parts, c, self->scratch);
        if (fine->too_many || i == IH_MOST_LABEL_COLUMNS || c == self->log->axis ||
            (self->state[c].labels && self->state[c].labels->too_many))
            return ih_refuse_line(
                self, 0,
                "%s cannot name the sensors: sensor_column takes up to %d columns, "
                "other than the times, with up to %d labels",
                ih_quoted_label(self, c), IH_MOST_LABEL_COLUMNS, IH_MOST_LABELS);
        take(division, c, fine);
    }
    return IH_OK;
}

static size_t count_value_columns(const ih_reader *self)
{
    size_t count = 0;
    for (size_t c = 0; c < self->log->columns; c++)
        count += ih_holds_values(self, c);
    return count;
}

static void search(const ih_reader *self, ih_division *division)
{
    const ih_log *log = self->log;
    const ih_pace pace = ih_pace_of(log->rows, log->column[log->axis].values);
    column_kind *kinds = IH_NEW(self->scratch, column_kind, log->columns);
    size_t values = count_value_columns(self);
    for (size_t c = 0; c < log->columns; c++)
        kinds[c] = kind_of(self, c, 5 * pace.repeats >= log->rows);
    for (column_kind kind = NAMED_WORDS; kind < NO_LABELS; kind++) {
        for (size_t c = 0; c < log->columns && division->count < IH_MOST_LABEL_COLUMNS; c++) {
            IH_SCRATCH(scratch);
            if (kinds[c] != kind || values <= ih_holds_values(self, c) ||
                !explains(self, c, kind, division->parts,
                          divide(self, division->parts, c, &scratch)))
                continue;
            values -= ih_holds_values(self, c);
            take(division, c, divide(self, division->parts, c, self->scratch));
        }
    }
}

int ih_find_sensor_columns(const ih_reader *self, ih_division *division)
{
    const char *named = self->options->sensor_column;
    *division = (ih_division){ih_labels_new(self->log->rows, self->scratch)};
    division->parts->count = 1;
    if (named)
        return ih_same(named, "none") ? IH_OK : take_named(self, division);
    if (!self->labview)
        search(self, division);
    return IH_OK;
}
