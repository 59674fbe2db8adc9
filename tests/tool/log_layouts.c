/* One known log, laid out at random as people and databases do, must give its readings back. */
#include "common/text.h"
#include "tests/support/logs.h"
#include "tests/support/test.h"

#include <string.h>

enum { BATCHES = 4, SHEETS = 150, MOST_ROWS = 24, LINES = 80, COLUMNS = 18, STEP = 90 };

typedef enum { CSV, SEMICOLONS, GZIP, WORKBOOK, PASTED, CONTAINERS } container;
typedef enum { PLAIN, MERGED, REPEATED, INTERLEAVED, SAME_STAMP, STACKED, NESTED, SHAPES } shape;
typedef enum { MINUTES, STAMPS, DATE_ONCE, CLOCKS } clock_form;

typedef struct {
    container container;
    shape shape;
    clock_form clock;
    bool newest_first, numbered;
    size_t rows;
    double readings[MOST_ROWS][2];
    const char *cells[LINES][COLUMNS];
    size_t top, left, line, width; /* of the table; `line` is the next */
    int last_day;
} sheet;

static const char *const names[] = {"front", "back"};

static size_t pick(ih_random *random, size_t count)
{
    return (size_t)ih_random_between(random, 0, (double)count);
}

/* Cells are parted by |. Returns how many there are. */
static size_t put(sheet *self, size_t line, size_t column, const char *cells)
{
    size_t count = 0;
    for (char *rest = ih_format(pool, "%s", cells); rest; count++) {
        EXPECT(line < LINES && column + count < COLUMNS);
        self->cells[line][column + count] = strsep(&rest, "|");
    }
    return count;
}

static void add_line(sheet *self, const char *cells)
{
    const size_t width = put(self, self->line++, self->left, cells);
    self->width = width > self->width ? width : self->width;
}

/* The log starts just before a midnight. */
static const char *time_of(sheet *self, size_t row, int late)
{
    const int seconds = 86400 - 3 * STEP + STEP * (int)row + late, day = 17 + seconds / 86400;
    const char *clock =
        ih_format(pool, "%02d:%02d:%02d", seconds / 3600 % 24, seconds / 60 % 60, seconds % 60);
    const char *date = ih_format(pool, "2025-03-%d", day);
    const bool new_day = day != self->last_day;
    self->last_day = day;
    if (self->clock == MINUTES)
        return ih_format(pool, "%g", (STEP * (double)row + late) / 60);
    return self->clock == STAMPS ? ih_format(pool, "%s %s", date, clock)
                                 : ih_format(pool, "%s|%s", new_day ? date : "", clock);
}

static int lateness(const sheet *self, size_t sensor)
{
    return self->shape == INTERLEAVED ? 15 * (int)sensor : 0;
}

static void add_header(sheet *self)
{
    static const char *const times[] = {"Time (min)", "Timestamp", "Date|Time"};
    const char *time = times[self->clock], *blanks = self->clock == DATE_ONCE ? "|" : "";
    if (self->shape == MERGED || self->shape == REPEATED) {
        add_line(self, ih_format(pool, "%s|Temperature (°F)|%s", time,
                                 self->shape == REPEATED       ? "Temperature (°F)"
                                 : self->container == WORKBOOK ? "<"
                                                               : ""));
        add_line(self, ih_format(pool, "%s|front|back", blanks));
    } else if (self->shape == PLAIN) {
        add_line(self, ih_format(pool, "%s|front (°F)|back (°F)", time));
    } else if (self->shape == NESTED) {
        add_line(self, "Step|Kind|Capacity");
        add_line(self, ih_format(pool, "|Point|%s|front (°F)|back (°F)", time));
    } else {
        add_line(self,
                 ih_format(pool, "%s|%s|Value (°F)", time, self->numbered ? "Channel" : "Where"));
    }
}

