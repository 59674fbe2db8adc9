/* A paper's published numbers, each judged against our result of the same name. */
#ifndef IH_CLAIMS_H
#define IH_CLAIMS_H

#include "common/csv.h"
#include "study/claims/results.h"

typedef enum { IH_REPRODUCED, IH_DIFFERS, IH_ASSUMED, IH_UNVERIFIABLE, IH_VERDICTS } ih_verdict;
extern const char *const ih_verdict_names[IH_VERDICTS];

typedef struct {
    const char *source, *item, *meaning, *unit;
    const char *printed; /* the published value, digit for digit */
    double published;
    bool statement;          /* published as words: 1 means that they hold */
    const ih_result *result; /* NULL when unverifiable */
    ih_band band;
    ih_verdict verdict;
    const char *reason; /* from verdicts.csv */
} ih_claim;

typedef struct {
    const char *paper;
    ih_claim *items;
    size_t count;
    const char **faults; /* each makes verification fail */
    size_t fault_count;
} ih_claims;

int ih_claims_judge(ih_claims *self, const char *paper, const char *published_path,
                    const char *verdicts_path, const ih_results *results, ih_pool *pool,
                    ih_error *error);
/* An item of a file of published numbers, digit for digit; NULL when it is not there. */
const char *ih_published_text(const ih_csv *published, const char *item);
/* Half a unit in the last printed place. */
double ih_printed_rounding(const char *printed);
/* The rows of build/claims.csv, under its header. */
void ih_claims_write_csv(const ih_claims *self, FILE *file);
/* Where each judged number that depends on noise lies: from -1 to 1 is inside its band. */
void ih_claims_write_bands(const ih_claims *self, FILE *file);

#endif
