#include "samplers/collapsed/stand_in.h"

typedef struct {
    ih_prior_stand_in *self;
    const ih_columns *columns;
    size_t *slots; /* of each coordinate, or IH_NONE */
    ih_pool *pool;
} builder;

static void add_row(const builder *to, ih_prior_row row)
{
    IH_GROW(to->pool, to->self->rows, to->self->count);
    to->self->rows[to->self->count++] = row;
}

/* The derivative of a coordinate by its step. */
static double slope_of(const builder *to, size_t j)
{
    return to->columns->structure->logarithmic[j] ? to->columns->origin[j] : 1;
}

static void add_marginal(const builder *to, size_t j)
{
    const ih_structure *structure = to->columns->structure;
    const ih_coordinate *range = &structure->forward->prior->coordinates[j];
    const double x = to->columns->origin[j];
    if (!range->narrowest)
        return;
    double centre = range->centre, spread = range->spread, at = x, slope = slope_of(to, j);
    if (range->logarithmic && structure->logarithmic[j]) {
        at = log(x);
        slope = 1;
    } else if (range->logarithmic) {
        centre = exp(centre);
        spread = isfinite(range->high) ? range->high : centre * sinh(spread);
    }
    add_row(to, (ih_prior_row){1, {to->slots[j]}, (at - centre) / spread, {slope / spread}});
}

static void add_roughness(const builder *to, const ih_roughness *factor)
{
    static const double first[] = {-1, 1}, second[] = {1, -2, 1};
    const bool smooth = factor->penalty == IH_SMOOTHNESS;
    const double *stencil = smooth ? second : first;
    const size_t width = smooth ? IH_LENGTH(second) : IH_LENGTH(first);
    for (size_t start = factor->first; start + width <= factor->first + factor->count; start++) {
        ih_prior_row row = {width, .roughness = factor};
        for (size_t i = 0; i < width; i++) {
            row.slots[i] = to->slots[start + i];
            row.level += stencil[i] * to->columns->origin[start + i];
            row.slopes[i] = stencil[i] * slope_of(to, start + i);
        }
        add_row(to, row);
    }
    IH_GROW(to->pool, to->self->replaced, to->self->replaced_count);
    to->self->replaced[to->self->replaced_count++] = factor;
}

static void assign_slots(const builder *to)
{
    ih_prior_stand_in *self = to->self;
    const ih_columns *columns = to->columns;
    const ih_structure *structure = columns->structure;
    const size_t dimension = structure->forward->prior->dimension;
    self->inputs = IH_NEW(to->pool, size_t, dimension);
    self->others = IH_NEW(to->pool, size_t, dimension);
    for (size_t l = 0; l < columns->collapsed_count; l++)
        self->inputs[self->slot_count++] = columns->collapsed[l];
    for (size_t l = 0; l < structure->local_count; l++)
        self->inputs[self->slot_count++] = structure->locals[l];
    for (size_t j = 0; j < dimension; j++)
        to->slots[j] = IH_NONE;
    for (size_t slot = 0; slot < self->slot_count; slot++)
        to->slots[self->inputs[slot]] = slot;
    for (size_t j = 0; j < dimension; j++)
        if (to->slots[j] == IH_NONE)
            self->others[self->other_count++] = j;
}

ih_prior_stand_in ih_prior_stand_in_make(const ih_columns *columns, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const ih_prior *prior = columns->structure->forward->prior;
    ih_prior_stand_in self = {0};
    const builder to = {&self, columns, IH_NEW(&scratch, size_t, prior->dimension), pool};
    assign_slots(&to);
    for (size_t slot = 0; slot < self.slot_count; slot++)
        add_marginal(&to, self.inputs[slot]);
    for (size_t m = 0; m < prior->marginal_count; m++)
        if (to.slots[prior->marginals[m].index] == IH_NONE)
            ih_prior_add_marginal(&self.rest, prior->marginals[m], pool);
    for (size_t r = 0; r < prior->roughness_count; r++) {
        if (to.slots[prior->roughness[r].first] == IH_NONE)
            ih_prior_add_roughness(&self.rest, prior->roughness[r], pool);
        else
            add_roughness(&to, &prior->roughness[r]);
    }
    return self;
}

double ih_prior_stand_in_squares(const ih_prior_stand_in *self, const double *x,
                                 const double *steps)
{
    double sum = 0;
    for (const ih_prior_row *row = self->rows; row != self->rows + self->count; row++) {
        double value = row->level;
        for (size_t i = 0; steps && i < row->count; i++)
            value += row->slopes[i] * steps[row->slots[i]];
        sum += ih_prior_row_weight(row, x) * value * value;
    }
    return sum;
}

double ih_prior_stand_in_rest(const ih_prior_stand_in *self, const ih_structure *structure,
                              const double *x)
{
    double sum = ih_prior_log_density(&self->rest, x);
    for (size_t r = 0; r < self->replaced_count && sum > -INFINITY; r++)
        if (self->replaced[r]->weight == 0)
            sum += ih_roughness_power(self->replaced[r]) * log(x[self->replaced[r]->weight_index]);
    for (size_t i = 0; i < self->other_count && sum > -INFINITY; i++)
        sum += structure->logarithmic[self->others[i]] ? log(x[self->others[i]]) : 0;
    return sum;
}
