#include "models/layers/drives.h"

#include <math.h>

void ih_drives_make(ih_drives *self, const ih_layers *body)
{
    *self = (ih_drives){0};
    for (size_t f = 0; f < 2; f++) {
        const ih_face *face = &body->faces[f];
        self->profiles[IH_FACE_DRIVE + f] = face->held ? face->temperature : face->flux;
        if (!face->held && (face->h.count > 0 || face->emissivity > 0))
            self->profiles[IH_AMBIENT_DRIVE + f] = face->ambient;
    }
    if (body->side_loss > 0)
        self->profiles[IH_SIDE_DRIVE] = body->side_ambient;
    for (size_t l = 0; l < body->layer_count; l++)
        self->profiles[IH_SOURCE_DRIVE + l] = body->layers[l].source;
    for (size_t d = 0; d < IH_DRIVES; d++) {
        if (self->profiles[d].count == 1)
            self->now.value[d] = self->profiles[d].y[0];
        if (self->profiles[d].count > 1)
            self->varying[self->varying_count++] = d;
    }
    ih_drives_move(self, 0, false);
}

void ih_drives_move(ih_drives *self, double time, bool after)
{
    const double edge = time * (after ? 1 + IH_SAME_TIME : 1 - IH_SAME_TIME);
    for (size_t v = 0; v < self->varying_count; v++) {
        const size_t d = self->varying[v], count = self->profiles[d].count;
        const double *x = self->profiles[d].x, *y = self->profiles[d].y;
        size_t next = self->next[d];
        while (next > 0 && x[next - 1] >= edge)
            next--;
        while (next < count && (x[next] < edge || (after && x[next] == edge)))
            next++;
        const size_t last = next > 0 ? next - 1 : 0;
        const double slope =
            next > 0 && next < count ? (y[next] - y[last]) / (x[next] - x[last]) : 0;
        self->next[d] = next;
        self->now.slope[d] = slope;
        self->now.value[d] = y[last] + slope * (time - x[last]);
    }
}

static double lesser(double a, double b)
{
    return a < b ? a : b;
}

ih_ages ih_drive_ages(const ih_profile *drive, const ih_layers_log *log)
{
    double youngest = INFINITY, second = INFINITY, last = 0, before_last = 0;
    size_t next = drive->count > 1 ? 0 : drive->count;
    for (size_t row = 0; row < log->rows; row++) {
        const double time = log->times[row];
        if (time <= 0)
            continue;
        for (; next < drive->count && drive->x[next] < time * (1 - IH_SAME_TIME); next++) {
            before_last = last;
            last = drive->x[next] > 0 ? drive->x[next] : 0;
        }
        youngest = lesser(youngest, time - last);
        second = lesser(second, time - before_last);
        if (next == drive->count)
            break;
        while (row + 64 < log->rows && log->times[row + 64] < drive->x[next])
            row += 64; /* rows before the next knot are only older */
    }
    /* A jump is two knots. A lone kink has had little effect yet, and one of many has less. */
    if (drive->count > IH_FEW_KNOTS)
        return (ih_ages){youngest, second};
    return (ih_ages){youngest, fmax(lesser(second, 10 * youngest), 1e-3 * second)};
}
