#include "samplers/diagnostics/ess.h"

#include "common/linalg.h"
#include "common/pool.h"
#include "common/statistics.h"

#include <gsl/gsl_fft_halfcomplex.h>
#include <gsl/gsl_fft_real.h>
#include <math.h>
#include <string.h>

/* A chain that mixes needs few lags, and direct sums then beat a transform. */
enum { DIRECT_LAGS = 400 };

typedef struct {
    size_t chains, length;
    double *centred;
    double *all_lags; /* filled on the first call past DIRECT_LAGS */
    double within, total;
    ih_pool *pool;
} series;

static void transform_all_lags(series *self)
{
    size_t size = 2;
    while (size < 2 * self->length)
        size *= 2;
    double *wave = ih_doubles(self->pool, size), *power = ih_doubles(self->pool, size);
    for (size_t c = 0; c < self->chains; c++) {
        memset(wave, 0, size * sizeof *wave);
        memcpy(wave, self->centred + c * self->length, self->length * sizeof *wave);
        gsl_fft_real_radix2_transform(wave, 1, size);
        for (size_t i = 0; i < size; i++)
            power[i <= size / 2 ? i : size - i] += wave[i] * wave[i];
    }
    gsl_fft_halfcomplex_radix2_inverse(power, 1, size);
    self->all_lags = power;
}

static double autocovariance(series *self, size_t lag)
{
    if (lag > DIRECT_LAGS && !self->all_lags)
        transform_all_lags(self);
    double sum = self->all_lags ? self->all_lags[lag] : 0;
    for (size_t c = 0; c < self->chains && !self->all_lags; c++) {
        const double *chain = self->centred + c * self->length;
        sum += ih_dot(self->length - lag, chain, chain + lag);
    }
    return sum / (double)(self->chains * self->length);
}

/* Eq. 10 */
static double correlation(series *self, size_t lag)
{
    return 1 - (self->within - autocovariance(self, lag)) / self->total;
}

/* Sums pairs of lags while they stay positive, never letting a pair exceed the one before. The even
 * lag of the pair that ends the sum counts once, which steadies antithetic chains. */
static double autocorrelation_time(series *self)
{
    double even = 1, pair = 1 + correlation(self, 1), ceiling = INFINITY, sum = 0;
    size_t lag = 0;
    while (lag + 5 < self->length && pair > 0) {
        ceiling = fmin(ceiling, pair);
        sum += ceiling;
        lag += 2;
        even = correlation(self, lag);
        pair = even + correlation(self, lag + 1);
    }
    /* With no pair to go on, R's posterior package takes 2. */
    if (lag == 0)
        return 2;
    return -1 + 2 * sum + (even > 0 || pair >= 0 ? even : 0);
}

bool ih_is_constant(size_t count, const double *values)
{
    for (size_t i = 1; i < count; i++)
        if (values[i] != values[0])
            return false;
    return true;
}

double ih_ess(size_t chains, size_t length, const double *values)
{
    const size_t count = chains * length;
    if (length < 3 || ih_is_constant(count, values))
        return NAN;
    IH_SCRATCH(scratch);
    series self = {chains, length, ih_pool_reserve(&scratch, count, sizeof *values),
                   .pool = &scratch};
    double *means = ih_doubles(&scratch, chains);
    for (size_t c = 0; c < chains; c++) {
        const double mean = means[c] = ih_mean(length, values + c * length);
#pragma omp simd
        for (size_t i = c * length; i < (c + 1) * length; i++)
            self.centred[i] = values[i] - mean;
    }
    const double variance = autocovariance(&self, 0);
    self.within = variance * (double)length / (double)(length - 1);
    self.total = variance + (chains > 1 ? pow(ih_sd(chains, means), 2) : 0);
    return (double)count / fmax(autocorrelation_time(&self), 1 / log10((double)count));
}

double ih_longest_memory(size_t chains, size_t length, size_t width, const double *rows)
{
    IH_SCRATCH(scratch);
    const size_t count = chains * length;
    double *values = ih_doubles(&scratch, count), longest = 1;
    for (size_t i = 0; i < width; i++) {
        for (size_t k = 0; k < count; k++)
            values[k] = rows[k * width + i];
        const double ess = ih_ess(chains, length, values);
        longest = fmax(longest, (double)count / (isnan(ess) ? 1 : ess));
    }
    return longest;
}
