/* Judges one paper: writes claims.csv, bands.csv, faults.txt and their LaTeX into a folder.
 * `make verify` fails when faults.txt is not empty. */
#include "common/output.h"
#include "study/claims/latex.h"

enum { PAPER = 1, PUBLISHED, VERDICTS, FOLDER, RESULTS };

static int write_files(const ih_claims *claims, const ih_results *results, const char *folder,
                       ih_pool *pool, ih_error *error)
{
    enum { TABLE, ABRIDGED, NUMBERS, FAULTS, BANDS, ROWS };
    const char *const names[] = {"claims.tex", "claims-abridged.tex", "numbers.tex",
                                 "faults.txt", "bands.csv",           "claims.csv"};
    ih_output outputs[IH_LENGTH(names)];
    for (size_t i = 0; i < IH_LENGTH(names); i++)
        IH_TRY(
            ih_output_open(&outputs[i], ih_format(pool, "%s/%s", folder, names[i]), pool, error));
    ih_latex_write_table(claims, false, outputs[TABLE].file);
    ih_latex_write_table(claims, true, outputs[ABRIDGED].file);
    ih_latex_write_macros(claims, results, outputs[NUMBERS].file);
    for (size_t i = 0; i < claims->fault_count; i++)
        fprintf(outputs[FAULTS].file, "%s\n", claims->faults[i]);
    ih_claims_write_bands(claims, outputs[BANDS].file);
    ih_claims_write_csv(claims, outputs[ROWS].file);
    for (size_t i = 0; i < IH_LENGTH(names); i++)
        IH_TRY(ih_output_close(&outputs[i], error));
    return IH_OK;
}

static int run(int argc, char **argv, ih_error *error)
{
    IH_SCRATCH(pool);
    if (argc < RESULTS)
        return ih_refuse(error, NULL, "usage: judge PAPER PUBLISHED VERDICTS FOLDER RESULTS...");
    ih_results results = {0};
    ih_claims claims;
    for (int i = RESULTS; i < argc; i++)
        IH_TRY(ih_results_read_csv(&results, argv[i], &pool, error));
    IH_TRY(ih_claims_judge(&claims, argv[PAPER], argv[PUBLISHED], argv[VERDICTS], &results, &pool,
                           error));
    return write_files(&claims, &results, argv[FOLDER], &pool, error);
}

int main(int argc, char **argv)
{
    ih_error error;
    const int status = run(argc, argv, &error);
    if (status != IH_OK)
        fprintf(stderr, "judge: %s\n", error.message);
    return status;
}
