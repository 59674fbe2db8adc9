#include "tool/command/calls.h"

#include "common/text.h"
#include "tool/results/stan_csv.h"

static int run(const ih_arguments *arguments, ih_pool *pool, ih_error *error)
{
    if (arguments->operand_count == 0)
        return ih_refuse(error, NULL, "diagnose takes one Stan CSV file for each chain");
    ih_summary_table table;
    IH_TRY(
        ih_stan_csv_summarise(&table, arguments->operand_count, arguments->operands, pool, error));
    ih_summary_table_write(&table, stdout);
    /* Samplers without a log density write a constant lp__, which says nothing of their chains. */
    const size_t first = table.count > 0 && ih_same(table.names[0], "lp__");
    for (size_t i = first; i < table.count; i++)
        if (table.summaries[i].sd == 0)
            fprintf(stderr, "invheat: warning: %s is constant\n", table.names[i]);
    const char *distrust =
        ih_distrust(table.count - first, table.names + first, table.summaries + first, pool);
    if (!distrust)
        return IH_OK;
    ih_error_set(error, "do not trust these draws", "%s", distrust);
    return IH_UNTRUSTED;
}

const ih_call ih_diagnose_call = {
    "diagnose",
    "DRAWS...",
    "summarise Stan CSV files, one for each chain",
    "Prints the columns of summary.csv. A diagnostic that does not exist, as for a constant "
    "chain,\n"
    "is empty. Exits with 3 unless every R-hat is under 1.01 and every ESS at least 400.\n",
    0,
    run};
