#include "tool/command/calls.h"

#include "common/text.h"
#include "tool/results/stan_csv.h"

/* A column with one value in every chain is a fixed quantity, and says nothing of convergence;
 * unless nothing else moves either. lp__ is never judged: some samplers write a constant there. */
static const char *judge(const ih_summary_table *table, ih_pool *pool)
{
    ih_summary_table moving = {IH_NEW(pool, const char *, table->count), 0,
                               IH_NEW(pool, ih_summary, table->count)};
    const char *constant = NULL;
    for (size_t i = 0; i < table->count; i++) {
        if (ih_same(table->names[i], "lp__"))
            continue;
        if (table->summaries[i].sd == 0) {
            fprintf(stderr, "invheat: warning: %s is constant\n", table->names[i]);
            constant = constant ? constant : table->names[i];
        } else {
            moving.names[moving.count] = table->names[i];
            moving.summaries[moving.count++] = table->summaries[i];
        }
    }
    if (constant && moving.count == 0)
        return ih_format(pool, "%s is constant, and no other variable moves", constant);
    return ih_distrust(moving.count, moving.names, moving.summaries, pool);
}

static int run(const ih_arguments *arguments, ih_pool *pool, ih_error *error)
{
    if (arguments->operand_count == 0)
        return ih_refuse(error, NULL, "diagnose takes one Stan CSV file for each chain");
    ih_summary_table table;
    IH_TRY(
        ih_stan_csv_summarise(&table, arguments->operand_count, arguments->operands, pool, error));
    ih_summary_table_write(&table, stdout);
    const char *distrust = judge(&table, pool);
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
    "is empty. Exits with 3 unless every R-hat is under 1.01 and every ESS at least 400.\n"
    "A column with the same value throughout is only warned of, so long as some other moves.\n",
    0,
    run,
    "summarising the draws"};
