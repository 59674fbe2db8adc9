#include "tests/support/logs.h"

#include "common/text.h"
#include "tests/support/test.h"
#include "tool/problem/log_options.h"

#include <minizip/zip.h>
#include <stdlib.h>
#include <string.h>

int test_read_log(ih_log *log, const char *path, const char *keys)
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

bool test_has_note(const ih_log *log, const char *words)
{
    for (size_t i = 0; i < log->note_count; i++)
        if (strstr(log->notes[i], words))
            return true;
    return false;
}

test_series test_series_of(const ih_log *log, const char *name)
{
    test_series self = {0, 0, ih_doubles(pool, log->rows), ih_doubles(pool, log->rows)};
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

bool test_is_the_usual_series(const test_series *found)
{
    bool right = found->count == 3;
    for (size_t i = 0; i < 3 && right; i++)
        right = found->times[i] == 90.0 * (double)i && found->values[i] == 21.5 + 0.25 * (double)i;
    return right;
}

static void add_part(zipFile zip, const char *name, const char *text)
{
    EXPECT(zipOpenNewFileInZip(zip, name, NULL, NULL, 0, NULL, 0, NULL, 0, 0) == ZIP_OK);
    zipWriteInFileInZip(zip, text, (unsigned)strlen(text));
    zipCloseFileInZip(zip);
}

const char *test_workbook(const char *sheet, const char *format)
{
    const char *path = test_file("book.xlsx", "");
    zipFile zip = zipOpen(path, APPEND_STATUS_CREATE);
    add_part(zip, "xl/workbook.xml", "<workbook><sheet name='Data' r:id='a'/></workbook>");
    add_part(zip, "xl/_rels/workbook.xml.rels",
             "<R><Relationship Id='a' Type='x/worksheet' Target='/xl/one.xml'/>"
             "<Relationship Id='b' Type='x/styles' Target='styles.xml'/></R>");
    add_part(zip, "xl/styles.xml",
             ih_format(pool,
                       "<s><numFmt numFmtId='164' formatCode='%s'/><cellXfs><xf numFmtId='0'/>"
                       "<xf numFmtId='164'/></cellXfs></s>",
                       format));
    add_part(zip, "xl/one.xml", sheet);
    zipClose(zip, NULL);
    return path;
}

static void write_cell(FILE *file, const char *cell)
{
    double number = 0;
    const bool styled = *cell == '*';
    if (!*cell || ih_same(cell, "<"))
        fputs("<c/>", file);
    else if (ih_number_parse(cell + styled, &number))
        fprintf(file, "<c s='%d'><v>%s</v></c>", styled, cell + styled);
    else
        fprintf(file, "<c t='inlineStr'><is><t>%s</t></is></c>", cell);
}

const char *test_sheet(const char *cells)
{
    char *bytes = NULL, *lines = ih_format(pool, "%s", cells);
    const char *merges = "";
    size_t size = 0;
    FILE *file = open_memstream(&bytes, &size);
    for (size_t row = 1; lines; row++) {
        char *line = strsep(&lines, "\n"), owner = 'A';
        fputs("<row>", file);
        for (char column = 'A'; line; column++) {
            const char *cell = strsep(&line, "\t");
            write_cell(file, cell);
            if (!ih_same(cell, "<"))
                owner = column;
            else if (!line || *line != '<')
                merges = ih_format(pool, "%s<mergeCell ref='%c%zu:%c%zu'/>", merges, owner, row,
                                   column, row);
        }
        fputs("</row>", file);
    }
    fclose(file);
    const char *sheet = ih_format(pool, "<s>%s%s</s>", bytes, merges);
    free(bytes);
    return sheet;
}

const char *test_gzip(const char *text)
{
    const char *path = test_file("log.gz", "");
    gzFile file = gzopen(path, "wb");
    EXPECT(gzputs(file, text) >= 0 && gzclose(file) == Z_OK);
    return path;
}
