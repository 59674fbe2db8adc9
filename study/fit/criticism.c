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
    if (self->problem->settings.denoise > 0)
        ih_fit_warn(self,
                    "filtering the candidates makes the proposal asymmetric, so this chain samples "
                    "no stated "
                    "posterior and its intervals mean nothing; use a tv prior with method = auto",
                    pool);
    if (self->problem->denoise > 0)
        ih_fit_warn(
            self,
            "filtered readings no longer have the independent noise that the likelihood assumes",
            pool);
    if (tally->invalid > 0)
        ih_fit_warn(
            self,
            ih_format(pool,
                      "the likelihood was NaN or infinite at %zu of %zu points; they were taken "
                      "as impossible",
                      tally->invalid, tally->evaluations),
            pool);
}
