/* With the steps s of the collapsed inputs, -2 ln(likelihood times the prior's Gaussian) is a
 * constant plus the quadratic form (1, s') F (1, s')' = c + 2 b's + s'P s. With P = L L' and half =
 * L^-1 b, that is c - |half|^2 + |L's + half|^2. So its least value gives the peak, its integral
 * has the factor 1 / det L, and s = L'^-1 (normals - half) is a draw. A local input touches one
 * sensor, so it is eliminated first, by a Cholesky step on its own row. */
#include "samplers/surrogate/conditional.h"

#include "common/linalg.h"
#include "common/long_product.h"

#include <float.h>
#include <string.h>

ih_surrogate ih_surrogate_make(const ih_columns *columns, bool lattice, ih_pool *pool)
{
    return (ih_surrogate){columns, ih_grams_make(columns, lattice, pool),
                          ih_gaussian_prior_make(columns, pool)};
}

static double log_likelihood(const void *context, const double *x, double *work)
{
    const ih_surrogate *self = context;
    double *rest = work + ih_columns_count(self->columns) + self->columns->structure->local_count;
    ih_columns_multipliers(self->columns, x, rest, work);
    const double value = ih_grams_log_likelihood(self->grams, x, work, rest);
    return isnan(value) ? -INFINITY : value;
}

ih_target ih_surrogate_target(const ih_surrogate *self)
{
    const ih_columns *columns = self->columns;
    return (ih_target){columns->structure->forward->prior, log_likelihood, self,
                       ih_columns_count(columns) + columns->structure->local_count +
                           ih_columns_work_size(columns) + ih_grams_work_size(self->grams)};
}

ih_conditional ih_conditional_make(const ih_surrogate *surrogate, ih_pool *pool)
{
    const ih_columns *columns = surrogate->columns;
    const ih_structure *structure = columns->structure;
    const size_t n = 1 + columns->collapsed_count;
    size_t most = 0;
    for (size_t s = 0; s < structure->sensors; s++) {
        const size_t locals = structure->first_local[s + 1] - structure->first_local[s];
        most = locals > most ? locals : most;
    }
    return (ih_conditional){surrogate,
                            .form = ih_doubles(pool, n * n),
                            .root = ih_doubles(pool, n * n),
                            .half = ih_doubles(pool, n),
                            .local_rows = ih_doubles(pool, structure->local_count * (n + most)),
                            .local_width = n + most,
                            .amplitudes = ih_doubles(pool, ih_columns_count(columns)),
                            .steps = ih_doubles(pool, surrogate->prior.slot_count),
                            .work = ih_doubles(pool, ih_grams_work_size(surrogate->grams) +
                                                         ih_columns_count(columns) +
                                                         ih_columns_work_size(columns))};
}

/* A local step's row holds its products with (1, shared steps), then with its sensor's locals. */
static void start_with_prior(ih_conditional *self, const double *x)
{
    const ih_gaussian_prior *prior = &self->surrogate->prior;
    const ih_structure *structure = self->surrogate->columns->structure;
    const size_t shared = self->surrogate->columns->collapsed_count, n = 1 + shared;
    memset(self->form, 0, n * n * sizeof(double));
    memset(self->local_rows, 0, structure->local_count * self->local_width * sizeof(double));
    for (const ih_prior_row *row = prior->rows; row != prior->rows + prior->count; row++) {
        const double weight = ih_prior_row_weight(row, x), level = ih_prior_row_level(row, x);
        self->form[0] += weight * level * level;
        if (row->slots[0] >= shared) {
            const size_t local = row->slots[0] - shared,
                         sensor = structure->forward->effects[structure->locals[local]].sensor;
            double *own = self->local_rows + local * self->local_width;
            own[0] += weight * row->slopes[0] * level;
            own[n + local - structure->first_local[sensor]] +=
                weight * row->slopes[0] * row->slopes[0];
            continue;
        }
        for (size_t a = 0; a < row->count; a++) {
            double *line = self->form + (1 + row->slots[a]) * n;
            line[0] += weight * row->slopes[a] * level;
            for (size_t b = 0; b < row->count; b++)
                line[1 + row->slots[b]] += weight * row->slopes[a] * row->slopes[b];
        }
    }
    for (size_t l = 0; self->holds && l < shared; l++) {
        self->form[(1 + l) * (n + 1)] += self->holds[l];
        self->form[(1 + l) * n] -= self->holds[l] * self->anchors[l];
    }
}

