#include "tests/support/test.h"

#include "study/claims/latex.h"
#include "study/claims/listing.h"

#include <gsl/gsl_cdf.h>
#include <string.h>

static const char three_readings[] = "[first]\ntitle = t\ngrounds = g\n"
                                     "[other]\ntitle = t\ngrounds = g\nmodel.k = 1\nassumed = a/y\n"
                                     "[without-data]\ntitle = t\n"
                                     "[wrong-model]\ntitle = t\nmodel.k = 2\n";

static ih_evidence *evidence_for(const char *text)
{
    ih_readings readings = {0};
    if (text)
        EXPECT_OK(ih_readings_read(&readings, test_file("readings.ini", text), pool, error));
    ih_evidence *evidence = IH_NEW(pool, ih_evidence, 1);
    ih_evidence_begin(evidence, &readings, pool);
    return evidence;
}

/* Replicates that follow N(centre, 1) as closely as they can. */
static ih_result *add_normal(ih_outcome *to, const char *name, double centre, size_t replicates)
{
    ih_result *result = ih_results_entry(&to->results, name, IH_NOISY, replicates + 1, pool);
    result->values[0] = 1000;
    for (size_t i = 1; i <= replicates; i++)
        result->values[i] = centre + gsl_cdf_ugaussian_Pinv(((double)i - 0.5) / (double)replicates);
    return result;
}

static void add_statement(ih_outcome *to, const char *name, size_t holding)
{
    ih_result *result = ih_results_entry(&to->results, name, IH_RANKED, IH_REPLICATES + 1, pool);
    for (size_t i = 0; i <= IH_REPLICATES; i++)
        result->values[i] = i <= holding;
}

static void add_plain(ih_outcome *to, const char *name, ih_result_kind kind, double value)
{
    ih_results_entry(&to->results, name, kind, 1, pool)->values[0] = value;
}

static const char *published_file(const char *rows)
{
    return test_file("published.csv",
                     ih_format(pool, "source,item,published,unit,meaning\n%s", rows));
}

static ih_claims judge(const ih_evidence *evidence, const char *published)
{
    ih_claims claims;
    EXPECT_OK(ih_claims_judge(&claims, "paper", published_file(published), evidence, pool, error));
    return claims;
}

static ih_record check(ih_claims *claims, const char *columns, const char *rows)
{
    ih_record record;
    EXPECT_OK(ih_record_check(
        &record, claims, test_file("verdicts.csv", ih_format(pool, "%s\n%s", columns, rows)),
        test_file("causes.csv", "cause,title,explanation\nslip,a slip,A digit of $h_i$ is off.\n"),
        pool, error));
    return record;
}

static const char short_record[] = "item,verdict,reason",
                  full_record[] = "item,verdict,reason,cause";

static const struct {
    const char *published, *columns, *verdicts, *fault;
} rulings[] = {
    {"T1,a/x,12.50,K,x", short_record, "a/x,reproduced,", NULL},
    {"T1,a/x,12.65,K,x", short_record, "a/x,differs,why", NULL},
    {"T1,a/x,13,K,x", short_record, "a/x,reproduced,", NULL},
    {"T1,a/x,13,count,x", short_record, "a/x,differs,why", NULL},
    {"T1,a/y,1,K,y", short_record, "a/y,unverifiable,no logs", NULL},
    {"T1,a/x,12.65,K,x", short_record, "a/x,reproduced,", "moved from 'reproduced' to 'differs'"},
    {"T1,a/x,10.0,K,x", short_record, "a/x,differs,why", "moved from 'differs' to 'reproduced'"},
    {"T1,a/x,10.0,K,x", short_record, "a/x,assumed,why", "moved from 'assumed'"},
    {"T1,a/x,10.0,K,x", short_record, "a/x,unverifiable,why", "moved from 'unverifiable'"},
    {"T1,a/x,20.0,K,x", short_record, "a/x,differs,", "needs a reason"},
    {"T1,a/x,10.0,K,x", short_record, "", "is missing from"},
    {"", short_record, "a/x,reproduced,", "is missing from"},
    {"T1,a/y,10.0,K,y", short_record, "a/y,reproduced,", "no program computes it"},
    {"T1,a/x,20.0,K,x", full_record, "a/x,differs,,slip", NULL},
    {"T1,a/x,20.0,K,x", full_record, "a/x,differs,,unexplained", NULL},
    {"T1,a/x,20.0,K,x", full_record, "a/x,differs,why,", "needs a cause"},
    {"T1,a/x,20.0,K,x", full_record, "a/x,differs,,slap", "'slap' is not in causes.csv"},
    {"T1,a/half,1,statement,x", full_record, "a/half,inconclusive,,", NULL},
    {"T1,a/half,1,statement,x", full_record, "a/half,reproduced,,", "holds in 50.0 %"},
};

