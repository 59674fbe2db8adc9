/* Each of the collapsed sampler's safeguards, on a model of one unknown that needs it. There is one
 * reading, of 0 with an sd of 1, and a quadrature gives the posterior. `make mutants` takes each
 * safeguard away, to see these fail. */
#include "samplers/collapsed/collapsed.h"
#include "samplers/surrogate/check.h"
#include "tests/support/targets.h"

typedef struct {
    double (*curve)(double x);
    ih_forward forward;
    ih_target target;
    ih_settings settings;
    ih_structure structure;
} toy;

static bool predict(const void *context, const double *x, double *readings)
{
    *readings = ((const toy *)context)->curve(*x);
    return true;
}

static double log_likelihood(const void *context, const double *x, double *work)
{
    predict(context, x, work);
    return ih_gaussian_log_density(1, *work * *work, 1);
}

static toy *toy_with_prior(double (*curve)(double), ih_prior *prior, uint64_t seed)
{
    static const double zero = 0, one = 1;
    static const size_t known = IH_NONE;
    static const ih_effect effect = {0};
    ih_prior_finish(prior, 1, pool);
    toy *self = IH_NEW(pool, toy, 1);
    *self = (toy){curve,
                  {prior, 1, 1, predict, self, &zero, &one, &known, 1, NULL, &effect,
                   prior->coordinates->low > 0 ? &one : &zero},
                  {prior, log_likelihood, self, 1, NULL, &self->forward},
                  ih_settings_default()};
    self->settings.seed = 1 + seed;
    self->settings.draws = 5000;
    self->structure = ih_structure_make(&self->target, &self->settings, pool);
    return self;
}

/* With a uniform prior out to `reach`. */
static toy *toy_of(double (*curve)(double), double reach, uint64_t seed)
{
    return toy_with_prior(curve, test_prior(1, IH_UNIFORM, -reach, reach), seed);
}

/* A surrogate may move a mean by a twentieth of an sd; or by more, where `rough` allows it. */
static void expect_posterior(const toy *self, const ih_draws *draws, double allowed)
{
    enum { CELLS = 40000 };
    const double reach = self->forward.prior->coordinates->high;
    double mass = 0, mean = 0, square = 0;
    for (size_t i = 0; i < CELLS; i++) {
        const double x = ih_spaced(-reach, reach, CELLS, i),
                     density = exp(-pow(self->curve(x), 2) / 2);
        mass += density;
        mean += density * x;
        square += density * x * x;
    }
    mean /= mass;
    const double sd = sqrt(square / mass - mean * mean);
    const ih_summary found = ih_summarise_draws(draws, 1, pool)[1];
    EXPECT(found.ess_bulk > IH_ESS_FLOOR);
    EXPECT_NEAR(found.mean, mean, allowed * sd + 4 * found.mcse_mean);
}

static ih_draws sample(const toy *self)
{
    return test_sample(&ih_collapsed, &self->target, self->settings);
}

static ih_collapse started(const toy *self)
{
    const ih_peaks peaks = ih_find_peaks(&self->structure, NULL, true, pool);
    ih_collapse collapse;
    EXPECT(ih_collapse_start(&collapse, &self->structure, &peaks, pool));
    return collapse;
}

static double straight(double x)
{
    return x;
}

static double shifted(double x)
{
    return x - 0.2;
}

/* Its linearisation errs by about 0.4, and has a mean that is 0.2 sd too high. */
static double curved(double x)
{
    return expm1(0.13 * x) / 0.13;
}

static double more_curved(double x)
{
    return expm1(0.22 * x) / 0.22;
}

/* Straight out to three sds, and then level: a fifth of the posterior lies on that plateau. */
static double levelling(double x)
{
    return fmin(x, 3);
}

static double offset_by_three(double x)
{
    return 3 + x;
}

/* No smooth surrogate follows its teeth, which move the mean by 0.2 sd. */
static double toothed(double x)
{
    return x + (x > 0 && sin(3000 * x) > 0 ? 1 : 0);
}

/* A second root, at 9, to which no search from 0 leads. */
static double two_roots(double x)
{
    return x * (9 - x) / 3;
}

/* A second root at -12, ten times as broad: the first is only 1.2 of its sds away, across a dip. */
static double narrow_beside_broad(double x)
{
    return x > -8 ? x : (x + 12) / 10;
}

