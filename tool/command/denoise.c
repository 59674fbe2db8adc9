#include "tool/command/calls.h"

#include "common/output.h"
#include "samplers/posterior/denoise.h"

#include <math.h>

static int check_signal(const ih_log *log, ih_error *error)
{
    for (size_t c = 0; c < log->columns; c++)
        if (c != log->axis && log->column[c].present > 0)
            return ih_refuse(error, NULL, "%s:%u: denoise takes one column, but there are %zu",
                             log->path, log->lines[0], log->columns);
    for (size_t row = 0; row < log->rows; row++)
        if (isnan(log->column[log->axis].values[row]))
            return ih_refuse(error, NULL, "%s:%u: a value is missing", log->path, log->lines[row]);
    return IH_OK;
}

static int run(const ih_arguments *arguments, ih_pool *pool, ih_error *error)
{
    double lambda = 0;
    if (!arguments->lambda)
        return ih_refuse(error, NULL, "denoise needs --lambda L");
    IH_TRY(ih_word_number(arguments->lambda, "--lambda", &lambda, error));
    if (lambda < 0)
        return ih_refuse(error, "--lambda", "must be zero or positive");
    ih_log log;
    IH_TRY(ih_arguments_read_log(arguments, true, &log, pool, error));
    IH_TRY(check_signal(&log, error));
    const ih_log_column *signal = &log.column[log.axis];
    double *x = ih_doubles(pool, log.rows);
    ih_denoise(log.rows, signal->values, lambda, x);
    ih_csv_write_header(stdout, 1, (const char *[]){*signal->name ? signal->name : "value"});
    for (size_t i = 0; i < log.rows; i++) {
        ih_csv_write_exact(stdout, x[i]);
        putchar_unlocked('\n');
    }
    return IH_OK;
}

const ih_call ih_denoise_call = {
    "denoise",
    "--lambda L FILE",
    "total-variation denoising of one column",
    "Prints a header and then, in full precision, the x that minimises\n"
    "sum (y - x)^2 / 2 + L sum |x[k+1] - x[k]| for the file's values y.\n",
    IH_TAKES_LAMBDA | IH_TAKES_LOG,
    run,
    "denoising"};
