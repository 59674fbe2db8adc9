#include "tool/command/calls.h"

#include "common/text.h"

static int run(const ih_arguments *arguments, ih_pool *pool, ih_error *error)
{
    (void)pool;
    const ih_model *model = NULL;
    IH_TRY(ih_arguments_expect_one(arguments, "model", error));
    IH_TRY(ih_model_named(arguments->operands[0], NULL, &model, error));
    for (size_t i = 0; ih_starters[i][0]; i++) {
        if (ih_same(ih_starters[i][0], model->name)) {
            fputs(ih_starters[i][1], stdout);
            return IH_OK;
        }
    }
    return ih_fail(error, "this build has no data/examples/%s.ini", model->name);
}

const ih_call ih_new_call = {
    "new",
    "MODEL",
    "print a commented starter case",
    "The case runs as it is, on simulated readings. Edit it, then give it yours with --data.\n",
    0,
    run};
