/* The times at which a step must end, because a drive turns there. */
#ifndef IH_LAYERS_CORNERS_H
#define IH_LAYERS_CORNERS_H

#include "models/layers/drives.h"

typedef struct {
    const ih_drives *drives;
    double range[IH_DRIVES], corner[IH_DRIVES];
    size_t next[IH_DRIVES];
} ih_corners;

ih_corners ih_corners_make(const ih_drives *drives);
/* The first after a time, or infinity. Times must not descend from call to call. */
double ih_corners_after(ih_corners *self, double time);

#endif
