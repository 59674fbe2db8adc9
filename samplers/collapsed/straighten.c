#include "samplers/collapsed/straighten.h"

#include "common/linalg.h"
#include "common/statistics.h"

enum { SAMPLE = 300, SWEEPS = 2 };
/* In log density for each state: less is chance, or not worth the change. */
static const double least_gain = 0.04;

typedef struct {
    size_t n;
    double *plain, *bent; /* a row for each coordinate; the bent ones are centred */
} sample;

static void bend_row(const sample *self, size_t i, ih_bend bend)
{
    double *row = self->bent + i * SAMPLE;
    for (size_t k = 0; k < SAMPLE; k++)
        row[k] = ih_bend_apply(bend, self->plain[i * SAMPLE + k]);
    const double mean = ih_mean(SAMPLE, row);
    for (size_t k = 0; k < SAMPLE; k++)
        row[k] -= mean;
}

/* The states' mean log density under their own Gaussian. A bend about their mean has no Jacobian.
 */
static double fitness(const sample *self)
{
    IH_SCRATCH(scratch);
    const size_t n = self->n;
    double *root = ih_doubles(&scratch, n * n), sum = 0;
    ih_multiply(n, n, SAMPLE, self->bent, IH_AS_IS, self->bent, IH_TRANSPOSED, root);
    if (!ih_cholesky(n, root))
        return NAN;
    for (size_t i = 0; i < n; i++)
        sum -= log(root[i * (n + 1)]);
    return sum;
}

static bool improve(const sample *self, size_t i, ih_bend *bend)
{
    static const double powers[] = {0, 0.5, 1, -0.5, -1};
    const ih_bend earlier = *bend;
    double best = fitness(self) + least_gain;
    for (size_t p = 0; p < IH_LENGTH(powers); p++) {
        bend_row(self, i, (ih_bend){powers[p], earlier.centre});
        const double found = fitness(self);
        bend->power = found > best ? powers[p] : bend->power;
        best = fmax(best, found);
    }
    bend_row(self, i, *bend);
    return bend->power != earlier.power;
}

bool ih_straighten(size_t n, const bool *marked, ih_bend *bends, size_t count, double *states)
{
    IH_SCRATCH(scratch);
    const sample self = {n, ih_doubles(&scratch, n * SAMPLE), ih_doubles(&scratch, n * SAMPLE)};
    ih_bend *chosen = IH_NEW(&scratch, ih_bend, n);
    for (size_t i = 0; i < n; i++) {
        double *row = self.plain + i * SAMPLE;
        for (size_t k = 0; k < SAMPLE; k++)
            row[k] = ih_bend_undo(bends[i], states[k * count / SAMPLE * n + i]);
        chosen[i] = (ih_bend){bends[i].power, ih_mean(SAMPLE, row)};
        bend_row(&self, i, chosen[i]);
    }
    bool changed = false;
    for (int sweep = 0; sweep < SWEEPS && (sweep == 0 || changed); sweep++)
        for (size_t i = 0; i < n; i++)
            changed |= marked[i] && improve(&self, i, &chosen[i]);
    for (size_t i = 0; changed && i < n; i++) {
        for (double *z = states + i; z < states + count * n; z += n)
            *z = ih_bend_apply(chosen[i], ih_bend_undo(bends[i], *z));
        bends[i] = chosen[i];
    }
    return changed;
}
