/* A paper's readings: the named ways to fill in what it leaves unsaid, and its two controls.
 * docs/verdicts.md gives the format of the file. */
#ifndef IH_READINGS_H
#define IH_READINGS_H

#include "common/text.h"
#include "tool/case/case.h"

#define IH_WITHOUT_DATA "without-data"
#define IH_WRONG_MODEL "wrong-model"

typedef struct {
    ih_entry entry; /* of a case, or in the section "choice" */
    ih_words reach; /* globs of the cases, or for a choice the studies; none means all */
} ih_override;

typedef struct ih_reading {
    const char *name, *where, *title, *grounds;
    bool searched;
    ih_words assumed; /* globs of items; one that starts with ! takes away */
    ih_override *overrides;
    size_t override_count;
    const struct ih_reading *main; /* NULL for the main reading itself */
} ih_reading;

typedef struct {
    const char *path;
    ih_reading *items; /* the main one first */
    size_t count;
} ih_readings;

int ih_readings_read(ih_readings *self, const char *path, ih_pool *pool, ih_error *error);
/* NULL when there is none of that name. */
const ih_reading *ih_readings_find(const ih_readings *self, const char *name);

bool ih_reading_is_control(const ih_reading *self);
/* Whether one of the reading's inputs was chosen from this published item. */
bool ih_reading_assumes(const ih_reading *self, const char *item);
/* Whether it overrides a key of the case at this path. */
bool ih_reading_reaches_case(const ih_reading *self, const char *path);
/* Whether it overrides a choice of this study. */
bool ih_reading_reaches_study(const ih_reading *self, const char *study);
int ih_reading_apply(const ih_reading *self, ih_case *source, ih_pool *pool, ih_error *error);
/* Its own value for that study, or else the main reading's; NULL when neither has one. */
const ih_entry *ih_reading_choice(const ih_reading *self, const char *study, const char *key);

bool ih_override_is_choice(const ih_override *self);
bool ih_glob_matches(const char *glob, const char *name);

#endif