/* sums[l] += weight * (the amplitudes of block l times its products), for l below count. */
static inline void add_blocks(const ih_conditional *self, size_t count, double weight,
                              const double *products, double *sums)
{
    const ih_columns *columns = self->surrogate->columns;
    if (!columns->kriging) {
        for (size_t l = 0; l < count; l++)
            sums[l] += weight * products[l];
        return;
    }
    for (size_t l = 0; l < count; l++) {
        double sum = 0;
        for (size_t c = columns->starts[l]; c < columns->starts[l + 1]; c++)
            sum += self->amplitudes[c] * products[c];
        sums[l] += weight * sum;
    }
}

/* form[a][b] += weight * a_a' G_ab a_b, for the amplitudes and products of blocks a and b. Only the
 * lower triangle is kept. The first amplitude of a block is 1. */
IH_VECTORISED static void add_shared(ih_conditional *self, const ih_gram *gram, double *line)
{
    const ih_columns *columns = self->surrogate->columns;
    const size_t n = 1 + columns->collapsed_count, m = ih_columns_count(columns);
    for (size_t a = 0; a < n; a++) {
        const size_t first = ih_block_start(columns, a), end = ih_block_start(columns, a + 1);
        memcpy(line, gram->products + first * m, end * sizeof *line);
        for (size_t t = first + 1; t < end; t++)
#pragma omp simd
            for (size_t c = 0; c < end; c++)
                line[c] += self->amplitudes[t] * gram->products[t * m + c];
        add_blocks(self, a + 1, gram->weight, line, self->form + a * n);
    }
}

/* Cholesky steps on one sensor's local rows. Multiplies `volume` by their sds. */
static bool eliminate(ih_conditional *self, size_t sensor, ih_gram *gram, ih_long_product *volume)
{
    const ih_columns *columns = self->surrogate->columns;
    const size_t first = columns->structure->first_local[sensor],
                 count = columns->structure->first_local[sensor + 1] - first,
                 n = 1 + columns->collapsed_count, m = ih_columns_count(columns);
    double *rows = self->local_rows + first * self->local_width;
    for (size_t k = 0; k < count; k++, gram->products += m + count) {
        double *row = rows + k * self->local_width;
        add_blocks(self, n, gram->weight, gram->products, row);
        for (size_t c = 0; c < count; c++)
            row[n + c] += gram->weight * gram->products[m + c];
        for (const double *earlier = rows; earlier != row; earlier += self->local_width) {
            const double share = earlier[n + k];
            for (size_t c = 0; c < n + count; c++)
                row[c] -= share * earlier[c];
        }
        if (!(row[n + k] > 0))
            return false;
        const double sd = 1 / sqrt(row[n + k]);
        for (size_t c = 0; c < n + count; c++)
            row[c] *= sd;
        for (size_t a = 0; a < n; a++)
            for (size_t b = 0; b <= a; b++)
                self->form[a * n + b] -= row[a] * row[b];
        ih_long_product_multiply(volume, sd);
    }
    return true;
}

static bool add_readings(ih_conditional *self, const double *x, ih_long_product *volume)
{
    const ih_surrogate *surrogate = self->surrogate;
    const ih_structure *structure = surrogate->columns->structure;
    double *line = self->work + ih_grams_work_size(surrogate->grams);
    const size_t m = ih_columns_count(surrogate->columns);
    for (size_t g = 0; g < structure->group_count; g++) {
        ih_gram gram;
        if (!ih_grams_at(surrogate->grams, g, x, self->work, &gram))
            return false;
        self->log_peak += gram.log_constant;
        add_shared(self, &gram, line);
        gram.products += m * m;
        for (size_t k = 0; structure->local_count > 0 && k < structure->groups[g].count; k++)
            if (!eliminate(self, structure->groups[g].sensors[k], &gram, volume))
                return false;
    }
    return true;
}

