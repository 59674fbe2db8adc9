/* Products of powers of unknowns, such as k/alpha, that the data determine when they leave the
 * factors to their priors. */
#include "tool/fit/fit.h"

#include "common/linalg.h"
#include "common/statistics.h"
#include "common/text.h"

#include <math.h>
#include <stdlib.h>

enum { LOOSE_LIMIT = 12, FACTORS = 3 };

/* The least sd of a factor's logarithm, and the most that the product keeps of any factor's. */
static const double loose_sd = 0.1, tightness = 0.2;

typedef struct {
    size_t count, draws;
    size_t coordinates[LOOSE_LIMIT];
    double *logarithms[LOOSE_LIMIT]; /* centred */
    double centres[LOOSE_LIMIT], covariance[LOOSE_LIMIT][LOOSE_LIMIT];
    bool suspect[LOOSE_LIMIT], named[LOOSE_LIMIT];
} loose_unknowns;

typedef struct {
    size_t count, factors[FACTORS];
    int powers[FACTORS];
    double kept;
} product;

static void add_if_loose(loose_unknowns *self, const ih_fit *fit, const ih_unknown *unknown,
                         ih_pool *pool)
{
    const ih_summary *summary = &fit->summaries[unknown->first + 1];
    const size_t n = self->count;
    if (n == LOOSE_LIMIT || !ih_is_of_model(unknown) || unknown->count > 1 ||
        ih_is_stated_input(fit->problem, unknown) || !(summary->sd > loose_sd * summary->mean))
        return;
    double *values = ih_draws_column(&fit->draws, unknown->first + 1, pool);
    if (!(ih_minimum(self->draws, values) > 0))
        return;
    for (size_t k = 0; k < self->draws; k++)
        values[k] = log(values[k]);
    self->centres[n] = ih_mean(self->draws, values);
    for (size_t k = 0; k < self->draws; k++)
        values[k] -= self->centres[n];
    self->coordinates[n] = unknown->first;
    self->logarithms[n] = values;
    for (size_t j = 0; j <= n; j++)
        self->covariance[n][j] = self->covariance[j][n] =
            ih_dot(self->draws, values, self->logarithms[j]) / (double)self->draws;
    /* Otherwise they may merely share the uncertainty of some stated input. */
    self->suspect[n] = self->covariance[n][n] > 0.25 ||
                       ih_fit_is_mostly_prior(fit, unknown->first) ||
                       !isnan(ih_fit_pressed_bound(fit, unknown->first));
    self->count++;
}

static double share_kept(const loose_unknowns *loose, const product *candidate)
{
    double variance = 0, least = INFINITY;
    for (size_t a = 0; a < candidate->count; a++) {
        for (size_t b = 0; b < candidate->count; b++) {
            const double term = candidate->powers[a] * candidate->powers[b] *
                                loose->covariance[candidate->factors[a]][candidate->factors[b]];
            variance += term;
            least = a == b ? fmin(least, term) : least;
        }
    }
    return sqrt(fmax(0, variance) / least);
}

/* Tries the powers 1 and 2 of either sign. The simplest come first, and win a tie. */
static product best_powers(const loose_unknowns *loose, product candidate)
{
    static const int powers[] = {1, -1, 2, -2};
    product best = {.kept = INFINITY};
    for (size_t code = 0; code < (size_t)1 << 2 * candidate.count; code++) {
        for (size_t a = 0; a < candidate.count; a++)
            candidate.powers[a] = powers[code >> 2 * a & 3];
        candidate.kept = share_kept(loose, &candidate);
        if (candidate.powers[0] > 0 && candidate.kept < 0.99 * best.kept)
            best = candidate;
    }
    return best;
}

