/* A copy of a problem as it would have been opened with other values of its facts. */
#include "tool/problem/fact_plan.h"

#include "common/statistics.h"
#include "common/text.h"
#include "tool/case/function.h"
#include "tool/problem/instruments.h"

#include <math.h>
#include <string.h>

typedef struct {
    const ih_problem *from;
    ih_problem *to;
    const double *terms;
    ih_reach reach;
    ih_pool *pool;
    ih_error *error;
} move;

static double amount_at(const move *self, ih_amount amount)
{
    return amount.term == IH_NONE ? amount.stated : self->terms[amount.term];
}

static int take_numbers(const move *self, const ih_input_use *use, const ih_value *value,
                        double *numbers)
{
    for (size_t i = 0; i < use->count; i++) {
        numbers[i] = amount_at(self, use->amounts[i]);
        if (!isfinite(numbers[i]))
            return ih_refuse(self->error, value->where, "%s is not finite",
                             self->to->model->table.keys[use->key].name);
    }
    return IH_OK;
}

static ih_value *value_of(const ih_problem *problem, const ih_input_use *use)
{
    return ih_input(use->inversion ? &problem->inversion : &problem->inputs, use->key);
}

/* A number, a list, or a function that is level. */
static int move_numbers(const move *self, const ih_input_use *use)
{
    const ih_key *key = &self->to->model->table.keys[use->key];
    ih_value *value = value_of(self->to, use);
    double *numbers = ih_doubles(self->pool, use->count + value->profile.count);
    IH_TRY(take_numbers(self, use, value, numbers));
    if (key->kind == IH_LIST)
        value->list = numbers;
    else
        value->number = *numbers;
    for (size_t i = 0; i < value->profile.count; i++)
        numbers[i] = *numbers;
    if (key->kind == IH_FUNCTION)
        value->profile.y = numbers;
    return ih_check_signs(key, value, use->count, numbers, self->error);
}

static ih_interval domain_in(const ih_problem *problem, const ih_input_use *use)
{
    double last = -INFINITY;
    for (const ih_run *run = problem->runs; run < problem->runs + problem->run_count; run++)
        last = fmax(last, problem->layout.axis[run->first_row + run->rows - 1]);
    return ih_key_domain(problem, use->inversion ? &problem->inversion : &problem->inputs,
                         &problem->model->table.keys[use->key], last - ih_lateness(problem));
}

static int move_function(const move *self, const ih_input_use *use)
{
    const ih_key *key = &self->to->model->table.keys[use->key];
    ih_value *value = value_of(self->to, use);
    if (self->reach == IH_MOVE_BODY && key->argument <= IH_OF_TIME && ih_same(use->shape, "sine"))
        return IH_OK;
    const ih_interval now = domain_in(self->to, use);
    if (!use->moves) {
        const ih_interval before = domain_in(self->from, use);
        if (now.low == before.low && now.high == before.high)
            return IH_OK;
    }
    double *numbers = ih_doubles(self->pool, use->count);
    IH_TRY(take_numbers(self, use, value, numbers));
    IH_TRY(ih_function_tabulate(value, use->shape, use->count, numbers, now.low,
                                fmax(now.low, now.high), self->pool, self->error));
    return ih_check_signs(key, value, ih_same(use->shape, "points") ? value->profile.count : 0,
                          value->profile.y, self->error);
}

/* The numbers come first, since they set the functions' domains. */
static int move_inputs(const move *self)
{
    const ih_fact_plan *plan = self->to->fact_plan;
    for (int functions = 0; functions < 2; functions++) {
        for (size_t i = 0; i < plan->input_count; i++) {
            const ih_input_use *use = &plan->inputs[i];
            if ((use->inversion || self->reach == IH_MOVE_ALL) && functions == (use->shape != NULL))
                IH_TRY(functions ? move_function(self, use) : move_numbers(self, use));
        }
    }
    return IH_OK;
}

