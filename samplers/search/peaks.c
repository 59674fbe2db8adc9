/* The search for every mode that matters. */
#include "samplers/search/starts.h"

#include "common/statistics.h"

#include <string.h>

typedef struct {
    const ih_structure *structure;
    size_t dimension;
    ih_peaks found;
    ih_pool *pool;
    bool fresh; /* the latest round calls for another */
} search;

/* Two searches have ended on different modes when the density dips between them. A linearisation at
 * one does not reach across even a shallow dip. */
static bool apart(const search *self, const ih_peak *a, const ih_peak *b)
{
    IH_SCRATCH(scratch);
    const ih_structure *structure = self->structure;
    if (ih_peak_distance(a, structure, b->x) < ih_same_peak_sds &&
        ih_peak_distance(b, structure, a->x) < ih_same_peak_sds)
        return false;
    double *x = ih_doubles_copy(&scratch, a->x, self->dimension);
    for (size_t j = 0; j < structure->forward->inputs; j++)
        x[j] = ih_stepped(structure, j, x[j], ih_step_between(structure, j, x[j], b->x[j]) / 2);
    return ih_project_linear(structure, x) < fmin(a->density, b->density) - ih_least_dip;
}

void ih_peaks_put(ih_peaks *self, size_t place, ih_peak peak)
{
    if (place == IH_MOST_MODES) {
        const ih_peak lowest = self->items[--place];
        self->left_out =
            fmax(self->crowded ? self->left_out : -INFINITY, fmin(lowest.density, peak.density));
        self->crowded = true;
        peak = lowest.density > peak.density ? lowest : peak;
    }
    self->count += place == self->count;
    for (; place > 0 && self->items[place - 1].density < peak.density; place--)
        self->items[place] = self->items[place - 1];
    self->items[place] = peak;
    const double least = self->items->density - ih_negligible;
    while (self->items[self->count - 1].density < least)
        self->count--;
    self->crowded &= self->left_out >= least;
}

static void admit(search *self, ih_peak peak)
{
    ih_peaks *found = &self->found;
    if (!(peak.density > (found->count ? found->items->density - ih_negligible : -INFINITY)))
        return;
    size_t place = 0;
    while (place < found->count && (found->items[place].density < peak.density - ih_negligible ||
                                    apart(self, &found->items[place], &peak)))
        place++;
    if (place < found->count) {
        peak.arrivals = ++found->items[place].arrivals;
        if (peak.density <= found->items[place].density + ih_least_peak_gain)
            return;
    }
    self->fresh = true;
    ih_peaks_put(found, place, peak);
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

/* One round: searches from the best few of some draws of the prior. Where the readings say little,
 * or the peak is a false one, other draws are not far below it either, and each of those may lie
 * near a mode. */
static void try_prior(search *self, const double *base, size_t round)
{
    IH_SCRATCH(scratch);
    const ih_structure *structure = self->structure;
    double *points = ih_prior_starts(structure, base, round, &scratch), costs[IH_STARTS_DRAWN];
    size_t order[IH_STARTS_DRAWN];
    for (size_t i = 0; i < IH_STARTS_DRAWN; i++)
        costs[i] = -ih_project_linear(structure, points + i * self->dimension);
    ih_order(IH_STARTS_DRAWN, costs, order);
    self->fresh = false;
    for (size_t k = 0; k < IH_STARTS_DRAWN && costs[order[k]] < INFINITY; k++) {
        const ih_peak *highest = self->found.items;
        const bool promising =
            self->found.count > 0 &&
            -costs[order[k]] > highest->density - ih_promising_depth(highest->squares);
        self->fresh |= promising && round == 0;
        if (k < IH_STARTS_USED || promising)
            admit(self, ih_gauss_newton(structure, points + order[k] * self->dimension,
                                        &self->found, self->pool));
    }
}

/* Walks one way along an input, in steps that grow with the distance, and searches from each rise.
 */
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
         distance += fmin(0.4 * distance, 4 * spread / IH_SCAN_CELLS)) {
        x[j] = ih_clamped(structure, j, from->x[j] + direction * distance);
        const bool inside = x[j] != latest_place && distance < 6 * spread;
        const double place = x[j],
                     density = inside ? ih_structure_log_likelihood(structure, x, work) : -INFINITY;
        if (latest > earlier && latest >= density) {
            x[j] = latest_place;
            admit(self, ih_gauss_newton(structure, x, NULL, self->pool));
        }
        earlier = latest;
        latest = density;
        latest_place = place;
    }
}

static void scan_places(search *self)
{
    const ih_structure *structure = self->structure;
    const double *scanned[2 * IH_MOST_MODES];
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
    search self = {
        structure, forward->prior->dimension, {IH_NEW(pool, ih_peak, IH_MOST_MODES)}, pool};
    const double *first = first_start(&self, start ? start : forward->guess, &scratch);
    admit(&self, ih_gauss_newton(structure, first, NULL, pool));
    if (structure->shared_count == structure->linear_count)
        return self.found;
    /* Until a round finds nothing new, and a second search has arrived at the highest peak. */
    const bool dispersed = thorough && structure->shared_count <= IH_DISPERSED_INPUTS;
    for (size_t round = 0; round < IH_SEARCH_ROUNDS; round++) {
        const ih_peaks *found = &self.found;
        const bool dear =
            round > 0 && (forward->difference_step > 0 ||
                          (double)*structure->solves * ih_solve_operations(forward->readings) >
                              ih_search_budget);
        if (found->count > 0 && (!dispersed || dear || (!self.fresh && found->items->arrivals > 0)))
            break;
        try_prior(&self, found->count > 0 ? found->items->x : first, round);
    }
    if (thorough)
        scan_places(&self);
    return self.found;
}
