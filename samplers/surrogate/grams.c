#include "samplers/surrogate/grams.h"

#include "common/linalg.h"
#include "samplers/posterior/likelihood.h"
#include "samplers/surrogate/lattice.h"

typedef struct {
    size_t size;
    double *latest, ratio, shape;
    ih_lattice *lattice;
} table;

struct ih_grams {
    const ih_columns *columns;
    table *tables;
    ih_pool nodes;
};

static ih_multiplicands source_of(const ih_columns *columns)
{
    return (ih_multiplicands){columns->structure, columns->values, ih_columns_count(columns), true};
}

static bool varies(const ih_group *group)
{
    return group->slow.sd.index != IH_NONE || group->slow.shape.index != IH_NONE ||
           (group->slow.sd.value > 0 && group->scale.index != IH_NONE);
}

ih_grams *ih_grams_make(const ih_columns *columns, bool lattice, ih_pool *pool)
{
    const ih_structure *structure = columns->structure;
    ih_grams *self = IH_NEW(pool, ih_grams, 1);
    *self = (ih_grams){columns, IH_NEW(pool, table, structure->group_count)};

    for (size_t g = 0; g < structure->group_count; g++) {
        const ih_group *group = &structure->groups[g];
        table *own = &self->tables[g];
        *own = (table){ih_products_size(source_of(columns), group), .ratio = NAN};
        own->latest = ih_doubles(pool, own->size);
        if (!varies(group)) {
            ih_products(source_of(columns), group, group->slow.sd.value, group->slow.shape.value,
                        own->latest);
        } else if (lattice) {
            own->lattice = ih_lattice_make(source_of(columns), group, columns->origin,
                                           columns->values, &self->nodes);
        }
    }
    return self;
}

void ih_grams_free(ih_grams *self)
{
    ih_pool_free(&self->nodes);
}

size_t ih_grams_work_size(const ih_grams *self)
{
    size_t size = 0;
    for (size_t g = 0; g < self->columns->structure->group_count; g++)
        size = self->tables[g].size > size ? self->tables[g].size : size;
    return size;
}

static double log_constant(const ih_group *group, double scale, double log_variance)
{
    return ih_gaussian_log_density((size_t)group->readings, 0, scale) -
           group->readings * log_variance / 2;
}

bool ih_grams_at(ih_grams *self, size_t g, const double *x, double *work, ih_gram *gram)
{
    const ih_group *group = &self->columns->structure->groups[g];
    table *own = &self->tables[g];
    const double scale = ih_parameter_at(group->scale, x),
                 ratio = ih_parameter_at(group->slow.sd, x) / scale,
                 shape = ih_parameter_at(group->slow.shape, x);
    if (!(scale > 0 && ratio >= 0 && shape > 0))
        return false;
    if (own->lattice) {
        ih_lattice_products(own->lattice, ratio, shape, work);
    } else if (varies(group) &&
               (!(fabs(ratio - own->ratio) <= 1e-12 * ratio) || shape != own->shape)) {
        ih_products(source_of(self->columns), group, ratio, shape, own->latest);
        own->ratio = ratio;
        own->shape = shape;
    }
    const double *products = own->lattice ? work : own->latest;
    const double log_variance = products[own->size - 1];
    *gram = (ih_gram){products, exp(-log_variance) / (scale * scale),
                      log_constant(group, scale, log_variance)};
    return true;
}

/* With multipliers a and local steps v, the squares are a' G a + sum over k of v_k (2 g_k' a + h_k'
 * v), where g_k and h_k are the two parts of local input k's row. */
double ih_grams_log_likelihood(ih_grams *self, const double *x, const double *multipliers,
                               double *work)
{
    const ih_structure *structure = self->columns->structure;
    const size_t m = ih_columns_count(self->columns);
    double sum = 0;
    for (size_t g = 0; g < structure->group_count; g++) {
        ih_gram gram;
        if (!ih_grams_at(self, g, x, work, &gram))
            return -INFINITY;
        const double *row = gram.products;
        double squares = 0;
        for (size_t c = 0; c < m; c++, row += m)
            squares += multipliers[c] * ih_dot(m, row, multipliers);
        for (size_t k = 0; k < structure->groups[g].count; k++) {
            const size_t *first = structure->first_local + structure->groups[g].sensors[k],
                         count = first[1] - first[0];
            const double *steps = multipliers + m + first[0];
            for (size_t i = 0; i < count; i++, row += m + count)
                squares +=
                    steps[i] * (2 * ih_dot(m, row, multipliers) + ih_dot(count, row + m, steps));
        }
        sum += gram.log_constant - gram.weight * squares / 2;
    }
    return sum;
}

double ih_residuals_log_likelihood(const ih_structure *structure, const double *residuals,
                                   bool refit, double *x)
{
    double sum = 0;
    for (size_t g = 0; g < structure->group_count; g++) {
        const ih_group *group = &structure->groups[g];
        const size_t index = group->scale.index;
        const double slow_sd = ih_parameter_at(group->slow.sd, x);
        double found[2];
        ih_products((ih_multiplicands){structure, residuals, 1}, group,
                    slow_sd / ih_parameter_at(group->scale, x),
                    ih_parameter_at(group->slow.shape, x), found);
        const double squares = found[0] * exp(-found[1]);
        if (refit && index != IH_NONE && slow_sd == 0 && group->readings > 0)
            x[index] = ih_clamped(structure, index, sqrt(squares / group->readings));
        const double scale = ih_parameter_at(group->scale, x);
        sum += log_constant(group, scale, found[1]) - squares / (2 * scale * scale);
    }
    return sum;
}
