#include "tool/results/residual_sizes.h"

#include "common/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SENSORS_LISTED = 6 };

typedef struct {
    const char *name, *unit;
    double rms;
} residual_size;

static const ih_entry *unit_key(const ih_case *source, const char *name)
{
    IH_SCRATCH(scratch);
    return ih_case_find(source, "data", ih_format(&scratch, "unit.%s", name));
}

/* By the key for the sensor, that for the column which it is read from, or that for all. */
static bool is_taken_without_unit(const ih_case *source, const char *sensor)
{
    const ih_entry *column = ih_case_find(source, "columns", sensor);
    const ih_entry *key = unit_key(source, sensor);
    key = key || !column ? key : unit_key(source, column->value);
    key = key ? key : ih_case_find(source, "data", "unit");
    return key && ih_same(key->value, "none");
}

const char *ih_residual_unit(const ih_problem *problem, size_t sensor)
{
    static const char temperature[] = "temperature";
    const char *label = problem->model->reading_label;
    if (is_taken_without_unit(problem->source, problem->sensors[sensor].name))
        return "";
    if (problem->sensors[sensor].flux)
        return "W/m2";
    return label && strncmp(label, temperature, strlen(temperature)) == 0 ? "K" : "";
}

/* NaN for a sensor none of whose readings was fitted. */
static double rms_of(const ih_fit *fit, const bool *set_aside, size_t sensor)
{
    double squares = 0, count = 0;
    for (size_t i = sensor; i < fit->problem->readings; i += fit->problem->layout.sensors) {
        const double residual = fit->observed[i] - fit->predicted[i].mean;
        if (isnan(residual) || set_aside[i])
            continue;
        squares += residual * residual;
        count++;
    }
    return count > 0 ? sqrt(squares / count) : NAN;
}

/* Two digits, and no exponent for the hundreds that a flux may have. */
static const char *amount(const residual_size *size, ih_pool *pool)
{
    const double rounded = strtod(ih_format(pool, "%.1e", size->rms), NULL);
    const char *number = rounded > 0 && rounded < 10 ? ih_format(pool, "%#.2g", rounded)
                                                     : ih_format(pool, "%g", rounded);
    return ih_format(pool, "%s%s%s", number, *size->unit ? " " : "", size->unit);
}

static int by_unit_then_size(const void *first, const void *second)
{
    const residual_size *a = first, *b = second;
    const int units = strcmp(a->unit, b->unit);
    return units ? units : (a->rms > b->rms) - (a->rms < b->rms);
}

static const char *listed(const residual_size *sizes, size_t count, ih_pool *pool)
{
    const char *text = "";
    for (size_t i = 0; i < count; i++)
        text = ih_format(pool, "%s%s%s %s", text, i ? ", " : "", sizes[i].name,
                         amount(&sizes[i], pool));
    return text;
}

/* The least and the greatest in each unit. */
static const char *summarised(residual_size *sizes, size_t count, ih_pool *pool)
{
    const char *text = "";
    qsort(sizes, count, sizeof *sizes, by_unit_then_size);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && ih_same(sizes[end].unit, sizes[first].unit))
            end++;
        const residual_size *least = &sizes[first], *most = &sizes[end - 1];
        const char *part = least == most ? listed(least, 1, pool)
                                         : ih_format(pool, "%zu sensors, from %s (%s) to %s (%s)",
                                                     end - first, amount(least, pool), least->name,
                                                     amount(most, pool), most->name);
        text = ih_format(pool, "%s%s%s", text, first ? "; " : "", part);
    }
    return text;
}

const char *ih_residuals_sentence(const ih_fit *fit, ih_pool *pool)
{
    IH_SCRATCH(scratch);
    const ih_problem *problem = fit->problem;
    bool *set_aside = IH_NEW(&scratch, bool, problem->readings);
    for (size_t k = 0; k < fit->outlier_count; k++)
        set_aside[fit->outliers[k]] = true;
    residual_size *sizes = IH_NEW(&scratch, residual_size, problem->layout.sensors);
    size_t count = 0;
    for (size_t s = 0; s < problem->layout.sensors; s++) {
        const double rms = rms_of(fit, set_aside, s);
        if (!isnan(rms))
            sizes[count++] =
                (residual_size){problem->sensors[s].name, ih_residual_unit(problem, s), rms};
    }
    return ih_format(pool, "Residuals (rms): %s",
                     count == 0                ? "no reading was fitted"
                     : count <= SENSORS_LISTED ? listed(sizes, count, &scratch)
                                               : summarised(sizes, count, &scratch));
}