TEST(the_error_between_two_gaussians_is_their_distance)
{
    enum { DRAWS = 4000 };
    const toy *self = toy_of(shifted, 20, 0);
    ih_random random = test_random(0);
    ih_draws draws;
    ih_draws_allocate(&draws, 1, 0, DRAWS, 1, pool);
    double *weights = ih_doubles(pool, DRAWS), *variances = ih_doubles(pool, DRAWS);
    for (size_t k = 0; k < DRAWS; k++) {
        const double x = 2 * ih_random_normal(&random);
        ih_draws_store(&draws, 0, k, -x * x / 2, &x);
        weights[k] = exp(-x * x / 2 + x * x / 8);
        variances[k] = x * x;
    }
    EXPECT_NEAR(ih_surrogate_error(&self->structure, &(ih_weighted_draws){draws, weights},
                                   variances, 2000, ih_doubles(pool, DRAWS)),
                sqrt(8 * (1 - exp(-0.2 * 0.2 / 8))), 0.2 * 4 / sqrt(2 * 1000));
}

TEST(a_straight_model_takes_few_solves)
{
    const toy *self = toy_of(shifted, 20, 0);
    const ih_draws draws = sample(self);
    EXPECT(draws.route.surrogate == IH_LINEARISATION && !draws.route.delayed_acceptance);
    EXPECT(draws.route.solves < 200);
    expect_posterior(self, &draws, 0);
}

TEST_EACH(a_linearisation_that_would_move_the_mean_is_improved, 4)
{
    const toy *self = toy_of(curved, 20, (uint64_t)_i);
    const ih_draws draws = sample(self);
    expect_posterior(self, &draws, 0.05);
    EXPECT(draws.route.surrogate == IH_KRIGING && !draws.route.delayed_acceptance);
}

TEST_EACH(a_rough_likelihood_allows_a_quarter_of_an_sd_and_no_more, 4)
{
    toy *self = toy_of(more_curved, 20, (uint64_t)_i);
    self->settings.rough = true;
    const ih_draws draws = sample(self);
    expect_posterior(self, &draws, 0.25);
}

TEST_EACH(a_plateau_beyond_the_surrogates_own_draws_is_found, 8)
{
    const toy *self = toy_of(levelling, 60, (uint64_t)_i);
    const ih_draws draws = sample(self);
    expect_posterior(self, &draws, 0.05);
}

/* The readings only bound x from above, as they do a small loss. At the peak the model is level in
 * log x, so its linearisation proposes x up to 1e9, where the model is that many sds off. The log
 * likelihood falls by 1000 at x = 42, and a leap reaches e^2 further. */
TEST_EACH(the_design_stays_within_reach_of_the_readings, 8)
{
    const toy *self =
        toy_with_prior(offset_by_three, test_prior(1, IH_LOGUNIFORM, 1e-4, 1e9), (uint64_t)_i);
    ih_collapse collapse = started(self);
    const ih_design_points *design = &collapse.modes->design;
    EXPECT(design->count > 0 && !collapse.modes->chain.full_model);
    for (size_t k = 0; k < design->count; k++)
        EXPECT(*design->points[k].columns < 3 + 42 * exp(2));
    ih_collapse_free(&collapse);

    enum { CELLS = 40000 };
    double mass = 0, mean = 0;
    for (size_t i = 0; i < CELLS; i++) {
        const double x = exp(ih_spaced(log(1e-4), log(10), CELLS, i)),
                     density = exp(-pow(offset_by_three(x), 2) / 2);
        mass += density;
        mean += density * x;
    }
    const ih_draws draws = sample(self);
    const ih_summary found = ih_summarise_draws(&draws, 1, pool)[1];
    EXPECT_NEAR(found.mean, mean / mass, 0.05 * found.sd + 4 * found.mcse_mean);
}

TEST_EACH(a_model_that_no_surrogate_follows_is_sampled_exactly, 2)
{
    const toy *self = toy_of(toothed, 20, (uint64_t)_i);
    const ih_draws draws = sample(self);
    expect_posterior(self, &draws, 0);
    EXPECT(draws.route.delayed_acceptance);
    /* A smooth surrogate would put half of the positive draws on the teeth. */
    const double *x = ih_draws_column(&draws, 1, pool), tail = erfc(sqrt(0.5)) / 2,
                 share = tail / (tail + 0.5), count = (double)ih_draws_count(&draws);
    double positive = 0, on_teeth = 0;
    for (size_t k = 0; k < ih_draws_count(&draws); k++) {
        positive += x[k] > 0;
        on_teeth += toothed(x[k]) > x[k];
    }
    const double effective = ih_summarise_draws(&draws, 1, pool)[1].ess_bulk * positive / count;
    EXPECT_NEAR(on_teeth / positive, share, 4 * sqrt(share * (1 - share) / effective));
}

