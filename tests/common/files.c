#include "tests/support/test.h"

#include "common/checksum.h"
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

TEST_EACH(files_summed_together_have_the_sums_of_their_bytes, 5)
{
    enum { FILES = 11, MISSING = 6 };
    const size_t sizes[] = {0, 1, BUFSIZ - 1, BUFSIZ, BUFSIZ + 1, (size_t)3 * BUFSIZ, 50000};
    ih_random random = test_random(_i);
    ih_file_sum files[FILES];
    uint64_t wanted[FILES];
    for (size_t f = 0; f < FILES; f++) {
        const size_t size = sizes[ih_random_bits(&random) % IH_LENGTH(sizes)];
        char *text = IH_NEW(pool, char, size + 1);
        for (size_t i = 0; i < size; i++)
            text[i] = (char)('a' + ih_random_bits(&random) % 26);
        const char *path = test_file(ih_format(pool, "%zu.txt", f), text);
        files[f].path = ih_format(pool, "%s%s", path, f == MISSING ? ".gone" : "");
        wanted[f] = ih_checksum_add(IH_CHECKSUM_START, text, size);
    }
    ih_checksum_files(FILES, files);
    for (size_t f = 0; f < FILES; f++)
        EXPECT(f == MISSING ? files[f].failure != 0
                            : files[f].failure == 0 && files[f].sum == wanted[f]);
    /* The published test vector of FNV-1a. */
    EXPECT(ih_checksum_add(IH_CHECKSUM_START, "foobar", 6) == UINT64_C(0x85944171f73967e8));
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