TEST_EACH(verdicts_are_computed_and_held_against_the_record, IH_LENGTH(rulings))
{
    ih_evidence *evidence = evidence_for(NULL);
    add_normal(evidence->readings, "a/x", 10, IH_REPLICATES);
    add_statement(evidence->readings, "a/half", 100);
    ih_claims claims = judge(evidence, rulings[_i].published);
    const ih_record record = check(&claims, rulings[_i].columns, rulings[_i].verdicts);
    EXPECT(record.faults.count == (rulings[_i].fault != NULL));
    EXPECT(!rulings[_i].fault || strstr(record.faults.word[0], rulings[_i].fault));
}

static const struct {
    size_t holding;
    ih_verdict verdict;
} shares[] = {{0, IH_DIFFERS},       {2, IH_DIFFERS},        {10, IH_DIFFERS},
              {11, IH_INCONCLUSIVE}, {189, IH_INCONCLUSIVE}, {190, IH_REPRODUCED},
              {200, IH_REPRODUCED}};

TEST_EACH(a_statement_is_judged_by_its_share_of_the_replicates, IH_LENGTH(shares))
{
    ih_evidence *evidence = evidence_for(NULL);
    add_statement(evidence->readings, "a/x", shares[_i].holding);
    const ih_ruling *ruling = judge(evidence, "T1,a/x,1,statement,x").items->rulings;
    EXPECT(ruling->verdict == shares[_i].verdict);
    EXPECT_NEAR(ruling->holds, (double)shares[_i].holding / 200, 1e-12);
}

TEST(an_assumed_number_outside_its_band_differs)
{
    ih_evidence *evidence = evidence_for(NULL);
    add_normal(evidence->readings, "a/x", 10, IH_REPLICATES)->assumed = true;
    EXPECT(judge(evidence, "T1,a/x,11.0,K,x").items->rulings->verdict == IH_ASSUMED);
    EXPECT(judge(evidence, "T1,a/x,14.0,K,x").items->rulings->verdict == IH_DIFFERS);
}

TEST(a_record_without_causes_gets_notices_for_the_stricter_verdicts)
{
    ih_evidence *evidence = evidence_for(NULL);
    add_normal(evidence->readings, "a/x", 10, IH_REPLICATES)->assumed = true;
    add_statement(evidence->readings, "a/rare", 2);
    ih_claims claims = judge(evidence, "T1,a/x,14.0,K,x\nT1,a/rare,1,statement,x");
    const ih_record record = check(&claims, short_record, "a/x,assumed,why\na/rare,reproduced,");
    EXPECT(record.faults.count == 0 && record.notices.count == 2);
    EXPECT(ih_claims_count(&claims, 0, IH_DIFFERS) == 2);
}

TEST(a_claim_that_passes_without_the_data_is_inconclusive)
{
    ih_evidence *evidence = evidence_for(three_readings);
    const char *const names[] = {"a/x", "a/y"};
    for (size_t i = 0; i < IH_LENGTH(names); i++) {
        add_statement(evidence->readings, names[i], 200);
        add_statement(&evidence->without_data, names[i], i ? 189 : 190);
    }
    add_plain(evidence->readings, "a/sum", IH_PLAIN, 4);
    add_plain(&evidence->without_data, "a/sum", IH_PLAIN, 4);
    const ih_claim *claims =
        judge(evidence, "T,a/x,1,statement,x\nT,a/y,1,statement,y\nT,a/sum,4,,2 + 2").items;
    EXPECT(claims[0].without_data == IH_PASSES && claims[0].rulings->verdict == IH_INCONCLUSIVE);
    EXPECT(claims[1].without_data == IH_FAILS && claims[1].rulings->verdict == IH_REPRODUCED);
    EXPECT(claims[2].without_data == IH_NO_MEANING && claims[2].rulings->verdict == IH_REPRODUCED);
}

static char *macros_of(const ih_claims *claims, const ih_record *record)
{
    enum { ROOM = 1 << 16 };
    char *text = ih_pool_take(pool, ROOM, 1);
    FILE *file = fmemopen(text, ROOM, "w");
    ih_claims_write_csv(claims, file);
    ih_latex_write_macros(claims, record, file);
    ih_latex_write_readings(claims, file);
    fclose(file);
    return text;
}

