/* The readings' posterior moments, from the columns' multipliers, with no solve. */
#include "samplers/surrogate/columns.h"

#include "common/linalg.h"

#include <math.h>

enum { CHUNK = 256 };

/* One row for each of `count` draws. */
static double *multipliers(const ih_columns *self, const ih_draws *draws, size_t count,
                           ih_pool *pool)
{
    const size_t width = ih_columns_count(self) + self->structure->local_count;
    double *rows = ih_doubles(pool, count * width),
           *work = ih_doubles(pool, ih_columns_work_size(self));
    for (size_t k = 0; k < count; k++)
        ih_columns_multipliers(self, ih_draws_point(draws, k * ih_draws_count(draws) / count), work,
                               rows + k * width);
    return rows;
}

typedef struct {
    size_t width;
    double *mean, *covariance;
} moments;

static moments moments_of(const ih_columns *self, const double *all, size_t count, size_t sensor,
                          ih_pool *pool)
{
    const ih_structure *structure = self->structure;
    const size_t m = ih_columns_count(self), first = structure->first_local[sensor],
                 width = m + structure->first_local[sensor + 1] - first;
    const moments own = {width, ih_doubles(pool, width), ih_doubles(pool, width * width)};
    double *rows = ih_doubles(pool, count * width);
    for (size_t k = 0; k < count; k++, all += m + structure->local_count) {
        for (size_t c = 0; c < width; c++)
            own.mean[c] += (rows[k * width + c] = all[c < m ? c : first + c]) / (double)count;
    }
    for (size_t k = 0; k < count; k++)
        for (size_t c = 0; c < width; c++)
            rows[k * width + c] = (rows[k * width + c] - own.mean[c]) / sqrt((double)count);
    ih_multiply(width, width, count, rows, IH_TRANSPOSED, rows, IH_AS_IS, own.covariance);
    return own;
}

static void describe_sensor(const ih_columns *self, moments own, size_t sensor, double *means,
                            double *sds)
{
    IH_SCRATCH(scratch);
    const ih_structure *structure = self->structure;
    const ih_forward *forward = structure->forward;
    const size_t m = ih_columns_count(self), width = own.width;
    const size_t *locals = structure->locals + structure->first_local[sensor];
    double *chunk = ih_doubles(&scratch, CHUNK * width),
           *spread = ih_doubles(&scratch, CHUNK * width);
    for (size_t first = 0; first < structure->rows; first += CHUNK) {
        const size_t count = structure->rows - first < CHUNK ? structure->rows - first : CHUNK;
        for (size_t r = 0, i = first * structure->sensors + sensor; r < count;
             r++, i += structure->sensors)
            for (size_t c = 0; c < width; c++)
                chunk[r * width + c] = c < m ? self->values[c * forward->readings + i]
                                             : forward->effects[locals[c - m]].column[first + r];
        ih_multiply(count, width, width, chunk, IH_AS_IS, own.covariance, IH_AS_IS, spread);
        for (size_t r = 0, i = first * structure->sensors + sensor; r < count;
             r++, i += structure->sensors) {
            double mean = isnan(forward->observed[i]) ? 0 : forward->observed[i], variance = 0;
            for (size_t c = 0; c < width; c++) {
                mean += chunk[r * width + c] * own.mean[c];
                variance += chunk[r * width + c] * spread[r * width + c];
            }
            means[i] = mean;
            sds[i] = sqrt(fmax(0, variance));
        }
    }
}

void ih_columns_describe(const ih_columns *self, const ih_draws *draws, double *means, double *sds)
{
    IH_SCRATCH(scratch);
    const size_t count =
        ih_draws_count(draws) < IH_DESCRIBED_DRAWS ? ih_draws_count(draws) : IH_DESCRIBED_DRAWS;
    const double *all = multipliers(self, draws, count, &scratch);
    for (size_t s = 0; s < self->structure->sensors; s++) {
        IH_SCRATCH(own);
        describe_sensor(self, moments_of(self, all, count, s, &own), s, means, sds);
    }
}
