#include "study/command/arguments.h"

#include <getopt.h>

enum { HELP = 'h', DATA = 256, SEED, THREADS, SET, OUT, NO_PLOTS, LAMBDA };

static const struct {
    struct option option;
    unsigned needs;
} flags[] = {
    {{"help", no_argument, NULL, HELP}, 0},
    {{"data", required_argument, NULL, DATA}, IH_TAKES_CASE},
    {{"seed", required_argument, NULL, SEED}, IH_TAKES_CASE},
    {{"threads", required_argument, NULL, THREADS}, IH_TAKES_CASE},
    {{"set", required_argument, NULL, SET}, IH_TAKES_CASE},
    {{"out", required_argument, NULL, OUT}, IH_TAKES_OUT},
    {{"no-plots", no_argument, NULL, NO_PLOTS}, IH_TAKES_OUT},
    {{"lambda", required_argument, NULL, LAMBDA}, IH_TAKES_LAMBDA},
};

static int take_flag(ih_arguments *self, int flag, const char *word, ih_error *error)
{
    switch (flag) {
    case HELP:
        self->help = true;
        return IH_OK;
    case DATA:
        self->data = optarg;
        return *optarg ? IH_OK : ih_refuse(error, NULL, "--data needs a file");
    case SEED:
        self->seed = optarg;
        return *optarg ? IH_OK : ih_refuse(error, NULL, "--seed needs a number");
    case THREADS:
        return ih_word_count(optarg, "--threads", 1, 1024, &self->threads, error);
    case SET:
        self->sets[self->set_count++] = optarg;
        return IH_OK;
    case OUT:
        self->out = optarg;
        return IH_OK;
    case LAMBDA:
        self->lambda = optarg;
        return IH_OK;
    case NO_PLOTS:
        self->no_plots = true;
        return IH_OK;
    case 1:
        self->operands[self->operand_count++] = optarg;
        return IH_OK;
    case ':':
        return ih_refuse(error, NULL, "%s needs a value", word);
    default:
        return ih_refuse(error, NULL, "%s has no flag '%s'; see 'invheat %s --help'", self->call,
                         word, self->call);
    }
}

int ih_arguments_parse(ih_arguments *self, int argc, char **argv, unsigned takes, ih_pool *pool,
                       ih_error *error)
{
    struct option options[IH_LENGTH(flags) + 1] = {{0}};
    for (size_t i = 0, taken = 0; i < IH_LENGTH(flags); i++)
        if ((flags[i].needs & takes) == flags[i].needs)
            options[taken++] = flags[i].option;
    *self = (ih_arguments){.call = argv[0],
                           .sets = IH_NEW(pool, const char *, (size_t)argc),
                           .operands = IH_NEW(pool, const char *, (size_t)argc)};
    optind = 0;
    for (int flag = 0, at = 1; (flag = getopt_long(argc, argv, "-:h", options, NULL)) != -1;
         at = optind)
        IH_TRY(take_flag(self, flag, argv[at], error));
    while (optind < argc)
        self->operands[self->operand_count++] = argv[optind++];
    return IH_OK;
}

int ih_arguments_expect_one(const ih_arguments *self, const char *what, ih_error *error)
{
    if (self->operand_count == 1)
        return IH_OK;
    return ih_refuse(error, NULL, "%s takes one %s, not %zu; see 'invheat %s --help'", self->call,
                     what, self->operand_count, self->call);
}

int ih_arguments_open(const ih_arguments *self, ih_purpose purpose, ih_problem *problem,
                      ih_pool *pool, ih_error *error)
{
    IH_TRY(ih_arguments_expect_one(self, "case file", error));
    ih_case *source = IH_NEW(pool, ih_case, 1);
    IH_TRY(ih_case_read(source, self->operands[0], pool, error));
    for (size_t i = 0; i < self->set_count; i++)
        IH_TRY(ih_case_set(source, self->sets[i], pool, error));
    if (self->data)
        IH_TRY(
            ih_case_put(source, (ih_entry){"data", "file", self->data, "--data", ""}, pool, error));
    if (self->seed)
        IH_TRY(ih_case_put(source, (ih_entry){"sampler", "seed", self->seed, "--seed", ""}, pool,
                           error));
    IH_TRY(ih_problem_open(problem, source, purpose, pool, error));
    if (self->threads)
        problem->settings.threads = self->threads;
    return IH_OK;
}
