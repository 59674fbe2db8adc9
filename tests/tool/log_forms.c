/* Logs in the forms that loggers write: each gives its known table, or a refusal that says why. */
#include "common/text.h"
#include "tests/support/test.h"
#include "tool/problem/log_options.h"

#include <stdlib.h>
#include <string.h>

/* `keys` are those of [data], parted by ';'. */
static int read_with(ih_log *log, const char *path, const char *keys)
{
    ih_case source = {"keys"};
    ih_value values[IH_DATA_KEYS];
    char *rest = NULL;
    for (char *key = strtok_r(ih_format(pool, "%s", keys), ";", &rest); key;
         key = strtok_r(NULL, ";", &rest))
        EXPECT_OK(ih_case_set(&source, ih_format(pool, "data.%s", key), pool, error));
    EXPECT_OK(ih_keys_read(&ih_data_keys, &source, NULL, values, pool, error));
    const ih_log_options options = ih_log_options_of(values);
    IH_TRY(ih_log_read(log, path, &options, pool, error));
    for (size_t c = 0; c < log->columns; c++)
        if (ih_log_holds_readings(log, c))
            IH_TRY(ih_log_check(log, c, error));
    return IH_OK;
}

/* The readings that a column has, and their times. */
typedef struct {
    size_t column, count;
    double *times, *values;
} series;

static series series_of(const ih_log *log, const char *name)
{
    series self = {0, 0, ih_doubles(pool, log->rows), ih_doubles(pool, log->rows)};
    while (self.column == log->axis || !ih_log_holds_readings(log, self.column))
        EXPECT(++self.column < log->columns);
    if (!ih_same(name, "-"))
        EXPECT_OK(ih_log_find(log, name, &self.column, error));
    for (size_t row = 0; row < log->rows; row++) {
        self.times[self.count] = log->column[log->axis].values[row];
        self.values[self.count] = log->column[self.column].values[row];
        self.count += isnan(self.values[self.count]) == 0;
    }
    EXPECT(self.count > 0);
    return self;
}

static bool has_note(const ih_log *log, const char *words)
{
    for (size_t i = 0; i < log->note_count; i++)
        if (strstr(log->notes[i], words))
            return true;
    return false;
}

/* The files that must be refused as they are, and the keys that then read them, if any do. */
static const char *const asking[][3] = {
    {"month-first-dots.csv", "date_order", "date_order=mdy"},
    {"minute-stamps.csv", "repeat the time", "interval=10"},
    {"sample-counter.txt", "only counts the rows", "interval=1"},
    {"label-glued-to-reading.log", "found no table"},
    {"decimal-comma-split.csv", "has 4 fields, but the header on line 3 has 3"},
};

TEST_EACH(hard_logs_give_the_expected_table_or_ask, 40)
{
    const ih_csv expected = test_table("logs/hard/expected.csv");
    EXPECT(expected.rows == 40);
    const char *file = ih_csv_cell(&expected, (size_t)_i, 0), *keys = "";
    const char *path = ih_format(pool, "tests/data/logs/hard/%s", file);
    ih_log log;
    for (size_t i = 0; i < IH_LENGTH(asking); i++) {
        if (ih_same(asking[i][0], file)) {
            EXPECT_REFUSAL(read_with(&log, path, ""), asking[i][1]);
            keys = asking[i][2];
        }
    }
    if (!keys)
        return;
    EXPECT_OK(read_with(&log, path, keys));
    const series found = series_of(&log, "-");
    const double ends[] = {(double)found.count, found.times[0], found.times[found.count - 1],
                           found.values[0], found.values[found.count - 1]};
    for (size_t i = 0; i < IH_LENGTH(ends); i++) {
        const double wanted = test_column(&expected, expected.header[i + 1])[_i];
        if (!isnan(wanted))
            EXPECT_NEAR(ends[i], wanted, 1e-12);
    }
}

