#include "models/layers/corners.h"

#include <math.h>

/* A step may cross the knots of a table of something smooth. Over the stretch crossed, no one kink
 * may move the drive by more than ONE_KINK of its range, nor all of them by more than ALL_KINKS. */
static const double ONE_KINK = 3e-4, ALL_KINKS = 0.02;

ih_corners ih_corners_make(const ih_drives *drives)
{
    ih_corners self = {drives};
    for (size_t v = 0; v < drives->varying_count; v++) {
        const ih_profile *profile = &drives->profiles[drives->varying[v]];
        double low = profile->y[0], high = low;
        for (size_t i = 1; i < profile->count; i++) {
            low = profile->y[i] < low ? profile->y[i] : low;
            high = profile->y[i] > high ? profile->y[i] : high;
        }
        self.range[v] = high - low;
    }
    return self;
}

/* The last knot that one step may reach, when `next` is the first that it meets. */
static size_t reach(const ih_profile *profile, size_t next, double range)
{
    const double *x = profile->x, *y = profile->y;
    if (profile->count <= IH_FEW_KNOTS || next == 0)
        return next;
    const double from = x[next - 1];
    double slope = (y[next] - y[next - 1]) / (x[next] - from), sharpest = 0, total = 0;
    for (; next + 1 < profile->count && x[next + 1] > x[next]; next++) {
        const double after = (y[next + 1] - y[next]) / (x[next + 1] - x[next]);
        const double kink = fabs(after - slope), span = x[next + 1] - from;
        sharpest = kink > sharpest ? kink : sharpest;
        total += kink;
        if (sharpest * span > ONE_KINK * range || total * span > ALL_KINKS * range)
            break;
        slope = after;
    }
    return next;
}

double ih_corners_after(ih_corners *self, double time)
{
    const double edge = time * (1 + IH_SAME_TIME);
    double first = INFINITY;
    for (size_t v = 0; v < self->drives->varying_count; v++) {
        const ih_profile *profile = &self->drives->profiles[self->drives->varying[v]];
        if (self->corner[v] <= edge) {
            size_t next = self->next[v];
            while (next < profile->count && profile->x[next] <= edge)
                next++;
            self->next[v] = next < profile->count ? reach(profile, next, self->range[v]) : next;
            self->corner[v] = next < profile->count ? profile->x[self->next[v]] : INFINITY;
        }
        first = fmin(first, self->corner[v]);
    }
    return first;
}
