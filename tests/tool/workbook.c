/* Workbooks: the choice of a sheet, number formats, and what no spreadsheet would write. */
#include "common/text.h"
#include "tests/support/logs.h"
#include "tests/support/test.h"

#include <string.h>

static const char *workbook_of(const char *sheet)
{
    return test_workbook(sheet, "General");
}

static int read_book(ih_log *log, const char *path, const char *sheet)
{
    IH_TRY(ih_log_read(log, path, &(ih_log_options){.sheet = sheet}, pool, error));
    return ih_log_check(log, log->columns - 1, error);
}

static const char two_rows[] =
    "<x:s><x:row><x:c t='inlineStr'><x:is><x:t>t (min)</x:t></x:is></x:c><x:c t='str'><x:v>T</x:v>"
    "</x:c></x:row><x:row r='5'><x:c><x:v>0</x:v></x:c><x:c><x:v>1.234</x:v></x:c></x:row><x:row>"
    "<x:c><x:v>1.5</x:v></x:c><x:c t='str'><x:v>2,5</x:v></x:c></x:row></x:s>";

TEST(cells_need_no_addresses_and_rows_keep_their_numbers)
{
    ih_log log;
    EXPECT_OK(read_book(&log, workbook_of(two_rows), NULL));
    EXPECT(log.rows == 2 && log.lines[0] == 5 && log.column[0].values[1] == 90);
    EXPECT(log.column[1].values[0] == 1.234 && log.column[1].values[1] == 2.5);
}

TEST(a_sheet_is_picked_by_name_or_number)
{
    const char *path = "tests/data/logs/stamps.xlsx";
    ih_log log;
    EXPECT_OK(read_book(&log, path, NULL));
    EXPECT(strstr(log.notes[0], "read the sheet 'Run 1'") != NULL);
    EXPECT_OK(read_book(&log, path, "run 1"));
    EXPECT_OK(read_book(&log, path, "2"));
    EXPECT(log.rows == 4);
    EXPECT_REFUSAL(read_book(&log, path, "About"), "no rows of numbers");
    EXPECT_REFUSAL(read_book(&log, path, "Run 2"), "among: About, Run 1");
}

static const struct {
    const char *format, *cells, *unit;
} formats[] = {
    {"[m]", "Time (min)\tT\n*0\t21.5\n*0.00104166667\t21.75\n*0.00208333333\t22", ""},
    {"[Blue][ss]", "Time\tT\n*0\t21.5\n*0.00104166667\t21.75\n*0.00208333333\t22", ""},
    {"d\\ hh:mm", "Time\tT\n*0.99895833333\t21.5\n*1\t21.75\n*1.00104166667\t22", ""},
    {"m/d h:mm", "Time\tT\n*45000\t21.5\n*45000.00104166667\t21.75\n*45000.00208333333\t22", ""},
    {"0.0\\ \\m\\i\\n", "Time\tT\n*0\t21.5\n*1.5\t21.75\n*3\t22", ""},
    {"General\" h\"", "Time\tT\n*0\t21.5\n*0.025\t21.75\n*0.05\t22", ""},
    {"0.00\" °F\";[Red]-0.00", "t\tT\n0\t*21.5\n90\t*21.75\n180\t*22", "F"},
    {"0.0,\"K\"", "t\tT\n0\t*21.5\n90\t*21.75\n180\t*22", ""},
    {"0.0\" days left\"", "t\tT\n0\t*21.5\n90\t*21.75\n180\t*22", ""},
};

TEST_EACH(a_format_says_what_a_number_is, IH_LENGTH(formats))
{
    ih_log log;
    EXPECT_OK(
        read_book(&log, test_workbook(test_sheet(formats[_i].cells), formats[_i].format), NULL));
    const test_series found = test_series_of(&log, "T");
    EXPECT(test_is_the_usual_series(&found));
    EXPECT(log.column[found.column].unit == ih_unit_named(formats[_i].unit));
}

TEST(a_merged_heading_reaches_no_further_than_its_cells)
{
    ih_log log;
    EXPECT_OK(read_book(
        &log, workbook_of(test_sheet("\tTemperature (°F)\t<\nt\tA\tB\tC\n0\t1\t2\t3\n1\t1\t2\t3")),
        NULL));
    EXPECT(log.column[2].unit == ih_unit_named("F") && !log.column[3].unit);
}

TEST(a_column_of_truths_is_a_switch)
{
    ih_log log;
    EXPECT_OK(read_book(&log,
                        workbook_of("<s><row><c><v>0</v></c><c t='b'><v>0</v></c></row>"
                                    "<row><c><v>2</v></c><c t='b'><v>1</v></c></row></s>"),
                        NULL));
    EXPECT(log.column[1].values[0] == 0 && log.column[1].values[1] == 1);
}

TEST(escapes_become_their_characters)
{
    ih_log log;
    EXPECT_OK(read_book(
        &log, workbook_of(test_sheet("t\t_x005F_x000D__x6E29_ (_x00B0_F)\n0\t1\n1\t2")), NULL));
    EXPECT(ih_same(log.column[1].name, "_x000D_温 (°F)"));
}

TEST(a_far_column_costs_no_more_than_a_near_one)
{
    ih_log log;
    EXPECT_OK(test_read_log(&log, "tests/data/logs/sheets/far-column.xlsx", "interval=1"));
    EXPECT(log.columns == 4 && log.rows > 1000 && log.column[2].present == log.rows);
}

static const char *const damaged[][2] = {
    {"<s><row><c><v>1</v></row></s>", "damaged"},
    {"<!DOCTYPE s [<!ENTITY a 'b'>]><s/>", "damaged"},
    {"<s><row><c t='s'><v>7</v></c></row></s>", "without its text"},
    {"<s><row><c r='B1'><v>1</v></c><c r='A1'><v>2</v></c></row></s>", "out of place"},
    {"<s><row r='99999999'><c><v>1</v></c></row></s>", "out of place"},
    {"<s><row><c><v>0</v></c><c><v>1</v></c></row><row><c><v>1</v></c><c><f>A2</f></c></row></s>",
     "saved without its value"},
};

TEST_EACH(a_damaged_sheet_is_refused, IH_LENGTH(damaged))
{
    ih_log log;
    EXPECT_REFUSAL(read_book(&log, workbook_of(damaged[_i][0]), NULL), damaged[_i][1]);
}

static ih_text bytes_of_two_rows(void)
{
    ih_text text;
    EXPECT_OK(ih_text_read(&text, workbook_of(two_rows), 1 << 20, pool, error));
    return text;
}

TEST(a_changed_digit_fails_the_checksum)
{
    const ih_text text = bytes_of_two_rows();
    *(char *)memmem(text.bytes, text.size, "1.234", 5) = '7';
    ih_log log;
    EXPECT_REFUSAL(read_book(&log, test_bytes("changed.xlsx", text.bytes, text.size), NULL),
                   "damaged");
}

TEST(a_part_beyond_the_limit_is_refused_before_it_is_unpacked)
{
    enum { NAME_OFFSET = 46, SIZE_OFFSET = 24 }; /* in an entry of a zip's directory */
    const ih_text text = bytes_of_two_rows();
    char *name = text.bytes + text.size - 10;
    while (strncmp(name, "xl/one.xml", 10) != 0)
        name--;
    name[SIZE_OFFSET + 3 - NAME_OFFSET] = 0x7F;
    ih_log log;
    EXPECT_REFUSAL(read_book(&log, test_bytes("large.xlsx", text.bytes, text.size), NULL),
                   "1024 MiB");
}