TEST(a_claim_that_passes_with_a_wrong_model_is_tallied_as_testing_the_sampler)
{
    ih_evidence *evidence = evidence_for(three_readings);
    const char *const names[] = {"a/x", "a/y", "a/z"};
    for (size_t i = 0; i < IH_LENGTH(names); i++) {
        add_normal(evidence->readings, names[i], 10, IH_REPLICATES);
        add_normal(&evidence->wrong_model, names[i], i ? 20 : 10, IH_REPLICATES);
    }
    ih_claims claims = judge(evidence, "T,a/x,10.0,K,x\nT,a/y,10.0,K,y\nT,a/z,20.0,K,z");
    const ih_record record =
        check(&claims, full_record, "a/x,reproduced,,\na/y,reproduced,,\na/z,differs,,slip");
    const char *text = macros_of(&claims, &record);
    EXPECT(strstr(text, ",reproduced,x,,first,,,passes\n"));
    EXPECT(strstr(text, ",reproduced,y,,first,,,fails\n"));
    EXPECT(strstr(text, ",differs,z. A digit of h_i is off.,,first,slip,,passes\n"));
    EXPECT(strstr(text, "{claims/test-sampler}{1}") && strstr(text, "{claims/test-model}{1}"));
    EXPECT(strstr(text, "\\definecauses{paper}{differs}{a slip~(1)}"));
}

TEST(another_reading_replaces_the_studies_that_it_reached_and_fails_nothing)
{
    ih_evidence *evidence = evidence_for(three_readings);
    const char *const names[] = {"a/x", "a/y", "a/dropped", "b/x"};
    for (size_t i = 0; i < IH_LENGTH(names); i++)
        add_normal(evidence->readings, names[i], 10, IH_REPLICATES);
    add_normal(&evidence->readings[1], "a/x", 20, IH_REPLICATES);
    add_normal(&evidence->readings[1], "a/y", 10, IH_REPLICATES);
    ih_claims claims =
        judge(evidence, "T,a/x,10.0,,x\nT,a/y,10.0,,y\nT,a/dropped,10.0,,d\nT,b/x,10.0,,b");
    const ih_verdict wanted[] = {IH_DIFFERS, IH_ASSUMED, IH_UNVERIFIABLE, IH_REPRODUCED};
    for (size_t i = 0; i < IH_LENGTH(wanted); i++) {
        EXPECT(claims.items[i].rulings[1].verdict == wanted[i]);
        EXPECT(ih_claim_depends(&claims, &claims.items[i]) == (i < 3));
    }
    const char *rows =
        "a/x,reproduced,,\na/y,reproduced,,\na/dropped,reproduced,,\nb/x,reproduced,,";
    EXPECT(check(&claims, full_record, rows).faults.count == 0);
}

TEST(a_check_survives_only_the_readings_that_it_was_tested_under)
{
    ih_evidence *evidence = evidence_for(three_readings);
    for (size_t r = 0; r < evidence->count; r++)
        evidence->readings[r].studies = ih_words_split(r ? "a b" : "a b c", pool);
    const char *const names[] = {"a/check", "b/check", "c/check"};
    for (size_t i = 0; i < IH_LENGTH(names); i++)
        add_plain(evidence->readings, names[i], IH_CHECK, 1);
    add_plain(&evidence->readings[1], "a/check", IH_CHECK, 0);
    size_t count = 0;
    EXPECT(ih_evidence_survivals(evidence, "a/check", &count) && count == 1);
    EXPECT(ih_evidence_survivals(evidence, "b/check", &count) && count == 2);
    EXPECT(!ih_evidence_survivals(evidence, "c/check", &count));
}

TEST(an_assumed_glob_must_match_an_item)
{
    ih_claims claims;
    EXPECT_REFUSAL(ih_claims_judge(&claims, "paper", published_file("T,a/x,1,,x"),
                                   evidence_for(three_readings), pool, error),
                   "readings.ini:4: assumed: 'a/y' matches no item");
}

TEST(a_band_needs_enough_replicates)
{
    ih_evidence *evidence = evidence_for(NULL);
    add_normal(evidence->readings, "a/x", 10, IH_REPLICATES - 1);
    ih_claims claims = judge(evidence, "T1,a/x,10.0,K,x");
    EXPECT(check(&claims, short_record, "a/x,reproduced,").faults.count == 1);
}

TEST_EACH(a_false_check_is_a_fault, 2)
{
    ih_evidence *evidence = evidence_for(NULL);
    add_plain(evidence->readings, "a/check", IH_CHECK, _i);
    ih_claims claims = judge(evidence, "");
    EXPECT(check(&claims, short_record, "").faults.count == (_i == 0));
}

TEST_EACH(both_kinds_of_band_hold_the_central_99_percent, 2)
{
    ih_result *result = add_normal(evidence_for(NULL)->readings, "a/x", 10, 9999);
    result->kind = _i ? IH_RANKED : IH_NOISY;
    const ih_band band = ih_result_band(result);
    EXPECT_NEAR(band.low, 10 - 2.5758, 0.01);
    EXPECT_NEAR(band.high, 10 + 2.5758, 0.01);
}
