#include "common/progress.h"

#include <omp.h>
#include <stdio.h>
#include <unistd.h>

ih_meter ih_meter_start(void)
{
    const double now = omp_get_wtime();
    return (ih_meter){now, now, isatty(STDERR_FILENO), false};
}

void ih_meter_show(ih_meter *self, const char *task, double share)
{
    if (!self)
        return;
    const double now = omp_get_wtime();
    if (now < self->start + 1 || now < self->last + (self->terminal ? 0.2 : 10))
        return;
    self->last = now;
    self->shown = self->terminal;
    fprintf(stderr, "%sinvheat: %s", self->terminal ? "\r\033[K" : "", task);
    if (share >= 0)
        fprintf(stderr, ", %.0f %%", 100 * share);
    fprintf(stderr, " (%.0f s)%s", now - self->start, self->terminal ? "" : "\n");
}

void ih_meter_clear(ih_meter *self)
{
    if (self->shown)
        fputs("\r\033[K", stderr);
    self->shown = false;
}