static const char *formula(const char *const *names, product *self, ih_pool *pool)
{
    /* Engineers know k/alpha, and not its inverse. */
    bool inverted = false;
    for (size_t a = 0; a < self->count; a++)
        inverted |= ih_same(names[a], "k") && self->powers[a] < 0;
    for (size_t a = 0; a < self->count && inverted; a++)
        self->powers[a] *= -1;
    const char *text = "";
    for (int sign = 1; sign >= -1; sign -= 2)
        for (size_t a = 0; a < self->count; a++)
            if (self->powers[a] * sign > 0)
                text = ih_format(pool, "%s%s%s%s", text,
                                 sign < 0 ? "/"
                                 : *text  ? "*"
                                          : "",
                                 names[a], abs(self->powers[a]) == 2 ? "^2" : "");
    return text;
}

static const char *meaning(const char *text)
{
    static const char *const known[][2] = {{"k/alpha", " (the heat capacity rho_cp)"},
                                           {"k/rho_cp", " (the diffusivity)"},
                                           {"k^2/alpha", " (the effusivity squared)"},
                                           {"k*rho_cp", " (the effusivity squared)"},
                                           {"rho_cp*k", " (the effusivity squared)"}};
    for (size_t i = 0; i < IH_LENGTH(known); i++)
        if (ih_same(text, known[i][0]))
            return known[i][1];
    return "";
}

static void report(ih_fit *fit, const loose_unknowns *loose, product found, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const char *names[FACTORS], *list = "";
    for (size_t a = 0; a < found.count; a++) {
        names[a] = fit->problem->names[loose->coordinates[found.factors[a]]];
        const char *joint = a + 1 < found.count ? ", " : " and ";
        list = ih_format(&scratch, "%s%s%s", list, a ? joint : "", names[a]);
    }
    const char *text = formula(names, &found, &scratch);
    double *values = ih_doubles(&scratch, loose->draws);
    for (size_t k = 0; k < loose->draws; k++) {
        for (size_t a = 0; a < found.count; a++)
            values[k] += found.powers[a] * (loose->centres[found.factors[a]] +
                                            loose->logarithms[found.factors[a]][k]);
        values[k] = exp(values[k]);
    }
    const double mean = ih_mean(loose->draws, values), sd = ih_sd(loose->draws, values);
    ih_fit_warn(fit,
                ih_format(pool,
                          "the data do not tell %s apart, and determine only %s = %.*g +- %.2g%s: "
                          "fix one of them, or give it a narrow prior",
                          list, text, ih_digits(mean, sd), mean, sd, meaning(text)),
                pool);
}

static void consider(ih_fit *fit, loose_unknowns *loose, product candidate, ih_pool *pool)
{
    size_t named = 0, suspects = 0;
    for (size_t a = 0; a < candidate.count; a++) {
        named += loose->named[candidate.factors[a]];
        suspects += loose->suspect[candidate.factors[a]];
    }
    const product best = best_powers(loose, candidate);
    if (named > 1 || suspects == 0 || !(best.kept < tightness))
        return;
    report(fit, loose, best, pool);
    for (size_t a = 0; a < best.count; a++)
        loose->named[best.factors[a]] = true;
}

bool *ih_fit_find_combinations(ih_fit *self, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    loose_unknowns loose = {.draws = ih_draws_count(&self->draws)};
    for (size_t u = 0; u < self->problem->unknown_count; u++)
        add_if_loose(&loose, self, &self->problem->unknowns[u], &scratch);
    for (size_t a = 0; a < loose.count; a++)
        for (size_t b = a + 1; b < loose.count; b++)
            consider(self, &loose, (product){2, {a, b}}, pool);
    for (size_t a = 0; a < loose.count; a++)
        for (size_t b = a + 1; b < loose.count; b++)
            for (size_t c = b + 1; c < loose.count; c++)
                consider(self, &loose, (product){3, {a, b, c}}, pool);
    bool *named = IH_NEW(pool, bool, self->problem->dimension);
    for (size_t a = 0; a < loose.count; a++)
        named[loose.coordinates[a]] = loose.named[a];
    return named;
}
