#include "samplers/posterior/slow.h"

#include "common/linalg.h"

/* Between the time scales of a power law's terms. Its spectrum then ripples by a few percent. */
static const double least_ratio = 8;
/* A gain that changes by less in a row is held. */
static const double settled = 1e-9;

ih_process ih_process_make(const ih_slow_noise *noise, bool power_law, double sd, double shape)
{
    if (sd == 0 || !power_law)
        return (ih_process){sd > 0, {sd * sd}, {shape}};
    ih_process self = {.walks = true};
    const double shortest = 0.4 * noise->typical_gap,
                 ratio = fmax(least_ratio, pow(noise->duration / shortest, 1.0 / IH_SLOW_TERMS)),
                 fall = pow(ratio, 1 - shape);
    double time = noise->duration, variance = 1, sum = 0;
    for (; self.count < IH_SLOW_TERMS && time > shortest; self.count++) {
        self.times[self.count] = time;
        sum += self.variances[self.count] = variance;
        time /= ratio;
        variance *= fall;
    }
    for (size_t j = 0; j < self.count; j++)
        self.variances[j] *= sd * sd / sum;
    return self;
}

static double renewal_of(const ih_process *self, size_t j, double gap, double *decay)
{
    const bool walk = j == 0 && self->walks;
    const double loss = walk ? 0 : expm1(-gap / self->times[j]);
    *decay = 1 + loss;
    return self->variances[j] * (walk ? 2 * gap / self->times[j] : -loss * (2 + loss));
}

double ih_process_renewal(const ih_process *self, double gap)
{
    double sum = 0, unused = 0;
    for (size_t j = 0; j < self->count; j++)
        sum += renewal_of(self, j, gap, &unused);
    return sum;
}

double ih_process_draw(const ih_process *self, double gap, ih_random *random, double *terms)
{
    double sum = 0;
    for (size_t j = 0; j < self->count; j++) {
        double decay = 0;
        /* An infinite gap starts a run afresh. */
        const double renewal = gap == INFINITY && j == 0 && self->walks
                                   ? self->variances[1]
                                   : renewal_of(self, j, gap, &decay);
        sum += terms[j] = decay * terms[j] + sqrt(renewal) * ih_random_normal(random);
    }
    return sum;
}

static void take_gap(ih_filter *self)
{
    const ih_process *process = &self->process;
    for (size_t j = 0; j < process->count; j++) {
        self->renewal[j] = renewal_of(process, j, self->pending, &self->decay[j]);
        if (self->fresh)
            self->renewal[j] = j == 0 && process->walks ? process->variances[1] + self->renewal[j]
                                                        : process->variances[j];
        self->decay[j] *= !self->fresh;
    }
    self->gap = self->fresh ? -1 : self->pending;
    self->fresh = false;
}

/* Returns the innovation's variance, as does the next. */
static double update_one(ih_filter *self, double white_variance)
{
    /* [excerpt filter] */
    const double decay = self->decay[0],
                 before = decay * decay * self->covariance[0][0] + self->renewal[0];
    const double total = before + white_variance, gain = before / total;
    self->covariance[0][0] = gain * white_variance;
    /* [end] */
    self->steady &= fabs(gain - self->gain[0]) <= settled * gain;
    self->gain[0] = gain;
    return total;
}

IH_VECTORISED static double update_all(ih_filter *self, double white_variance)
{
    static const double identity[2 * IH_SLOW_TERMS] = {[IH_SLOW_TERMS] = 1};
    const size_t count = self->process.count;
    const ih_loose_quad *decay = (ih_loose_quad *)self->decay,
                        *renewal = (ih_loose_quad *)self->renewal;
    ih_loose_quad(*rows)[2] = (ih_loose_quad(*)[2])self->covariance,
    *gain = (ih_loose_quad *)self->gain;
    ih_quad along[2] = {{0}};
    for (size_t i = 0; i < count; i++) {
#pragma GCC unroll 2
        for (size_t q = 0; q < 2; q++) {
            rows[i][q] = self->decay[i] * decay[q] * rows[i][q] +
                         renewal[q] * ((const ih_loose_quad *)(identity + IH_SLOW_TERMS - i))[q];
            along[q] += rows[i][q];
        }
    }
    const ih_quad sum = along[0] + along[1];
    const double total = white_variance + ((sum[0] + sum[2]) + (sum[1] + sum[3])),
                 earlier = self->gain[0];
    gain[0] = along[0] * (1 / total);
    gain[1] = along[1] * (1 / total);
    for (size_t i = 0; i < count; i++) {
        rows[i][0] -= self->gain[i] * along[0];
        rows[i][1] -= self->gain[i] * along[1];
    }
    /* The slowest term settles last. */
    self->steady &= fabs(self->gain[0] - earlier) < settled * fabs(earlier);
    return total;
}

void ih_filter_advance(ih_filter *self, bool same_gap, double white_sd)
{
    self->steady = same_gap && white_sd == self->white_sd;
    if (!same_gap)
        take_gap(self);
    self->variance = self->process.count > 1 ? update_all(self, white_sd * white_sd)
                                             : update_one(self, white_sd * white_sd);
    self->white_sd = white_sd;
    self->weight = 1 / sqrt(self->variance);
}
