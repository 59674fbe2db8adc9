#include "tests/support/test.h"

#include "common/text.h"
#include "samplers/diagnostics/diagnostics.h"

TEST(diagnostics_agree_with_r_posterior)
{
    const ih_csv table = test_table("diagnostics.csv");
    for (size_t row = 0; row < table.rows; row++) {
        const ih_words words = ih_words_split(ih_csv_cell(&table, row, table.columns - 1), pool);
        double *draws = ih_doubles(pool, words.count);
        for (size_t i = 0; i < words.count; i++)
            EXPECT(ih_number_parse(words.word[i], &draws[i]));
        const size_t chains = (size_t)test_column(&table, "chains")[row];
        const ih_summary s = ih_summarise(chains, words.count / chains, draws);
        const char *const names[] = {"rhat", "ess_bulk", "ess_tail", "mcse_mean", "q2.5"};
        const double found[] = {s.rhat, s.ess_bulk, s.ess_tail, s.mcse_mean, s.low};
        for (size_t i = 0; i < IH_LENGTH(names); i++) {
            const double wanted = test_column(&table, names[i])[row];
            ck_assert_msg(fabs(found[i] - wanted) <= 1e-6 * fabs(wanted), "%s %s: %g, not %g",
                          ih_csv_cell(&table, row, 0), names[i], found[i], wanted);
        }
    }
}

TEST(ess_of_an_autoregression_matches_theory)
{
    const size_t chains = 4, length = 50000;
    const double rho = 0.8;
    ih_random random = test_random(0);
    double *draws = ih_doubles(pool, chains * length);
    for (size_t i = 1; i < chains * length; i++)
        draws[i] = rho * draws[i - 1] + ih_random_normal(&random);
    const double ess = (double)(chains * length) * (1 - rho) / (1 + rho);
    /* The estimate's relative sd is about sqrt(4 lags / draws) = 0.025. */
    EXPECT_NEAR(ih_summarise(chains, length, draws).ess_bulk / ess, 1, 0.1);
}

TEST(only_the_columns_that_changed_are_summarised_again)
{
    ih_random random = test_random(0);
    ih_draws before, after;
    ih_draws_allocate(&before, 2, 3, 50, 1, pool);
    ih_draws_allocate(&after, 2, 3, 50, 2, pool);
    for (size_t row = 0; row < 106; row++) {
        ih_random_normals(&random, 3, after.values + 3 * row);
        before.values[2 * row] = after.values[3 * row];
        before.values[2 * row + 1] = after.values[3 * row + 1] + (row == 105);
    }
    const ih_summary known[2] = {{.mean = 7}, {.mean = 7}},
                     *found = ih_summarise_again(&after, &before, known, 1, pool),
                     *fresh = ih_summarise_draws(&after, 1, pool);
    EXPECT(found[0].mean == 7 && found[1].mean == fresh[1].mean && found[2].mean == fresh[2].mean);
}

TEST(a_constant_chain_is_reported_and_never_converged)
{
    const size_t length = 1000;
    double *draws = ih_doubles(pool, 4 * length);
    ih_summary summary = ih_summarise(4, length, draws);
    EXPECT(summary.constant_chains == 4 && summary.sd == 0);
    EXPECT(isnan(summary.rhat) && isnan(summary.ess_bulk) && !ih_summary_converged(&summary));
    ih_random random = test_random(0);
    ih_random_normals(&random, 3 * length, draws);
    summary = ih_summarise(4, length, draws);
    EXPECT(summary.constant_chains == 1 && !ih_summary_converged(&summary));
}

TEST_EACH(diagnostics_do_not_depend_on_units, 2)
{
    const double unit = _i ? 0x1p-80 : 0x1p80;
    double draws[400];
    ih_random random = test_random(0);
    ih_random_normals(&random, 400, draws);
    const ih_summary plain = ih_summarise(2, 200, draws);
    for (size_t i = 0; i < 400; i++)
        draws[i] *= unit;
    const ih_summary scaled = ih_summarise(2, 200, draws);
    EXPECT(scaled.rhat == plain.rhat && scaled.ess_tail == plain.ess_tail);
}
