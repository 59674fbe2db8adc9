/* A sentence for each fault that the readings show. */
#include "tool/fit/fit.h"

#include "tool/faults/weighing.h"
#include "tool/problem/slow_noise.h"
#include "tool/results/residual_sizes.h"

/* The chances from which a fault is reported at all, and is told from those that are like it. */
static const double sure = 0.99, distinct = 0.8;
/* In sds. The fit's own errors are likely beforehand, so their size must show too. */
static const double clear = 4;

typedef struct {
    ih_fit *fit;
    const ih_catalogue *catalogue;
    const ih_fault_size *sizes;
    ih_pool *pool;
} namer;

static void say(const namer *self, const char *sentence)
{
    ih_fit_report(self->fit, sentence, self->pool);
}

static double sd_of(const ih_fault_size *size)
{
    return sqrt(size->squares / fmax(1, size->count - 1));
}

/* Such as "0.031 +- 0.004 s". */
static const char *amount(const namer *self, size_t fault, double factor, const char *unit)
{
    factor *= self->catalogue->faults[fault].unit;
    const double mean = factor * self->sizes[fault].mean,
                 sd = fabs(factor) * sd_of(&self->sizes[fault]);
    return ih_format(self->pool, "%.*g +- %.*g%s%s", ih_digits(mean, sd), mean, ih_digits(sd, sd),
                     sd, *unit ? " " : "", unit);
}

static const char *named(const namer *self, size_t f)
{
    const ih_fault *fault = &self->catalogue->faults[f];
    const bool own = ih_is_of_one_sensor(fault->kind), early = self->sizes[f].mean < 0;
    const char *unit = ih_residual_unit(self->fit->problem, own ? fault->subject : 0);
    switch (fault->kind) {
    case IH_DELAY:
        return ih_format(self->pool, "the readings are %s by %s", early ? "early" : "late",
                         amount(self, f, early ? -1 : 1, "s"));
    case IH_LAGGING:
        return ih_format(self->pool, "the readings lag by %s", amount(self, f, 1, "s"));
    case IH_AVERAGING:
        return ih_format(self->pool, "the logger averages over %s", amount(self, f, 1, "s"));
    case IH_COMMON_DRIFT:
        return ih_format(self->pool, "the readings drift by %s", amount(self, f, 1, unit));
    case IH_OWN_OFFSET:
        return ih_format(self->pool, "it is offset by %s", amount(self, f, 1, unit));
    case IH_OWN_DRIFT:
        return ih_format(self->pool, "it drifts by %s", amount(self, f, 1, unit));
    case IH_OWN_GAIN:
        return ih_format(self->pool, "its gain is off by %s", amount(self, f, 100, "%"));
    default:
        return fault->count > 1 ? "it is not where the case says"
                                : ih_format(self->pool, "its place is off by %s",
                                            amount(self, f, 1, *unit ? "m" : ""));
    }
}

/* Of faults that are alike, from `first` to `last`: the likeliest, and any rival to it. NULL
 * unless one of them is surely there. */
static const char *likeliest(const namer *self, size_t first, size_t last)
{
    const ih_window *window = &self->fit->weighing->window;
    if (ih_window_chance(window, first, last) < sure)
        return NULL;
    const char *text = NULL;
    size_t best = first;
    for (size_t f = first; f <= last; f++)
        best = self->sizes[f].count > self->sizes[best].count ? f : best;
    text = named(self, best);
    const bool doubted = ih_window_chance(window, best, best) < distinct;
    for (size_t f = first; f <= last; f++) {
        const double chance = ih_window_chance(window, f, f);
        if (f != best && chance > (doubted ? 1 - distinct : sure))
            text = ih_format(self->pool, "%s, %s %s", text, doubted ? "or else" : "and",
                             named(self, f));
    }
    return text;
}

static void name_own_error(const namer *self, size_t f)
{
    const ih_fault *fault = &self->catalogue->faults[f];
    if (ih_window_chance(&self->fit->weighing->window, f, f) < sure)
        return;
    if (fault->kind == IH_JOINING && self->sizes[f].mean > clear * sd_of(&self->sizes[f]) &&
        self->sizes[f].mean * fault->unit > 0.5)
        say(self, "the rows of the driving columns are better joined by another rule; see 'joined' "
                  "under [data]");
    if (fault->kind == IH_DRIVE_NOISE && self->sizes[f].mean > 0.5)
        ih_fit_note(self->fit,
                    "the driving columns have noise that the readings do not follow, and it was "
                    "taken off",
                    self->pool);
    if (fault->kind == IH_BETWEEN_NODES)
        say(self,
            ih_format(self->pool, "the nodes of %s are too far apart to follow it; give it more",
                      self->fit->problem->unknowns[fault->subject].name));
}

/* The faults of one group stand together in the catalogue. */
static bool are_alike(const ih_fault *a, const ih_fault *b)
{
    if (ih_is_of_one_sensor(a->kind))
        return ih_is_of_one_sensor(b->kind) && a->subject == b->subject;
    return (ih_is_unnamed(a) && ih_is_unnamed(b)) || (a->kind >= IH_DELAY && b->kind >= IH_DELAY);
}

void ih_fit_name_faults(ih_fit *self, const ih_fault_size *sizes, ih_pool *pool)
{
    const ih_catalogue *catalogue = &self->weighing->catalogue;
    const namer by = {self, catalogue, sizes, pool};
    for (size_t first = 0, last = 0; first < catalogue->count; first = ++last) {
        const ih_fault *fault = &catalogue->faults[first];
        while (last + 1 < catalogue->count && are_alike(fault, &catalogue->faults[last + 1]))
            last++;
        const char *text = NULL;
        if (ih_is_unnamed(fault))
            self->has_discrepancy = self->problem->noise->coarsened ||
                                    ih_window_chance(&self->weighing->window, first, last) >= sure;
        else if (fault->kind >= IH_DRIVE_NOISE && fault->kind <= IH_BETWEEN_NODES)
            name_own_error(&by, first);
        else if (fault->kind != IH_TOLERANCES)
            text = likeliest(&by, first, last);
        if (text && ih_is_of_one_sensor(fault->kind))
            text = ih_format(pool, "%s disagrees with the others: %s",
                             self->problem->sensors[fault->subject].name, text);
        if (text)
            say(&by, text);
    }
}
