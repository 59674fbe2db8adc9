/* On a funnel with a thin, curved ridge, whose own coordinates are standard normal. */
#include "samplers/methods/walk.h"
#include "tests/support/targets.h"

enum { SIZE = 3, STATES = 1000 };

static void bend(const double *normal, double *z)
{
    z[0] = normal[0];
    z[1] = 0.1 * exp(normal[0] / 2) * normal[1];
    z[2] = 0.1 * exp(normal[0]) + 1e-3 * normal[2];
}

static void unbend(const double *z, double *normal)
{
    normal[0] = z[0];
    normal[1] = z[1] / (0.1 * exp(z[0] / 2));
    normal[2] = (z[2] - 0.1 * exp(z[0])) / 1e-3;
}

static double log_density(const void *context, const double *z, void *work)
{
    (void)context, (void)work;
    double u[SIZE];
    unbend(z, u);
    return -(u[0] * u[0] + u[1] * u[1] + u[2] * u[2] + z[0]) / 2;
}

static void *no_work(const void *context, ih_pool *unused)
{
    (void)context, (void)unused;
    return NULL;
}

static void draw(ih_random *random, double *z)
{
    double normal[SIZE];
    ih_random_normals(random, SIZE, normal);
    bend(normal, z);
}

/* From draws whose first coordinate is under `end`. */
static ih_walk learnt_walk(const ih_settings *settings, double end, ih_random *random)
{
    static const double units[] = {1, 1, 1};
    double states[STATES * SIZE];
    for (size_t k = 0; k < STATES; k += states[k * SIZE] < end)
        draw(random, states + k * SIZE);
    ih_walk walk = ih_walk_make((ih_density){SIZE, units, NULL, no_work, log_density}, settings, 1,
                                IH_STREAM_SAMPLER, 0, pool);
    ih_walk_hold(&walk, STATES, states);
    ih_walk_take_shape(&walk, true);
    EXPECT(walk.transport.curved);
    return walk;
}

TEST(the_map_is_undone_and_has_the_jacobian_of_its_differences)
{
    const ih_settings settings = ih_settings_default();
    ih_random random = test_random(0);
    const ih_transport map = learnt_walk(&settings, INFINITY, &random).transport;
    for (int trial = 0; trial < 50; trial++) {
        double y[SIZE], z[SIZE], back[SIZE], slopes[SIZE][SIZE];
        for (size_t i = 0; i < SIZE; i++)
            y[i] = 4 * ih_random_normal(&random);
        const double log_volume = ih_transport_apply(&map, y, z);
        EXPECT_NEAR(ih_transport_invert(&map, z, back), log_volume, 1e-7);
        EXPECT_NEAR(ih_largest_difference(SIZE, y, back), 0, 1e-7);
        for (size_t i = 0; i < SIZE; i++) {
            y[i] += 1e-5;
            ih_transport_apply(&map, y, slopes[i]);
            y[i] -= 1e-5;
            for (size_t j = 0; j < SIZE; j++)
                slopes[i][j] = (slopes[i][j] - z[j]) / 1e-5;
        }
        double determinant = 0;
        for (size_t j = 0; j < SIZE; j++)
            determinant += slopes[0][j] * (slopes[1][(j + 1) % SIZE] * slopes[2][(j + 2) % SIZE] -
                                           slopes[1][(j + 2) % SIZE] * slopes[2][(j + 1) % SIZE]);
        EXPECT_NEAR(log(fabs(determinant)), log_volume, 1e-3);
    }
}

/* From exact draws, ten steps of any one kind must end at exact draws: of the density itself, or of
 * its square root, in which the first normal has a mean of 1/2 and all have a variance of 2. */
TEST_EACH(each_kind_of_step_moves_and_keeps_the_density, 8)
{
    enum { CHAINS = 6000, STEPS = 10 };
    const ih_settings settings = ih_settings_default();
    ih_random random = test_random(1);
    ih_walk walk = learnt_walk(&settings, INFINITY, &random);
    walk.power = _i < 4 ? 1 : 0.5;
    const double sd = 1 / sqrt(walk.power), centre = (1 / walk.power - 1) / 2;
    ih_walk_chain *chain = walk.chains[0];
    double *ends = ih_doubles(pool, (size_t)SIZE * CHAINS);
    for (size_t c = 0; c < CHAINS; c++) {
        double u[SIZE], z[SIZE];
        for (size_t i = 0; i < SIZE; i++)
            u[i] = sd * ih_random_normal(&random) + (i == 0 ? centre : 0);
        bend(u, z);
        ih_walker_place(chain->now, &walk, z);
        for (size_t step = 0; step < STEPS; step++)
            ih_walk_settle(chain, ih_walk_try(&walk, (ih_step_kind)(_i % 4), walk.scale, chain->now,
                                              chain->next, &random));
        unbend(chain->now->z, u);
        for (size_t i = 0; i < SIZE; i++)
            ends[i * CHAINS + c] = (u[i] - (i == 0 ? centre : 0)) / sd;
    }
    for (size_t i = 0; i < SIZE; i++) {
        EXPECT_NEAR(ih_mean(CHAINS, ends + i * CHAINS), 0, 4 / sqrt(CHAINS));
        EXPECT_NEAR(ih_sd(CHAINS, ends + i * CHAINS), 1, 4 / sqrt(2 * CHAINS));
    }
    /* A Gaussian of the same covariance has one independent proposal in fifty accepted. */
    EXPECT((double)chain->moves > (_i == IH_INDEPENDENCE ? 0.6 : 0.05) * CHAINS * STEPS);
}

/* Beyond 0.5 lies 0.446 as much as before it. The quartiles of a thousand states, the median's
 * slice and the trapezoids together leave about 5 % in that ratio. */
TEST_EACH(a_ridge_is_followed_and_weighed_beyond_the_states, 8)
{
    const ih_settings settings = ih_settings_default();
    ih_random random = test_random(_i);
    ih_walk walk = learnt_walk(&settings, 0.5, &random);
    ih_walk_follow_ridge(&walk);
    double beyond = 0, squares = 0, normal[SIZE];
    for (size_t k = 0; k < walk.held; k++) {
        unbend(walk.states + k * SIZE, normal);
        beyond += normal[0] > 0.5;
        squares += normal[0] > 0.5 ? normal[1] * normal[1] + normal[2] * normal[2] : 0;
    }
    EXPECT_NEAR(pow(beyond / ((double)walk.held - beyond), 2) / 0.446, 1, 0.2);
    EXPECT_NEAR(squares / beyond, 2, 4 * 2 / sqrt(beyond));
}
