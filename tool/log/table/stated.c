/* Units and names that stand elsewhere than over their column. */
#include "tool/log/reader.h"

#include "tool/log/words.h"

#include <string.h>

/* Such as "Temperature unit: Fahrenheit", "Units,°F" or "Time in minutes". */
void ih_read_stated_units(ih_reader *self, const ih_heading *line)
{
    enum { MOST_CELLS = 8 };
    const char *text = "";
    for (size_t i = 0; i < line->count && line->count <= MOST_CELLS; i++)
        text = ih_format(self->scratch, "%s%s%s", text, i ? " " : "", line->text[i]);
    const bool of_units = ih_has_word(text, " unit units scale einheit unité unidad unidade ");
    const bool in = ih_has_word(text, " in ") && !strpbrk(text, "0123456789");
    const ih_unit_mention reading = ih_reading_unit_in(text), time = ih_time_unit_in(text);
    if (reading.unit && reading.unit->dimension == IH_TEMPERATURE &&
        (of_units || (in && strcasestr(text, "temp"))))
        self->log->temperature_unit = reading.unit;
    if (time.unit && (of_units || in) && ih_names_time(text))
        self->time_unit = time.unit;
}

void ih_add_description(ih_reader *self, size_t c, const char *text, bool of_units)
{
    ih_log_column *column = &self->log->column[c];
    const ih_unit_mention own = ih_reading_unit_in(column->name), given = ih_reading_unit_in(text);
    const bool timed = ih_has_time_word(column->name) || ih_same(column->name, "t");

    const ih_unit *known = own.unit && !own.doubtful ? own.unit
                           : timed                   ? ih_time_unit_in(column->name).unit
                                                     : NULL;
    /* A row of units knows better than a word of the name, as in "Time of second run". */
    const ih_unit *plain = of_units ? ih_unit_named(text) : NULL;
    if (known && (!plain || plain == known || strpbrk(column->name, "([")))
        return;
    if (!of_units || !ih_is_unit_cell(text)) {
        const ih_unit_mention inside = timed ? ih_time_unit_in(text) : given;
        const bool firm = inside.unit && !inside.doubtful;
        text = firm ? inside.unit->name : "";
    }
    if (*text && !ih_is_listed(ih_cell_of(text), " - TS RN unit units unit: units: ") &&
        !ih_same(text, column->name))
        column->name = ih_format(self->pool, strchr("([", *text) ? "%s%s%s" : "%s%s(%s)",
                                 column->name, *column->name ? " " : "", text);
}

void ih_salvage_time_name(ih_reader *self, const ih_heading *row)
{
    const char *text = "";
    for (size_t i = 0; i < row->count && i < 4 && !strpbrk(text, ")]"); i++)
        text = ih_format(self->pool, "%s%s%s", text, *text ? " " : "", row->text[i]);
    text = ih_format(self->pool, "%.*s", (int)strcspn(text, ")]") + 1, text);
    if (ih_names_time(text) && ih_time_unit_in(text).unit && strpbrk(text, ")]"))
        self->log->column[0].name = text;
}

int ih_take_given_names(ih_reader *self, size_t first)
{
    const ih_words names = ih_split_names(self->options->names, self->pool);
    const size_t room = self->log->columns - first;
    if (names.count > room)
        return ih_refuse_line(self, self->start.line + 1,
                              "has %zu columns, but names under [data] gives %zu", room,
                              names.count);
    for (size_t i = 0; i < names.count; i++) {
        ih_log_column *column = &self->log->column[first + i];
        const char *old = column->name;
        if (!*names.word[i])
            continue;
        /* A new name does not change the unit of the readings. */
        const ih_unit *unit = ih_time_unit_in(old).unit && ih_names_time(old)
                                  ? ih_time_unit_in(old).unit
                                  : ih_reading_unit_in(old).unit;
        const bool stated =
            ih_time_unit_in(names.word[i]).unit || ih_reading_unit_in(names.word[i]).unit;
        column->name = unit && !stated && !ih_reading_unit_in(old).doubtful
                           ? ih_format(self->pool, "%s (%s)", names.word[i], unit->name)
                           : names.word[i];
        column->group = "";
    }
    return IH_OK;
}

static bool holds_words(const ih_log *log, size_t c)
{
    return log->column[c].present == 0 && log->column[c].junk > 0;
}

static bool holds_numbers(const ih_reader *self, size_t c)
{
    return c < self->log->columns && self->log->column[c].present > 0 && !ih_is_stamped(self, c);
}

static void require_constant(const ih_reader *self, size_t words, ih_log_column *column,
                             const char *cause)
{
    if (!self->state[words].words_vary || column->junk++ > 0)
        return;
    column->junk_line = self->log->column[words].junk_line;
    column->junk_text = self->log->column[words].junk_text;
    column->junk_cause = cause;
}

/* A column of units, as hand-held meters write, follows its readings or else leads them. */
static void read_unit_column(ih_reader *self, size_t c, bool *leads)
{
    ih_log *log = self->log;
    const ih_log_column *words = &log->column[c];
    const ih_unit *unit = ih_unit_named(words->junk_text);
    unit = unit ? unit : ih_reading_unit_in(words->junk_text).unit;
    const bool headed = ih_has_word(words->name, " unit units einheit ");
    if (!unit || (*words->name && !headed) || (!headed && !ih_unit_named(words->junk_text)))
        return;
    *leads |= c == 0 || !holds_numbers(self, c - 1) || ih_names_time(log->column[c - 1].name) ||
              (ih_names_counter(log->column[c - 1].name) && log->column[c - 1].values[0] <= 1);
    *leads &= unit->dimension != IH_DURATION;
    const size_t owner = *leads ? c + 1 : c - 1;
    if (!holds_numbers(self, owner))
        return;
    ih_log_column *column = &log->column[owner];
    if (unit->dimension == IH_DURATION) {
        self->state[owner].time_unit = unit;
    } else {
        column->unit = unit;
        column->unit_doubtful = false;
        self->state[owner].unit_beside = true;
    }
    require_constant(self, c, column,
                     "is its unit here, but not in every row; split the file there");
}

/* As in "ms: 500 front: 21.5". */
static void read_label(ih_reader *self, size_t c)
{
    const ih_log_column *label = &self->log->column[c];
    ih_log_column *column = &self->log->column[c + 1];
    column->name =
        ih_format(self->pool, "%.*s", (int)strlen(label->junk_text) - 1, label->junk_text);
    const ih_unit_mention stated = ih_reading_unit_in(column->name);
    column->unit_doubtful = !column->unit && stated.doubtful;
    self->state[c + 1].unit_beside |= !column->unit;
    self->state[c + 1].name_beside = true;
    column->unit = column->unit ? column->unit : stated.unit;
    if (!self->state[c + 1].time_unit)
        self->state[c + 1].time_unit = ih_time_unit_in(column->name).unit;
    require_constant(self, c, column,
                     "is its label here, but not in every row; split the file by label");
}

void ih_read_neighbours(ih_reader *self)
{
    ih_log *log = self->log;
    bool leads = false;
    for (size_t c = 0; c < log->columns; c++) {
        if (!holds_words(log, c))
            continue;
        const char *word = log->column[c].junk_text;
        const size_t length = strlen(word);
        if (length > 1 && strchr(":=", word[length - 1]) && c + 1 < log->columns &&
            !*log->column[c + 1].name)
            read_label(self, c);
        else
            read_unit_column(self, c, &leads);
    }
}
