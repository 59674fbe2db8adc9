#include "tests/support/test.h"

#include "common/output.h"
#include "common/text.h"

#include <string.h>

TEST(only_plain_decimals_are_numbers)
{
    const char *const junk[] = {"",    "1,5",   "1.2.3", "0x10", "nan",
                                "inf", "1e999", "12abc", "-",    "e"};
    double number = 0;
    for (size_t i = 0; i < IH_LENGTH(junk); i++)
        EXPECT(!ih_number_parse(junk[i], &number));
    EXPECT(ih_number_parse("-2.5E-0001", &number) && number == -0.25);
}

TEST(csv_knows_its_lines_through_comments_and_quotes)
{
    ih_csv table;
    double numbers[2];
    const char *path = test_file("a.csv", "# note\na,b\r\n\"x,\n# y\",1\n\n# more\nz,oops");
    EXPECT_OK(ih_csv_read(&table, path, pool, error));
    EXPECT(table.rows == 2 && ih_same(ih_csv_cell(&table, 0, 0), "x,\n# y"));
    EXPECT_REFUSAL(ih_csv_numbers(&table, 1, numbers, error), "a.csv:7: 'oops' in column 'b'");
    EXPECT_REFUSAL(ih_csv_read(&table, test_file("b.csv", "a,b\n1\n"), pool, error),
                   "b.csv:2: 1 fields");
}

TEST(csv_text_stays_text)
{
    const char *const names[] = {"=SUM(A1)", "a,\"b\"", "-1.5", "#1"};
    ih_output output;
    ih_csv table;
    EXPECT_OK(ih_output_open(&output, test_file("a.csv", ""), pool, error));
    ih_csv_write_header(output.file, IH_LENGTH(names), names);
    EXPECT_OK(ih_output_close(&output, error));
    EXPECT_OK(ih_csv_read(&table, output.path, pool, error));
    EXPECT(ih_same(table.header[0], "'=SUM(A1)"));
    for (size_t i = 1; i < IH_LENGTH(names); i++)
        EXPECT(ih_same(table.header[i], names[i]));
}

TEST(an_output_replaces_its_file_only_when_closed)
{
    ih_output output;
    ih_text text;
    EXPECT_OK(ih_output_open(&output, test_file("a.txt", "old"), pool, error));
    fputs("new", output.file);
    fflush(output.file);
    EXPECT_OK(ih_text_read(&text, output.path, 100, pool, error));
    EXPECT(ih_same(text.bytes, "old"));
    EXPECT_OK(ih_output_close(&output, error));
    EXPECT_OK(ih_text_read(&text, output.path, 3, pool, error));
    EXPECT(ih_same(text.bytes, "new"));
    EXPECT_REFUSAL(ih_text_read(&text, output.path, 2, pool, error), "larger than the limit");
}
