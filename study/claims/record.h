/* A paper's record of its verdicts and their causes, held against what the build found. */
#ifndef IH_RECORD_H
#define IH_RECORD_H

#include "study/claims/claims.h"

typedef struct {
    ih_cause *causes; /* the paper's own, then those that any paper may use */
    size_t cause_count;
    ih_words faults;  /* each makes verification fail */
    ih_words notices; /* these do not */
} ih_record;

/* Gives each claim its reason and cause. `causes_path` may be NULL. */
int ih_record_check(ih_record *self, ih_claims *claims, const char *verdicts_path,
                    const char *causes_path, ih_pool *pool, ih_error *error);
/* The record as it would have to be, with the reasons and causes that still apply. */
void ih_record_write(const ih_claims *claims, FILE *file);
/* How many claims have this cause and verdict. */
size_t ih_cause_count(const ih_claims *claims, const ih_cause *cause, ih_verdict verdict);

#endif
