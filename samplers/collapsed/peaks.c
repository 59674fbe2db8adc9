/* The search for every mode that matters. */
#include "samplers/collapsed/climb.h"

#include "common/statistics.h"

#include <string.h>

enum { PEAK_LIMIT = 8, TRIES = 10, CLIMBS = 2, FEW_LINEAR = 8, SCAN_CELLS = 16 };

typedef struct {
    const ih_structure *structure;
    size_t dimension;
    ih_peaks found;
    ih_pool *pool;
} search;

/* Two climbs have ended on different modes when the density dips between them. A linearisation at
 * one does not reach across even a shallow dip. */
static bool apart(const search *self, const ih_peak *a, const ih_peak *b)
{
    IH_SCRATCH(scratch);
    const ih_structure *structure = self->structure;
    if (ih_peak_distance(a, structure, b->x) < 2 && ih_peak_distance(b, structure, a->x) < 2)
        return false;
    double *x = ih_doubles_copy(&scratch, a->x, self->dimension);
    for (size_t j = 0; j < structure->forward->inputs; j++)
        x[j] = ih_stepped(structure, j, x[j], ih_step_between(structure, j, x[j], b->x[j]) / 2);
    return ih_settle(structure, x) < fmin(a->density, b->density) - 0.2;
}

static void admit(search *self, ih_peak peak)
{
    ih_peaks *found = &self->found;
    if (!(peak.density > (found->count ? found->items->density - IH_HOPELESS : -INFINITY)))
        return;
    size_t place = 0;
    while (place < found->count && (found->items[place].density < peak.density - IH_HOPELESS ||
                                    apart(self, &found->items[place], &peak)))
        place++;
    if (place < found->count && found->items[place].density >= peak.density)
        return;
    found->crowded |= place == PEAK_LIMIT;
    if (place == PEAK_LIMIT)
        return;
    found->count += place == found->count;
    for (; place > 0 && found->items[place - 1].density < peak.density; place--)
        found->items[place] = found->items[place - 1];
    found->items[place] = peak;
    while (found->items[found->count - 1].density < found->items->density - IH_HOPELESS)
        found->count--;
}

/* Where nothing is given, an input starts at its prior's centre, and an sd of noise high. */
static double *first_start(const search *self, const double *given, ih_pool *pool)
{
    const ih_forward *forward = self->structure->forward;
    double *x = ih_doubles(pool, self->dimension);
    for (size_t j = 0; j < self->dimension; j++) {
        const ih_coordinate *range = &forward->prior->coordinates[j];
        x[j] = given ? given[j] : NAN;
        if (!(x[j] >= range->low && x[j] <= range->high) ||
            (x[j] <= 0 && (range->logarithmic || self->structure->logarithmic[j])))
            x[j] = ih_clamped(self->structure, j,
                              range->logarithmic ? exp(range->centre) : range->centre);
    }
    return x;
}

static void try_prior(search *self, const double *base, size_t round)
{
    IH_SCRATCH(scratch);
    const ih_structure *structure = self->structure;
    double *points = ih_doubles(&scratch, TRIES * self->dimension), costs[TRIES];
    size_t order[TRIES];
    for (size_t i = 0; i < TRIES; i++) {
        ih_random random =
            ih_random_stream(structure->settings->seed, IH_STREAM_SEARCH, 3 + round, i);
        double *x = points + i * self->dimension;
        ih_prior_draw(structure->forward->prior, &random, x);
        for (size_t j = 0; j < self->dimension; j++)
            if (j >= structure->forward->inputs || structure->linear[j])
                x[j] = base[j];
        costs[i] = -ih_settle(structure, x);
    }
    ih_order(TRIES, costs, order);
    for (size_t k = 0; k < CLIMBS && costs[order[k]] < INFINITY; k++)
        admit(self,
              ih_climb(structure, points + order[k] * self->dimension, &self->found, self->pool));
}

/* Walks one way along an input, in steps that grow with the distance, and climbs from each rise. */
static void scan(search *self, const ih_peak *from, size_t nonlinear, double direction)
{
    IH_SCRATCH(scratch);
    const ih_structure *structure = self->structure;
    const size_t n = ih_nonlinear_count(structure),
                 j = structure->shared[structure->linear_count + nonlinear];
    const ih_coordinate *range = &structure->forward->prior->coordinates[j];
    const double spread = range->logarithmic ? from->x[j] * range->spread : range->spread,
                 sd =
                     (structure->logarithmic[j] ? from->x[j] : 1) / from->root[nonlinear * (n + 1)];
    double *x = ih_doubles_copy(&scratch, from->x, self->dimension);
    double *work = ih_doubles(&scratch, structure->forward->readings);
    double earlier = INFINITY, latest = INFINITY, latest_place = NAN;
    for (double distance = fmax(2 * sd, 1e-3 * spread); latest > -INFINITY;
         distance += fmin(0.4 * distance, 4 * spread / SCAN_CELLS)) {
        x[j] = ih_clamped(structure, j, from->x[j] + direction * distance);
        const bool inside = x[j] != latest_place && distance < 6 * spread;
        const double place = x[j],
                     density = inside ? ih_structure_log_likelihood(structure, x, work) : -INFINITY;
        if (latest > earlier && latest >= density) {
            x[j] = latest_place;
            admit(self, ih_climb(structure, x, NULL, self->pool));
        }
        earlier = latest;
        latest = density;
        latest_place = place;
    }
}

static void scan_places(search *self)
{
    const ih_structure *structure = self->structure;
    const double *scanned[2 * PEAK_LIMIT];
    for (size_t done = 0; done < IH_LENGTH(scanned) && !self->found.crowded; done++) {
        size_t next = 0;
        for (size_t i = 0; next < self->found.count && i < done;) {
            const bool seen = ih_peak_distance(&self->found.items[next], structure, scanned[i]) < 3;
            next += seen;
            i = seen ? 0 : i + 1;
        }
        if (next == self->found.count)
            return;
        const ih_peak from = self->found.items[next];
        scanned[done] = from.x;
        for (size_t l = structure->linear_count; l < structure->shared_count; l++) {
            if (!structure->forward->effects[structure->shared[l]].place)
                continue;
            scan(self, &from, l - structure->linear_count, 1);
            scan(self, &from, l - structure->linear_count, -1);
        }
    }
}

ih_peaks ih_find_peaks(const ih_structure *structure, const double *start, bool thorough,
                       ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const ih_forward *forward = structure->forward;
    search self = {structure, forward->prior->dimension, {IH_NEW(pool, ih_peak, PEAK_LIMIT)}, pool};
    const double *first = first_start(&self, start ? start : forward->guess, &scratch);
    admit(&self, ih_climb(structure, first, NULL, pool));
    if (structure->shared_count == structure->linear_count)
        return self.found;
    /* A draw of a function's nodes is too ragged to start from, and each costs many solves. */
    if (thorough && self.found.count > 0 && structure->linear_count <= FEW_LINEAR &&
        forward->prior->roughness_count == 0)
        try_prior(&self, self.found.items->x, 0);
    for (size_t round = 1; round < 4 && self.found.count == 0; round++)
        try_prior(&self, first, round);
    if (thorough)
        scan_places(&self);
    return self.found;
}
