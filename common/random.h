/* Counter-based random streams (Philox). A stream is named by its seed, purpose, stage and member,
 * so what a chain or particle draws does not depend on the thread that runs it. */
#ifndef IH_RANDOM_H
#define IH_RANDOM_H

#include <stddef.h>
#include <stdint.h>

/* Stored results depend on these numbers: append, never reorder. */
typedef enum {
    IH_STREAM_NOISE,
    IH_STREAM_SAMPLER,
    IH_STREAM_REPLICATE,
    IH_STREAM_STUDY,
    IH_STREAM_EMULATOR,
    IH_STREAM_SEARCH,
    IH_STREAM_FAULTS,
    IH_STREAM_LINEARITY,
} ih_stream;

typedef struct {
    uint64_t key[2];
    uint64_t counter[4];
    uint32_t words[8];
    unsigned unused;
} ih_random;

ih_random ih_random_stream(uint64_t seed, ih_stream purpose, uint64_t stage, uint64_t member);
uint64_t ih_random_bits(ih_random *self);
/* On the open interval (0, 1). */
double ih_random_uniform(ih_random *self);
/* The same numbers as that many calls would give. */
void ih_random_uniforms(ih_random *self, size_t count, double *values);
double ih_random_between(ih_random *self, double low, double high);
/* An index, with chances given by the running sums of its weights. */
size_t ih_random_pick(ih_random *self, size_t count, const double *cumulative);
double ih_random_normal(ih_random *self);
void ih_random_normals(ih_random *self, size_t count, double *values);
/* With unit scale. */
double ih_random_gamma(ih_random *self, double shape);

#endif
