/* One known log, written in random combinations of forms, must give that table or a refusal. */
#include "common/text.h"
#include "tests/support/test.h"
#include "tool/log/log.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { BATCHES = 4, LOGS = 200, MOST_ROWS = 30 };

/* `format` is strftime's, with | for the separator; or else the times are numbers of `seconds`. */
static const struct {
    const char *names, *units, *format;
    double seconds;
} clocks[] = {
    {"time_s", "", NULL, 1},
    {"Time", "min", NULL, 60},
    {"Zeit [ms]", "", NULL, 1e-3},
    {"Time (h) Run #1", "", NULL, 3600},
    {"Timestamp", "", "%Y-%m-%d %H:%M:%S"},
    {"", "", "%Y-%m-%dT%H:%M:%SZ"},
    {"Date Time", "", "%m/%d/%y %I:%M:%S %p"},
    {"Date/Time", "", "%d/%m/%Y %H:%M:%S"},
    {"Datum", "", "%d.%m.%y %H:%M:%S"},
    {"Time", "", "%m.%d.%y %H:%M:%S"},
    {"Time", "", "%y/%m/%d %H:%M:%S"},
    {"Time", "", "%H:%M:%S %d/%b/%Y"},
    {"Time", "", "%a %b %e %H:%M:%S %Y"},
    {"Time", "", "%H:%M:%S"},
    {"Date|Time", "|", "%m/%d/%Y|%H:%M:%S"},
    {"Time|Date", "|", "%H:%M:%S|%d-%b-%y"},
    {"Date|Time|ms", "||", "%Y/%m/%d|%H:%M:%S|250"},
    {"Date|Time", "|", "%Y%m%d|%H%M%S"},
    {"stamp", "", "%Y%m%d%H%M%S"},
    {"year|month|day|hour|minute|second", "|||||", "%Y|%m|%d|%H|%M|%S"},
    {"year|doy|hhmm|sec", "|||", "%Y|%j|%H%M|%S"},
    {"epoch", "", "%s"},
};

static const char *const spellings[][2] = {
    {"°C", "C"}, {"Deg F", "F"}, {"degF", "F"}, {"K", "K"}, {"kW/m²", "kW/m2"}};

typedef enum { IN_BRACKETS, AFTER_A_COMMA, ROW_BELOW, ROW_ABOVE, THREE_ROWS, PLACES } unit_place;
typedef enum { WHOLE, CUT, NULS, RESTART, FOOTER, MISHAPS } mishap;

typedef struct {
    size_t clock, spelling, rows, mishap_row;
    unit_place place;
    mishap mishap;
    bool counter, preamble, comma, quoted;
    char separator;
    const char *line_end;
    time_t start, step;
    double readings[MOST_ROWS + 1][2];
} form;

static size_t pick(ih_random *random, size_t count)
{
    return (size_t)ih_random_between(random, 0, (double)count);
}

static form random_form(ih_random *random)
{
    static const time_t steps[] = {9, 18, 90, 900, 3600, 21600};
    form self = {pick(random, IH_LENGTH(clocks)), pick(random, IH_LENGTH(spellings)),
                 8 + pick(random, MOST_ROWS - 8)};
    self.mishap_row = 2 + pick(random, self.rows - 3);
    self.place = (unit_place)pick(random, PLACES);
    self.mishap = (mishap)pick(random, MISHAPS);
    self.counter = pick(random, 2);
    self.preamble = pick(random, 2);
    self.separator = ",;\t"[pick(random, 3)];
    self.comma = self.separator != ',' && pick(random, 2);
    self.quoted = pick(random, 2) || (self.separator == ',' && self.place == AFTER_A_COMMA);
    self.line_end = pick(random, 2) ? "\n" : "\r\n";
    self.step = steps[pick(random, IH_LENGTH(steps))];
    /* From 2020 on, and half of them just before a midnight. */
    self.start = 1577836800 + 86400 * (time_t)pick(random, 2500) +
                 (pick(random, 2) ? -3 * self.step : (time_t)pick(random, 86400));
    for (size_t row = 0; row <= self.rows; row++)
        for (size_t c = 0; c < 2; c++)
            self.readings[row][c] = (double)(2000 + 1000 * c + pick(random, 900)) / 100;
    return self;
}

static void write_cells(const form *self, FILE *file, const char *cells, bool quoted)
{
    fputs(quoted ? "\"" : "", file);
    for (; *cells; cells++) {
        if (*cells == '|')
            fprintf(file, quoted ? "\"%c\"" : "%c", self->separator);
        else
            fputc(*cells == '~' ? ".,"[self->comma] : *cells, file);
    }
    fprintf(file, "%s%s", quoted ? "\"" : "", self->line_end);
}