/* A place follows its formula. A plain number stays, unless it is on a face. */
static void move_places(const move *self)
{
    ih_problem *to = self->to;
    const ih_fact_plan *plan = to->fact_plan;
    const size_t sensors = to->layout.sensors;
    const ih_extent before = to->model->extent(&self->from->inversion),
                    now = to->model->extent(&to->inversion);
    double(*places)[3] = memcpy(ih_pool_take(self->pool, sensors, sizeof *places),
                                to->layout.places, sensors * sizeof *places);
    for (size_t s = 0; to->model->sensors_on_faces && s < sensors; s++)
        for (size_t c = 0; c < IH_LENGTH(now.place); c++)
            places[s][c] = ih_carried(places[s][c], before.place[c], now.place[c]);
    for (size_t i = 0; i < plan->place_count; i++) {
        const ih_place_use *use = &plan->places[i];
        places[use->sensor][use->coordinate] = ih_spaced(
            amount_at(self, use->first), amount_at(self, use->last), use->count, use->index);
    }
    to->layout.places = (const double(*)[3])places;
}

static int move_instruments(const move *self)
{
    ih_problem *to = self->to;
    const ih_fact_plan *plan = to->fact_plan;
    if (plan->trait_count == 0)
        return IH_OK;
    to->instruments = memcpy(IH_NEW(self->pool, ih_instrument, to->layout.sensors), to->instruments,
                             to->layout.sensors * sizeof(ih_instrument));
    for (const ih_trait_use *use = plan->traits; use < plan->traits + plan->trait_count; use++) {
        const ih_entry *entry = plan->terms[use->term].entry;
        const double value = self->terms[use->term];
        if (!isfinite(value) || !ih_sign_allows(ih_instrument_keys.keys[use->trait].sign, value))
            return ih_refuse(self->error, entry->where, "%s cannot be %g", entry->key, value);
        to->instruments[use->sensor].trait[use->trait] = value;
    }
    return IH_OK;
}

static int move_all(const move *self, ih_holding *holding)
{
    const ih_fact_plan *plan = self->to->fact_plan;
    const ih_run *stated = self->from->holding ? self->from->holding->stated_runs : NULL;
    *holding = (ih_holding){IH_NONE, .stated_runs = stated ? stated : self->from->runs};
    self->to->holding = holding;
    holding->lateness = amount_at(self, plan->time_zero) - plan->time_zero.stated;
    if (!isfinite(holding->lateness))
        return ih_refuse(self->error, plan->terms[plan->time_zero.term].entry->where,
                         "time_zero is not finite");
    IH_TRY(move_inputs(self));
    move_places(self);
    IH_TRY(move_instruments(self));
    return self->reach == IH_MOVE_BODY
               ? IH_OK
               : ih_move_runs(self->to, self->terms, self->pool, self->error);
}

ih_problem *ih_hold(const ih_problem *self, const double *values, ih_reach reach, ih_pool *pool)
{
    ih_problem *copy = ih_pool_copy(pool, self, 1, sizeof *self);
    if (self->fact_plan) {
        ih_error error;
        ih_holding *holding = IH_NEW(pool, ih_holding, 1);
        ih_own_further_inputs(copy, &copy->inversion, pool);
        if (reach == IH_MOVE_ALL)
            ih_own_further_inputs(copy, &copy->inputs, pool);
        const move task = {self,  copy, ih_terms_at(self->fact_plan, values, pool),
                           reach, pool, &error};
        if (move_all(&task, holding) != IH_OK) {
            /* Nothing is left half moved, so that the copy can be held again. */
            *copy = *self;
            copy->holding = holding;
            holding->lateness = ih_lateness(self);
            holding->refusal = ih_format(pool, "%s", error.message);
        }
    }
    copy->matrix = copy->offset = NULL;
    copy->prior.context = copy;
    return copy;
}

int ih_hold_spare(const ih_problem *self, const double *values, ih_problem *spare, ih_pool *pool,
                  ih_error *error)
{
    const ih_fact_plan *plan = self->fact_plan;
    for (const ih_input_use *use = plan->inputs; use < plan->inputs + plan->input_count; use++)
        if (use->inversion)
            *value_of(spare, use) = *value_of(self, use);
    spare->layout = self->layout;
    spare->instruments = self->instruments;
    const move task = {self, spare, ih_terms_at(plan, values, pool), IH_MOVE_BODY, pool, error};
    return move_all(&task, IH_NEW(pool, ih_holding, 1));
}

void ih_forget_moved(const ih_problem *self, ih_inputs *inputs)
{
    const ih_fact_plan *plan = self->fact_plan;
    for (size_t i = 0; i < plan->input_count; i++) {
        const size_t key = plan->inputs[i].key;
        if (plan->inputs[i].inversion && key < IH_KEY_LIMIT) {
            inputs->of[key].list = NULL;
            inputs->of[key].profile = (ih_profile){0};
        }
    }
}
