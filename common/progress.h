/* A line on standard error that says how long work is getting on, and how much of its present task
 * is left. It stays silent at first. Off a terminal the lines are plain, and ever sparser. */
#ifndef IH_PROGRESS_H
#define IH_PROGRESS_H

#include <pthread.h>
#include <stdbool.h>

typedef struct {
    double start, due; /* of the work, and of the next line */
    bool terminal, shown, spoken;
    char task[96];
    double share, when;             /* the latest report */
    double first_share, first_when; /* the first of this task */
    bool watched;
    pthread_t watcher;
} ih_meter;

ih_meter ih_meter_start(void);
/* Keeps the lines coming from a thread of its own, also while the work reports nothing. The meter
 * must then stay in place until it is cleared. */
void ih_meter_watch(ih_meter *self);
/* Does nothing for a NULL meter. A negative share is unknown. */
void ih_meter_show(ih_meter *self, const char *task, double share);
/* Says on a line of its own why the work starts over, unless the meter is NULL or still silent. */
void ih_meter_explain(ih_meter *self, const char *reason);
/* Takes the report, at a time on the clock of `start`, and prints nothing. */
void ih_meter_record(ih_meter *self, const char *task, double share, double now);
/* The seconds that the task still needs at its pace so far; NaN until it has shown a pace. */
double ih_meter_left(const ih_meter *self, double now);
void ih_meter_clear(ih_meter *self);

#endif
