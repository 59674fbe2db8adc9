#include "tool/results/plots.h"

#include "common/statistics.h"

#include <math.h>

/* Enough marks to show the shape, few enough to draw and open quickly. */
enum { SHOWN_LIMIT = 6, SENSOR_LIMIT = 8, READING_LIMIT = 3000, TRACE_LIMIT = 1000, BINS = 30 };

static const char *with_unit(const char *name, const char *unit, ih_pool *pool)
{
    return *unit ? ih_format(pool, "%s (%s)", name, unit) : name;
}

static void assign_element(const ih_gnuplot *gnuplot, const char *array, size_t index,
                           const char *text)
{
    IH_SCRATCH(scratch);
    ih_gnuplot_assign(gnuplot, ih_format(&scratch, "%s[%zu]", array, index + 1), text);
}

static void send_readings(const ih_fit *fit, const ih_gnuplot *gnuplot)
{
    const ih_layout *layout = &fit->problem->layout;
    const size_t shown = layout->sensors < SENSOR_LIMIT ? layout->sensors : SENSOR_LIMIT;
    const size_t stride = 1 + layout->rows * shown / READING_LIMIT;
    FILE *script = gnuplot->script;
    fprintf(script, "sensors = %zu; all_sensors = %zu; stride = %zu\narray sensor[sensors]\n",
            shown, layout->sensors, stride);
    size_t picked[SENSOR_LIMIT];
    for (size_t k = 0; k < shown; k++) {
        picked[k] = shown > 1 ? k * (layout->sensors - 1) / (shown - 1) : 0;
        assign_element(gnuplot, "sensor", k, fit->problem->sensors[picked[k]].name);
    }
    fputs("$readings << END\n", script);
    for (size_t k = 0; k < shown; k++) {
        for (size_t row = 0; row < layout->rows; row += stride) {
            const size_t i = row * layout->sensors + picked[k];
            const ih_summary *model = &fit->predicted[i];
            /* A blank line parts the curves of two runs. */
            if (row >= stride && layout->axis[row] < layout->axis[row - stride])
                fputc('\n', script);
            fprintf(script, "%.9g,%.9g,%.9g,%.9g,%.9g,%.3g\n", layout->axis[row], fit->observed[i],
                    model->mean, model->low, model->high,
                    (fit->observed[i] - model->mean) /
                        ih_forward_sd(&fit->posterior->forward, i, fit->mean));
        }
        fputs("\n\n", script);
    }
    fputs("END\n", script);
}

static void send_function(const ih_fit *fit, const ih_gnuplot *gnuplot)
{
    IH_SCRATCH(scratch);
    const ih_problem *problem = fit->problem;
    const ih_unknown *u = problem->unknowns, *end = u + problem->unknown_count;
    while (u < end && u->count == 1)
        u++;
    ih_gnuplot_assign(gnuplot, "function", u < end ? with_unit(u->name, u->unit, &scratch) : "");
    if (u == end)
        return;
    ih_gnuplot_assign(gnuplot, "function_axis", problem->model->function_label);
    fputs("$function << END\n", gnuplot->script);
    for (size_t i = 0; i < u->count; i++) {
        const ih_summary *s = &fit->summaries[1 + u->first + i];
        fprintf(gnuplot->script, "%.9g,%.9g,%.9g,%.9g,%.9g\n", u->nodes[i], s->mean, s->low,
                s->high, problem->nominal[u->first + i]);
    }
    fputs("END\n", gnuplot->script);
}

/* The scalars, then a few nodes of a function. */
static size_t pick_coordinates(const ih_fit *fit, const ih_gnuplot *gnuplot, size_t *picked)
{
    IH_SCRATCH(scratch);
    const ih_problem *problem = fit->problem;
    size_t count = 0;
    fprintf(gnuplot->script, "array name[%d]; array label[%d]\n", SHOWN_LIMIT, SHOWN_LIMIT);
    for (size_t pass = 0; pass < 2 * problem->unknown_count; pass++) {
        const bool functions = pass >= problem->unknown_count;
        const ih_unknown *u = &problem->unknowns[functions ? pass - problem->unknown_count : pass];
        if ((u->count > 1) != functions)
            continue;
        const size_t nodes = u->count < 3 ? u->count : 3;
        for (size_t k = 0; k < nodes && count < SHOWN_LIMIT; k++, count++) {
            picked[count] = u->first + (2 * k + 1) * u->count / (2 * nodes);
            const char *name = problem->names[picked[count]];
            assign_element(gnuplot, "name", count, name);
            assign_element(gnuplot, "label", count, with_unit(name, u->unit, &scratch));
        }
    }
    fprintf(gnuplot->script, "shown = %zu\n", count);
    return count;
}

static void send_histogram(const ih_fit *fit, size_t k, size_t coordinate, FILE *script)
{
    IH_SCRATCH(scratch);
    const size_t count = ih_draws_count(&fit->draws);
    const double *values = ih_draws_column(&fit->draws, coordinate + 1, &scratch);
    const double low = ih_minimum(count, values);
    const double width = fmax(ih_maximum(count, values) - low, 1e-6 * fabs(low) + 1e-100) / BINS;
    size_t heights[BINS] = {0};
    for (size_t i = 0; i < count; i++)
        heights[(size_t)fmin(BINS - 1, (values[i] - low) / width)]++;
    fprintf(script, "low[%zu] = %.12e; high[%zu] = %.12e\n$histogram%zu << END\n", k + 1, low,
            k + 1, low + BINS * width, k + 1);
    for (size_t bin = 0; bin < BINS; bin++)
        fprintf(script, "%.12g,%zu\n", low + ((double)bin + 0.5) * width, heights[bin]);
    fputs("END\n", script);
}

static void send_draws(const ih_fit *fit, const ih_gnuplot *gnuplot)
{
    const ih_draws *draws = &fit->draws;
    FILE *script = gnuplot->script;
    size_t picked[SHOWN_LIMIT];
    const size_t shown = pick_coordinates(fit, gnuplot, picked);
    fprintf(script, "chains = %zu; array low[shown]; array high[shown]\n", draws->chains);
    for (size_t k = 0; k < shown; k++)
        send_histogram(fit, k, picked[k], script);
    const size_t stride = 1 + (ih_draws_count(draws) - 1) / TRACE_LIMIT;
    fputs("$draws << END\n", script);
    for (size_t chain = 0; chain < draws->chains; chain++) {
        for (size_t row = 0; row < draws->length; row += stride) {
            const double *x = ih_draws_point(draws, chain * draws->length + row);
            fprintf(script, "%zu", row + 1);
            for (size_t k = 0; k < shown; k++)
                fprintf(script, ",%.9g", x[picked[k]]);
            fputc('\n', script);
        }
        fputs("\n\n", script);
    }
    fputs("END\n", script);
}

void ih_fit_plot(const ih_fit *fit, const ih_gnuplot *gnuplot)
{
    const ih_problem *problem = fit->problem;
    ih_gnuplot_assign(gnuplot, "source",
                      problem->simulated ? "simulated readings" : problem->data_path);
    ih_gnuplot_assign(gnuplot, "axis", problem->model->axis_label);
    ih_gnuplot_assign(gnuplot, "reading", problem->model->reading_label);
    fprintf(gnuplot->script, "simulated = %d; trusted = %d\n", problem->simulated, !fit->distrust);
    send_readings(fit, gnuplot);
    send_function(fit, gnuplot);
    send_draws(fit, gnuplot);
    fputs(ih_fit_script, gnuplot->script);
    fflush(gnuplot->script);
}
