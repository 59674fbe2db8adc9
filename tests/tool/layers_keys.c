/* The layers model from its case file, against closed forms. */
#include "tests/support/cases.h"

#include "common/text.h"

static const char *slab(void)
{
    return test_file("a.ini", "[model]\nname = layers\nthickness = 0.1\nk = 2\nrho_cp = 1e6\n"
                              "initial = 20\n[sensors]\nT = 0.05\n[data]\nat = 0 10 1e7\n"
                              "simulated = yes\n[noise]\nsigma = 0.1\n");
}

static const char *const faults[][2] = {
    {"model.alpha=1e-6", "give two of k, rho_cp and alpha"},
    {"model.rho_cp=", "a.ini:3: give two of"},
    {"model.k=0", "k must be positive"},
    {"model.k=points 0 1, 100 -1", "k must be positive, not -1"},
    {"model.k=values 1 2", "say at which temperatures"},
    {"model.k=polynomial 3 -0.1;model.front_temperature=90", "a.ini:2: "},
    {"model.k_2=1", "k_2 needs thickness_2"},
    {"model.thickness_3=1", "thickness_3 needs thickness_2"},
    {"model.front_flux=1;model.front_temperature=3", "front_temperature holds this face"},
    {"model.outer_flux=1", "the faces of a plane are front and back"},
    {"model.shape=sphere;model.inner_flux=1", "give it an inner_radius"},
    {"model.inner_radius=0.01", "needs shape = cylinder or sphere"},
    {"model.back_h=5", "back_h needs back_ambient"},
    {"model.back_h=same", "back_h needs front_h"},
    {"model.back_ambient=5", "back_ambient needs back_h"},
    {"model.back_emissivity=2", "cannot be above 1"},
    {"model.side_h=5", "side_h needs side_ratio"},
    {"model.initial=steady", "a steady start needs"},
    {"model.initial=stedy", "or one of: steady readings"},
    {"model.initial=readings", "needs a log"},
    {"model.front_flux=pulse 1 0 0", "duration must be positive"},
    {"model.front_flux=square 0 1 1e6 1", "between 0 and 1"},
    {"unknowns.front_h=uniform 0 1", "give front_h a value under [model]"},
    {"unknowns.k=smooth auto", "give k.range"},
    {"unknowns.k=smooth auto;unknowns.k.range=5 1", "LOW HIGH"},
    {"noise.flux_sigma=1", "there is none"},
    {"given.L=0.1;model.thickness=L/M", "'M' is not under [given]"},
    {"given.a=b;given.b=1", "comes later"},
    {"given.a=1/0", "not finite"},
    {"given.count=1", "has a meaning already"},
    {"model.thickness=1/10", "not a finite number"},
};

static int try_solving(const char *settings)
{
    ih_problem problem;
    IH_TRY(test_try_case(&problem, slab(), settings, IH_FOR_SOLVING));
    return ih_problem_solve(&problem, ih_doubles(pool, problem.readings), error);
}

TEST_EACH(impossible_input_is_refused, IH_LENGTH(faults))
{
    EXPECT_REFUSAL(try_solving(faults[_i][0]), faults[_i][1]);
}

static double derived(const ih_problem *problem, const char *name)
{
    ih_derived all;
    EXPECT_OK(ih_problem_derive(problem, problem->nominal, IH_NONE, &all, pool, error));
    for (size_t i = 0; i < all.quantity_count; i++)
        if (ih_same(all.quantities[i].name, name))
            return all.quantities[i].value;
    return NAN;
}

TEST_EACH(u_predicts_the_steady_flow_of_each_shape, 3)
{
    const char *const shapes[] = {"plane", "cylinder", "sphere"};
    const double areas[] = {1, 2 * M_PI * 0.03, 4 * M_PI * 0.03 * 0.03};
    const char *first = _i ? "inner" : "front", *last = _i ? "outer" : "back";
    const ih_problem *problem = test_case(
        slab(),
        ih_format(
            pool,
            "model.shape=%s;model.inner_radius=%g;model.%s_temperature=50;model.%s_h=9;"
            "model.%s_ambient=10;model.thickness_2=0.02;model.alpha_2=1e-7;model.rho_cp_2=3e6;"
            "model.contact_2=0.04;unknowns.k=uniform 1 3",
            shapes[_i], _i ? 0.03 : 0, first, last, last),
        IH_FOR_SOLVING);
    double histories[3][3];
    EXPECT_OK(ih_problem_histories(problem, problem->nominal, *histories, error));
    EXPECT_NEAR(histories[2][0] * areas[_i] / (40 * derived(problem, "U")), 1, 1e-4);
    EXPECT_NEAR(histories[2][0] * areas[_i] * derived(problem, "R"), 50 - histories[2][1], 4e-3);
    EXPECT_NEAR(derived(problem, "k_2"), 0.3, 1e-12);
    EXPECT_NEAR(derived(problem, "effusivity"), sqrt(2e6), 1e-9);
}

