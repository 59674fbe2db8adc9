#include "tool/command/arguments.h"

#include "common/text.h"
#include "tool/problem/log_options.h"

#include <getopt.h>
#include <string.h>

enum {
    HELP = 'h',
    DATA = 256,
    SEED,
    THREADS,
    SET,
    OUT,
    NO_PLOTS,
    PLOTS,
    LAMBDA,
    SENSITIVITIES,
    SOLVER,
    SOLVES,
    SOLVER_TIMEOUT
};

static const struct {
    struct option option;
    unsigned needs;
} flags[] = {
    {{"help", no_argument, NULL, HELP}, 0},
    {{"data", required_argument, NULL, DATA}, IH_TAKES_CASE},
    {{"seed", required_argument, NULL, SEED}, IH_TAKES_CASE},
    {{"threads", required_argument, NULL, THREADS}, IH_TAKES_CASE},
    {{"solver", required_argument, NULL, SOLVER}, IH_TAKES_CASE},
    {{"solves", required_argument, NULL, SOLVES}, IH_TAKES_CASE},
    {{"solver-timeout", required_argument, NULL, SOLVER_TIMEOUT}, IH_TAKES_CASE},
    {{"set", required_argument, NULL, SET}, IH_TAKES_SET},
    {{"out", required_argument, NULL, OUT}, IH_TAKES_OUT},
    {{"no-plots", no_argument, NULL, NO_PLOTS}, IH_TAKES_OUT},
    {{"plots", required_argument, NULL, PLOTS}, IH_TAKES_OUT},
    {{"lambda", required_argument, NULL, LAMBDA}, IH_TAKES_LAMBDA},
    {{"sensitivities", no_argument, NULL, SENSITIVITIES}, IH_TAKES_SENSITIVITIES},
};

static int take_flag(ih_arguments *self, int flag, const char *word, ih_error *error)
{
    switch (flag) {
    case HELP:
        self->help = true;
        return IH_OK;
    case DATA:
        self->data[self->data_count++] = optarg;
        return *optarg ? IH_OK : ih_refuse(error, NULL, "--data needs a file");
    case SEED:
        self->seed = optarg;
        return *optarg ? IH_OK : ih_refuse(error, NULL, "--seed needs a number");
    case THREADS:
        return ih_word_count(optarg, "--threads", 1, 1024, &self->threads, error);
    case SOLVER:
        self->solver.program = optarg;
        return IH_OK;
    case SOLVES:
        self->solver.folder = optarg;
        return *optarg ? IH_OK : ih_refuse(error, NULL, "--solves needs a folder");
    case SOLVER_TIMEOUT:
        IH_TRY(ih_word_number(optarg, "--solver-timeout", &self->solver.timeout, error));
        return self->solver.timeout > 0
                   ? IH_OK
                   : ih_refuse(error, NULL, "--solver-timeout needs some seconds");
    case SET:
        self->sets[self->set_count++] = optarg;
        return IH_OK;
    case OUT:
        self->out = optarg;
        return IH_OK;
    case LAMBDA:
        self->lambda = optarg;
        return IH_OK;
    case SENSITIVITIES:
        self->sensitivities = true;
        return IH_OK;
    case NO_PLOTS:
        self->no_plots = true;
        return IH_OK;
    case PLOTS:
        self->plots = ih_plot_format_named(optarg);
        return self->plots
                   ? IH_OK
                   : ih_refuse(error, NULL, "--plots takes pdf, png or svg, not '%s'", optarg);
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
                           .plots = ih_plot_format_named("pdf"),
                           .data = IH_NEW(pool, const char *, (size_t)argc),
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

static int apply_sets(const ih_arguments *self, ih_case *source, ih_pool *pool, ih_error *error)
{
    for (size_t i = 0; i < self->set_count; i++)
        IH_TRY(ih_case_set(source, self->sets[i], pool, error));
    return IH_OK;
}

static void print_notes(size_t count, const char *const *notes)
{
    for (size_t i = 0; i < count; i++)
        fprintf(stderr, "invheat: note: %s\n", notes[i]);
}

int ih_arguments_read_log(const ih_arguments *self, bool one_column, ih_log *log, ih_pool *pool,
                          ih_error *error)
{
    IH_TRY(ih_arguments_expect_one(self, "file", error));
    ih_case source = {"--set"};
    ih_value values[IH_DATA_KEYS];
    IH_TRY(apply_sets(self, &source, pool, error));
    for (size_t i = 0; i < source.count; i++)
        if (!ih_same(source.entries[i].section, "data") || !ih_is_log_option(source.entries[i].key))
            return ih_refuse(error, source.entries[i].where,
                             "%s takes only the keys of [data] that say how to read a file; see "
                             "'invheat %s --help'",
                             self->call, self->call);
    IH_TRY(ih_keys_read(&ih_data_keys, &source, NULL, values, pool, error));
    ih_log_options options = ih_log_options_of(values);
    options.one_column = one_column;
    options.untimed |= one_column;
    options.times_optional = true;
    IH_TRY(ih_log_read(log, self->operands[0], &options, pool, error));
    print_notes(log->note_count, log->notes);
    return IH_OK;
}

int ih_arguments_open(const ih_arguments *self, ih_purpose purpose, ih_problem *problem,
                      ih_pool *pool, ih_error *error)
{
    IH_TRY(ih_arguments_expect_one(self, "case file", error));
    ih_case *source = IH_NEW(pool, ih_case, 1);
    IH_TRY(ih_case_read(source, self->operands[0], pool, error));
    IH_TRY(apply_sets(self, source, pool, error));
    IH_TRY(ih_case_replace_files(source, self->data_count, self->data, pool, error));
    if (self->seed)
        IH_TRY(ih_case_put(source, (ih_entry){"sampler", "seed", self->seed, "--seed", ""}, pool,
                           error));
    ih_solver_options solver = self->solver;
    solver.threads = self->threads;
    solver.catches_signals = true;
    IH_TRY(ih_problem_open_for(problem, source, purpose, &solver, pool, error));
    print_notes(problem->note_count, problem->notes);
    if (self->threads)
        problem->settings.threads = self->threads;
    return IH_OK;
}
