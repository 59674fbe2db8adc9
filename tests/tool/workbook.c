/* Workbooks that no spreadsheet would write, and the choice of a sheet. */
#include "common/text.h"
#include "tests/support/test.h"
#include "tool/log/log.h"

#include <minizip/zip.h>
#include <string.h>

static void add_part(zipFile zip, const char *name, const char *text)
{
    EXPECT(zipOpenNewFileInZip(zip, name, NULL, NULL, 0, NULL, 0, NULL, 0, 0) == ZIP_OK);
    zipWriteInFileInZip(zip, text, (unsigned)strlen(text));
    zipCloseFileInZip(zip);
}

/* Stored without compression, so that a test can damage it. */
static const char *workbook_of(const char *sheet)
{
    const char *path = test_file("book.xlsx", "");
    zipFile zip = zipOpen(path, APPEND_STATUS_CREATE);
    add_part(zip, "xl/workbook.xml", "<workbook><sheet name='Data' r:id='a'/></workbook>");
    add_part(zip, "xl/_rels/workbook.xml.rels",
             "<R><Relationship Id='a' Type='x/worksheet' Target='/xl/one.xml'/></R>");
    add_part(zip, "xl/one.xml", sheet);
    zipClose(zip, NULL);
    return path;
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
