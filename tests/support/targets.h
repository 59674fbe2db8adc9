/* Small posteriors for the samplers' tests. */
#ifndef IH_TARGETS_H
#define IH_TARGETS_H

#include "samplers/diagnostics/diagnostics.h"
#include "samplers/methods/sampler.h"
#include "tests/support/test.h"

/* The same marginal on every coordinate; not yet finished, so that more factors can be added. */
ih_prior *test_prior(size_t dimension, ih_family family, double a, double b);
/* Finishes the prior. */
ih_target test_target(ih_prior *prior, size_t dimension, ih_log_likelihood *likelihood);
/* Noisy readings of a blurred sine at `unknowns` nodes. Finishes the prior. */
ih_target test_blur(ih_prior *prior, size_t dimension, size_t unknowns, double noise);
double test_flat(const void *context, const double *x, double *work);
ih_draws test_sample(const ih_sampler *sampler, const ih_target *target, ih_settings settings);
/* Mean and sd of one coordinate, each within 4.5 Monte Carlo errors. */
void test_expect_moments(const ih_draws *draws, size_t coordinate, double mean, double sd);
/* Every coordinate's mean and sd, against other draws. */
void test_expect_same_posterior(const ih_draws *a, const ih_draws *b);

#endif
