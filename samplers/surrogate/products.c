#include "samplers/surrogate/products.h"

#include "common/linalg.h"

#include <string.h>

/* A chunk holds up to CHUNK rows, each padded to a whole number of vectors of ABREAST columns. */
enum { CHUNK = 248, ABREAST = IH_WIDEST, QUADS = ABREAST / 4, FEW_COLUMNS = 24 };

/* The filter's coefficients for some of a sensor's readings. */
typedef struct {
    size_t count, terms, rows[CHUNK];
    double decay[CHUNK][IH_SLOW_TERMS], gain[CHUNK][IH_SLOW_TERMS], weight[CHUNK];
} stretch;

/* Returns the row after it. */
static size_t filter_stretch(const ih_structure *structure, size_t sensor, size_t row,
                             ih_filter *filter, stretch *next)
{
    const ih_forward *forward = structure->forward;
    size_t k = 0;
    for (; row < structure->rows && k < CHUNK; row++) {
        const size_t i = row * structure->sensors + sensor;
        if (filter->process.count > 0)
            ih_filter_pass(filter, forward->slow->gaps[row]);
        if (isnan(forward->observed[i]))
            continue;
        ih_filter_step(filter, forward->sds[i]);
        next->rows[k] = row;
        next->decay[k][0] = filter->decay[0];
        next->gain[k][0] = filter->gain[0];
        if (filter->process.count > 1) {
            memcpy(next->decay[k], filter->decay, sizeof filter->decay);
            memcpy(next->gain[k], filter->gain, sizeof filter->gain);
        }
        next->weight[k++] = filter->weight;
    }
    next->count = k;
    next->terms = filter->process.count;
    return row;
}

/* As ih_filter_whiten, on several columns abreast. With `terms` a constant, the state stays in
 * registers. */
IH_INLINE void whiten_with(const stretch *by, size_t terms, double *state, size_t padded,
                           double *columns)
{
    ih_quad own[QUADS][IH_SLOW_TERMS];
    memcpy(own, state, sizeof own);
    for (size_t k = 0; k < by->count; k++) {
#pragma GCC unroll 2
        for (size_t q = 0; q < QUADS; q++) {
            ih_quad *at = (ih_quad *)(columns + k * padded) + q, value = *at;
            /* Each row waits for the last one's state, so that is updated in as few steps as can
             * be. */
            ih_quad parts[2] = {value};
#pragma GCC unroll 8
            for (size_t j = 0; j < terms; j++)
                parts[j % 2] -= own[q][j] * by->decay[k][j];
            if (terms == 1)
                own[q][0] =
                    (1 - by->gain[k][0]) * by->decay[k][0] * own[q][0] + by->gain[k][0] * value;
            value = parts[0] + parts[1];
#pragma GCC unroll 8
            for (size_t j = terms == 1; j < terms; j++)
                own[q][j] = own[q][j] * by->decay[k][j] + by->gain[k][j] * value;
            *at = value * by->weight[k];
        }
    }
    memcpy(state, own, sizeof own);
}

IH_VECTORISED static void whiten(const stretch *by, double *state, size_t padded, double *columns)
{
    if (by->terms == 0)
        whiten_with(by, 0, state, padded, columns);
    else if (by->terms == 1)
        whiten_with(by, 1, state, padded, columns);
    else if (by->terms <= 5)
        whiten_with(by, 5, state, padded, columns);
    else
        whiten_with(by, IH_SLOW_TERMS, state, padded, columns);
}

static void gather(ih_multiplicands from, size_t sensor, const stretch *at, size_t c, size_t padded,
                   double *chunk)
{
    const ih_structure *structure = from.structure;
    const bool shared = c < from.columns;
    const size_t stride = shared ? structure->sensors : 1;
    const double *values =
        shared ? from.values + c * structure->forward->readings + sensor
               : structure->forward
                     ->effects[structure->locals[structure->first_local[sensor] + c - from.columns]]
                     .column;
    const size_t count = at->count;
#pragma GCC unroll 4
    for (size_t k = 0; k < count; k++)
        chunk[k * padded + c] = values[at->rows[k] * stride];
}

