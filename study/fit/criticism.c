/* Warnings about a fit that converged, yet may mislead. */
#include "study/fit/fit.h"

void ih_fit_warn(ih_fit *self, const char *warning, ih_pool *pool)
{
    IH_GROW(pool, self->warnings, self->warning_count);
    self->warnings[self->warning_count++] = warning;
}

void ih_fit_criticise(ih_fit *self, ih_pool *pool)
{
    const ih_tally *tally = &self->draws.tally;
    if (tally->invalid > 0)
        ih_fit_warn(
            self,
            ih_format(pool,
                      "the likelihood was NaN or infinite at %zu of %zu points; they were taken "
                      "as impossible",
                      tally->invalid, tally->evaluations),
            pool);
}
