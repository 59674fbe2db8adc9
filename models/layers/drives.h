/* The functions of time that drive a body, as one list. */
#ifndef IH_LAYERS_DRIVES_H
#define IH_LAYERS_DRIVES_H

#include "models/layers/layers.h"

/* Add the number of the face or layer. A face's own drive is its temperature or its flux. */
enum {
    IH_FACE_DRIVE = 0,
    IH_AMBIENT_DRIVE = 2,
    IH_SIDE_DRIVE = 4,
    IH_SOURCE_DRIVE = 5,
    IH_DRIVES = IH_SOURCE_DRIVE + IH_LAYER_LIMIT
};

/* A profile with more knots than this is a table of something smooth, or a column of a log. */
enum { IH_FEW_KNOTS = 256 };

/* Times that differ by less than this share are one time, rounded in two ways. */
#define IH_SAME_TIME 1e-14

typedef struct {
    double value[IH_DRIVES], slope[IH_DRIVES];
} ih_drive_values;

/* The values at one time, and where each profile was last read. */
typedef struct {
    ih_drive_values now;
    ih_profile profiles[IH_DRIVES]; /* without knots where the body ignores one */
    size_t next[IH_DRIVES];         /* the knot that ends the present piece */
    size_t varying[IH_DRIVES], varying_count;
} ih_drives;

/* How soon rows follow the knots of a drive, time 0 being a jump. Its values play no part. */
typedef struct {
    double youngest; /* the least time from a knot to a later row */
    double resolved; /* the shortest time over which the mesh must follow the drive */
} ih_ages;

/* Starts just before time 0. */
void ih_drives_make(ih_drives *self, const ih_layers *body);
/* Moves to just before or just after a time, at a cost that grows with the knots passed. */
void ih_drives_move(ih_drives *self, double time, bool after);
ih_ages ih_drive_ages(const ih_profile *drive, const ih_layers_log *log);

#endif
