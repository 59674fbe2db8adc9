/* One case: the paper's chain on fresh noise draws, and what the paper says of it. */
#include "common/statistics.h"
#include "papers/inlet-profile/accuracy.h"
#include "study/paper/stand_in.h"

#include <math.h>

/* The nodes whose chains the paper plots: Y = 2/7, 4/7 (beside the jump) and 5/7. */
enum { LOW_SIDE = 4, BESIDE_JUMP = 8, HIGH_SIDE = 10 };
/* The chains of every case but the last. */
enum { USUAL_WARMUP = 10000, USUAL_STATES = 30000 };

typedef struct {
    bool fast, cut_to_usual;
} options;

static ih_draws usual_part(ih_draws chain)
{
    if ((chain.burn + chain.length) * chain.thin > USUAL_STATES && chain.chains == 1) {
        chain.burn = USUAL_WARMUP / chain.thin;
        chain.length = USUAL_STATES / chain.thin - chain.burn;
    }
    return chain;
}

/* The autocorrelation time of the plotted chains, in states. For a slow random walk it is four
 * times the variance over the mean squared jump. */
static double memory(ih_trial *trial, const ih_draws *chain, const ih_summary *nodes)
{
    const size_t plotted[] = {LOW_SIDE, BESIDE_JUMP, HIGH_SIDE}, shown = IH_LENGTH(plotted);
    double sum = 0;
    for (size_t i = 0; i < shown; i++) {
        const double *x = ih_draws_column(chain, 1 + plotted[i], &trial->pool);
        const double jump = ih_rms_difference(chain->length - 1, x, x + 1);
        sum += jump > 0 ? 4 * pow(nodes[plotted[i]].sd / jump, 2) : (double)chain->length;
    }
    return sum * (double)chain->thin / (double)shown;
}

static void analyse(ih_trial *trial)
{
    const options *chosen = trial->context;
    const ih_draws chain = ih_trial_chain(trial, chosen->fast),
                   reference = ih_trial_reference(trial);
    const ih_summary *nodes = ih_describe_draws(&chain, &trial->pool);
    const double arrival = ih_arrival(&chain, &reference);
    ih_trial_number(trial, "acceptance", ih_draws_acceptance(&chain));
    ih_trial_number(trial, "arrival", arrival);
    ih_trial_number(trial, "memory", memory(trial, &chain, nodes));
    ih_trial_statement(trial, "converged", arrival <= (double)chain.warmup);
    const ih_score score = ih_trial_score(trial, "chain", nodes);
    ih_trial_statement(trial, "covered", score.coverage == 1);
    ih_trial_statement(trial, "accurate", is_accurate(trial->problem, nodes));
    ih_trial_statement(trial, "inaccurate", !is_accurate(trial->problem, nodes));
    ih_trial_statement(trial, "widest-at-jump",
                       nodes[BESIDE_JUMP].sd > fmax(nodes[LOW_SIDE].sd, nodes[HIGH_SIDE].sd));
    const ih_draws compared = chosen->cut_to_usual ? usual_part(chain) : chain;
    ih_trial_number(
        trial, "compared-rms",
        compared.length == chain.length
            ? score.rms
            : ih_score_of(trial->problem, ih_describe_draws(&compared, &trial->pool)).rms);
    ih_trial_score(trial, "posterior", ih_describe_draws(&reference, &trial->pool));
}

static void test_stand_in(ih_study *study, const ih_problem *problem, options usual)
{
    usual.fast = true;
    ih_study_replicate(study, (ih_experiment){problem, analyse, &usual, "stand-in-"});
    ih_study_check_stand_in(study, "chain-rms chain-sd acceptance arrival memory");
}

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const ih_problem *problem = ih_study_case(study, 0);
    const options chosen = {!ih_study_is_main(study),
                            ih_study_choice_among(study, "compared", "equal printed") == 0};
    ih_study_replicate(study, (ih_experiment){problem, analyse, &chosen});
    if (ih_study_is_main(study))
        test_stand_in(study, problem, chosen);
    return ih_study_end(study);
}
