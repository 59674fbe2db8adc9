#include "papers/tv-denoising/lockstep.h"

#include "common/linalg.h"
#include "common/statistics.h"

#include <math.h>
#include <string.h>

#define EACH_LANE(l) _Pragma("omp simd") for (size_t l = 0; (l) < LANES; (l)++)

/* Each state reads its steps from a random place in a stock that fits the cache, with a random
 * sign, which keeps the proposal exactly symmetric. Rows of R are taken BLOCK at a time. */
enum { STOCK = 1 << 16, BLOCK = 10 };

typedef struct {
    size_t count, rows;
    const ih_settings *settings;
    const ih_coordinate *bounds;
    float *factor, *normals, *exponentials;
    lanes *projected, *state, *candidate, *sums;
    lanes misfit;
    ih_random random;
} chains;

bool lockstep_can_run(const ih_target *target, const ih_settings *settings)
{
    const ih_prior *prior = target->prior;
    bool flat = prior->roughness_count == 0;
    for (size_t m = 0; m < prior->marginal_count; m++)
        flat &= prior->marginals[m].family == IH_UNIFORM;
    return flat && target->linear && !target->linear->scaled && settings->start &&
           settings->steps && settings->proposal == IH_NORMAL_STEPS && settings->chains == 1 &&
           settings->denoise <= 4 * ih_minimum(prior->dimension, settings->steps);
}

/* Over-relaxed coordinate descent on the dual problem, whose unknowns are the running sums of the
 * filter's corrections, each within +-lambda. A stronger filter makes longer level runs, which take
 * more sweeps; tests/papers/lockstep.c holds the result against the exact filter. */
IH_VECTORISED static void denoise(size_t count, lanes *signal, float lambda, float scale,
                                  lanes *sums)
{
    const size_t sweeps = (size_t)(2 + 14 * lambda / scale);
    const float relaxation = 1 + lambda / (lambda + scale);
    memset(sums, 0, (count + 1) * sizeof *sums);
    /* Odd sums, then even ones, so that no update waits for the one before. */
    for (size_t half = 0; half < 2 * sweeps; half++) {
        for (size_t k = 1 + half % 2; k < count; k += 2) {
            EACH_LANE (l) {
                const float pull =
                    signal[k][l] - signal[k - 1][l] + sums[k - 1][l] + sums[k + 1][l];
                const float moved = (1 - relaxation) * sums[k][l] + relaxation / 2 * pull;
                const float capped = moved < lambda ? moved : lambda;
                sums[k][l] = capped > -lambda ? capped : -lambda;
            }
        }
    }
    for (size_t k = 0; k < count; k++)
        EACH_LANE (l)
            signal[k][l] += sums[k + 1][l] - sums[k][l];
}

void lockstep_denoise(size_t count, lanes *signal, float lambda, float scale, lanes *sums)
{
    denoise(count, signal, lambda, scale, sums);
}

/* |projected - R x|^2, or infinity outside the prior. */
IH_VECTORISED static void find_misfit(const chains *self, lanes *x, float *misfit)
{
    lanes total = {0};
    for (size_t first = 0; first < self->rows; first += BLOCK) {
        lanes residuals[BLOCK];
        memcpy(residuals, self->projected + first, sizeof residuals);
        for (size_t j = first; j < self->count; j++) {
#pragma GCC unroll 10
            for (size_t i = 0; i < BLOCK; i++)
                EACH_LANE (l)
                    residuals[i][l] -= self->factor[(first + i) * self->count + j] * x[j][l];
        }
#pragma GCC unroll 10
        for (size_t i = 0; i < BLOCK; i++)
            EACH_LANE (l)
                total[l] += residuals[i][l] * residuals[i][l];
    }
    for (size_t j = 0; j < self->count; j++) {
        const float low = (float)self->bounds[j].low, high = (float)self->bounds[j].high;
        EACH_LANE (l)
            total[l] = ((x[j][l] < low) | (x[j][l] > high)) ? INFINITY : total[l];
    }
    memcpy(misfit, total, sizeof total);
}

