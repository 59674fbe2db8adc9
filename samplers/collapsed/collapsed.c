#include "samplers/collapsed/collapsed.h"

#include "samplers/methods/sampler.h"

#include <string.h>

/* Searches stop at different places on one ridge or plateau. A peak is no mode of its own if the
 * draws of another come as near to it as its own would. A broad peak's sds may span a dip that no
 * draw crosses, so the draw must also be over halfway there by the sds of its own peak. */
static bool reaches(const ih_region *from, const double *draw, const ih_peak *peak)
{
    const ih_structure *structure = from->structure;
    const ih_peak *own = &from->peaks->items[from->own], moved = {peak->x, .root = own->root};
    return ih_peak_distance(peak, structure, draw) <
               sqrt((double)ih_nonlinear_count(structure)) + ih_visiting_sds &&
           ih_peak_distance(&moved, structure, draw) < ih_peak_distance(own, structure, draw);
}

static bool is_visited(const ih_collapse *self, const ih_peak *peak)
{
    for (const ih_mode *mode = self->modes; mode != self->modes + self->count; mode++)
        for (size_t k = 0; k < ih_draws_count(&mode->pilot.draws); k++)
            if (reaches(&mode->region, ih_draws_point(&mode->pilot.draws, k), peak))
                return true;
    return false;
}

bool ih_collapse_start(ih_collapse *self, const ih_structure *structure, const ih_peaks *peaks,
                       ih_pool *pool)
{
    *self = (ih_collapse){structure, IH_NEW(pool, ih_mode, peaks->count)};
    /* Each that is added takes its region from the earlier ones. */
    ih_peaks *kept = IH_NEW(pool, ih_peaks, 1);
    kept->items = IH_NEW(pool, ih_peak, peaks->count);
    bool started = peaks->count > 0 && !peaks->crowded;
    for (const ih_peak *peak = peaks->items; peak != peaks->items + peaks->count && started;
         peak++) {
        if (is_visited(self, peak))
            continue;
        const size_t own = self->count++;
        kept->items[kept->count++] = *peak;
        started = ih_mode_start(&self->modes[own], (ih_region){structure, kept, own}, pool);
    }
    return started;
}

/* Adds one chain's estimate to the modes' shares, and leaves its running sums of the evidence. */
static void weigh(ih_collapse *self, const ih_settings *settings, double *cumulative)
{
    const size_t count = settings->effort * IH_EVIDENCE_DRAWS / settings->chains + 1;
    double evidences[IH_MOST_MODES], highest = -INFINITY, sum = 0;
    for (size_t k = 0; k < self->count; k++) {
        ih_mode *mode = &self->modes[k];
        evidences[k] = ih_delayed_log_evidence(&mode->chain, count, &mode->random);
        highest = fmax(highest, evidences[k]);
    }
    for (size_t k = 0; k < self->count; k++)
        cumulative[k] = sum += exp(evidences[k] - highest);
    for (size_t k = 0; k < self->count; k++)
        self->modes[k].share += exp(evidences[k] - highest) / sum / (double)settings->chains;
}

/* Each row is that of one mode's draws, picked by its share. Each chain weighs the modes for
 * itself, so that R-hat shows it if their shares are not sure. */
static void merge(ih_collapse *self, const ih_settings *settings, ih_draws *draws, ih_pool *pool)
{
    double cumulative[IH_MOST_MODES];
    ih_random random = ih_random_stream(settings->seed, IH_STREAM_SAMPLER, 0, 0);
    self->owners = IH_NEW(pool, size_t, ih_draws_count(draws));
    draws->values = ih_doubles(pool, ih_draws_count(draws) * draws->width);
    for (size_t row = 0; row < ih_draws_count(draws); row++) {
        if (row % draws->length == 0)
            weigh(self, settings, cumulative);
        self->owners[row] = ih_random_pick(&random, self->count, cumulative);
        const ih_mode *mode = &self->modes[self->owners[row]];
        memcpy(draws->values + row * draws->width, mode->draws.values + row * draws->width,
               draws->width * sizeof(double));
    }
    for (size_t k = 1; k < self->count; k++)
        ih_tally_add(&draws->tally, &self->modes[k].draws.tally);
}

