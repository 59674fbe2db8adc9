/* Finds the caller's unknowns that the readings are affine in, which the sampler can then integrate
 * out. A wrong verdict costs time but not truth, since the draws are checked on the model itself.
 */
#include "tool/library/handle.h"

#include "common/statistics.h"
#include "tool/problem/sections.h"

#include <math.h>

/* Places on the line from one draw of the prior to another. The sampler takes long steps in linear
 * unknowns, so the last two lie far outside. */
static const double shares[] = {0, 1, 0.4, 4096, -4096};
/* Of the largest reading: what rounding may leave, and the least change that shows anything. */
static const double rounding = 1e-10, visible = 1e-6;

/* Along a random line in the `chosen` coordinates, with the others as in `base`. */
static bool is_straight(const ih_problem *problem, const bool *chosen, const double *base,
                        ih_random *random)
{
    IH_SCRATCH(scratch);
    const size_t n = problem->dimension, m = problem->readings;
    double *from = ih_doubles(&scratch, 3 * n), *to = from + n, *x = to + n,
           *readings = ih_doubles(&scratch, IH_LENGTH(shares) * m);
    if (!ih_prior_draw(&problem->prior, random, from) ||
        !ih_prior_draw(&problem->prior, random, to))
        return false;
    for (size_t k = 0; k < IH_LENGTH(shares); k++) {
        ih_error unused;
        for (size_t j = 0; j < n; j++)
            x[j] = chosen[j] ? from[j] + shares[k] * (to[j] - from[j]) : base ? base[j] : from[j];
        if (ih_problem_predict(problem, x, readings + k * m, &unused) != IH_OK)
            return false;
        double size = 0, change = 0, bend = 0;
        for (size_t i = 0; k > 1 && i < m; i++) {
            const double slope = readings[m + i] - readings[i];
            size = fmax(size, fabs(readings[i]) + fabs(slope));
            change = fmax(change, fabs(slope));
            bend = fmax(bend, fabs(readings[k * m + i] - readings[i] - shares[k] * slope));
        }
        if (k > 1 && !(change > visible * size && bend <= rounding * size * (1 + fabs(shares[k]))))
            return false;
    }
    return true;
}

static void choose(const ih_unknown *unknown, bool wanted, bool *chosen)
{
    for (size_t j = unknown->first; j < unknown->first + unknown->count; j++)
        chosen[j] = wanted;
}

/* Of two unknowns that multiply each other only one can be marked, so the longer is tried first. */
bool ih_find_linear_keys(const ih_problem *problem, ih_key *keys)
{
    IH_SCRATCH(scratch);
    const size_t count = problem->unknown_count;
    ih_random random = ih_random_stream(problem->settings.seed, IH_STREAM_LINEARITY, 0, 0);
    bool *chosen = IH_NEW(&scratch, bool, problem->dimension), bent = false, straight = false;
    double *lengths = ih_doubles(&scratch, count);
    size_t *order = IH_NEW(&scratch, size_t, count);
    for (size_t u = 0; u < count; u++)
        lengths[u] = -(double)problem->unknowns[u].count;
    ih_order(count, lengths, order);
    for (size_t k = 0; k < count; k++) {
        const ih_unknown *unknown = &problem->unknowns[order[k]];
        if (!ih_frees_key(unknown))
            continue;
        choose(unknown, true, chosen);
        const bool linear = is_straight(problem, chosen, problem->nominal, &random) &&
                            is_straight(problem, chosen, NULL, &random);
        choose(unknown, linear, chosen);
        keys[unknown->key].linear = linear;
        straight |= linear;
        bent |= !linear;
    }
    return straight && bent;
}
