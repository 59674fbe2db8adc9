/* What a best fit's residuals say of the noise. Each function takes one sensor's in one run, in
 * order of time, with the missing ones left out. */
#ifndef IH_RESIDUALS_H
#define IH_RESIDUALS_H

#include <stdbool.h>
#include <stddef.h>

/* Sums for the score tests of white noise against a slow part with a memory of 0, 3, 15, 63...
 * rows. They may be added up over runs and sensors. */
enum { IH_MEMORIES = 8 };
typedef struct {
    double count, squares;
    double products[IH_MEMORIES], memory_squares[IH_MEMORIES];
} ih_scores;

void ih_scores_add(ih_scores *self, size_t count, const double *residuals);
void ih_scores_merge(ih_scores *self, const ih_scores *other);
/* An upper bound on the chance that white noise scores so high. */
double ih_scores_chance(const ih_scores *self);
/* Of neighbouring readings. */
double ih_scores_correlation(const ih_scores *self);

/* How far each stands out from its neighbours, which a slow part or a wrong model hardly changes.
 */
void ih_excursions(size_t count, const double *residuals, double *excursions);
/* Their sd, without the outliers among them. */
double ih_clipped_sd(size_t count, const double *values);
/* Divides excursions by their sd, or by that round them where it is greater. */
void ih_standardise_excursions(size_t count, double sd, double *excursions);
/* In a mixture of a standard normal and a wide part, fitted to these standardised excursions, the
 * size above which the wide part is the likelier; infinite when it is not called for. */
double ih_outlier_threshold(size_t count, const double *sizes);

#endif
