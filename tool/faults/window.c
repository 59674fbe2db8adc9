#include "tool/faults/window.h"

#include "common/checksum.h"
#include "common/statistics.h"

#include <string.h>

enum { MOST_TRIED = 4000, SLOTS = 1 << 14 };

/* In log weight, below the best: an explanation whose neighbours are not worth trying. */
static const double negligible = 8;

ih_smoothing ih_smoothing_of(const ih_catalogue *catalogue, const uint8_t *levels)
{
    const size_t last = catalogue->count - 1;
    if (catalogue->count == 0 || catalogue->faults[last].kind != IH_AVERAGING)
        return IH_SHARP;
    return levels[last] ? IH_AVERAGED : levels[last - 1] ? IH_LAGGED : IH_SHARP;
}

uint8_t *ih_plainest_levels(const ih_catalogue *catalogue, ih_smoothing smoothing, ih_pool *pool)
{
    uint8_t *levels = IH_NEW(pool, uint8_t, catalogue->count);
    for (size_t f = 0; f < catalogue->count; f++) {
        const ih_fault_kind kind = catalogue->faults[f].kind;
        levels[f] = kind == IH_TOLERANCES || (kind == IH_LAGGING && smoothing == IH_LAGGED) ||
                    (kind == IH_AVERAGING && smoothing == IH_AVERAGED);
    }
    return levels;
}

void ih_improve(const ih_reduction *reduction, unsigned barred, uint8_t *levels,
                ih_explanation *best)
{
    const ih_catalogue *catalogue = reduction->catalogue;
    ih_explain(best, reduction, levels);
    double highest = best->log_weight;
    for (size_t changed = 0; changed != IH_NONE;) {
        uint8_t chosen = 0;
        changed = IH_NONE;
        for (size_t f = 0; f < catalogue->count; f++) {
            const ih_fault *fault = &catalogue->faults[f];
            const uint8_t own = levels[f];
            const bool smooths = fault->kind >= IH_LAGGING;
            if (barred >> fault->kind & 1 || (smooths && !own))
                continue;
            for (levels[f] = smooths; levels[f] < fault->levels; levels[f]++) {
                ih_explain_again(best, reduction, levels, f);
                if (best->log_weight > highest) {
                    highest = best->log_weight;
                    changed = f;
                    chosen = levels[f];
                }
            }
            levels[f] = own;
        }
        if (changed != IH_NONE)
            levels[changed] = chosen;
    }
    ih_explain_again(best, reduction, levels, IH_NONE);
}

typedef struct {
    const ih_reduction *reductions;
    const ih_catalogue *catalogue;
    ih_explanation explanations[IH_SMOOTHINGS];
    uint8_t *levels; /* of those tried, one after another */
    double *log_weights, best;
    size_t count;
    size_t *waiting, waiting_count; /* those whose neighbours may yet be tried, oldest first */
    uint16_t *slots;                /* a hash table: 1 + the index of one that was tried, or 0 */
} search;

static void try_once(search *self, const uint8_t *levels, size_t varied)
{
    const size_t size = self->catalogue->count;
    size_t slot = ih_checksum_add(IH_CHECKSUM_START, levels, size) % SLOTS;
    for (; self->slots[slot]; slot = (slot + 1) % SLOTS)
        if (memcmp(self->levels + (self->slots[slot] - 1U) * size, levels, size) == 0)
            return;
    if (self->count == MOST_TRIED)
        return;
    const ih_smoothing smoothing = ih_smoothing_of(self->catalogue, levels);
    ih_explain_again(&self->explanations[smoothing], &self->reductions[smoothing], levels, varied);
    memcpy(self->levels + self->count * size, levels, size);
    self->best = fmax(self->best, self->explanations[smoothing].log_weight);
    self->waiting[self->waiting_count++] = self->count;
    self->log_weights[self->count++] = self->explanations[smoothing].log_weight;
    self->slots[slot] = (uint16_t)self->count;
}

static void expand(search *self, size_t index, uint8_t *levels)
{
    const size_t size = self->catalogue->count;
    for (size_t f = 0; f < size; f++) {
        const ih_fault *fault = &self->catalogue->faults[f];
        for (size_t level = 0; level < fault->levels; level++) {
            memcpy(levels, self->levels + index * size, size);
            if (fault->kind >= IH_LAGGING)
                levels[size - 1] = levels[size - 2] = 0;
            levels[f] = (uint8_t)level;
            try_once(self, levels, f);
        }
    }
}

/* Takes the likeliest off the list, and any that have become negligible. */
static size_t next_to_expand(search *self)
{
    const double *weights = self->log_weights;
    size_t *waiting = self->waiting, kept = 0, best = 0;
    double highest = -INFINITY;
    for (size_t k = 0; k < self->waiting_count; k++) {
        const double weight = weights[waiting[kept] = waiting[k]];
        if (weight > highest) {
            highest = weight;
            best = kept;
        }
        kept += weight > self->best - negligible;
    }
    self->waiting_count = kept;
    if (kept == 0)
        return IH_NONE;
    const size_t next = waiting[best];
    memmove(waiting + best, waiting + best + 1, (--self->waiting_count - best) * sizeof *waiting);
    return next;
}

ih_window ih_window_find(const ih_reduction *reductions, uint8_t *const *starts, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const ih_catalogue *catalogue = reductions->catalogue;
    search self = {reductions,
                   catalogue,
                   .levels = IH_NEW(pool, uint8_t, MOST_TRIED * catalogue->count),
                   ih_doubles(&scratch, MOST_TRIED),
                   -INFINITY,
                   .waiting = ih_pool_reserve(&scratch, MOST_TRIED, sizeof(size_t)),
                   .slots = IH_NEW(&scratch, uint16_t, SLOTS)};
    for (size_t k = 0; k < IH_SMOOTHINGS; k++)
        self.explanations[k] = ih_explanation_make(catalogue, &scratch);
    uint8_t *levels = ih_plainest_levels(catalogue, IH_SHARP, &scratch);
    try_once(&self, levels, IH_NONE);
    for (size_t k = 0; k < IH_SMOOTHINGS; k++)
        if (starts[k])
            try_once(&self, starts[k], IH_NONE);
    for (size_t next = 0; self.count < MOST_TRIED && (next = next_to_expand(&self)) != IH_NONE;)
        expand(&self, next, levels);
    size_t *order = IH_NEW(&scratch, size_t, self.count);
    ih_order(self.count, self.log_weights, order);
    ih_window window = {self.count, IH_NEW(pool, const uint8_t *, self.count),
                        ih_doubles(pool, self.count)};
    double total = 0;
    for (size_t k = 0; k < self.count; k++) {
        const size_t index = order[self.count - 1 - k];
        window.levels[k] = self.levels + index * catalogue->count;
        total += window.chances[k] =
            exp(self.log_weights[index] - self.log_weights[order[self.count - 1]]);
    }
    for (size_t k = 0; k < self.count; k++)
        window.chances[k] /= total;
    return window;
}

double ih_window_chance(const ih_window *self, size_t first, size_t last)
{
    double sum = 0;
    for (size_t k = 0; k < self->count; k++) {
        bool present = false;
        for (size_t f = first; f <= last; f++)
            present |= self->levels[k][f] > 0;
        sum += present ? self->chances[k] : 0;
    }
    return sum;
}
