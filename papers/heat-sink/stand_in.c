#include "papers/heat-sink/stand_in.h"

#include "samplers/methods/population.h"

#include <string.h>

/* Over half of the proposals are accepted, so one move keeps the population varied. The last stage
 * gives the statistics, and takes more. */
enum { MOVES = 1, LAST_MOVES = 3 };

static void rejuvenate(ih_population *self)
{
    IH_SCRATCH(scratch);
    ih_population_learn(self, 0, self->count, self->shapes);
    ih_mover mover = ih_mover_make(self, &scratch);
    ih_random random = ih_population_stream(self, 0, 0);
    double *cumulative = ih_doubles_copy(&scratch, self->weights, self->count);
    for (size_t i = 1; i < self->count; i++)
        cumulative[i] += cumulative[i - 1];
    const size_t moves = self->progress.power < 1 ? MOVES : LAST_MOVES;
    for (size_t i = 0; i < self->count; i++) {
        double *child = self->spare + i * self->width;
        memcpy(child, ih_particle(self, ih_random_pick(&random, self->count, cumulative)),
               self->width * sizeof *child);
        for (size_t move = 0; move < moves; move++)
            ih_mover_step(&mover, self, 0, &random, child);
    }
    ih_population_swap(self);
    ih_tally_add(&self->progress.tally, &mover.evaluator.tally);
}

static int run(const ih_target *target, const ih_settings *settings, ih_draws *draws, ih_pool *pool,
               ih_error *error)
{
    ih_settings small = *settings;
    small.draws = STAND_IN_SAMPLES;
    return ih_temper(target, &small, "stand-in", rejuvenate, draws, pool, error);
}

const ih_sampler stand_in = {"stand-in", "tempering with independence proposals",
                             ih_tempering_objection, run};
