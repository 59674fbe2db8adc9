/* Every tuning constant of method = auto, with its reason.
 * Only the tolerances bear on what is sampled. The others trade time against the chance of a retry,
 * or of a missed mode, and were settled on the simulated experiments of `make trial`. Densities are
 * natural logarithms. */
#ifndef IH_TUNING_H
#define IH_TUNING_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

/* ---- The checks and their tolerances ---- */

/* No mean then moves by more than the Monte Carlo error of 400 effective draws. */
static const double ih_tolerance = 0.05;
/* Where the model misfits or the noise was coarsened, the sds are themselves rough. */
static const double ih_rough_tolerance = 0.25;
/* Of a surrogate that only proposes: the full model then accepts five moves in six. */
static const double ih_proposal_tolerance = 0.3;
/* The same for a linearisation that would be dear to improve: three moves in five. */
static const double ih_linear_proposal_tolerance = 0.7;
/* For a finer discretisation, in sds. It takes a 95 % interval's coverage to 94.3 %. */
static const double ih_tolerated_shift = 0.25;
/* A peak that is this much lower than the highest holds none of the draws. */
static const double ih_negligible = 15;

/* A pilot must do better by this factor, so that the draws seldom fail after it. That is two
 * standard errors of an rms, from so many checks. */
static inline double ih_pilot_margin(size_t checks)
{
    return 1 - sqrt(2 / (double)checks);
}

/* A probe lies beyond the furthest draw by this share of that draw's distance from the mean. */
static const double ih_probe_push = 0.5;

enum {
    IH_PROBED_INPUTS = 3,   /* the widest; only a wide one can have a plateau */
    IH_PILOT_CHECKS = 12,   /* solves, which tell an rms to a quarter */
    IH_FINAL_CHECKS = 20,   /* to a sixth */
    IH_JITTER_CHECKS = 100, /* tell two like errors apart, for far less than a solve a draw */
    IH_DESIGN_POINTS_PER_CHECK = 4, /* a large design has more places to err, and can afford more */
    IH_CHECKED_DRAWS = 500,         /* that the final checks are chosen among */
    IH_MOST_REFINEMENTS = 3
};

/* ---- The search for modes ---- */

enum {
    IH_STARTS_DRAWN = 10,        /* from the prior, in each round; each costs a projection */
    IH_DRAWS_PER_START = 8,      /* in the hypercube, whose gaps are then even to a third */
    IH_STARTS_USED = 2,          /* the best of them, which are always searched from */
    IH_SEARCH_ROUNDS = 4,        /* at most */
    IH_DISPERSED_INPUTS = 24,    /* with more, a round would cost more than the rest of the fit */
    IH_SCAN_CELLS = 16,          /* along a sensor's place, over four sds of its prior */
    IH_MOST_MODES = 8,           /* more are left to tempering */
    IH_SEARCH_STEPS = 120,       /* most searches take under ten */
    IH_PATIENT_STEPS = 4,        /* before a search may be given up as hopeless */
    IH_BOUND_PASSES = 6,         /* of the active set, in one step */
    IH_STEPS_BETWEEN_REFITS = 4, /* of the hyperparameters, beside a function's nodes */
    IH_SIMPLEX_ITERATIONS = 60,  /* of Nelder-Mead, in one refit */
    IH_CALM_ITERATIONS = 4,      /* without a gain, which end it */
    IH_WEIGHT_SCAN = 13          /* values of a roughness weight, about a decade apart */
};

/* A start that is no further below the peak is searched from too. Informative readings put a draw
 * of the prior thousands below a true peak, and a long log puts it as far below a false one. So the
 * depth grows with the peak's squared residuals: under an unknown sigma, to twice their rms. */
static inline double ih_promising_depth(double squares)
{
    return fmax(200, M_LN2 * squares);
}

/* A search that ends on a known peak, and gains no more, leaves it where it is. The first search
 * draws nothing, so a peak on a plateau then does not move with the seed. */
static const double ih_least_peak_gain = 1;
/* Operations, after which no further round begins: about half a second. */
static const double ih_search_budget = 1e9;
/* A step that foresees less is a fifth of an sd from the peak. */
static const double ih_least_search_gain = 0.02;
/* A search is given up if this many more steps like its last would leave it negligible. */
static const double ih_hoped_steps = 30;
/* In strides: the first trust region, the distance at which a search has reached a known peak, and
 * that at which a bound holds an input. */
