/* The two ways in which a fit gets its draws. */
#ifndef IH_SAMPLING_H
#define IH_SAMPLING_H

#include "samplers/collapsed/climb.h"
#include "tool/fit/fit.h"

/* How many times harder than at first method = auto may work. */
enum { IH_EFFORT_LIMIT = 64 };

/* With fit->sampler, which it may change if the case names none. */
int ih_sample_generally(ih_fit *fit, const ih_settings *settings, ih_pool *pool, ih_error *error);
/* False when the posterior does not lend itself to it. */
bool ih_sample_collapsed(ih_fit *fit, const ih_structure *structure, const ih_peaks *peaks,
                         ih_pool *pool);
/* Fills the summaries and the distrust. */
void ih_fit_diagnose(ih_fit *fit, const ih_settings *settings, ih_pool *pool);

#endif
