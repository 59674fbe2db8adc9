/* Logs in the forms that loggers write: each gives its known table, or a refusal that says why. */
#include "common/text.h"
#include "tests/support/logs.h"
#include "tests/support/test.h"

#include <stdlib.h>
#include <string.h>

/* The files that must be refused as they are, and the keys that then read them, if any do. */
static const char *const asking[][3] = {
    {"month-first-dots.csv", "date_order", "date_order=mdy"},
    {"minute-stamps.csv", "repeat the time", "interval=10"},
    {"sample-counter.txt", "only counts the rows", "interval=1"},
    {"label-glued-to-reading.log", "found no table"},
    {"decimal-comma-split.csv", "has 4 fields, but the header on line 3 has 3"},
    {"preamble-taken-as-header.csv", "found no times", "interval=120"},
    {"mmss-typed-as-hmm.xlsx", "against its header", "time_unit=s"},
    {"formulas-without-values.xlsx", "saved without its value"},
    {"far-column.xlsx", "found no times", "interval=1"},
};

/* `precision` is that of expected.csv, whose rows may count those with a missing reading. */
static void check_expected(const char *folder, size_t count, size_t index, double precision,
                           bool counts_gaps)
{
    const ih_csv expected = test_table(ih_format(pool, "logs/%s/expected.csv", folder));
    EXPECT(expected.rows == count);
    const char *file = ih_csv_cell(&expected, index, 0), *keys = "";
    const char *path = ih_format(pool, "tests/data/logs/%s/%s", folder, file);
    ih_log log;
    for (size_t i = 0; i < IH_LENGTH(asking); i++) {
        if (ih_same(asking[i][0], file)) {
            EXPECT_REFUSAL(test_read_log(&log, path, ""), asking[i][1]);
            keys = asking[i][2];
        }
    }
    if (!keys)
        return;
    EXPECT_OK(test_read_log(&log, path, keys));
    const test_series found = test_series_of(&log, "-");
    const double ends[] = {(double)(counts_gaps && !log.merged ? log.rows : found.count),
                           found.times[0], found.times[found.count - 1], found.values[0],
                           found.values[found.count - 1]};
    for (size_t i = 0; i < IH_LENGTH(ends); i++) {
        const double wanted = test_column(&expected, expected.header[i + 1])[index];
        if (!isnan(wanted))
            EXPECT_NEAR(ends[i], wanted, precision);
    }
}

TEST_EACH(hard_logs_give_the_expected_table_or_ask, 40)
{
    check_expected("hard", 40, (size_t)_i, 1e-12, false);
}

TEST_EACH(sheets_give_the_expected_table_or_ask, 32)
{
    check_expected("sheets", 32, (size_t)_i, 1e-5, true);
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
    {"../sheets/merged-two-row-header.xlsx", "T2", "F", NULL, 1560, 98.51},
    {"../sheets/merged-two-row-header.csv", "Temperature: T2", "C", NULL, 1560, 36.95},
    {"../sheets/group-row-over-same-names.csv", "Trial B", "C", NULL, 1560, 36.95},
    {"../sheets/long-interleaved.csv", "outer", "", "took 'sensor'", 1561, 36.95},
    {"../sheets/long-stacked.csv", "sensor.outer", "", "took 'entity_id'", 1560, 36.95},
    {"../sheets/block-left.xlsx", "6", "C", "beside the table, in A:B", 1560, 36.95},
    {"../sheets/spaced-preamble-over-tabs.txt", "Temperature", "C", NULL, 840, 63.07},
    {"../sheets/summary-sheet-longer.xlsx", "T1", "C", "the sheet 'log'", 240, 80.91},
    {"../sheets/unit-in-number-format.xlsx", "T1", "F", NULL, 1560, 119.75},
    {"../sheets/boolean-cell.xlsx", "T", "", ":7: has TRUE or FALSE", 6, 26.5},
    {"../sheets/line-break-in-name.xlsx", "T (°F)", "F", NULL, 240, 24.5},
    {"../sheets/sub-nanosecond.lvm", "T", "V", NULL, 1.44e-7, 29.072151},
};