static const double ih_first_radius = 2, ih_arrival_strides = 0.3, ih_bound_strides = 0.1;
/* Two peaks are one if they are within these sds, or if the density dips less between them. */
static const double ih_same_peak_sds = 2, ih_least_dip = 0.2;
/* Or if a draw of one comes to within sqrt(n) of the other, and these sds more. */
static const double ih_visiting_sds = 1;
/* Beyond sqrt(n) and these sds lies under 1e-4 of a Gaussian. */
static const double ih_owned_sds = 3;
/* The first simplex and later ones, in strides; and the gain that is none. */
static const double ih_wide_simplex = 0.7, ih_narrow_simplex = 0.2, ih_least_simplex_gain = 0.05;

/* ---- The surrogate ---- */

enum {
    IH_KRIGING_INPUTS = 30,     /* beyond, the walk is slower than solving for every draw */
    IH_KRIGING_BLOCKS = 230,    /* the products of more linear inputs' columns outgrow the cache */
    IH_DESIGN_POINTS = 600,     /* a fit is cubic in them */
    IH_SCANNED_POINTS = 128,    /* beyond, the kernel is only moved on from where it was */
    IH_TUNING_STEPS = 50,       /* of the kernel; the next design goes on from there */
    IH_CALM_TUNING_STEPS = 6,   /* without a gain end it; they may shrink the step 64-fold */
    IH_SKETCH_SUMS = 256,       /* several times the rank that they must keep */
    IH_BASIS_RANK = 96,         /* of one block; only a rough solver reaches it */
    IH_LINEARISATION_MOVES = 2, /* for each draw; more show that its linearised prior is poor */
    IH_DESCRIBED_DRAWS = 1000   /* for the bands of the readings */
};

/* Enough for a quadratic in a few inputs. With many, most directions are too narrow to bend. */
static inline size_t ih_first_design(size_t inputs)
{
    const size_t quadratic = (inputs + 1) * (inputs + 2) / 2 + inputs - 1;
    return quadratic < 5 * inputs ? quadratic : 5 * inputs;
}

/* Of the design, from one surrogate to the next. The error then falls some threefold. */
static const double ih_design_growth = 1.6;
/* A new point that is this many natural units from all others is an extrapolation. */
static const double ih_design_leap = 2;
/* How far below the peak such a point may lie. Its readings are then 45 sds off, a thousand times
 * what the surrogate may err by. A tempered pilot goes a tenth as deep. */
static const double ih_design_depth = 1000;
/* The design costs at most as many solves as delayed acceptance would, and 480 MB. */
static const double ih_design_solves = 4000, ih_design_numbers = 6e7;
/* What the reduced basis may leave out, in noise sds: a fifth of the tolerance. */
static const double ih_basis_tolerance = 0.01;
/* The widest input's first length in the kernel: that many natural units, or of its sds if that is
 * less. */
static const double ih_first_length = 4, ih_first_length_in_sds = 20;

/* A narrow input mostly has a steep effect, and so bends the others' more than its width suggests.
 * Its scale lies halfway between one in natural units and one in its sds. */
static inline double ih_usual_scale(double sd)
{
    return 1 / sqrt(fmax(sd, 1e-12));
}

/* The cost is level over many decades of the nugget. Each point adds rounding to the kernels'
 * matrix. */
static const double ih_nuggets[] = {1e-14, 1e-12, 1e-10, 1e-8, 1e-6, 1e-4, 1e-2},
                    ih_rounding_nugget = 1e-15;
/* Of the kernel's cost: what chance gains, times the spare points; a loss that ends the scan of
 * nuggets; a gain that is none, being 1.5 % of the error; and the curvature that a descent first
 * assumes. */
static const double ih_chance_tuning_gain = 0.6, ih_hopeless_tuning = 1,
                    ih_least_tuning_gain = 0.03, ih_first_tuning_curvature = 1.0 / 3;
/* Each scale is tried this much larger. */
static const double ih_scale_leap = 8;
/* In natural units. Over less, an input and its logarithm are much the same. */
static const double ih_least_wide_sd = 0.15;
/* Of the trend over the kernel, in picking points: so the first picks span every input. */
static const double ih_trend_variance = 10;
/* Of a checked draw at which kriging missed: more than variances differ by. */
static const double ih_miss_priority = 1e6;
/* A linear input whose mean is within these sds of a bound is not integrated out. */
static const double ih_pressing_sds = 2.5;
/* A surrogate that erred less is so like the next that the walk needs no new warm-up. */
static const double ih_like_error = 0.5;
/* The lattice of a slow part's products spans these e-folds, beyond which they level off. Its
 * widest spacing keeps them within a percent, and it aims at this error of the log likelihood. */
