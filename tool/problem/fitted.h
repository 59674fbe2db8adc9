/* fitted-readings.csv as the data of another fit. Unlike a log, it may have been filtered already,
 * and holds all the runs of the fit that wrote it. */
#ifndef IH_FITTED_H
#define IH_FITTED_H

#include "tool/case/case.h"
#include "tool/log/log.h"

#include <stdbool.h>

typedef struct {
    const char *record; /* of the fit that wrote the file; NULL for any other file */
    bool of_this_case;  /* the case is such a record */
    size_t runs;
    double denoise; /* the lambda that it has been filtered with */
} ih_fitted;

/* It is known by its name and the record beside it, or by its checksum in the case. */
int ih_fitted_recognise(ih_fitted *self, const char *path, const ih_case *source, ih_pool *pool,
                        ih_error *error);
/* Fills in the row after the last of each run. */
int ih_fitted_split(const ih_fitted *self, const ih_log *log, size_t *ends, ih_error *error);
/* The fitted readings beside a record whose own logs are out of reach, or NULL. */
const char *ih_fitted_in_place_of_logs(const ih_case *source, ih_pool *pool);

#endif
