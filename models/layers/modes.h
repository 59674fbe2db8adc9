/* A linear body as independent modes. With C dT/dt = -K T + b u(t) and a rate s, write
 * T = g u + w, where (K + s C) g = b. Each mode of w then obeys
 *
 *     dw/dt = -rate w + share (s u - du/dt),
 *
 * in which nothing is large, however thin a layer: the fastest modes simply vanish. */
#ifndef IH_LAYERS_MODES_H
#define IH_LAYERS_MODES_H

#include "models/layers/start.h"

/* An input is a drive that varies; the last input, always 1, stands for all that do not. Modes that
 * settle before any row is read are counted with the direct terms. */
typedef struct {
    size_t width; /* vectors of modes */
    size_t inputs;
    double shift; /* s */
    ih_nodal *rates;
    ih_nodal *start;     /* the modes of T itself */
    ih_nodal *shares;    /* a row for each input */
    ih_nodal *weights;   /* a row for each sensor */
    double (*direct)[2]; /* for each sensor and input, the weights of u and du/dt */
} ih_modes;

/* For `count` bodies with the same modes, which are then found only once. */
int ih_modes_find(size_t count, ih_modes *modes, const ih_solution *solutions, ih_pool *pool,
                  ih_error *error);
/* Reads their remaining rows. */
void ih_modes_follow(size_t count, const ih_modes *modes, const ih_solution *solutions);

#endif