static const double ih_lattice_span = 48, ih_widest_spacing = 0.3, ih_least_spacing = 0.02,
                    ih_lattice_error = 0.003;

/* ---- The walk ---- */

enum {
    IH_WARM_UP_CHAINS = 4,   /* however many the draws have, so that the warm-up does not change */
    IH_SIZING_STEPS = 16,    /* for each coordinate; enough to shrink a step three hundredfold */
    IH_ADAPTIVE_WINDOWS = 7, /* of method = adaptive, each twice the last */
    IH_WINDOW_STATES = 1200, /* that are kept to learn from, or as many as the next says */
    IH_WINDOW_STATES_PER_COORDINATE = 100,
    IH_TRANSPORT_DIMENSIONS =
        32,                  /* beyond, a warm-up has too few states to learn more than a shape */
    IH_TRANSPORT_WIDE = 4,   /* the widest coordinates, whose exponentials are factors too */
    IH_TRANSPORT_TERMS = 16, /* of one polynomial */
    IH_TRANSPORT_DEGREE = 6,
    IH_TERMS_TRIED = 6,               /* in full, before one is added */
    IH_STUDENT_PARTS = 7,             /* of the mixture; every independence step pays for each */
    IH_STUDENT_POINTS = 500,          /* that they are fitted to */
    IH_STUDENT_POINTS_PER_NUMBER = 6, /* that a part's centre and shape hold */
    IH_STUDENT_ITERATIONS = 6         /* a proposal need not be the best one */
};

/* Those states take 160 MB at most. */
static const double ih_window_numbers = 2e7;
/* The bounds on the share of steps that are no random walk, so that neither kind dies out. */
static const double ih_least_global_share = 0.1, ih_most_global_share = 0.85;
/* Of those, independence proposals are this share plus their acceptance rate. */
static const double ih_least_independence_share = 0.3;
/* The rest are Crank-Nicolson steps, which renew a quarter of the variance. */
static const double ih_crank_nicolson_step = 0.5;
/* Under a curved map, this share of all steps is along an axis. Those find the arms on which an
 * unknown runs off to zero or infinity. Their lengths span these e-folds. */
static const double ih_axis_share = 0.2, ih_axis_e_folds = 3;
/* The mixture's standard part, which bounds the weight of any state that the others miss. */
static const double ih_student_defensive_share = 0.12;
/* Of independence proposals from one shape: the density is then Gaussian enough. */
static const double ih_good_acceptance = 0.6;
/* Independent states that a map needs. */
static const double ih_evidence_per_coordinate = 3;
/* A term must lower the log of the residuals' variance by the first times its degree squared, since
 * high degrees go wild in the tails; and by the second over the effective states, as chance won't.
 */
static const double ih_least_term_gain = 0.02, ih_term_penalty = 12;
/* In sds: where a map's factors are held level. An exponential's tail is longer. */
static const double ih_transport_reach = 6, ih_exponential_reach = 30;
/* Beyond the negligible, for each coordinate: six times a Gaussian's usual drop, for funnels. */
static const double ih_typical_drop = 3;

enum {
    IH_RIDGE_SLICES = 32, /* tried from one end; at half a unit each, they span seven decades */
    IH_RIDGE_STEPS = 6    /* of Newton's method; a slice that needs more is tried nearer */
};

/* In sds: short enough that the ridge is straight over it, and far above the density's rounding. */
static const double ih_ridge_difference = 0.05;
/* A ridge ends where a natural unit of it holds a smaller share, or where steps must be shorter. */
static const double ih_ridge_least_share = 1e-3, ih_ridge_least_length = 0.01;
/* A tail this large lies beyond any hundred independent states, and the walk reaches it unaided. */
static const double ih_ridge_missed_share = 0.01;
/* The autocorrelation times that a warm-up's first and last windows allow for. */
static const double ih_least_memory = 3, ih_most_memory = 384;

/* Effective states in a warm-up's last window: for a pilot, and for the draws. */
static inline double ih_pilot_effective(size_t coordinates)
{
    return 30 + 6 * (double)coordinates;
}

static inline double ih_final_effective(size_t coordinates)
{
    return 80 + 20 * (double)coordinates;
}