TEST_EACH(hard_logs_keep_their_names_units_and_own_times, IH_LENGTH(remarks))
{
    ih_log log;
    EXPECT_OK(
        test_read_log(&log, ih_format(pool, "tests/data/logs/hard/%s", remarks[_i].file), ""));
    const test_series found = test_series_of(&log, remarks[_i].name);
    EXPECT(log.column[found.column].unit == ih_unit_named(remarks[_i].unit));
    EXPECT_NEAR(found.times[found.count - 1], remarks[_i].last_time, 1e-12);
    EXPECT(found.values[found.count - 1] == remarks[_i].last_value);
    EXPECT(!remarks[_i].note || test_has_note(&log, remarks[_i].note));
}

TEST(the_clock_s_change_can_be_kept)
{
    ih_log log;
    EXPECT_OK(test_read_log(&log, "tests/data/logs/hard/dst-spring.csv", "daylight_saving=no"));
    EXPECT(log.column[0].values[7] == 4020 && test_has_note(&log, "as at a change of the clock"));
}

TEST(labview_times_keep_their_digits)
{
    ih_log log;
    EXPECT_OK(test_read_log(&log, "tests/data/logs/sheets/sub-nanosecond.lvm", ""));
    EXPECT(log.column[0].values[1] == 4e-10 && log.column[0].values[3] == 1.2e-9);
}

TEST(elapsed_times_from_before_zero_win_over_stamps)
{
    ih_log log;
    EXPECT_OK(test_read_log(
        &log,
        test_file("log.csv", "Stamp,Time (s),T\n10:00:00,-5,1\n10:00:01,-4,2\n10:00:02,-3,3\n"),
        ""));
    EXPECT(test_series_of(&log, "T").times[0] == -5);
}

TEST(each_channel_keeps_its_own_stamps)
{
    ih_log log;
    EXPECT_OK(test_read_log(&log,
                            test_file("log.csv", "Time,A,Time,B\n10:00:00,1,10:00:01,2\n"
                                                 "10:00:02,3,10:00:03,4\n"),
                            ""));
    EXPECT(test_series_of(&log, "A").times[1] == 2 && test_series_of(&log, "B").times[1] == 3);
}

TEST(error_codes_are_named_and_can_be_left_out)
{
    const char *path = "tests/data/logs/hard/sensor-error-codes.csv";
    ih_log log;
    EXPECT_OK(test_read_log(&log, path, ""));
    EXPECT(strstr(ih_log_suspect_codes(&log, 1, pool), "lines 5, 7; missing = -127 85") != NULL);
    EXPECT_OK(test_read_log(&log, path, "missing=-127 85 3"));
    EXPECT(test_series_of(&log, "T1").count == 6 && log.column[0].values[3] == 3);
    EXPECT_OK(test_read_log(&log, test_file("warm.csv", "t,T\n0,84\n1,85\n2,86\n"), ""));
    EXPECT(!ih_log_suspect_codes(&log, 1, pool));
}

static void check_look_alike(char *text)
{
    char *body = text, *line = strsep(&body, "\n");
    const char *title = strsep(&line, "|"), *keys = ih_trim(strsep(&line, "|"));
    char *result = ih_trim(line);
    const char *name = strsep(&result, " ");
    ih_log log;
    const int status =
        test_read_log(&log, test_file("log.txt", ih_format(pool, "%s\n", body)), keys);
    const char *outcome = ih_format(pool, "%s: %s", title, status ? error->message : "was read");
    if (ih_same(name, "refused") ? !status || !strstr(error->message, result) : status)
        test_fail(outcome, __FILE__, __LINE__);
    if (status != IH_OK)
        return;
    const test_series found = test_series_of(&log, name);
    if (!test_is_the_usual_series(&found) || log.column[found.column].unit != ih_unit_named(result))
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