static void add_rows(sheet *self)
{
    const bool long_form = self->shape >= INTERLEAVED && self->shape <= STACKED;
    const size_t count = self->rows * (1 + long_form);
    for (size_t i = 0; i < count; i++) {
        const size_t at = self->newest_first ? count - 1 - i : i;
        const size_t sensor = self->shape == STACKED ? at / self->rows : at % 2;
        const size_t row = self->shape == STACKED || !long_form ? at % self->rows : at / 2;
        const double *readings = self->readings[row];
        const char *time = time_of(self, row, lateness(self, sensor));
        if (self->shape == NESTED && i % 5 == 0)
            add_line(self, ih_format(pool, "%zu|Rest|0.02", i / 5 + 1));
        if (long_form)
            add_line(self, ih_format(pool, "%s|%s|%.2f", time,
                                     self->numbered ? ih_format(pool, "%zu", 101 + sensor)
                                                    : names[sensor],
                                     readings[sensor]));
        else
            add_line(self, ih_format(pool, "%s%s|%.2f|%.2f",
                                     self->shape == NESTED ? ih_format(pool, "|%zu|", i + 1) : "",
                                     time, readings[0], readings[1]));
    }
}

static void add_constants(sheet *self, size_t line, size_t column, ih_random *random)
{
    static const char *const lists[][4] = {
        {"mass (kg)|0.175", "area (m2)|0.00785", "cp|900"},
        {"Quantity|Value", "mass|0.175", "area|0.00785", "cp|900"},
        {"Results", "tau", "1672", "T end"}};
    const char *const *list = lists[pick(random, IH_LENGTH(lists))];
    for (size_t i = 0; i < 4 && list[i]; i++)
        put(self, line + i, column, list[i]);
}

static void add_surroundings(sheet *self, ih_random *random)
{
    const size_t height = self->line - self->top;
    if (self->top > 0)
        put(self, 0, 0, "Cooling of a brass cylinder");
    if (self->top > 3) {
        put(self, 1, self->left, "mass|area|cp");
        put(self, 2, self->left, "0.175|0.00785|900");
    }
    if (self->shape == NESTED)
        return;
    if (self->left > 2 && pick(random, 2))
        add_constants(self, self->top + pick(random, height - 2), 0, random);
    if (pick(random, 2))
        add_constants(self, self->top + pick(random, height - 2), self->left + self->width + 1,
                      random);
    if (pick(random, 3) == 0) {
        put(self, self->line + 1, self->left, "tau|T end");
        put(self, self->line + 2, self->left, "1672|22");
    }
}

static sheet *random_sheet(ih_random *random)
{
    sheet *self = IH_NEW(pool, sheet, 1);
    self->container = (container)pick(random, CONTAINERS);
    self->shape = (shape)pick(random, SHAPES);
    self->clock = (clock_form)pick(random, CLOCKS);
    self->newest_first = pick(random, 4) == 0;
    self->numbered = pick(random, 2);
    self->rows = 8 + pick(random, MOST_ROWS - 8);
    self->line = self->top = 2 * pick(random, 3);
    self->left = 3 * pick(random, 2);
    for (size_t row = 0; row < self->rows; row++)
        for (size_t c = 0; c < 2; c++)
            self->readings[row][c] = (double)(2000 + 1000 * c + pick(random, 900)) / 100;
    add_header(self);
    add_rows(self);
    add_surroundings(self, random);
    return self;
}

/* A spreadsheet saves every line with as many separators as the widest has. */
static const char *text_of(const sheet *self)
{
    const char separator = ",;,\t,"[self->container];
    size_t lines = 0, width = 0;
    for (size_t i = 0; i < (size_t)LINES * COLUMNS; i++) {
        const bool filled = self->cells[i / COLUMNS][i % COLUMNS];
        lines = filled ? i / COLUMNS + 1 : lines;
        width = filled && i % COLUMNS >= width ? i % COLUMNS + 1 : width;
    }
    char *text = IH_NEW(pool, char, (size_t)LINES *COLUMNS * 32), *end = text;
    for (size_t line = 0; line < lines; line++) {
        for (size_t c = 0; c < width; c++) {
            end = stpcpy(end, self->cells[line][c] ? self->cells[line][c] : "");
            *end++ = (char)(c + 1 < width ? separator : '\n');
        }
    }
    for (char *point = text; self->container == SEMICOLONS && (point = strchr(point, '.'));)
        *point = ',';
    return text;
}