/* Of method = adaptive. A covariance needs some n independent states, each of some n steps. */
static inline size_t ih_adaptive_warmup(size_t n, bool piloted)
{
    return piloted ? 250 + 10 * n * n : 1500 + 25 * n * n;
}

/* That a shape is learnt from; a curved one needs as many independent states. From fewer it comes
 * out too narrow, and a short warm-up does not recover. */
static inline size_t ih_adaptive_least_states(size_t n)
{
    return 10 * (n + 1);
}

static inline size_t ih_adaptive_thin(size_t n, bool piloted)
{
    return piloted ? 1 + n / 3 : 2 + n / 2;
}

/* ---- The chain and its pilot ---- */

enum {
    IH_PILOT_DRAWS = 200,
    IH_START_ATTEMPTS = 300, /* for a draw that the prior allows */
    IH_TUNING_MOVES = 150,   /* for the moves' length */
    IH_PILOT_MOVES = 30,     /* at most, for each draw of a pilot; */
    IH_PILOT_SOLVES = 4,     /* or so many, where each is a solve */
    IH_WATCHED_INPUTS = 24,  /* whose autocorrelation sets the thinning */
    IH_BURNT_DRAWS = 10,     /* a chain starts at a state of the warm-up, so needs few */
    IH_MOST_MOVES = 100,     /* for each draw; beyond, adaptive Metropolis does as well */
    IH_EVIDENCE_DRAWS = 2000 /* for an error of a few percent in a mode's share */
};

/* Near the best for a Crank-Nicolson step; and the rate above which one move makes a draw. */
static const double ih_aimed_acceptance = 0.3, ih_mixing_acceptance = 0.8;
/* The autocorrelation time that draws aim at: 4000 are then worth 1600, and pass the diagnostics
 * with room to spare. Where each move is a solve, less room is left. */
static const double ih_draw_memory = 2.5, ih_delayed_draw_memory = 3.5;

/* A Gaussian in n coordinates, raised to the power b, has importance weights of which the share
 * (b (2 - b))^(n / 2) is effective. The floor keeps plateaus from taking over. */
static inline double ih_tempering_power(size_t n, double share)
{
    return n == 0 ? 1 : fmax(0.3, 1 - sqrt(1 - pow(share, 2 / (double)n)));
}

/* That share: for a pilot, and for a surrogate that only proposes. */
static const double ih_pilot_share = 0.5, ih_proposal_share = 0.85;

/* The linearisation's pilot gives the walk its first shape, so it needs some n^2 draws. */
static inline size_t ih_first_pilot(size_t n)
{
    return n > IH_KRIGING_INPUTS || 5 * n * n < IH_PILOT_DRAWS ? IH_PILOT_DRAWS : 5 * n * n;
}

/* ---- The route, and trying harder ---- */

enum {
    IH_LONG_LOG = 1500,      /* readings, beyond which adaptive chains are given a surrogate */
    IH_STUBBORN_EFFORT = 16, /* at which they give way to tempering */
    IH_MOST_EFFORT = 64
};

/* Draws that took more operations are not tried again: some ten seconds. */
static const double ih_operations_budget = 3e10;
/* Draws with this share of the effective size that is needed are kept, and extended by as many.
 * Their half of the whole then has a quarter of their variance, which leaves room for the other. */
static const double ih_kept_share = 0.4;
/* Fewer draws may fail the diagnostics by chance, even when they are independent. */
static const double ih_sure_draws = 1000;
/* Of `exact` with an unknown sigma. Below it, `gibbs` is quicker. */
static const double ih_exact_acceptance = 0.3;
/* A lighter mode has too few draws to describe. */
static const double ih_least_share = 0.005;

/* Costs in operations, each about a third of a nanosecond: of a solve; of a step on a surrogate,
 * where a slow part's products are interpolated among sixteen nodes; and of a Gibbs sweep. */
static inline double ih_solve_operations(size_t readings)
{
    return 2e5 + 100 * (double)readings;
}

static inline double ih_step_operations(size_t columns, bool slow)
{
    return 1500 + (double)(columns * columns) * (slow ? 16 : 1);
}

static inline double ih_sweep_operations(size_t coordinates)
{
    return 30 * (double)(coordinates * coordinates);
}

/* What a fit usually takes, for choosing between kriging and solving for every draw. */
static const double ih_usual_draws = 4000;

static inline double ih_usual_steps(size_t coordinates)
{
    return 300 * (double)(coordinates * coordinates);
}

static inline size_t ih_usual_columns(size_t inputs)
{
    return 3 * inputs;
}

#endif
