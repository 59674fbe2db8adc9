#include "tool/log/log.h"
#include "common/output.h"
#include "tests/support/test.h"

#include <stdlib.h>
#include <string.h>

static int try_read(ih_log *log, const char *text, ih_log_options options)
{
    IH_TRY(ih_log_read(log, test_file("log.csv", text), &options, pool, error));
    for (size_t c = 0; c < log->columns; c++)
        if (ih_log_holds_readings(log, c))
            IH_TRY(ih_log_check(log, c, error));
    return IH_OK;
}

/* The index-th column of readings. */
static const double *readings(const ih_log *log, size_t index)
{
    for (size_t c = 0; c < log->columns; c++)
        if (c != log->axis && ih_log_holds_readings(log, c) && index-- == 0)
            return log->column[c].values;
    test_fail("too few columns", __FILE__, __LINE__);
}

static const char *const saved[] = {"benchlink-utf16.csv", "labview.lvm",
                                    "planilha-ptbr.csv",   "units-row.txt",
                                    "stamps.xlsx",         "date-and-clock-1904.xlsx"};

TEST_EACH(one_log_saved_many_ways_reads_the_same, IH_LENGTH(saved))
{
    const ih_csv wanted = test_table("logs/expected.csv");
    ih_log log;
    EXPECT_OK(ih_log_read(&log, ih_format(pool, "tests/data/logs/%s", saved[_i]),
                          &(ih_log_options){0}, pool, error));
    EXPECT(log.rows == wanted.rows);
    for (size_t c = 0; c < wanted.columns; c++) {
        const double *values = c ? readings(&log, c - 1) : log.column[log.axis].values;
        const double *expected = test_column(&wanted, wanted.header[c]);
        for (size_t row = 0; row < log.rows; row++)
            EXPECT(values[row] == expected[row] || (isnan(values[row]) && isnan(expected[row])));
    }
}

/* Each has 21.5 as its first channel's second reading, 1.5 s after its first. */
static const char *const dialects[] = {
    "0,20\n1.5,21.5\n",
    "\xEF\xBB\xBFt,T\r\n0,20\r\n1.5,21.5\r\n",
    "t,T\r0,20\r1.5,21.5\r",
    "Run 7;;\n\nZeit;T;\n0;20;\n1,5;21,5;\n",
    "\"t\",\"T, front\"\n\"0\",\"20,0\"\n\"1,5\",\"21,5\"\n",
    "Time (s)   T (C)\n  0.0   20.0\n  1.5   21.5\n",
    "t_in_ms \tRise\tmodel\n0\t2.0E+0001\t1\n1500\t2.15E+0001\n",
    "t,T\nmin,C\n0,20\n0.025,21.5\n",
    "epoch,T\n1700000000000,20\n1700000001500,21.5\n",
    "Time,T\n23:59:59.0,20\n00:00:00.5,21.5\n",
    "Time,T\n11:59:59 PM,20\n12:00:00.5 AM,21.5\n",
    "stamp,T\n2024-02-29T23:59:59Z,20\n2024-03-01T00:00:00.500Z,21.5\n",
    "Date;Time;T\n31.12.2023;23:59:59;20\n01.01.2024;00:00:00,5;21,5\n",
    "Date,Time,T\n03/04/2024,10:00:00,20\n03/04/2024,10:00:01.5,21.5\n",
    "\"\",\"Channel 1 Ave. (C)\"\n\"00:00:00\",\"20\"\n\"00:00:01.500\",\"21.5\"\n", /* PicoLog 6 */
    "Time\tChannel 1\n( ms )\t( \260C )\n\n0\t20\n1500\t21.5\n",                     /* PicoLog 5 */
};

TEST_EACH(dialects_give_the_same_numbers, IH_LENGTH(dialects))
{
    ih_log log;
    EXPECT_OK(try_read(&log, dialects[_i], (ih_log_options){0}));
    EXPECT(log.rows == 2);
    EXPECT_NEAR(log.column[log.axis].values[1], 1.5, 1e-9);
    EXPECT(readings(&log, 0)[1] == 21.5);
}

