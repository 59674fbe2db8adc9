/* A paper's published numbers, each judged against our result of the same name: under its main
 * reading, under every other, and under the two controls. */
#ifndef IH_CLAIMS_H
#define IH_CLAIMS_H

#include "common/csv.h"
#include "study/claims/evidence.h"

typedef enum {
    IH_REPRODUCED,
    IH_DIFFERS,
    IH_INCONCLUSIVE,
    IH_ASSUMED,
    IH_UNVERIFIABLE,
    IH_VERDICTS
} ih_verdict;
extern const char *const ih_verdict_names[IH_VERDICTS];

/* What became of a claim under a control. */
typedef enum { IH_NO_MEANING, IH_FAILS, IH_PASSES } ih_control;
extern const char *const ih_control_names[3];

/* One claim under one reading. */
typedef struct {
    const ih_result *result; /* NULL when unverifiable */
    ih_band band;
    double holds; /* a statement's share of the replicates; NaN for a number */
    ih_verdict verdict;
} ih_ruling;

/* One explanation that several verdicts share. */
typedef struct {
    const char *name, *title, *explanation;
} ih_cause;

typedef struct {
    const char *source, *item, *meaning, *unit;
    const char *printed; /* the published value, digit for digit */
    double published;
    bool statement;     /* published as words: 1 means that they hold */
    ih_ruling *rulings; /* one for each of the evidence's readings, the main one first */
    ih_control without_data, wrong_model;
    const char *reason; /* from the record, as is the cause */
    const ih_cause *cause;
} ih_claim;

typedef struct {
    const char *paper, *path;
    const ih_evidence *evidence;
    ih_claim *items;
    size_t count;
} ih_claims;

int ih_claims_judge(ih_claims *self, const char *paper, const char *published_path,
                    const ih_evidence *evidence, ih_pool *pool, ih_error *error);
size_t ih_claims_count(const ih_claims *self, size_t reading, ih_verdict verdict);
/* Whether it is a number that depends on noise, and is reproduced or differs. */
bool ih_claim_is_noisy(const ih_claim *self);
/* Whether some other reading gives it another verdict. */
bool ih_claim_depends(const ih_claims *self, const ih_claim *claim);

/* Refuses a table unless it has exactly these space-separated columns. */
int ih_table_check(const ih_csv *table, const char *header, ih_error *error);
/* Reads a table, and checks it so. */
int ih_table_read(ih_csv *table, const char *path, const char *header, ih_pool *pool,
                  ih_error *error);
/* The first row with that text in the column, or the number of rows. */
size_t ih_table_find(const ih_csv *table, size_t column, const char *text);
/* An item of a file of published numbers, digit for digit; NULL when it is not there. */
const char *ih_published_text(const ih_csv *published, const char *item);
/* Half a unit in the last printed place. */
double ih_printed_rounding(const char *printed);

#endif
