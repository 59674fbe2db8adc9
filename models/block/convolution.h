/* The convolution of a flux history with a response, at any ascending times, in time linear in the
 * lengths of both. */
#ifndef IH_CONVOLUTION_H
#define IH_CONVOLUTION_H

#include "common/pool.h"
#include "models/block/response.h"

#include <stdbool.h>

typedef struct {
    size_t count, rows;
    const ih_piece *pieces; /* consecutive; at least one */
    const double *times;
} ih_history;

/* What the sensors of one solve share. */
typedef struct {
    ih_history history;
    double *held; /* the flux after each row, where the rows are even and it is held */
    struct ih_multipole *multipole; /* for other long histories */
    bool level;                     /* a long log of a flux that only switches now and then */
} ih_convolution;

ih_convolution ih_convolution_plan(ih_history history, ih_pool *pool);
void ih_convolve(const ih_convolution *self, const ih_response *response, double *rises);

#endif
