#include "papers/thermal-properties/sample.h"

#include "common/statistics.h"

#include <math.h>

/* Column SENSORS is the flux. Logs need not share their times, so each is read at the first one's.
 */
static void across_runs(const sample *self, size_t column, size_t row, double *values)
{
    const ih_layout *first = &self->runs->layout;
    const double time = first->axis[row];
    for (size_t r = 0; r < self->count; r++) {
        IH_SCRATCH(scratch);
        const run *each = &self->runs[r];
        if (column == SENSORS) {
            values[r] = row + 1 < first->rows
                            ? ih_profile_mean(&each->block.flux, time, first->axis[row + 1])
                            : 0;
            continue;
        }
        double *rises = ih_doubles(&scratch, each->layout.rows);
        for (size_t i = 0; i < each->layout.rows; i++)
            rises[i] = each->rises[i * SENSORS + column];
        values[r] = ih_profile_at(&(ih_profile){each->layout.rows, each->layout.axis, rises}, time);
    }
}

static run average(const sample *self, ih_pool *pool)
{
    run mean = self->runs[0];
    double *flux = ih_doubles(pool, 2 * mean.layout.rows), *values = ih_doubles(pool, self->count);
    mean.rises = ih_doubles(pool, mean.layout.rows * SENSORS);
    mean.block.flux.y = flux;
    for (size_t row = 0; row < mean.layout.rows; row++) {
        for (size_t s = 0; s < SENSORS; s++) {
            across_runs(self, s, row, values);
            mean.rises[row * SENSORS + s] = ih_mean(self->count, values);
        }
        across_runs(self, SENSORS, row, values);
        flux[2 * row] = row > 0 ? flux[2 * row - 1] : 0;
        flux[2 * row + 1] = ih_mean(self->count, values);
    }
    return mean;
}

sample sample_read(ih_study *study)
{
    sample self = {ih_study_case(study, 0), study->earlier.count > 0};
    self.count = self.simulated ? RUNS : study->input_count - 1;
    self.runs = IH_NEW(&study->pool, run, self.count + 1);
    self.misfits = IH_NEW(&study->pool, misfit, self.count + 1);
    for (size_t r = 0; r < self.count; r++) {
        const char *path = self.simulated ? IH_NAME(study, "%s-logs-%02zu.csv", study->stem, r + 1)
                                          : study->inputs[r + 1];
        const ih_problem *logged =
            ih_study_open(study, 0, "data.file=%s;model.flux=q;model.flux_until=", path);
        self.runs[r] = run_of(logged, logged->observed, &study->pool);
    }
    self.runs[self.count] = average(&self, &study->pool);
#pragma omp parallel for schedule(dynamic) num_threads((int)self.problem->settings.threads)
    for (size_t r = 0; r <= self.count; r++)
        misfit_tabulate(&self.misfits[r], &self.runs[r]);
    return self;
}

static double ratio(const double *rises, size_t row)
{
    return rises[row * SENSORS] / rises[row * SENSORS + 1];
}

void sample_plot(ih_study *study, const sample *self, properties fitted)
{
    const run *mean = &self->runs[self->count];
    const double nudge = 1e-3;
    const double *model = run_model(mean, fitted.alpha, fitted.k, &study->pool);
    const double *faster = run_model(mean, fitted.alpha * exp(nudge), fitted.k, &study->pool);
    const double *slower = run_model(mean, fitted.alpha * exp(-nudge), fitted.k, &study->pool);
    const double *other = run_model(mean, fitted.alpha, 0.1, &study->pool);
    double *values = ih_doubles(&study->pool, self->count), worst = 0, moved = 0;
    FILE *table = ih_study_table(study, "mean", "time,T1,T1_sd,T2,T2_sd,q,q_sd,fitted,X_alpha,X_k");
    for (size_t row = 0; row < mean->layout.rows; row++) {
        const double time = mean->layout.axis[row];
        fprintf(table, "%g,", time);
        for (size_t column = 0; column <= SENSORS; column++) {
            across_runs(self, column, row, values);
            fprintf(table, "%g,%g,", ih_mean(self->count, values), ih_sd(self->count, values));
        }
        /* Eq. 5.3 and 5.4, reduced. A rise is proportional to 1 / k, so the second is minus the
         * rise. */
        IH_CSV_ROW(table, model[row * SENSORS],
                   time < 2 ? NAN : (ratio(faster, row) - ratio(slower, row)) / (2 * nudge),
                   -model[row * SENSORS]);
        worst = fmax(worst, fabs(model[row * SENSORS] - mean->rises[row * SENSORS]));
        moved = fmax(moved, time < 2 ? 0 : fabs(ratio(other, row) / ratio(model, row) - 1));
    }
    ih_study_number(study, "fits", worst <= 0.15)->assumed = self->simulated;
    ih_study_number(study, "ratio-free-of-k", moved < 1e-6);
}
