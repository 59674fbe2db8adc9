#include "tests/support/test.h"

#include "study/claims/latex.h"

#include <gsl/gsl_cdf.h>
#include <string.h>

/* One result, a/x: 200 replicates that follow N(10, 1) as closely as they can. */
static ih_results normal_result(ih_result_kind kind, size_t replicates)
{
    ih_results results = {0};
    ih_result *result = ih_results_entry(&results, "a/x", kind, replicates + 1, pool);
    result->values[0] = 1000;
    for (size_t i = 1; i <= replicates; i++)
        result->values[i] = 10 + gsl_cdf_ugaussian_Pinv(((double)i - 0.5) / (double)replicates);
    return results;
}

static ih_claims judge(const ih_results *results, const char *published, const char *verdicts)
{
    ih_claims claims;
    EXPECT_OK(ih_claims_judge(
        &claims, "paper",
        test_file("published.csv",
                  ih_format(pool, "source,item,published,unit,meaning\n%s", published)),
        test_file("verdicts.csv", ih_format(pool, "item,verdict,reason\n%s", verdicts)), results,
        pool, error));
    return claims;
}

static const struct {
    const char *published, *verdicts, *fault;
} rulings[] = {
    {"T1,a/x,12.50,K,x", "a/x,reproduced,", NULL},
    {"T1,a/x,12.65,K,x", "a/x,differs,why", NULL},
    {"T1,a/x,13,K,x", "a/x,reproduced,", NULL},
    {"T1,a/x,13,count,x", "a/x,differs,why", NULL},
    {"T1,a/y,1,K,y", "a/y,unverifiable,no logs", NULL},
    {"T1,a/x,12.65,K,x", "a/x,reproduced,", "moved from 'reproduced' to 'differs'"},
    {"T1,a/x,10.0,K,x", "a/x,differs,why", "moved from 'differs' to 'reproduced'"},
    {"T1,a/x,10.0,K,x", "a/x,assumed,why", "moved from 'assumed'"},
    {"T1,a/x,10.0,K,x", "a/x,unverifiable,why", "moved from 'unverifiable'"},
    {"T1,a/x,20.0,K,x", "a/x,differs,", "needs a reason"},
    {"T1,a/x,10.0,K,x", "", "is missing from"},
    {"", "a/x,reproduced,", "is missing from"},
    {"T1,a/y,10.0,K,y", "a/y,reproduced,", "no program computes it"},
};

TEST_EACH(verdicts_are_computed_and_held_against_the_record, IH_LENGTH(rulings))
{
    const ih_results results = normal_result(IH_NOISY, IH_REPLICATES);
    const ih_claims claims = judge(&results, rulings[_i].published, rulings[_i].verdicts);
    EXPECT(claims.fault_count == (rulings[_i].fault != NULL));
    EXPECT(!rulings[_i].fault || strstr(claims.faults[0], rulings[_i].fault));
}

TEST(a_band_needs_enough_replicates)
{
    const ih_results results = normal_result(IH_NOISY, IH_REPLICATES - 1);
    EXPECT(judge(&results, "T1,a/x,10.0,K,x", "a/x,reproduced,").fault_count == 1);
}

TEST(a_false_check_is_a_fault)
{
    ih_results results = {0};
    ih_results_entry(&results, "a/true", IH_CHECK, 1, pool)->values[0] = 1;
    EXPECT(judge(&results, "", "").fault_count == 0);
    ih_results_entry(&results, "a/false", IH_CHECK, 1, pool)->values[0] = 0;
    EXPECT(judge(&results, "", "").fault_count == 1);
}

TEST_EACH(both_kinds_of_band_hold_the_central_99_percent, 2)
{
    const ih_results results = normal_result(_i ? IH_RANKED : IH_NOISY, 9999);
    const ih_band band = ih_result_band(results.items);
    EXPECT_NEAR(band.low, 10 - 2.5758, 0.01);
    EXPECT_NEAR(band.high, 10 + 2.5758, 0.01);
}

TEST(latex_gets_text_as_text_and_numbers_to_their_digits)
{
    char text[200] = "";
    FILE *file = fmemopen(text, sizeof text, "w");
    ih_latex_write_text("\\input{x} 5% ", file);
    const double numbers[] = {8810.4, 0.0999999, -1.2345e-5, 20};
    for (size_t i = 0; i < IH_LENGTH(numbers); i++) {
        ih_latex_write_number(numbers[i], 3, file);
        fputc(' ', file);
    }
    fclose(file);
    ck_assert_str_eq(text, "\\symbol{92}input\\{x\\} 5\\% 8810 0.100 -1.23{\\times}10^{-5} 20 ");
}
