#include "tool/command/calls.h"

#include "common/text.h"

#include <string.h>

static bool is_model(const char *name)
{
    for (const ih_model *const *model = ih_models; *model; model++)
        if (ih_same((*model)->name, name))
            return true;
    return ih_same(name, "external");
}

/* An experiment's summary is the comment on its starter's first line. */
static void list_starters(FILE *file)
{
    fputs("Experiments:\n", file);
    for (size_t i = 0; ih_starters[i][0]; i++) {
        const char *summary = ih_starters[i][1] + strlen("; ");
        if (!is_model(ih_starters[i][0]))
            fprintf(file, "  %-14s %.*s\n", ih_starters[i][0], (int)strcspn(summary, "\n"),
                    summary);
    }
    ih_help_models(file);
    fputs("\nStart with 'invheat new NAME > case.ini', and then 'invheat fit case.ini'.\n", file);
}

static int run(const ih_arguments *arguments, ih_pool *pool, ih_error *error)
{
    if (arguments->operand_count == 0) {
        list_starters(stdout);
        return IH_OK;
    }
    IH_TRY(ih_arguments_expect_one(arguments, "experiment or model", error));
    const char *name = arguments->operands[0], *known = "";
    for (size_t i = 0; ih_starters[i][0]; i++) {
        if (ih_same(ih_starters[i][0], name)) {
            fputs(ih_starters[i][1], stdout);
            return IH_OK;
        }
        known = ih_format(pool, "%s %s", known, ih_starters[i][0]);
    }
    if (is_model(name))
        return ih_fail(error, "this build has no data/examples/%s.ini", name);
    return ih_refuse(error, NULL, "no experiment or model named '%s'; choose from:%s", name, known);
}

const ih_call ih_new_call = {
    "new",
    "[EXPERIMENT|MODEL]",
    "print a commented starter case, or list them",
    "The case runs as it is, on simulated readings. Edit it, then give it yours with --data.\n",
    0,
    run};
