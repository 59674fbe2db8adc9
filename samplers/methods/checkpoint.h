/* A population's last stage, on disk, so that a tempered run that was killed can go on. The file is
 * named by a hash of the run, so one from other data, priors or settings is never taken up. */
#ifndef IH_CHECKPOINT_H
#define IH_CHECKPOINT_H

#include "samplers/methods/population.h"

typedef struct {
    const char *path; /* NULL when the settings ask for none */
    double saved_at;
} ih_checkpoint;

ih_checkpoint ih_checkpoint_of(const ih_population *population, const char *method, ih_pool *pool);
/* False, with the population untouched, when there is nothing whole to resume from. */
bool ih_checkpoint_load(const ih_checkpoint *self, ih_population *population);
/* Skips a stage that is quicker to repeat than to save. */
int ih_checkpoint_save(ih_checkpoint *self, const ih_population *population, ih_error *error);
/* Removes the checkpoints in a folder, and the folder. */
void ih_checkpoints_remove(const char *folder);

#endif