/* square = chunk' chunk, by blocks that stay in registers. BLAS is slow to start on so little. */
IH_VECTORISED static void multiply_few(size_t rows, size_t padded, const double *chunk,
                                       double *square)
{
    for (size_t a = 0; a < padded; a += 4) {
        for (size_t b = 0; b <= a; b += ABREAST) {
            ih_quad sums[4][QUADS] = {{{0}}};
            for (const double *row = chunk; row != chunk + rows * padded; row += padded) {
#pragma GCC unroll 8
                for (size_t i = 0; i < 4 * (size_t)QUADS; i++)
                    sums[i / QUADS][i % QUADS] +=
                        row[a + i / QUADS] * ((const ih_quad *)(row + b))[i % QUADS];
            }
#pragma GCC unroll 8
            for (size_t i = 0; i < 4 * (size_t)QUADS; i++)
                ((ih_quad *)(square + (a + i / QUADS) * padded + b))[i % QUADS] =
                    sums[i / QUADS][i % QUADS];
        }
    }
    for (size_t a = ABREAST; a < padded; a++)
        for (size_t b = 0; b < a - a % ABREAST; b++)
            square[b * padded + a] = square[a * padded + b];
}

/* The rows from `first` to `width` of the square, as far as that width. */
static void add_rows(size_t first, size_t width, size_t padded, const double *square, double *sums)
{
    for (size_t a = first; a < width; a++)
        for (size_t b = 0; b < width; b++)
            *sums++ += square[a * padded + b];
}

static size_t locals_of(ih_multiplicands from, size_t sensor)
{
    const size_t *first = from.structure->first_local;
    return from.locals ? first[sensor + 1] - first[sensor] : 0;
}

size_t ih_products_size(ih_multiplicands from, const ih_group *group)
{
    size_t size = from.columns * from.columns + 1;
    for (size_t k = 0; k < group->count; k++)
        size += locals_of(from, group->sensors[k]) *
                (from.columns + locals_of(from, group->sensors[k]));
    return size;
}

/* Adds the products of a sensor and its twins, which share one filter. Returns the log determinant
 * of their noise. */
static double multiply_twins(ih_multiplicands from, const ih_group *group, size_t leader,
                             ih_filter filter, double *products)
{
    IH_SCRATCH(scratch);
    const size_t m = from.columns, *twins = from.structure->twins;
    size_t widest = m, count = 0;
    for (size_t k = 0; k < group->count; k++) {
        const size_t width = m + locals_of(from, group->sensors[k]);
        widest = width > widest ? width : widest;
        count += twins[group->sensors[k]] == leader;
    }
    const size_t padded = ih_padded(widest);
    double *chunk = ih_doubles(&scratch, padded * (CHUNK + padded)),
           *square = chunk + padded * CHUNK,
           *states = ih_doubles(&scratch, count * padded * IH_SLOW_TERMS);
    stretch next;
    for (size_t row = 0; row < from.structure->rows;) {
        row = filter_stretch(from.structure, leader, row, &filter, &next);
        if (next.count == 0)
            break;
        double *state = states, *local_rows = products + m * m;
        for (const size_t *s = group->sensors; s != group->sensors + group->count; s++) {
            const size_t width = m + locals_of(from, *s);
            if (twins[*s] == leader) {
                for (size_t c = 0; c < width; c++)
                    gather(from, *s, &next, c, padded, chunk);
                for (size_t c = 0; c < width; c += ABREAST)
                    whiten(&next, state + c * IH_SLOW_TERMS, padded, chunk + c);
                if (padded <= FEW_COLUMNS)
                    multiply_few(next.count, padded, chunk, square);
                else
                    ih_multiply(padded, padded, next.count, chunk, IH_TRANSPOSED, chunk, IH_AS_IS,
                                square);
                add_rows(0, m, padded, square, products);
                add_rows(m, width, padded, square, local_rows);
                state += padded * IH_SLOW_TERMS;
            }
            local_rows += (width - m) * width;
        }
    }
    return (double)count * ih_filter_log_determinant(&filter);
}

void ih_products(ih_multiplicands from, const ih_group *group, double ratio, double shape,
                 double *products)
{
    const ih_filter filter = ih_filter_make(ih_group_process(from.structure, group, ratio, shape));
    const size_t last = ih_products_size(from, group) - 1;
    double log_determinant = 0;
    memset(products, 0, last * sizeof *products);
    for (const size_t *s = group->sensors; s != group->sensors + group->count; s++)
        if (from.structure->twins[*s] == *s)
            log_determinant += multiply_twins(from, group, *s, filter, products);
    products[last] = log_determinant / fmax(1, group->readings);
    const double variance = exp(products[last]);
    for (size_t i = 0; i < last; i++)
        products[i] *= variance;
}
