/* A refusal that names a key of [data] must be cured by that key. */
#include "common/text.h"
#include "tests/support/logs.h"
#include "tests/support/test.h"
#include "tool/problem/log_options.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

#define ROWS "0,21.5\n90,21.75\n180,22\n"
#define WITH(a, b, c) a ",21.5\n" b ",21.75\n" c ",22\n"
#define STUCK WITH("10:00:00", "10:00:00", "10:00:00")

/* Cures are parted by |. The first gives the usual series, unless the log is generated. A log that
 * starts with @ is a file, and one with = is a sheet whose style is minutes. */
static const struct {
    const char *words, *log, *keys, *cures;
} cases[] = {
    {"are hours and minutes", "Time (mm:ss),T\n" WITH("0:00:00", "1:30:00", "3:00:00"), "",
     "time_unit=s|time_unit=min"},
    {"times like 12:30 are ambiguous", "t,T\n" WITH("0:00", "1:30", "3:00"), "",
     "time_unit=s|time_unit=min"},
    {"or a number of seconds", "t,T\n" WITH("45000.5", "45000.50104166667", "45000.50208333333"),
     "", "time_unit=day|time_unit=s"},
    {"the unit of the times in", "Time (ticks),T\n" WITH("0", "1.5", "3"), "",
     "time_unit=min|time=1;interval=60"},
    {"against its header; set time_unit = ", "=Time (s)\tT\n*0\t21.5\n*1.5\t21.75\n*3\t22", "",
     "time_unit=min|time_unit=s"},
    {"looks like a time, but", "Time,x,T\n" WITH("1:00 ap.,0", "1:01 ap.,90", "1:03 ap.,180"), "",
     "time=x|interval=90"},
    {"found no times", "T0,x,T\n" WITH("5,0", "4,90", "5,180"), "", "time=x|interval=90"},
    {"the dates are ambiguous",
     "t,T\n" WITH("01/02/2024 10:00", "02/03/2024 10:00", "03/04/2024 10:00"), "",
     "|date_order=dmy|date_order=mdy"},
    {"this date does not exist",
     "t,T\n" WITH("13/01/2024 10:00:00", "13/01/2024 10:01:30", "13/01/2024 10:03:00"),
     "date_order=mdy", "date_order=dmy"},
    {"may hold dates or clock times", "t,T\n" WITH("10.10.10", "10.10.11", "10.10.12"), "",
     "|date_order=dmy"},
    {"rows in a stretch", "t,T\n" ROWS, "average=5", "average=1"},
    {"never advances; name", "Time,x,T\n" WITH("10:00:00,0", "10:00:00,90", "10:00:00,180"), "",
     "time=x|interval=90"},
    {"too coarse", "Time,T\n" STUCK "10:01:00,NA\n", "", "interval=90|time=1"},
    {"end the table above it",
     "t,sensor,T\n" WITH("0,a,1\n0,b", "90,a,2\n90,b", "180,a,3\n180,b") "7,b,9\n", "",
     "range=1:7"},
    {"with each channel at its own times", "many sensors", "", "|average=27"},
    {"both hold times", "Time 1,Time 2,A,T\n" WITH("0,1,7", "90,2,7", "180,3,7"), "", "time=1"},
    {"too scattered", "scattered", "", "range=A1:B4"},
    {"has no sheet", "@sheets/summary-sheet-longer.xlsx", "sheet=data", "|sheet=log"},
    {"That is in the sheet", "@binary/two-logs.xlsx", "", "sheet=log|time_unit=s"},
    {"set variable under", "@binary/two-matrices.mat", "", "variable=second;names=t T"},
    {"more than the header and the first row", "t,T\n0,21.5\n90,21.75,7\n180,22\n", "",
     "range=A:B"},
    {"a header among the data", "t,T\n" ROWS "Time,T (F)\n" ROWS, "", "range=1:4|skip=4"},
    {"this row among the data", "t,T\n" ROWS "1x,7\n360,8\n", "", "range=1:4"},
    {"if this line is the header", "Run,seven\nT,5\n" WITH("0", "90", "180"), "", "|skip=1"},
    {"reads the columns by number", "t,T\n0,21,5\n90,21,75\n180,22,0\n", "", "|skip=1"},
    {"but names under", ROWS, "names=t T U", "names=t T"},
    {"may have a decimal mark", "t;T\n0.0;21,500\n90.0;21,750\n180.0;22,000\n", "",
     "decimal=comma|decimal=point"},
    {"if it marks a missing reading", "t,T\n" ROWS "270,ERR\n", "", "missing=ERR"},
    {"near its start", "t,U,T\n" WITH("0,1", "90,1", "180,1"), "separator=bar", "separator=comma"},
    {"near its start", "long preamble", "", "skip=4000"},
    {"near its start", "=long preamble", "", "range=4001:4004"},
    {"keeps its rows", "t,T\n" ROWS, "sensor_column=T", "sensor_column=none"},
};

static const char *repeated(size_t count, void (*write)(FILE *file, size_t i), const char *end)
{
    char *bytes = NULL;
    size_t size = 0;
    FILE *file = open_memstream(&bytes, &size);
    for (size_t i = 0; i < count; i++)
        write(file, i);
    fclose(file);
    const char *text = ih_format(pool, "%s%s", bytes, end);
    free(bytes);
    return text;
}

static void write_remark(FILE *file, size_t i)
{
    (void)i;
    fputs("a remark\n", file);
}

/* A thousand sensors with 19 readings each, no two of them at one time. */
static void write_record(FILE *file, size_t i)
{
    fprintf(file, i ? "%zu,s%zu" : "t,sensor\n%zu,s%zu", i, i % 1000);
    for (size_t c = 0; c < 19; c++)
        fprintf(file, ",%zu.5", i % 7);
    fputc('\n', file);
}

