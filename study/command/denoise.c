#include "study/command/calls.h"

#include "common/csv.h"
#include "common/denoise.h"
#include "common/output.h"
#include "common/text.h"

#include <math.h>

static int run(const ih_arguments *arguments, ih_pool *pool, ih_error *error)
{
    double lambda = 0;
    IH_TRY(ih_arguments_expect_one(arguments, "file", error));
    if (!arguments->lambda)
        return ih_refuse(error, NULL, "denoise needs --lambda L");
    IH_TRY(ih_word_number(arguments->lambda, "--lambda", &lambda, error));
    if (lambda < 0)
        return ih_refuse(error, "--lambda", "must be zero or positive");
    ih_csv table;
    IH_TRY(ih_csv_read(&table, arguments->operands[0], pool, error));
    if (table.columns != 1)
        return ih_refuse(error, NULL, "%s:%zu: denoise takes one column, not %zu", table.path,
                         table.header_line, table.columns);
    double *y = ih_doubles(pool, table.rows + 1), *x = ih_doubles(pool, table.rows + 1);
    const bool headless = ih_number_parse(table.header[0], y);
    IH_TRY(ih_csv_numbers(&table, 0, y + headless, error));
    for (size_t row = 0; row < table.rows; row++)
        if (!(fabs(y[headless + row]) < 1e150))
            return ih_refuse(error, NULL, "%s:%zu: a value is missing or too large", table.path,
                             table.lines[row]);
    ih_denoise(table.rows + headless, y, lambda, x);
    ih_csv_write_header(stdout, 1, headless ? (const char *[]){"value"} : table.header);
    for (size_t i = 0; i < table.rows + headless; i++) {
        ih_csv_write_exact(stdout, x[i]);
        putchar('\n');
    }
    return IH_OK;
}

const ih_call ih_denoise_call = {
    "denoise",
    "--lambda L FILE",
    "total-variation denoising of one column",
    "Prints a header and then, in full precision, the x that minimises\n"
    "sum (y - x)^2 / 2 + L sum |x[k+1] - x[k]| for the file's values y.\n",
    IH_TAKES_LAMBDA,
    run};
