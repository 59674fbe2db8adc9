#include "tests/support/cases.h"

#include <stdlib.h>
#include <string.h>

static ih_case read_case(const char *text)
{
    ih_case source;
    EXPECT_OK(ih_case_read(&source, test_file("q.ini", text), pool, error));
    return source;
}

static const char *const spellings[][2] = {
    {"\"TC #1\"", "TC #1"},
    {"  \"a ; b\" ; a \"comment\"", "a ; b"},
    {"\"#1\"# note", "#1"},
    {"\" 1/2\"\" pipe #3 \"", " 1/2\" pipe #3 "},
    {"\"\"\"a #b\"\"\"", "\"a #b\""},
    {"\"a=b: #c\"", "a=b: #c"},
    /* None of these is a quoted value. */
    {"TC #1", "TC"},
    {"TC#1;2", "TC#1;2"},
    {"\"TC 1\"", "\"TC 1\""},
    {"\"a\" ; the \"first\"", "\"a\""},
    {"\"TC #1", "\"TC"},
    {"\"TC #1\" top", "\"TC"},
    {"1/2\" ; or 3/4\"", "1/2\""},
};

TEST_EACH(a_value_is_read_written_and_set_alike, IH_LENGTH(spellings))
{
    const char *wanted = spellings[_i][1];
    ih_case source = read_case(ih_format(pool, "[columns]\nT = %s\r\n", spellings[_i][0]));
    ck_assert_str_eq(source.entries->value, wanted);
    char *written = NULL;
    size_t size = 0;
    FILE *memory = open_memstream(&written, &size);
    ih_case_write(&source, memory);
    fclose(memory);
    ck_assert_str_eq(read_case(written).entries->value, wanted);
    written[size - 1] = '\0';
    EXPECT_OK(
        ih_case_set(&source, ih_format(pool, "columns.%s", strstr(written, "T =")), pool, error));
    free(written);
    ck_assert_str_eq(source.entries->value, wanted);
}

TEST(a_setting_has_no_comment)
{
    ih_case source = {0};
    EXPECT_OK(ih_case_set(&source, "columns.T=TC #1", pool, error));
    EXPECT_OK(ih_case_set(&source, "columns.U=\"a #1\" #2", pool, error));
    ck_assert_str_eq(source.entries[0].value, "TC #1");
    ck_assert_str_eq(source.entries[1].value, "\"a #1\" #2");
}

static const char *const cuts[][5] = {
    {"\"Q #1\"", "\"run #1.csv\"", "\"t #1\"", "\"TC #1\"", NULL},
    {"\"Q #1\"", "\"run #1.csv\"", "\"t #1\"", "TC #1", "whole write T = \"TC #1\""},
    {"Q #1", "\"run #1.csv\"", "\"t #1\"", "2", "whole write flux = \"Q #1\""},
    {"1", "run #1.csv", "1", "2", "whole write file = \"run #1.csv\""},
    {"1", "\"run #1.csv\"", "t #1", "2", "whole write time = \"t #1\""},
    {"1", "\"run #1.csv\"", "1", "#1", "whole write T = \"#1\""},
    {"1", "\"run #1.csv\"", "1", "\"TC 2\"", "quotes are part of a value"},
};

TEST_EACH(a_cut_value_that_names_nothing_is_explained, IH_LENGTH(cuts))
{
    const char *const *cut = cuts[_i];
    test_file("run #1.csv", "t #1,TC #1,TC 2,Q #1\n0,20,30,100\n1,21,31,100\n2,22,32,0\n");
    ih_case source;
    ih_problem problem;
    EXPECT_OK(ih_case_read(&source, "data/examples/block.ini", pool, error));
    ih_case lines;
    int status =
        ih_case_read(&lines,
                     test_file("a.ini", ih_format(pool,
                                                  "[model]\nflux = %s\n[data]\nfile = %s\ntime = "
                                                  "%s\n[columns]\nT = %s\n[sensors]\nT = 0 0 0\n",
                                                  cut[0], cut[1], cut[2], cut[3])),
                     pool, error);
    for (const ih_entry *old = NULL; (old = ih_case_next(&source, "sensors", NULL));)
        EXPECT_OK(ih_case_put(&source, (ih_entry){"sensors", old->key, ""}, pool, error));
    for (size_t i = 0; status == IH_OK && i < lines.count; i++)
        EXPECT_OK(ih_case_put(&source, lines.entries[i], pool, error));
    if (status == IH_OK)
        status = ih_problem_open(&problem, &source, IH_FOR_FITTING, pool, error);
    if (cut[4]) {
        EXPECT_REFUSAL(status, cut[4]);
        return;
    }
    EXPECT_OK(status);
    EXPECT(problem.observed[2] == 22);
}