ih_route ih_collapse_route(const ih_collapse *self)
{
    ih_route route = {IH_LINEARISATION, false, self->count, *self->structure->solves};
    for (const ih_mode *mode = self->modes; mode != self->modes + self->count; mode++) {
        route.surrogate = mode->columns.kriging ? IH_KRIGING : route.surrogate;
        route.delayed_acceptance |= mode->chain.full_model;
        route.error = fmax(route.error, mode->chain.full_model ? 0 : mode->error);
    }
    return route;
}

/* Every second draw of each chain moves to its first half. Returns how many that is. */
static size_t keep_half(ih_draws *draws)
{
    const size_t kept = draws->length / 2;
    for (size_t chain = 0; chain < draws->chains; chain++)
        for (size_t row = 0; row < kept; row++)
            memcpy(ih_draws_row(draws, chain, row), ih_draws_row(draws, chain, 2 * row + 1),
                   draws->width * sizeof(double));
    return kept;
}

static bool draw_mode(ih_mode *mode, const ih_settings *settings, bool goes_on, ih_pool *pool)
{
    const uint64_t stage = 1 + mode->region.own + IH_MOST_MODES * (settings->effort - 1);
    if (mode->draws.values)
        ih_mode_relearn(mode, settings->effort);
    else
        ih_draws_allocate(&mode->draws, settings->chains, 0, settings->draws,
                          mode->region.structure->forward->prior->dimension, pool);
    for (size_t kept = goes_on ? keep_half(&mode->draws) : 0;
         ih_delayed_run(&mode->chain, settings, stage, kept, &mode->draws); kept = 0) {
        if (ih_mode_confirms(mode, &mode->draws))
            return true;
        if (!ih_mode_improve(mode))
            break;
    }
    return false;
}

bool ih_collapse_draw(ih_collapse *self, const ih_settings *settings, ih_draws *draws,
                      ih_pool *pool)
{
    for (ih_mode *mode = self->modes; mode != self->modes + self->count; mode++) {
        mode->share = self->count == 1;
        if (!draw_mode(mode, settings, self->goes_on, pool))
            return false;
    }
    *draws = self->modes->draws;
    if (self->count > 1)
        merge(self, settings, draws, pool);
    draws->route = ih_collapse_route(self);
    return true;
}

void ih_collapse_free(ih_collapse *self)
{
    for (size_t k = 0; k < self->count; k++)
        ih_mode_free(&self->modes[k]);
    self->count = 0;
}

static int run(const ih_target *target, const ih_settings *settings, ih_draws *draws, ih_pool *pool,
               ih_error *error)
{
    IH_SCRATCH(scratch);
    const ih_structure structure = ih_structure_make(target, settings, &scratch);
    const ih_peaks peaks = ih_find_peaks(&structure, settings->start, true, &scratch);
    ih_collapse self;
    const bool drawn = ih_collapse_start(&self, &structure, &peaks, &scratch) &&
                       ih_collapse_draw(&self, settings, draws, pool);
    ih_collapse_free(&self);
    return drawn ? IH_OK
                 : ih_refuse(error, NULL,
                             "method collapsed finds no Gaussian near enough to this posterior; "
                             "use method = auto");
}

static const char *objection(const ih_target *target, const ih_settings *settings)
{
    (void)settings;
    if (!target->forward)
        return "needs a model and its readings";
    for (size_t r = 0; r < target->prior->roughness_count; r++)
        if (target->prior->roughness[r].penalty == IH_TOTAL_VARIATION)
            return "takes no tv prior";
    return NULL;
}

const ih_sampler ih_collapsed = {
    "collapsed", "linear unknowns integrated out, the rest through a checked surrogate", objection,
    run};
