/* MATLAB, .xls and gzip files; files that make one log together; and the means of rows. SciPy, xlwt
 * and openpyxl wrote the files of tests/data/logs/binary. */
#include "common/text.h"
#include "tests/support/logs.h"
#include "tests/support/test.h"

#include <string.h>

static const char *binary(const char *name)
{
    return ih_format(pool, "tests/data/logs/binary/%s", name);
}

static const char *const files[][3] = {
    {"vectors.mat", "", "T1"},    {"vectors.mat", "variable=t T1", "2"},
    {"structure.mat", "", "T_2"}, {"structure.mat", "variable=run", "T_2"},
    {"version-4.mat", "", "2"},   {"two-matrices.mat", "variable=second;names=t core", "core"},
    {"stamps.xls", "", "T1"},
};

TEST_EACH(a_binary_file_gives_its_table, IH_LENGTH(files))
{
    ih_log log;
    EXPECT_OK(test_read_log(&log, binary(files[_i][0]), files[_i][1]));
    const test_series found = test_series_of(&log, files[_i][2]);
    EXPECT(test_is_the_usual_series(&found));
}

static const char *cut_short(const char *path, size_t size)
{
    ih_text bytes;
    EXPECT_OK(ih_text_read(&bytes, path, 1 << 20, pool, error));
    EXPECT(size < bytes.size);
    return test_bytes("cut", bytes.bytes, size);
}

TEST(a_file_that_is_cut_short_or_has_no_table_is_refused)
{
    ih_log log;
    EXPECT_REFUSAL(test_read_log(&log, binary("text-only.mat"), ""), "no real vector");
    EXPECT_REFUSAL(test_read_log(&log, binary("vectors.mat"), "variable=t x"), "not one table");
    EXPECT_REFUSAL(test_read_log(&log, binary("vectors.mat"), "variable=T"), "T1 (3 x 1)");
    EXPECT_REFUSAL(test_read_log(&log, cut_short(binary("stamps.xls"), 700), ""), "damaged");
    EXPECT_REFUSAL(test_read_log(&log, cut_short(test_gzip("t,T\n0,1\n1,2\n"), 20), ""),
                   "cut short");
}

/* matio reads such a file as far as it goes, and leaves zeros in the rest. */
TEST(a_matlab_file_that_is_cut_anywhere_gives_no_wrong_number)
{
    static const char *const names[] = {"two-matrices.mat", "vectors.mat", "version-4.mat"};
    static const char *const keys[] = {"variable=second", "variable=t T1", ""};
    for (size_t i = 0; i < IH_LENGTH(names); i++) {
        ih_text bytes;
        ih_log log;
        EXPECT_OK(ih_text_read(&bytes, binary(names[i]), 1 << 20, pool, error));
        for (size_t size = bytes.size - 1; size > 21; size--) {
            if (test_read_log(&log, test_bytes("cut", bytes.bytes, size), keys[i]) != IH_OK)
                continue;
            const test_series found = test_series_of(&log, "2");
            EXPECT(test_is_the_usual_series(&found));
        }
    }
}

TEST(gzip_streams_follow_one_another)
{
    ih_text first, second;
    ih_log log;
    EXPECT_OK(ih_text_read(&first, test_gzip("t,T\n0,21.5\n"), 999, pool, error));
    EXPECT_OK(ih_text_read(&second, test_gzip("90,21.75\n180,22\n"), 999, pool, error));
    char *both = IH_NEW(pool, char, first.size + second.size);
    memcpy(mempcpy(both, first.bytes, first.size), second.bytes, second.size);
    EXPECT_OK(test_read_log(&log, test_bytes("both.gz", both, first.size + second.size), ""));
    const test_series found = test_series_of(&log, "T");
    EXPECT(test_is_the_usual_series(&found));
}

static const struct {
    const char *first, *second;
    double offset, lateness;
} pairs[] = {
    {"t,A\n0,1\n10,2\n", "t,B\n3,5\n8,6\n", 0, 3},
    {"t,A\n0,1\n10,2\n", "t (min),B\n1,5\n1.1,6\n", -57, 3},
    {"Time,A\n2025-03-17 23:59:59,1\n2025-03-18 00:00:09,2\n", "Time,B\n00:00:02,5\n00:00:07,6\n",
     0, 3},
    {"Time,A\n2025-03-17T10:00:00+02:00,1\n2025-03-17T10:00:10+02:00,2\n",
     "epoch,B\n1742198403,5\n1742198408,6\n", 0, 3},
    {"Time,A\n2025-03-17T10:00:00+02:00,1\n2025-03-17T10:00:10+02:00,2\n",
     "Time,B\n2025-03-17 09:59:58,5\n2025-03-17 10:00:08,6\n", 0, -2},
    {"Time,A\n2025-03-04 10:00:00,1\n2025-03-04 10:00:10,2\n",
     "Time,B\n03/04/2025 10:00:03,5\n03/04/2025 10:00:08,6\n", 0, 3},
};

static int join(ih_log *log, const char *first, const char *second, double offset)
{
    ih_log parts[2];
    EXPECT_OK(test_read_log(&parts[0], test_file("first.csv", first), ""));
    EXPECT_OK(test_read_log(&parts[1], test_file("second.csv", second), ""));
    return ih_log_join(log, 2, parts, (double[]){0, offset}, pool, error);
}

TEST_EACH(two_files_are_lined_up_by_their_clocks, IH_LENGTH(pairs))
{
    ih_log log;
    EXPECT_OK(join(&log, pairs[_i].first, pairs[_i].second, pairs[_i].offset));
    const test_series a = test_series_of(&log, "A"), b = test_series_of(&log, "B");
    EXPECT(log.rows == 4 && a.count == 2 && b.count == 2 && b.column == 3);
    EXPECT(a.times[1] == 10 && b.times[0] == pairs[_i].lateness && b.values[1] == 6);
}

TEST(files_that_share_no_time_ask_for_an_offset)
{
    ih_log log;
    EXPECT_REFUSAL(join(&log, pairs[1].first, pairs[1].second, 0), "set clock_offset.2");
}

TEST(means_of_rows_keep_a_straight_line_and_span_no_pause)
{
    const char *text = "t,T\n";
    for (int row = 0; row < 48; row++) {
        const int time = row < 22 ? row : 1000 + row;
        text = ih_format(pool, "%s%d,%d\n", text, time, 3 * time + 7);
    }
    ih_log log;
    EXPECT_OK(test_read_log(&log, test_file("log.csv", text), "average=4"));
    const test_series found = test_series_of(&log, "T");
    EXPECT(found.count == 11 && test_has_note(&log, "left out 4 that fill no block"));
    EXPECT(found.times[4] == 17.5 && found.times[5] == 1023.5 && log.lines[5] == 24);
    for (size_t i = 0; i < found.count; i++)
        EXPECT(found.values[i] == 3 * found.times[i] + 7);
}

TEST(each_sensor_of_a_long_table_is_averaged_alone)
{
    ih_log log;
    EXPECT_OK(test_read_log(&log, "tests/data/logs/sheets/long-interleaved.csv", "average=2"));
    const test_series outer = test_series_of(&log, "outer");
    EXPECT(outer.count == 7 && outer.times[0] == 61);
    EXPECT_NEAR(outer.values[0], (59.92 + 57.4) / 2, 1e-12);
}

TEST(an_error_code_is_named_before_it_is_averaged_away)
{
    ih_log log;
    EXPECT_OK(test_read_log(&log, "tests/data/logs/hard/sensor-error-codes.csv", "average=2"));
    EXPECT(test_has_note(&log, "missing = -127 85"));
}
