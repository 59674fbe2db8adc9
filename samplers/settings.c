#include "samplers/settings.h"

#include "common/threads.h"

#include <math.h>
#include <omp.h>

/* 4 GB of draws. */
static const double value_limit = 5e8;

ih_settings ih_settings_default(void)
{
    return (ih_settings){.seed = 1,
                         .threads = ih_threads_default(),
                         .chains = 4,
                         .draws = 1000,
                         .warmup = IH_AUTOMATIC,
                         .thin = IH_AUTOMATIC,
                         .effort = 1};
}

size_t ih_settings_warmup(const ih_settings *self, size_t automatic)
{
    return self->warmup == IH_AUTOMATIC ? self->effort * automatic : self->warmup;
}

size_t ih_settings_thin(const ih_settings *self, size_t automatic)
{
    return self->thin == IH_AUTOMATIC ? self->effort * automatic : self->thin;
}

int ih_settings_threads(const ih_settings *self, size_t tasks)
{
    return (int)(tasks < self->threads ? tasks : self->threads);
}

void ih_settings_report(const ih_settings *self, const char *task, size_t chain, double share)
{
    /* The first thread has the first chains, and they all keep much the same pace. */
    if (self->meter && omp_get_thread_num() == 0)
        ih_meter_show(self->meter, task,
                      ((double)chain + share) / ceil((double)self->chains / omp_get_num_threads()));
}

int ih_settings_check(const ih_settings *self, size_t dimension, ih_error *error)
{
    const double values = (double)self->chains * (double)self->draws * (double)(dimension + 1);
    if (values > value_limit)
        return ih_refuse(error, NULL, "%.2g numbers are too many to keep; use fewer draws and thin",
                         values);
    return IH_OK;
}
