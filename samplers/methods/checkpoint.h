/* A population's last stage, on disk, so that a tempered run that was killed can go on. The file is
 * named by a hash of the run, so one from other data, priors or settings is never taken up. */
#ifndef IH_CHECKPOINT_H
#define IH_CHECKPOINT_H

#include "samplers/methods/population.h"

typedef struct {
    const char *path; /* NULL when the settings ask for none */
    double saved_at;
} ih_checkpoint;

/* A few points and the posterior's density at each, which stand for the model and its data. */
typedef struct {
    const double *numbers;
    size_t count;
} ih_fingerprint;

/* It costs solves of the model, so the chains of a run share one. */
ih_fingerprint ih_fingerprint_of(const ih_target *target, const ih_settings *settings,
                                 ih_pool *pool);
ih_checkpoint ih_checkpoint_of(const ih_population *population, const char *method,
                               ih_fingerprint target, ih_pool *pool);
/* False, with the population untouched, when there is nothing whole to resume from. */
bool ih_checkpoint_load(const ih_checkpoint *self, ih_population *population);
/* Skips a stage that is quicker to repeat than to save. */
int ih_checkpoint_save(ih_checkpoint *self, const ih_population *population, ih_error *error);
/* Removes the checkpoints in a folder, and the folder. */
void ih_checkpoints_remove(const char *folder);

#endif