static bool has_sensor(const sheet *self, const ih_log *log, size_t sensor)
{
    const bool numbered = self->numbered && self->shape >= INTERLEAVED && self->shape <= STACKED;
    const char *name = numbered ? ih_format(pool, "%zu", 101 + sensor) : names[sensor];
    size_t column = 0;
    if (ih_log_find(log, name, &column, error) != IH_OK)
        return false;
    const test_series found = test_series_of(log, name);
    bool right = found.count == self->rows && log->column[column].unit == ih_unit_named("F");
    for (size_t row = 0; row < self->rows && right; row++)
        right = found.values[row] == self->readings[row][sensor] &&
                found.times[row] == STEP * (double)row + lateness(self, sensor);
    return right;
}

TEST_EACH(a_log_in_any_layout_gives_its_readings, BATCHES)
{
    ih_random random = test_random(_i);
    for (size_t i = 0; i < SHEETS; i++) {
        const sheet *self = random_sheet(&random);
        const char *text = text_of(self);
        const char *path = self->container >= WORKBOOK ? test_workbook(test_sheet(text), "General")
                           : self->container == GZIP   ? test_gzip(text)
                                                       : test_file("log.csv", text);
        ih_log log;
        const int status = test_read_log(&log, path, "");
        if (status != IH_OK || !has_sensor(self, &log, 0) || !has_sensor(self, &log, 1))
            test_fail(ih_format(pool, "%s, in form %d:\n%.1500s",
                                status ? error->message : "misread", (int)self->container, text),
                      __FILE__, __LINE__);
    }
}

/* Each has a column of words or of few numbers, but one row for each time. */
static const char *wide_log(size_t kind, size_t rows, ih_random *random)
{
    static const char *const headers[] = {"Phase", "Relay", "Sensor", "Channel status", "Heater"};
    const char *text = ih_format(pool, "t (s),%s,T\n", headers[kind]);
    for (size_t row = 0; row < rows; row++) {
        const char *cells[] = {row < rows / 2 ? "heat" : "cool", row / 2 % 2 ? "ON" : "OFF",
                               ih_format(pool, "%zu", 512 + pick(random, 3)),
                               pick(random, 5) ? "OK" : "HIGH", row % 2 ? "1" : "0"};
        /* A cycler writes two rows at the time of a change. */
        text = ih_format(pool, "%s%zu,%s,%.2f\n", text, row - (kind == 0 && row >= rows / 2),
                         cells[kind], 20 + 0.1 * (double)row + ih_random_between(random, 0, 0.3));
    }
    return text;
}

TEST_EACH(a_wide_log_is_not_taken_for_a_long_one, 5)
{
    ih_random random = test_random(_i);
    for (size_t rows = 12; rows < 100; rows += 3) {
        ih_log log;
        EXPECT_OK(
            test_read_log(&log, test_file("log.csv", wide_log((size_t)_i, rows, &random)), ""));
        EXPECT(test_series_of(&log, "T").count == rows);
    }
}

TEST(sums_and_means_below_a_log_are_no_rows_of_it)
{
    static const char rows[] = "t,T\n0,20\n1,21\n2,23\n3,26\n4,30\n";
    static const char *const ends[] = {"10,120\n", "2,24\n1.6,4.1\n", "5,35\n"};
    for (size_t i = 0; i < IH_LENGTH(ends); i++) {
        ih_log log;
        EXPECT_OK(
            test_read_log(&log, test_file("log.csv", ih_format(pool, "%s%s", rows, ends[i])), ""));
        EXPECT(log.rows == (i < 2 ? 5 : 6) && test_has_note(&log, ":7: holds the sums") == (i < 2));
    }
}

TEST(a_mistyped_sensor_is_pointed_out)
{
    const char *text = "t,sensor,T\n";
    for (int row = 0; row < 20; row++)
        text = ih_format(pool, "%s%d,%s,%d\n", text, row,
                         row == 8  ? "A"
                         : row % 2 ? "b"
                                   : "a",
                         row * row);
    ih_log log;
    EXPECT_OK(test_read_log(&log, test_file("log.csv", text), ""));
    EXPECT(test_has_note(&log, ":10: 'A' has only 1 row"));
}