static const char *const gaps[] = {"", "NaN", "n/a", "9.9E+37", "-9.90000000E+37", "#DIV/0!"};

TEST_EACH(a_gap_is_missing_and_never_zero, IH_LENGTH(gaps))
{
    ih_log log;
    EXPECT_OK(try_read(&log, ih_format(pool, "t,A,B\n0,1,2\n1,%s,3\n2,4,5\n", gaps[_i]),
                       (ih_log_options){0}));
    EXPECT(isnan(readings(&log, 0)[1]) && readings(&log, 1)[1] == 3);
}

static const char *const refused[][2] = {
    {"t,T\n0,20\n1,2O.5\n2,21\n", "log.csv:3: '2O.5'"},
    {"t,T\nabout 0,20\n1,20.5\n2,21\n", "log.csv:2"},
    {"t,T\n", "no rows"},
    {"t,T\n01/02/2024 10:00:00,20\n02/03/2024 10:00:00,21\n", "date_order"},
    {"t,T\n12:30,20\n12:31,21\n", "time_unit"},
    {"timestamp,T\n45364.41666,20\n45364.41668,21\n", "time_unit = day"},
    {"PK\x03\x04 xl/workbook.xml", "CSV"},
};

TEST_EACH(junk_and_ambiguity_are_refused_by_name, IH_LENGTH(refused))
{
    ih_log log;
    EXPECT_REFUSAL(try_read(&log, refused[_i][0], (ih_log_options){0}), refused[_i][1]);
}

TEST(the_date_order_settles_what_is_ambiguous)
{
    const char *text = "t,T\n01/02/2024 10:00:00,20\n02/03/2024 10:00:00,21\n";
    ih_log log;
    EXPECT_OK(try_read(&log, text, (ih_log_options){.date_order = IH_DAY_FIRST}));
    EXPECT(log.column[0].values[1] == 30 * 86400);
    EXPECT_OK(try_read(&log, text, (ih_log_options){.date_order = IH_MONTH_FIRST}));
    EXPECT(log.column[0].values[1] == 32 * 86400);
}

TEST(columns_are_found_whatever_their_case_padding_or_unit)
{
    ih_log log;
    size_t column = 0;
    EXPECT_OK(try_read(&log, "title\ntime, T10 (C),  t1 [C] \n0,1,2\n", (ih_log_options){0}));
    EXPECT_OK(ih_log_find(&log, "T1", &column, error));
    EXPECT(column == 2);
    EXPECT(log.note_count == 1 && strstr(log.notes[0], "skipped 1 line"));
    EXPECT_REFUSAL(ih_log_find(&log, "T2", &column, error), "T10");
}

TEST(a_row_beyond_the_limit_on_columns_is_refused)
{
    char *text = IH_NEW(pool, char, 2 * (IH_LOG_COLUMNS + 2) + 1);
    for (size_t i = 0; i < IH_LOG_COLUMNS + 2; i++)
        strcpy(text + 2 * i, "1;"); // NOLINT(clang-analyzer-security.insecureAPI.strcpy)
    ih_log log;
    EXPECT_REFUSAL(try_read(&log, text, (ih_log_options){0}), "20000");
}

TEST(any_double_survives_being_written_and_read)
{
    enum { ROWS = 3000 };
    ih_random random = test_random(0);
    double values[ROWS];
    const char *path = test_file("numbers.csv", "");
    FILE *file = fopen(path, "w");
    for (int row = 0; row < ROWS; row++) {
        values[row] = ih_random_normal(&random) * pow(10, ih_random_between(&random, -30, 30));
        fprintf(file, "%d,", row);
        ih_csv_write_exact(file, values[row]);
        fputc(',', file);
        IH_CSV_ROW(file, values[row]);
    }
    fclose(file);
    ih_log log;
    EXPECT_OK(ih_log_read(&log, path, &(ih_log_options){0}, pool, error));
    for (int row = 0; row < ROWS; row++) {
        EXPECT(readings(&log, 0)[row] == values[row]);
        EXPECT_NEAR(readings(&log, 1)[row] / values[row], 1, 6e-12);
    }
}