/* Returns how many of the chains moved. */
IH_VECTORISED static size_t advance(chains *self)
{
    const ih_settings *settings = self->settings;
    const size_t count = self->count;
    const uint64_t bits = ih_random_bits(&self->random);
    const float *normals = self->normals + bits % STOCK;
    const float *exponentials = self->exponentials + bits / STOCK % STOCK;
    lanes *state = self->state, *candidate = self->candidate, misfit;
    const double sign = bits >> 63 ? 1 : -1;
    for (size_t j = 0; j < count; j++) {
        const float step = (float)(sign * settings->steps[j]);
        EACH_LANE (l)
            candidate[j][l] = state[j][l] + step * normals[j * LANES + l];
    }
    if (settings->denoise > 0)
        denoise(count, candidate, (float)settings->denoise, (float)settings->steps[0], self->sums);
    find_misfit(self, candidate, misfit);
    int accepted[LANES], moved = 0;
#pragma omp simd reduction(+ : moved)
    for (size_t l = 0; l < LANES; l++) {
        accepted[l] = (misfit[l] - self->misfit[l]) / 2 <= exponentials[l];
        self->misfit[l] = accepted[l] ? misfit[l] : self->misfit[l];
        moved += accepted[l];
    }
    for (size_t j = 0; moved && j < count; j++) {
        EACH_LANE (l) {
            const float next = candidate[j][l], present = state[j][l];
            state[j][l] = accepted[l] ? next : present;
        }
    }
    return (size_t)moved;
}

/* On a cache line's boundary, where a lane vector is one load. */
static lanes *take_lanes(size_t count, ih_pool *pool)
{
    char *room = (char *)IH_NEW(pool, lanes, count + 1);
    return (lanes *)(room + -(uintptr_t)room % sizeof(lanes));
}

static chains start(const ih_target *targets, const ih_settings *settings, ih_pool *pool)
{
    const ih_linear_likelihood *shared = targets->linear;
    const size_t count = shared->unknowns, rows = (shared->rank + BLOCK - 1) / BLOCK * BLOCK;
    const size_t stock = STOCK + count * LANES;
    chains self = {count,
                   rows,
                   settings,
                   targets->prior->coordinates,
                   IH_NEW(pool, float, rows *count),
                   IH_NEW(pool, float, stock),
                   IH_NEW(pool, float, stock),
                   take_lanes(rows, pool),
                   take_lanes(count, pool),
                   take_lanes(count, pool),
                   take_lanes(count + 1, pool),
                   .random = ih_random_stream(settings->seed, IH_STREAM_SAMPLER, 0, 0)};
    for (size_t i = 0; i < stock; i++) {
        self.normals[i] = (float)ih_random_normal(&self.random);
        self.exponentials[i] = (float)-log(ih_random_uniform(&self.random));
    }
    for (size_t i = 0; i < shared->rank * count; i++)
        self.factor[i] = (float)shared->factor[i];
    for (size_t l = 0; l < LANES; l++) {
        for (size_t i = 0; i < shared->rank; i++)
            self.projected[i][l] = (float)targets[l].linear->projected[i];
        for (size_t j = 0; j < count; j++)
            self.state[j][l] = (float)settings->start[j];
    }
    find_misfit(&self, self.state, self.misfit);
    return self;
}

ih_draws lockstep_run(const ih_target targets[LANES], const ih_settings *settings, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    chains self = start(targets, settings, &scratch);
    ih_draws draws;
    ih_draws_allocate(&draws, LANES, 0, settings->draws, self.count, pool);
    draws.thin = ih_settings_thin(settings, 1);
    draws.warmup = ih_settings_warmup(settings, settings->draws * draws.thin);
    draws.tally.proposed = LANES * draws.length * draws.thin;
    for (size_t state = 0; state < draws.warmup; state++)
        advance(&self);
    for (size_t row = 0; row < draws.length; row++) {
        for (size_t state = 0; state < draws.thin; state++)
            draws.tally.accepted += advance(&self);
        for (size_t l = 0; l < LANES; l++)
            for (size_t j = 0; j < self.count; j++)
                ih_draws_row(&draws, l, row)[j + 1] = self.state[j][l];
    }
    return draws;
}