static void write_diagonal(FILE *file, size_t i)
{
    fprintf(file, "<row><c r='%c%c%c1'><v>1</v></c></row>", (int)('A' + i / 676),
            (int)('A' + i / 26 % 26), (int)('A' + i % 26));
}

static const char *path_of(const char *log)
{
    if (ih_same(log, "many sensors")) {
        const char *header = "t,sensor,a,b,c,d,e,f,g,h,j,k,l,m,o,p,q,r,u,v,w";
        return test_file("log.csv",
                         ih_format(pool, "%s%s", header,
                                   repeated(27000, write_record, "") + strlen("t,sensor")));
    }
    if (ih_same(log, "scattered")) {
        const char *table = test_sheet("t\tT\n0\t21.5\n90\t21.75\n180\t22");
        return test_workbook(ih_format(pool, "%.*s%s", (int)strlen(table) - 4, table,
                                       repeated(3000, write_diagonal, "</s>")),
                             "General");
    }
    const bool sheet = *log == '=';
    log += sheet;
    if (ih_same(log, "long preamble"))
        log = repeated(4000, write_remark, "t\tT\n0\t21.5\n90\t21.75\n180\t22\n");
    if (*log == '@')
        return ih_format(pool, "tests/data/logs/%s", log + 1);
    return sheet ? test_workbook(test_sheet(log), "0.0\" min\"") : test_file("log.csv", log);
}

/* Rather than using it as a plain word, as "time" may be. */
static bool names_key(const char *message, const char *key)
{
    static const char *const forms[][2] = {{"", " ="},       {"", " under [data]"},
                                           {"set ", " "},    {"or ", " and "},
                                           {"and ", " for"}, {"rows as ", ""}};
    for (size_t i = 0; i < IH_LENGTH(forms); i++)
        if (strstr(message, ih_format(pool, " %s%s%s", forms[i][0], key, forms[i][1])))
            return true;
    return false;
}

static bool some_case_sets(const char *words, const char *key)
{
    for (size_t i = 0; i < IH_LENGTH(cases); i++)
        for (char *rest = ih_format(pool, "%s", cases[i].cures); rest;)
            if (ih_same(ih_format(pool, "%.*s", (int)strcspn(rest, "="), rest), key) &&
                ih_same(cases[i].words, words))
                return true;
            else
                strsep(&rest, "|;");
    return false;
}

TEST_EACH(each_key_that_a_refusal_names_cures_it, IH_LENGTH(cases))
{
    const char *path = path_of(cases[_i].log);
    ih_log log;
    EXPECT_REFUSAL(test_read_log(&log, path, cases[_i].keys), cases[_i].words);
    const char *message = ih_format(pool, "%s", error->message);
    size_t named = 0;
    for (size_t k = 0; k < IH_DATA_KEYS; k++) {
        const char *key = ih_data_keys.keys[k].name;
        named += names_key(message, key);
        if (names_key(message, key) && !some_case_sets(cases[_i].words, key))
            test_fail(ih_format(pool, "%s is not tried for: %s", key, message), __FILE__, __LINE__);
    }
    EXPECT(named > 0);
    char *rest = ih_format(pool, "%s", cases[_i].cures);
    for (size_t i = 0; rest; i++) {
        const char *cure = strsep(&rest, "|");
        if (!*cure)
            continue;
        EXPECT_OK(test_read_log(&log, path, ih_format(pool, "%s;%s", cases[_i].keys, cure)));
        if (i > 0)
            continue;
        const test_series found = test_series_of(&log, strstr(cases[_i].log, "sensor") ? "b" : "T");
        EXPECT(test_is_the_usual_series(&found));
    }
}

/* The statement around this place, with its strings joined and each run of blanks as one. */
static const char *statement_at(const char *text, const char *at)
{
    const char *start = at, *end = strstr(at, ";\n");
    while (start > text && strncmp(start, ";\n", 2) != 0 && strncmp(start, "{\n", 2) != 0)
        start--;
    char *joined = IH_NEW(pool, char, (size_t)(end - start) + 1), *to = joined;
    for (const char *from = start; from < end; from++) {
        const size_t gap = strspn(from + 1, " \n");
        if (*from == '"' && from[1] == '\n' && from[1 + gap] == '"')
            from += gap + 1;
        else
            *to++ = *from;
    }
    return joined;
}

static bool is_tried(const char *statement)
{
    /* Notes are no refusals, and log_files.c tries clock_offset. */
    bool tried = strstr(statement, "ih_log_note(") || strstr(statement, "error codes") ||
                 strstr(statement, "clock_offset");
    for (size_t i = 0; i < IH_LENGTH(cases); i++)
        tried |= strstr(statement, cases[i].words) != NULL;
    return tried;
}

TEST(every_refusal_of_the_reader_that_names_a_key_is_among_the_cases)
{
    glob_t sources;
    size_t count = 0;
    EXPECT(glob("tool/log/{,*/}*.c", GLOB_BRACE, NULL, &sources) == 0);
    for (size_t i = 0; i < sources.gl_pathc; i++) {
        ih_text text;
        EXPECT_OK(ih_text_read(&text, sources.gl_pathv[i], 1 << 20, pool, error));
        for (const char *at = text.bytes; (at = strstr(at + 1, "[data]")); count++)
            if (!is_tried(statement_at(text.bytes, at)))
                test_fail(statement_at(text.bytes, at), __FILE__, __LINE__);
    }
    globfree(&sources);
    EXPECT(count > IH_LENGTH(cases));
}
