/* The search for the B cases: best fits to the 3-D model, without noise or prior, as the origin of
 * y moves from the channel's wall to its axis. Inputs: cases 1B, 2B, 3B; the published numbers. */
#include "common/linalg.h"
#include "common/statistics.h"
#include "models/heat_sink/keys.h"
#include "papers/heat-sink/least_squares.h"

#include <math.h>
#include <string.h>

/* A fifth of the cost of the cases' own mesh, for 0.3 % in h_i. */
#define MESH "model.refinement=4;"

enum { ORIGINS = 10 };
/* Beyond this the plate hardly feels h_i, and the best fit runs off to infinity. */
static const double largest_h_i = 2000;

static const struct {
    const char *name, *overrides;
} variants[] = {
    {"main", ""},
    {"cold", "model.fluid_warms=no;inversion.fluid_warms=yes"},
    {"both-cold", "model.fluid_warms=no"},
    {"faster", "model.flow=9.166667e-9;inversion.flow=8.333333e-9"},
    {"half-flux", "model.flux=250"},
    {"coarse", "model.nodes_x=21;model.nodes_y=21"},
};

typedef struct {
    size_t count;
    double origin[ORIGINS]; /* from the axis, the wall's first */
    best_fit fits[ORIGINS];
} sweep;

/* One 3-D solve serves every origin, with a copy of the sensors for each. */
static sweep fit_origins(ih_study *study, const ih_problem *problem)
{
    sweep self = {0};
    const ih_heat_sink plate = ih_heat_sink_of(&problem->inputs);
    const size_t sensors = problem->layout.sensors, all = ORIGINS * sensors;
    double(*places)[3] = ih_pool_take(&study->pool, all, sizeof *places);
    for (size_t k = 0; k < ORIGINS; k++) {
        self.origin[k] = ih_spaced(plate.radius, 0, ORIGINS, k);
        memcpy(places + k * sensors, problem->layout.places, sensors * sizeof *places);
        for (size_t s = 0; s < sensors; s++)
            places[k * sensors + s][1] += self.origin[k];
    }
    const ih_layout layout = {problem->layout.rows, problem->layout.axis, all,
                              (const double(*)[3])places};
    double *solved = ih_doubles(&study->pool, all * layout.rows);
    double *readings = ih_doubles(&study->pool, problem->readings);
    IH_MUST(ih_heat_sink_3d(&plate, (size_t)ih_problem_number(problem, "refinement"), &layout,
                            solved, error));
    do {
        for (size_t row = 0; row < layout.rows; row++)
            memcpy(readings + row * sensors, solved + row * all + self.count * sensors,
                   sensors * sizeof *readings);
        self.fits[self.count] = fit_least_squares(study, problem, readings);
    } while (self.fits[self.count++].x[0] < largest_h_i && self.count < ORIGINS);
    return self;
}

/* The origin at which case 1B gives this h_i, or NaN. Resistances add, so 1 / h_i is near linear.
 */
static double origin_giving(const sweep *self, double h_i)
{
    for (size_t k = 1; k < self->count; k++) {
        const double before = 1 / self->fits[k - 1].x[0], after = 1 / self->fits[k].x[0];
        const double share = (1 / h_i - before) / (after - before);
        if (share >= 0 && share <= 1)
            return self->origin[k - 1] + share * (self->origin[k] - self->origin[k - 1]);
    }
    return NAN;
}

static double published(ih_study *study, size_t input, const char *name, const char *what)
{
    return ih_study_published(study, IH_NAME(study, "%zub/%s-%s", input + 1, name, what), NULL);
}

/* Records a case's best fit less the published means, in published sds. */
static void test_origin(ih_study *study, size_t variant, size_t input, double origin)
{
    const ih_problem *problem =
        ih_study_open(study, input, MESH "model.y_from=axis;model.y_offset=%g;%s", origin,
                      variants[variant].overrides);
    const best_fit fit = fit_least_squares(study, problem, ih_study_solve(study, problem));
    for (size_t i = 0; i < problem->dimension; i++) {
        const char *name = problem->names[i];
        const double sd =
            (published(study, input, name, "high") - published(study, input, name, "low")) / 3.92;
        ih_study_number(study,
                        IH_NAME(study, "%s-%zub-%s", variants[variant].name, input + 1, name),
                        (fit.x[i] - published(study, input, name, "mean")) / sd);
    }
}

/* Of the coefficients of h_i at the searched origin, in published sds. */
static double furthest(ih_study *study, const char *name, size_t terms)
{
    static const char *const coefficients[] = {"h_i", "h_i1", "h_i2"};
    double most = 0;
    for (size_t i = 0; i < terms && i < IH_LENGTH(coefficients); i++)
        most = fmax(
            most, fabs(ih_study_mean(study, IH_NAME(study, "main-%s-%s", name, coefficients[i]))));
    return most;
}

static void write_misfit(ih_study *study, const ih_problem *problem, const char *name,
                         const best_fit *fit)
{
    const size_t m = problem->readings, sensors = problem->layout.sensors;
    const double sd = problem->sensors[0].sd;
    FILE *table = ih_study_table(study, name, "sensor,time_s,residual");
    for (size_t i = 0; i < m; i++) {
        fprintf(table, "%s,", problem->sensors[i % sensors].name);
        IH_CSV_ROW(table, problem->layout.axis[i / sensors], sd * fit->residuals[i]);
    }
    ih_study_number(study, IH_NAME(study, "%s-misfit", name),
                    sd * sqrt(ih_dot(m, fit->residuals, fit->residuals) / (double)m));
    ih_study_number(study, IH_NAME(study, "%s-h_i", name), fit->x[0]);
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const double printed = published(study, 0, "h_i", "mean");
    double least = INFINITY, most = 0;
    for (size_t v = 0; v < IH_LENGTH(variants); v++) {
        const char *name = variants[v].name;
        const ih_problem *problem = ih_study_open(study, 0, MESH "%s", variants[v].overrides);
        const sweep found = fit_origins(study, problem);
        FILE *table = ih_study_table(study, name, "origin_mm,h_i,h_e");
        for (size_t k = 0; k < found.count; k++) {
            IH_CSV_ROW(table, 1000 * found.origin[k], found.fits[k].x[0], found.fits[k].x[1]);
            least = fmin(least, found.fits[k].x[1]);
            most = fmax(most, found.fits[k].x[1]);
        }
        const double origin = origin_giving(&found, printed);
        if (v == 0) {
            write_misfit(study, problem, "wall", &found.fits[0]);
            write_misfit(study, problem, "axis", &found.fits[found.count - 1]);
            ih_study_check(study, "brackets", found.count == ORIGINS && !isnan(origin));
        }
        if (isnan(origin))
            continue;
        ih_study_number(study, IH_NAME(study, "%s-origin", name), 1000 * origin);
        for (size_t input = 1; input < 3; input++)
            test_origin(study, v, input, origin);
    }
    ih_study_check(study, "suits-3b", furthest(study, "3b", 3) < 2 && furthest(study, "2b", 2) > 4);
    ih_study_number(study, "least-h_e", least);
    ih_study_number(study, "most-h_e", most);
    ih_study_check(study, "h_e-short", most < published(study, 0, "h_e", "mean"));
    return ih_study_end(study);
}