static void write_header(const form *self, FILE *file, bool swapped)
{
    const char *unit = spellings[self->spelling][0], *time_units = clocks[self->clock].units;
    const bool beside = self->place <= AFTER_A_COMMA;
    const char *suffix = self->place == IN_BRACKETS ? ih_format(pool, " (%s)", unit)
                         : beside                   ? ih_format(pool, ", %s (S/N: 7)", unit)
                                                    : "";
    const char *units =
        ih_format(pool, "%s%s|%s|%s", self->counter ? "|" : "", time_units, unit, unit);
    if (self->preamble)
        write_cells(self, file, "Started|2024-01-05", false);
    if (self->place == ROW_ABOVE)
        write_cells(self, file, units, self->quoted);
    write_cells(self, file,
                ih_format(pool, "%s%s%s|%s%s|%s%s", self->counter ? "No.|" : "",
                          clocks[self->clock].names, beside && *time_units == 'm' ? "/min" : "",
                          swapped ? "back" : "front", suffix, swapped ? "front" : "back", suffix),
                self->quoted);
    if (self->place == ROW_BELOW || self->place == THREE_ROWS)
        write_cells(self, file, units, self->quoted);
    if (self->place == THREE_ROWS)
        write_cells(self, file,
                    ih_format(pool, "%s%s|Avg|Smp", self->counter ? "|" : "",
                              *time_units == '|' ? time_units : ""),
                    self->quoted);
}

static char *number(const char *text)
{
    char *copy = ih_format(pool, "%s", text), *point = strchr(copy, '.');
    if (point)
        *point = '~';
    return copy;
}

/* Through a pointer, since the compiler wants strftime's format to be a literal. */
static size_t (*const volatile write_time)(char *, size_t, const char *,
                                           const struct tm *) = strftime;

static void write_row(const form *self, FILE *file, size_t row, bool swapped)
{
    const time_t elapsed = (time_t)row * self->step, now = self->start + elapsed;
    const char *format = clocks[self->clock].format;
    char stamp[80];
    struct tm civil;
    if (!format)
        snprintf(stamp, sizeof stamp, "%s",
                 number(ih_format(pool, "%.12g", (double)elapsed / clocks[self->clock].seconds)));
    else if (ih_same(format, "%s"))
        snprintf(stamp, sizeof stamp, "%lld", (long long)now);
    else
        write_time(stamp, sizeof stamp, format, gmtime_r(&now, &civil));
    write_cells(self, file,
                ih_format(pool, "%s%s|%s|%s", self->counter ? ih_format(pool, "%zu|", row + 1) : "",
                          stamp, number(ih_format(pool, "%.2f", self->readings[row][swapped])),
                          number(ih_format(pool, "%.2f", self->readings[row][!swapped]))),
                false);
}

static const char *write_log(const form *self, ih_random *random)
{
    char *bytes = NULL;
    size_t size = 0;
    FILE *file = open_memstream(&bytes, &size);
    write_header(self, file, false);
    for (size_t row = 0; row < self->rows; row++) {
        for (int i = 0; self->mishap == NULS && row == self->mishap_row && i < 17; i++)
            fputc('\0', file);
        if (self->mishap == RESTART && row == self->mishap_row)
            write_header(self, file, true);
        write_row(self, file, row, self->mishap == RESTART && row >= self->mishap_row);
    }
    fflush(file);
    const size_t whole = size;
    if (self->mishap == CUT)
        write_row(self, file, self->rows, false);
    if (self->mishap == FOOTER)
        write_cells(self, file, "End of file", false);
    fclose(file);
    if (self->mishap == CUT)
        size = whole + 1 + pick(random, size - whole - strlen(self->line_end) - 1);
    const char *path = test_bytes("log.csv", bytes, size);
    free(bytes);
    return path;
}

/* Returns false for a refusal. */
static bool check_log(const form *self, const char *path)
{
    IH_SCRATCH(scratch);
    ih_log log;
    size_t columns[2];
    if (ih_log_read(&log, path, &(ih_log_options){0}, &scratch, error) != IH_OK)
        return false;
    bool right = log.rows == self->rows;
    for (size_t c = 0; c < 2; c++) {
        if (ih_log_find(&log, c ? "back" : "front", &columns[c], error) != IH_OK ||
            ih_log_check(&log, columns[c], error) != IH_OK)
            return false;
        const ih_log_column *column = &log.column[columns[c]];
        right &= column->unit == ih_unit_named(spellings[self->spelling][1]);
        for (size_t row = 0; row < log.rows && right; row++)
            right =
                column->values[row] == self->readings[row][c] &&
                fabs(log.column[log.axis].values[row] - (double)row * (double)self->step) < 1e-6;
    }
    ih_text text;
    if (!right && ih_text_read(&text, path, 1 << 20, pool, error) == IH_OK)
        test_fail(ih_format(pool, "misread:\n%s", text.bytes), __FILE__, __LINE__);
    return right;
}

TEST_EACH(a_log_in_any_form_gives_its_table_or_a_refusal, BATCHES)
{
    ih_random random = test_random(_i);
    size_t read = 0;
    for (size_t i = 0; i < LOGS; i++) {
        const form self = random_form(&random);
        const char *path = write_log(&self, &random);
        read += check_log(&self, path);
    }
    /* Refusing them all would not do. Some have dates that are truly ambiguous. */
    EXPECT(read > LOGS * 9 / 10);
}