TEST(the_first_check_looks_well_beyond_the_posteriors_own_draws)
{
    const toy *self = toy_of(straight, 20, 0);
    ih_collapse collapse = started(self);
    const ih_weighted_draws *checked = &collapse.modes->checked;
    const size_t count = checked->draws.length - checked->probes;
    const double *x = ih_draws_column(&checked->draws, 1, pool);
    EXPECT(ih_sd(count, x) > 1.5);
    EXPECT(checked->probes == 2 && x[count] < 1.3 * ih_minimum(count, x) &&
           x[count + 1] > 1.3 * ih_maximum(count, x));
    ih_collapse_free(&collapse);
}

/* The model changes after its pilot has passed, as if that had passed by chance. */
TEST(the_final_check_catches_what_the_pilot_did_not)
{
    toy *self = toy_of(straight, 20, 0);
    ih_collapse collapse = started(self);
    ih_draws draws;
    self->curve = curved;
    EXPECT(ih_collapse_draw(&collapse, &self->settings, &draws, pool));
    ih_collapse_free(&collapse);
    expect_posterior(self, &draws, 0.05);
}

TEST(draws_that_are_extended_keep_every_second_one_and_gain_new_ones)
{
    toy *self = toy_of(curved, 20, 0);
    ih_collapse collapse = started(self);
    ih_draws draws;
    EXPECT(ih_collapse_draw(&collapse, &self->settings, &draws, pool));
    const double *first = ih_draws_column(&draws, 1, pool);
    const size_t thin = draws.thin, half = draws.length / 2;
    self->settings.effort = 2;
    collapse.goes_on = true;
    EXPECT(ih_collapse_draw(&collapse, &self->settings, &draws, pool));
    ih_collapse_free(&collapse);
    EXPECT(draws.thin == 2 * thin);
    const double *both = ih_draws_column(&draws, 1, pool);
    for (size_t chain = 0; chain < ih_draws_count(&draws); chain += draws.length)
        for (size_t row = 0; row < half; row++) {
            EXPECT(both[chain + row] == first[chain + 2 * row + 1]);
            EXPECT(both[chain + half + row] != first[chain + half + row]);
        }
    expect_posterior(self, &draws, 0.05);
}

TEST_EACH(dispersed_searches_find_a_mode_that_the_guess_does_not_lead_to, 8)
{
    const toy *self = toy_of(two_roots, 12, (uint64_t)_i);
    const ih_draws draws = sample(self);
    expect_posterior(self, &draws, 0.05);
    EXPECT(draws.route.modes == 2);
}

TEST_EACH(a_broad_mode_does_not_hide_behind_a_narrow_one, 8)
{
    const toy *self = toy_of(narrow_beside_broad, 40, (uint64_t)_i);
    const ih_draws draws = sample(self);
    expect_posterior(self, &draws, 0.05);
}

/* A chain that starts in the broad mode would have to cross the dip for what it took. */
TEST(a_narrow_mode_keeps_its_tails_and_each_point_has_one_owner)
{
    const toy *self = toy_of(narrow_beside_broad, 40, 0);
    ih_peak items[] = {{(double[]){0}, .root = (double[]){1}},
                       {(double[]){-12}, .root = (double[]){0.1}}};
    const ih_peaks peaks = {items, IH_LENGTH(items)};
    const ih_region narrow = {&self->structure, &peaks, 0}, broad = {&self->structure, &peaks, 1};
    for (size_t i = 0; i < 200; i++) {
        const double x = ih_spaced(-40, 40, 200, i);
        EXPECT(ih_region_holds(&narrow, &x) != ih_region_holds(&broad, &x));
        EXPECT(fabs(x) > 3.5 || ih_region_holds(&narrow, &x));
        EXPECT(x > -8 || ih_region_holds(&broad, &x));
    }
}

TEST(a_full_list_of_modes_makes_room_for_a_higher_one)
{
    ih_peaks peaks = {IH_NEW(pool, ih_peak, IH_MOST_MODES)};
    for (size_t k = 0; k <= IH_MOST_MODES; k++) {
        EXPECT(!peaks.crowded);
        ih_peaks_put(&peaks, peaks.count, (ih_peak){.density = (double)k});
    }
    EXPECT(peaks.crowded && peaks.count == IH_MOST_MODES);
    ih_peaks_put(&peaks, peaks.count, (ih_peak){.density = -1});
    for (size_t k = 0; k < IH_MOST_MODES; k++)
        EXPECT(peaks.items[k].density == (double)(IH_MOST_MODES - k));
    ih_peaks_put(&peaks, peaks.count, (ih_peak){.density = 100});
    EXPECT(!peaks.crowded && peaks.count == 1 && peaks.items->density == 100);
}
