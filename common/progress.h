/* A line on the terminal that says how long work is getting on. It stays silent for the first
 * second, and prints a plain line now and then when standard error is not a terminal. */
#ifndef IH_PROGRESS_H
#define IH_PROGRESS_H

#include <stdbool.h>

typedef struct {
    double start, last;
    bool terminal, shown;
} ih_meter;

ih_meter ih_meter_start(void);
/* Does nothing for a NULL meter. Call it from one thread at a time. A negative share is unknown. */
void ih_meter_show(ih_meter *self, const char *task, double share);
void ih_meter_clear(ih_meter *self);

#endif
