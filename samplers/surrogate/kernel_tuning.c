/* A coordinate search for the kernel that cross-validates best. */
#include "samplers/surrogate/kriging.h"

#include "common/statistics.h"
#include "samplers/tuning.h"

/* Doubles the scales from `first` to just before `end`, that many times. */
static void rescale(ih_kernel *self, size_t first, size_t end, double doublings)
{
    for (size_t j = first; j < end; j++)
        self->scales[j] *= pow(2, doublings);
}

/* Doubles or halves them for as long as that gains more than `least`. Returns the lowest cost. */
static double descend(ih_kernel *self, ih_sample_values table, size_t first, size_t end,
                      double least, double lowest)
{
    size_t steps = 0;
    for (int sign = 1; sign >= -1 && steps == 0; sign -= 2) {
        for (;; steps++) {
            rescale(self, first, end, sign);
            const double cost = ih_kernel_cross_validate(self, table);
            if (!(cost < lowest - least))
                break;
            lowest = cost;
        }
        rescale(self, first, end, -sign);
    }
    return lowest;
}

static double scan_power(ih_kernel *self, ih_sample_values table, size_t j, double least,
                         double lowest)
{
    static const double powers[] = {0, 0.5, -0.5, 1, -1};
    const double earlier = self->powers[j];
    double best = earlier;
    for (size_t p = 0; p < IH_LENGTH(powers); p++) {
        self->powers[j] = powers[p];
        const double cost = powers[p] == earlier ? INFINITY : ih_kernel_cross_validate(self, table);
        best = cost < lowest - least ? powers[p] : best;
        lowest = cost < lowest - least ? cost : lowest;
    }
    self->powers[j] = best;
    return lowest;
}

/* The cost is level over many decades of the nugget, so all of those are tried. */
static double scan_nugget(ih_kernel *self, ih_sample_values table, double least)
{
    double best = 0, lowest = INFINITY, nugget = ih_least_nugget;
    for (int i = 0; i < IH_NUGGETS; i++) {
        self->nugget = nugget;
        const double cost = ih_kernel_cross_validate(self, table);
        best = cost < lowest - least ? nugget : best;
        lowest = cost < lowest - least ? cost : lowest;
        if (cost > lowest + ih_hopeless_tuning)
            break;
        nugget *= ih_nugget_step;
    }
    self->nugget = best;
    return lowest;
}

void ih_kernel_tune(ih_kernel *self, ih_sample_values table, bool each_input)
{
    const double spare = (double)table.count - (double)self->inputs - 1,
                 least = ih_least_tuning_gain / spare;
    if (spare < 2)
        return;
    double lowest = scan_nugget(self, table, least);
    /* Shorter lengths with a larger nugget lie beyond a ridge that neither alone would cross. */
    const double nugget = self->nugget;
    rescale(self, 0, self->inputs, ih_leap_doublings);
    const double beyond = scan_nugget(self, table, least);
    if (!(beyond < lowest)) {
        rescale(self, 0, self->inputs, -ih_leap_doublings);
        self->nugget = nugget;
    }
    lowest = descend(self, table, 0, self->inputs, least, fmin(lowest, beyond));
    for (size_t j = 0; each_input && j < self->inputs; j++) {
        if (ih_sd(table.count, table.points + j * table.count) > ih_least_wide_sd)
            lowest = scan_power(self, table, j, least, lowest);
        lowest = descend(self, table, j, j + 1, least, lowest);
    }
}
