/* Judges one paper: writes claims.csv, faults.txt, the other tables and their LaTeX into a folder.
 * `make verify` fails when faults.txt is not empty. With --show, it only prints one reading's
 * verdicts. The paper's readings.ini, causes.csv and cases are looked for beside its verdicts. */
#include "common/output.h"
#include "study/claims/latex.h"
#include "study/claims/listing.h"

#include <string.h>

enum { PAPER, PUBLISHED, VERDICTS, FOLDER, RESULTS };

static int write_files(const ih_claims *claims, const ih_record *record, const char *folder,
                       ih_pool *pool, ih_error *error)
{
    enum { TABLE, ABRIDGED, CAUSES, READINGS, NUMBERS, FAULTS, BANDS, FOUND, RULINGS, ROWS };
    const char *const names[] = {
        "claims.tex", "claims-abridged.tex", "causes.tex",   "readings.tex", "numbers.tex",
        "faults.txt", "bands.csv",           "verdicts.csv", "readings.csv", "claims.csv"};
    ih_output outputs[IH_LENGTH(names)];
    for (size_t i = 0; i < IH_LENGTH(names); i++)
        IH_TRY(
            ih_output_open(&outputs[i], ih_format(pool, "%s/%s", folder, names[i]), pool, error));
    ih_latex_write_table(claims, false, outputs[TABLE].file);
    ih_latex_write_table(claims, true, outputs[ABRIDGED].file);
    ih_latex_write_causes(claims, record, outputs[CAUSES].file);
    ih_latex_write_readings(claims, outputs[READINGS].file);
    ih_latex_write_macros(claims, record, outputs[NUMBERS].file);
    for (size_t i = 0; i < record->faults.count; i++)
        fprintf(outputs[FAULTS].file, "%s\n", record->faults.word[i]);
    ih_claims_write_bands(claims, outputs[BANDS].file);
    ih_record_write(claims, outputs[FOUND].file);
    ih_claims_write_readings(claims, outputs[RULINGS].file);
    ih_claims_write_csv(claims, outputs[ROWS].file);
    for (size_t i = 0; i < IH_LENGTH(names); i++)
        IH_TRY(ih_output_close(&outputs[i], error));
    return IH_OK;
}

static int gather(ih_evidence *evidence, int count, char **arguments, ih_pool *pool,
                  ih_error *error)
{
    ih_readings readings = {0};
    const char *path = ih_path_beside(arguments[VERDICTS], "readings.ini", pool);
    if (ih_is_regular_file(path))
        IH_TRY(ih_readings_read(&readings, path, pool, error));
    ih_evidence_begin(evidence, &readings, pool);
    for (int i = RESULTS; i < count; i++)
        IH_TRY(ih_evidence_read(evidence, arguments[i], pool, error));
    return ih_evidence_check_reach(evidence, ih_path_beside(path, "cases", pool), error);
}

static int show(const ih_claims *claims, const char *name, ih_error *error)
{
    for (size_t r = 0; r < claims->evidence->count; r++) {
        if (ih_same(claims->evidence->readings[r].reading->name, name)) {
            ih_claims_show_reading(claims, r, stdout);
            return IH_OK;
        }
    }
    return ih_refuse(error, claims->paper, "no reading named '%s'", name);
}

static int run(int argc, char **argv, ih_error *error)
{
    IH_SCRATCH(pool);
    const int skipped = argc > 1 && ih_same(argv[1], "--show") ? 3 : 1;
    if (argc - skipped < RESULTS)
        return ih_refuse(
            error, NULL,
            "usage: judge [--show READING] PAPER PUBLISHED VERDICTS FOLDER RESULTS...");
    char **arguments = argv + skipped;
    ih_evidence evidence;
    ih_claims claims;
    IH_TRY(gather(&evidence, argc - skipped, arguments, &pool, error));
    IH_TRY(
        ih_claims_judge(&claims, arguments[PAPER], arguments[PUBLISHED], &evidence, &pool, error));
    if (skipped > 1)
        return show(&claims, argv[2], error);
    ih_record record;
    const char *causes = ih_path_beside(arguments[VERDICTS], "causes.csv", &pool);
    IH_TRY(ih_record_check(&record, &claims, arguments[VERDICTS],
                           ih_is_regular_file(causes) ? causes : NULL, &pool, error));
    for (size_t i = 0; i < record.notices.count; i++)
        fprintf(stderr, "note: %s\n", record.notices.word[i]);
    return write_files(&claims, &record, arguments[FOLDER], &pool, error);
}

int main(int argc, char **argv)
{
    ih_error error;
    const int status = run(argc, argv, &error);
    if (status != IH_OK)
        fprintf(stderr, "judge: %s\n", error.message);
    return status;
}