double ih_conditional_factor(ih_conditional *self, const double *x)
{
    const ih_surrogate *surrogate = self->surrogate;
    const ih_columns *columns = surrogate->columns;
    const size_t shared = columns->collapsed_count, n = 1 + shared;
    const double rest = ih_gaussian_prior_rest(&surrogate->prior, columns->structure, x);
    if (!(rest > -INFINITY))
        return -INFINITY;
    ih_columns_amplitudes(columns, x, self->work, self->amplitudes);
    ih_long_product volume = {1};
    self->log_peak = 0;
    start_with_prior(self, x);
    const double prior_squares = self->form[0];
    if (!add_readings(self, x, &volume))
        return -INFINITY;
    for (size_t a = 0; a < shared; a++) {
        self->half[a] = self->form[(1 + a) * n];
        for (size_t b = 0; b <= a; b++)
            self->root[a * shared + b] = self->root[b * shared + a] =
                self->form[(1 + a) * n + 1 + b];
    }
    if (shared > 0 && !ih_cholesky(shared, self->root))
        return -INFINITY;
    ih_solve_lower(shared, self->root, IH_AS_IS, self->half);
    for (size_t a = 0; a < shared; a++)
        ih_long_product_multiply(&volume, 1 / self->root[a * (shared + 1)]);
    self->log_volume =
        (double)surrogate->prior.slot_count * log(2 * M_PI) / 2 + ih_long_product_log(&volume);
    /* Under a very narrow prior, c - |half|^2 is lost in the rounding of its terms, and a walk
     * would stay for good where that came out negative. So a bound on the rounding is added. */
    const double rounding = 4 * (double)n * DBL_EPSILON * (prior_squares + self->form[0]);
    self->log_peak -= (self->form[0] - ih_dot(shared, self->half, self->half) + rounding) / 2;
    const double density = rest + self->log_peak + self->log_volume;
    return density < INFINITY ? density : -INFINITY;
}

static void draw_locals(ih_conditional *self, const double *normals)
{
    const ih_structure *structure = self->surrogate->columns->structure;
    const size_t shared = self->surrogate->columns->collapsed_count, n = 1 + shared;
    double *locals = self->steps + shared;
    for (size_t s = 0; structure->local_count > 0 && s < structure->sensors; s++) {
        const size_t first = structure->first_local[s], end = structure->first_local[s + 1];
        for (size_t k = end; k-- > first;) {
            const double *row = self->local_rows + k * self->local_width;
            double value = (normals ? normals[shared + k] : 0) - row[0];
            for (size_t a = 0; a < shared; a++)
                value -= row[1 + a] * self->steps[a];
            for (size_t later = k + 1; later < end; later++)
                value -= row[n + later - first] * locals[later];
            locals[k] = value / row[n + k - first];
        }
    }
}

void ih_conditional_draw(ih_conditional *self, const double *normals, double *x)
{
    const ih_columns *columns = self->surrogate->columns;
    const ih_gaussian_prior *prior = &self->surrogate->prior;
    for (size_t a = 0; a < columns->collapsed_count; a++)
        self->steps[a] = (normals ? normals[a] : 0) - self->half[a];
    ih_solve_lower(columns->collapsed_count, self->root, IH_TRANSPOSED, self->steps);
    draw_locals(self, normals);
    for (size_t slot = 0; slot < prior->slot_count; slot++) {
        const size_t j = prior->inputs[slot];
        x[j] = ih_stepped(columns->structure, j, columns->origin[j], self->steps[slot]);
    }
}

double ih_conditional_log_likelihood(const ih_conditional *self, const double *normals,
                                     const double *x)
{
    const ih_gaussian_prior *prior = &self->surrogate->prior;
    return self->log_peak + (ih_gaussian_prior_squares(prior, x, self->steps) -
                             (normals ? ih_dot(prior->slot_count, normals, normals) : 0)) /
                                2;
}

double ih_conditional_distance(const ih_conditional *self, const ih_conditional *other)
{
    const ih_columns *columns = self->surrogate->columns;
    double squares = 0;
    for (size_t a = 0; a < columns->collapsed_count; a++)
        squares += pow(self->half[a] - other->half[a], 2);
    for (size_t k = 0; k < columns->structure->local_count; k++)
        squares += pow(
            self->local_rows[k * self->local_width] - other->local_rows[k * self->local_width], 2);
    return sqrt(squares);
}