TEST(pulses_and_square_waves_deliver_their_energy)
{
    EXPECT_NEAR(test_solve(slab(), "model.front_flux=pulse 1e4 20 50")[2], 25, 1e-3);
    const double *wave = test_solve(
        slab(), "model.source=square 0 100 1e4 0.25;model.source_scale=2;data.at=-5 1000 31000");
    EXPECT_NEAR(wave[0], 20, 1e-9);
    EXPECT_NEAR(wave[1], 20.2, 1e-4);
    EXPECT_NEAR(wave[2], 21.7, 1e-4);
}

TEST(several_columns_with_gaps_drive_a_case_that_starts_from_its_readings)
{
    const char *log =
        test_file("log.csv", "time_s,T,hot,cold\n0,33,40,10\n1e8,0,,20\n4e8,0,80,20\n");
    const char *settings = ih_format(pool,
                                     "data.file=%s;model.front_temperature=hot;"
                                     "model.back_temperature=cold;model.initial=readings",
                                     log);
    const double *readings = test_solve(slab(), settings);
    EXPECT_NEAR(readings[0], 33, 1e-2);
    EXPECT_NEAR(readings[1], 35, 1e-2);
    EXPECT_NEAR(readings[2], 50, 1e-2);
}

TEST(each_kind_of_sensor_has_its_own_noise)
{
    const ih_problem *problem = test_case(
        slab(), "sensors.q=flux 0;noise.flux_sigma=7;unknowns.sigma=uniform 0 1", IH_FOR_FITTING);
    EXPECT(problem->sensors[0].sd_index == 0 && problem->sensors[1].sd_index == IH_NONE);
    EXPECT(problem->sensors[1].sd == 7);
}

TEST(two_faces_can_share_an_unknown_h)
{
    const ih_problem *problem = test_case(slab(),
                                          "model.front_h=1;model.back_h=same;model.front_ambient=0;"
                                          "model.back_ambient=80;unknowns.front_h=uniform 1 99",
                                          IH_FOR_FITTING);
    double h = 50, readings[3];
    EXPECT_OK(ih_problem_predict(problem, &h, readings, error));
    EXPECT_NEAR(readings[2], 40, 1e-3);
}

TEST(a_sensor_on_a_face_moves_with_it)
{
    const ih_problem *problem =
        test_case(slab(),
                  "sensors.T=0.1;model.front_temperature=0;model.back_flux=100;"
                  "unknowns.thickness=uniform 0.01 1",
                  IH_FOR_FITTING);
    for (int i = 1; i <= 3; i += 2) {
        double thickness = 0.05 * i, readings[3];
        EXPECT_OK(ih_problem_predict(problem, &thickness, readings, error));
        EXPECT_NEAR(readings[2], 100 * thickness / 2, 1e-3);
    }
}

static const struct {
    const char *settings;
    bool linear;
} linearity[] = {
    {"", true},
    {"unknowns.k=uniform 1 3", true},
    {"model.k=polynomial 2 0.01;unknowns.k=uniform 1 3", true},
    {"model.k=polynomial 2 0.01", false},
    {"unknowns.k=uniform 1 3;unknowns.k.range=0 50", false},
    {"model.back_emissivity=0;model.back_ambient=0;unknowns.back_emissivity=uniform 0 1", false},
    {"unknowns.front_flux=normal 0 1", false},
};

TEST_EACH(a_scale_is_linear_only_in_a_linear_case, IH_LENGTH(linearity))
{
    const char *settings =
        ih_format(pool, "model.front_flux=1e-3;unknowns.front_flux_scale=normal 1 1;%s",
                  linearity[_i].settings);
    EXPECT(test_case(slab(), settings, IH_FOR_SOLVING)->unknowns[0].linear == linearity[_i].linear);
}

TEST(given_constants_are_worked_out_and_kept_in_the_record)
{
    const ih_problem *problem = test_case(
        slab(),
        "given.d=0.2;given.area=pi * d^2 / 4;given.u=5;model.thickness=d / 2;sensors.T=flux d/4;"
        "model.front_flux=points 0 -d, 2*u (1 + 2)/area;unknowns.k=normal 2 * u u% * nonnegative",
        IH_FOR_SOLVING);
    EXPECT(ih_problem_number(problem, "thickness") == 0.1 && problem->layout.places[0][0] == 0.05);
    const ih_profile flux =
        ih_input(&problem->inputs, ih_keys_find(&problem->model->table, "front_flux"))->profile;
    EXPECT(flux.count == 2 && flux.y[0] == -0.2 && flux.x[1] == 10);
    EXPECT_NEAR(flux.y[1], 300 / M_PI, 1e-12);
    EXPECT(problem->prior.marginal_count == 2);
    EXPECT_NEAR(problem->prior.marginals[0].b, 0.5, 1e-15);
    EXPECT(ih_same(ih_case_find(problem->source, "model", "thickness")->formula, "d / 2"));
}
