#include "common/progress.h"

#include <math.h>
#include <omp.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { TICK_NANOSECONDS = 200000000, WATCHER_STACK = 1 << 18 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t cleared = PTHREAD_COND_INITIALIZER;

ih_meter ih_meter_start(void)
{
    const double now = omp_get_wtime();
    const bool terminal = isatty(STDERR_FILENO);
    return (ih_meter){now, now + (terminal ? 1 : 2), terminal, .task = "starting", .share = -1};
}

void ih_meter_record(ih_meter *self, const char *task, double share, double now)
{
    if (strncmp(task, self->task, sizeof self->task - 1) != 0 || share < self->share ||
        self->share < 0) {
        snprintf(self->task, sizeof self->task, "%s", task);
        self->first_share = share;
        self->first_when = now;
    }
    self->share = share;
    self->when = now;
}

double ih_meter_left(const ih_meter *self, double now)
{
    if (self->share <= self->first_share)
        return NAN;
    const double pace = (self->when - self->first_when) / (self->share - self->first_share);
    return fmax(0, pace * (1 - self->share) - (now - self->when));
}

static void print_if_due(ih_meter *self, double now)
{
    if (now < self->due)
        return;
    const double spent = now - self->start, left = ih_meter_left(self, now);
    self->due = now + (self->terminal ? 0.15 : fmin(30, spent));
    self->shown = self->terminal;
    self->spoken = true;
    char share[24] = "", estimate[48] = "";
    if (self->share >= 0)
        snprintf(share, sizeof share, ", %.0f %%", 100 * self->share);
    if (!isnan(left))
        snprintf(estimate, sizeof estimate, ", about %.0f %s left",
                 left < 100 ? fmax(1, left) : left / 60, left < 100 ? "s" : "min");
    fprintf(stderr, "%sinvheat: %s%s%s (%.0f s so far)%c", self->terminal ? "\033[K" : "",
            self->task, share, estimate, spent, self->terminal ? '\r' : '\n');
}

void ih_meter_show(ih_meter *self, const char *task, double share)
{
    if (!self)
        return;
    pthread_mutex_lock(&lock);
    const double now = omp_get_wtime();
    ih_meter_record(self, task, share, now);
    if (!self->watched)
        print_if_due(self, now);
    pthread_mutex_unlock(&lock);
}

void ih_meter_explain(ih_meter *self, const char *reason)
{
    if (!self)
        return;
    pthread_mutex_lock(&lock);
    if (self->spoken)
        fprintf(stderr, "%sinvheat: %s\n", self->terminal ? "\033[K" : "", reason);
    pthread_mutex_unlock(&lock);
}

static void *watch(void *meter)
{
    ih_meter *self = meter;
    pthread_mutex_lock(&lock);
    while (self->watched) {
        print_if_due(self, omp_get_wtime());
        struct timespec until;
        clock_gettime(CLOCK_REALTIME, &until);
        const long nanoseconds = until.tv_nsec + TICK_NANOSECONDS;
        until =
            (struct timespec){until.tv_sec + nanoseconds / 1000000000, nanoseconds % 1000000000};
        pthread_cond_timedwait(&cleared, &lock, &until);
    }
    pthread_mutex_unlock(&lock);
    return NULL;
}

void ih_meter_watch(ih_meter *self)
{
    /* Signals are for the thread that does the work, whose waits they must end. */
    sigset_t all, earlier;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &earlier);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, WATCHER_STACK);
    pthread_mutex_lock(&lock);
    self->watched = pthread_create(&self->watcher, &attributes, watch, self) == 0;
    pthread_mutex_unlock(&lock);
    pthread_attr_destroy(&attributes);
    pthread_sigmask(SIG_SETMASK, &earlier, NULL);
}

void ih_meter_clear(ih_meter *self)
{
    pthread_mutex_lock(&lock);
    const bool watched = self->watched;
    self->watched = false;
    pthread_cond_broadcast(&cleared);
    pthread_mutex_unlock(&lock);
    if (watched)
        pthread_join(self->watcher, NULL);
    if (self->shown)
        fputs("\033[K", stderr);
    self->shown = false;
}
