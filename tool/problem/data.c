/* [data] and [columns] */
#include "tool/problem/sections.h"

#include "common/text.h"
#include "tool/case/function.h"
#include "tool/problem/log_options.h"
#include "tool/problem/moments.h"
#include "tool/problem/selection.h"

#include <math.h>

static int read_listed_rows(ih_problem *self, ih_value *of, ih_purpose purpose, ih_pool *pool,
                            ih_error *error)
{
    ih_value *at = &of[IH_DATA_AT];
    self->simulated = of[IH_DATA_SIMULATED].count;
    if (purpose == IH_FOR_FITTING && !self->simulated)
        return ih_refuse(error, of[IH_DATA_FILE].where,
                         "no readings to fit; give --data FILE, or file under [data]");
    if (!at->text)
        return ih_refuse(error, at->where, "no rows to work on; give file or at under [data]");
    IH_TRY(ih_sequence_parse(at, pool, error));
    const ih_interval extent = self->model->extent(&self->inputs).axis;
    if (!ih_interval_holds(extent, at->list[0]) ||
        !ih_interval_holds(extent, at->list[at->count - 1]))
        return ih_refuse(error, at->where, "%s must lie from %g to %g", self->model->axis_label,
                         extent.low, extent.high);
    self->layout.axis = at->list;
    self->layout.rows = at->count;
    self->runs = IH_NEW(pool, ih_run, self->run_count = 1);
    self->runs->rows = at->count;
    return ih_take_stand_ins(self, pool, error);
}

int ih_read_data(ih_problem *self, ih_purpose purpose, ih_pool *pool, ih_error *error)
{
    ih_value of[IH_DATA_KEYS];
    IH_TRY(ih_keys_read(&ih_data_keys, self->source, NULL, of, pool, error));
    IH_TRY(ih_selection_check_keys(self, error));
    IH_TRY(ih_check_file_numbers(self->source, error));
    const double *window = of[IH_DATA_WINDOW].list;
    self->window =
        window ? (ih_interval){window[0], window[1]} : (ih_interval){-INFINITY, INFINITY};
    IH_TRY(ih_read_runs(self, of, purpose, pool, error));
    if (self->run_count == 0) {
        IH_TRY(read_listed_rows(self, of, purpose, pool, error));
        IH_TRY(ih_find_window(self, NULL, 0, pool, error));
    }
    self->data_path = self->runs->path;
    self->denoise = of[IH_DATA_DENOISE].number;
    if ((double)self->layout.rows * (double)self->layout.sensors > IH_LOG_CELLS)
        return ih_refuse(error, of[IH_DATA_AT].where, "more than the limit of %d readings",
                         IH_LOG_CELLS);
    self->readings = self->layout.rows * self->layout.sensors;
    return IH_OK;
}
