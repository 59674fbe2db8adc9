#include "tests/support/test.h"

#include "study/claims/evidence.h"

#define MAIN "[first]\ntitle = t\ngrounds = g\nchoice.lag = 10\nassumed = a/*\n"
#define OTHER MAIN "[other]\ntitle = t\ngrounds = g\n"

static int read_text(ih_readings *readings, const char *text)
{
    return ih_readings_read(readings, test_file("readings.ini", text), pool, error);
}

TEST(a_reading_overrides_the_cases_that_it_reaches)
{
    ih_readings readings;
    EXPECT_OK(read_text(&readings, "\xEF\xBB\xBF" OTHER "  and more;so on ; a comment\r\n"
                                   "searched = yes\nmodel.k = 2\nmodel.h =\ncases = 1*\n"
                                   "2b/model.k = 3\n"));
    const ih_reading *other = ih_readings_find(&readings, "other");
    EXPECT(other && other->searched && ih_same(other->grounds, "g and more;so on"));
    const char *const files[] = {"1a.ini", "2a.ini", "2b.ini"}, *const wanted[] = {"2", "1", "3"};
    for (size_t i = 0; i < IH_LENGTH(files); i++) {
        ih_case source;
        EXPECT_OK(
            ih_case_read(&source, test_file(files[i], "[model]\nk = 1\nh = 5\n"), pool, error));
        EXPECT_OK(ih_reading_apply(other, &source, pool, error));
        EXPECT(ih_same(ih_case_find(&source, "model", "k")->value, wanted[i]));
        EXPECT(!ih_case_find(&source, "model", "h") == (i == 0));
        EXPECT(ih_reading_reaches_case(other, source.path) == (i != 1));
    }
    EXPECT(!ih_reading_reaches_case(other, "1a.results") && !ih_reading_reaches_study(other, "1a"));
}

TEST(choices_and_assumptions_are_inherited_from_the_main_reading)
{
    ih_readings readings;
    EXPECT_OK(read_text(&readings, OTHER "steel/choice.lag = 15\nassumed = b/x !a/y\n"));
    const ih_reading *other = &readings.items[1];
    EXPECT(ih_same(ih_reading_choice(other, "steel", "lag")->value, "15"));
    EXPECT(ih_same(ih_reading_choice(other, "carbide", "lag")->value, "10"));
    EXPECT(!ih_reading_choice(other, "steel", "step"));
    EXPECT(ih_reading_reaches_study(other, "steel") && !ih_reading_reaches_study(other, "carbide"));
    EXPECT(ih_reading_assumes(other, "a/x") && ih_reading_assumes(other, "b/x"));
    EXPECT(!ih_reading_assumes(other, "a/y") && ih_reading_assumes(readings.items, "a/y"));
}

static const char *const faulty[][2] = {
    {"; nothing\n", "declares no reading"},
    {"title = t\n", ":1: 'title' stands before any [reading]"},
    {"[My reading]\n", ":1: a reading's name"},
    {"[../up]\n", ":1: a reading's name"},
    {"[a] title = t\n", ":1: text after"},
    {"[first]\ntitle = t\n", ":1: [first] needs a title, and its grounds"},
    {"[without-data]\ntitle = t\n", ":1: the main reading must come first"},
    {MAIN "model.k = 1\n", ":6: the main reading is the case files"},
    {MAIN "[first]\n", ":6: [first] was already declared at"},
    {OTHER, ":6: [other] overrides nothing"},
    {OTHER "  more\nnot indented\n", ":10: expected [reading] or key = value"},
    {OTHER "k = 1\n", ":9: unknown key 'k'"},
    {OTHER "modle.k = 1\n", ":9: unknown section [modle]"},
    {OTHER "choice.leg = 1\n", ":9: the main reading declares no choice.leg"},
    {OTHER "model.k = 1\nmodel.k = 2\n", ":10: [other] already has 'model.k'"},
    {OTHER "searched = true\n", ":9: searched is yes or no"},
};

TEST_EACH(a_faulty_file_is_refused_by_line, IH_LENGTH(faulty))
{
    ih_readings readings;
    EXPECT_REFUSAL(read_text(&readings, faulty[_i][0]), faulty[_i][1]);
}

static const char *const astray[][2] = {
    {OTHER "cases = sine-17 sin\nmodel.k = 1\n", ":10: 'sin' matches no case"},
    {OTHER "steel/choice.lag = 1\n", ":9: 'steel' matches no study"},
};

TEST_EACH(an_override_that_reaches_nothing_is_refused, IH_LENGTH(astray))
{
    ih_readings readings;
    ih_evidence evidence;
    EXPECT_OK(read_text(&readings, astray[_i][0]));
    ih_evidence_begin(&evidence, &readings, pool);
    EXPECT_REFUSAL(ih_evidence_check_reach(&evidence, "papers/wall-flux/cases", error),
                   astray[_i][1]);
}
