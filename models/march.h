/* Marching a field in equal steps, to be read between the last two. */
#ifndef IH_MARCH_H
#define IH_MARCH_H

#include <stdbool.h>

typedef struct {
    double step;
    double *earlier, *later; /* start with the initial field in `later` */
    double taken;
} ih_march;

/* True while another step is needed to reach `place`; the caller then makes later from earlier. */
static inline bool ih_march_on(ih_march *self, double place)
{
    if (!(self->taken * self->step < place))
        return false;
    double *spare = self->earlier;
    self->earlier = self->later;
    self->later = spare;
    self->taken++;
    return true;
}

/* A value at `place`, from its values in the two fields. Before the start, the initial value. */
static inline double ih_march_blend(const ih_march *self, double place, double earlier,
                                    double later)
{
    return place > 0 ? later + (self->taken - place / self->step) * (earlier - later) : later;
}

#endif