/* What the remarks of expected.csv ask for besides. */
static const struct {
    const char *file, *name, *unit, *note;
    double last_time, last_value;
} remarks[] = {
    {"fahrenheit-after-comma.csv", "Temp", "F", NULL, 35, 73.5},
    {"fahrenheit-units-row.csv", "T1", "F", NULL, 35, 73.5},
    {"kelvin.csv", "T1", "K", NULL, 35, 297.5},
    {"ms-column.csv", "CH2", "C", NULL, 3.5, 19.7},
    {"percent-header.txt", "Temperature (K), Point: 2", "K", NULL, 420, 292.7},
    {"two-runs.csv", "4", "C", "2 columns of times", 35, 19.7},
    {"two-rates.lvm", "T2", "", "2 columns of times", 2, 32},
    {"segment-swapped.lvm", "T2", "", "another order", 0.3, 30.3},
    {"restart-columns-swapped.csv", "T2", "", ":7: the header comes again", 64, 19.9},
    {"cut-last-number.csv", "T2", "", ":10: left out this last line", 7, 19.7},
    {"nul-after-crash.txt", "3", "", ":5: has NUL bytes", 420, 19.7},
    {"dst-spring.csv", "T1", "", ":6: the clock goes forward", 420, 23.25},
    {"dst-autumn.csv", "T1", "", ":6: the clock goes back", 420, 23.25},
    {"four-header-rows.dat", "T2", "C", NULL, 7, 19.7},
    {"unusual-units-row.csv", "dose", "", NULL, 420, 7},
    {"blank-first-name.csv", "q1", "W/m2", NULL, 2100, 15},
};

TEST_EACH(hard_logs_keep_their_names_units_and_own_times, IH_LENGTH(remarks))
{
    ih_log log;
    EXPECT_OK(read_with(&log, ih_format(pool, "tests/data/logs/hard/%s", remarks[_i].file), ""));
    const series found = series_of(&log, remarks[_i].name);
    EXPECT(log.column[found.column].unit == ih_unit_named(remarks[_i].unit));
    EXPECT_NEAR(found.times[found.count - 1], remarks[_i].last_time, 1e-12);
    EXPECT(found.values[found.count - 1] == remarks[_i].last_value);
    EXPECT(!remarks[_i].note || has_note(&log, remarks[_i].note));
}

TEST(the_clock_s_change_can_be_kept)
{
    ih_log log;
    EXPECT_OK(read_with(&log, "tests/data/logs/hard/dst-spring.csv", "daylight_saving=no"));
    EXPECT(log.column[0].values[7] == 4020 && has_note(&log, "as at a change of the clock"));
}

TEST(error_codes_are_named_and_can_be_left_out)
{
    const char *path = "tests/data/logs/hard/sensor-error-codes.csv";
    ih_log log;
    EXPECT_OK(read_with(&log, path, ""));
    EXPECT(strstr(ih_log_suspect_codes(&log, 1, pool), "lines 5, 7; missing = -127 85") != NULL);
    EXPECT_OK(read_with(&log, path, "missing=-127 85 3"));
    EXPECT(series_of(&log, "T1").count == 6 && log.column[0].values[3] == 3);
    EXPECT_OK(read_with(&log, test_file("warm.csv", "t,T\n0,84\n1,85\n2,86\n"), ""));
    EXPECT(!ih_log_suspect_codes(&log, 1, pool));
}

static void check_look_alike(char *text)
{
    char *body = text, *line = strsep(&body, "\n");
    const char *title = strsep(&line, "|"), *keys = ih_trim(strsep(&line, "|"));
    char *result = ih_trim(line);
    const char *name = strsep(&result, " ");
    ih_log log;
    const int status = read_with(&log, test_file("log.txt", ih_format(pool, "%s\n", body)), keys);
    const char *outcome = ih_format(pool, "%s: %s", title, status ? error->message : "was read");
    if (ih_same(name, "refused") ? !status || !strstr(error->message, result) : status)
        test_fail(outcome, __FILE__, __LINE__);
    if (status != IH_OK)
        return;
    const series found = series_of(&log, name);
    bool right = found.count == 3 && log.column[found.column].unit == ih_unit_named(result);
    for (size_t i = 0; i < 3 && right; i++)
        right = found.times[i] == 90.0 * (double)i && found.values[i] == 21.5 + 0.25 * (double)i;
    if (!right)
        test_fail(outcome, __FILE__, __LINE__);
}

TEST(look_alikes_give_their_table_or_ask)
{
    ih_text all;
    EXPECT_OK(ih_text_read(&all, "tests/data/logs/look-alikes.txt", 1 << 20, pool, error));
    size_t count = 0;
    for (char *start = strstr(all.bytes, "\n== "), *next = NULL; start; start = next, count++) {
        next = strstr(start + 1, "\n== ");
        check_look_alike(ih_format(pool, "%.*s", next ? (int)(next - start) - 4 : 9999, start + 4));
    }
    EXPECT(count > 60);
}
